/** Lists the orbits that cover a pass in time, without loading any state vector. */
import { basename } from "node:path";
import { ascending, groupBy } from "../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../src/config/tables.ts";
import type { TaiSpan } from "../../src/orbit/states.ts";
import { type ArcOutline, coveringArcs } from "../../src/orbit/trajectory.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";

/** Which satellites an orbit file holds, and which times it covers. */
export interface OrbitOutline {
  readonly input: FileStamp;
  /** A digest of the file's content, so that downloading it again redoes no pass. */
  readonly digest: string;
  /** Whether the file is inertial, so that its Earth-fixed positions are good only to a kilometre. */
  readonly approximate: boolean;
  /** The file's satellites in low orbit. */
  readonly satellites: readonly { readonly id: string; readonly arcs: readonly ArcOutline[] }[];
}

export interface OutlinedOrbits {
  readonly outlines: readonly OrbitOutline[];
  /** The first files that were read, by their digests. A run of one cycle then parses its orbit only once. */
  readonly orbitsRead: readonly (readonly [string, OrbitFile])[];
}

export interface IndexedArc extends ArcOutline {
  readonly file: OrbitOutline;
  readonly satellite: string;
  /** The mission that the satellite's id belongs to, if any. */
  readonly mission: string | undefined;
}

/** The orbit of a pass, as a receipt stores it. */
export interface UsedOrbit {
  /** The key joins the digests of the files and the satellite's id. */
  readonly key: string;
  readonly files: readonly string[];
  /** What the user should know of this orbit. */
  readonly note?: string | undefined;
}

/** An orbit's id can be wrong, so the orbits of other satellites are tried last rather than not at all. */
const LABELS = ["same mission", "unknown mission", "other mission"] as const;

/** One arc, or several end to end, that cover a pass in time. Only the pass's track can show that it is the right one. */
export interface OrbitCandidate extends UsedOrbit {
  readonly arcs: readonly IndexedArc[];
  readonly label: (typeof LABELS)[number];
}

/** An arc this near to a pass may be needed to bridge the step between two files. */
const NEAR_S = 600;

/** Says whether orbit `a` is a later issue than `b`. IDS and CNES names sort by version, then by date of issue. */
export function isLaterIssue(a: UsedOrbit, b: UsedOrbit): boolean {
  return String(a.files) > String(b.files);
}

export class OrbitIndex {
  /** The arcs of the latest issue come first. */
  readonly #arcs: IndexedArc[];

  constructor(outlines: readonly OrbitOutline[], tables: Tables) {
    const sortKey = (file: OrbitOutline): string => `${basename(file.input.path)}\n${file.digest}`;
    this.#arcs = outlines
      .toSorted((a, b) => ascending(sortKey(b), sortKey(a)))
      .flatMap((file) =>
        file.satellites.flatMap(({ id, arcs }) => {
          const mission = missionOfOrbit(tables, id);
          return arcs.map((arc) => ({ ...arc, file, satellite: id, mission }));
        }),
      );
  }

  /** Gives the orbits that cover a span, in the order in which to try them. */
  candidates(mission: string, span: TaiSpan | null): OrbitCandidate[] {
    if (!span) return [];
    const near = this.#arcs.filter((arc) => arc.span[1] >= span[0] - NEAR_S && arc.span[0] <= span[1] + NEAR_S);
    const candidates = groupBy(near, (arc) => arc.mission ?? arc.satellite).flatMap((arcs) => {
      const whole = arcs.filter((arc) => arc.span[0] <= span[0] && arc.span[1] >= span[1]);
      const partial = arcs.filter((arc) => !whole.includes(arc));
      const joined = coveringArcs(partial, span);
      const label =
        arcs[0].mission === mission ? "same mission" : arcs[0].mission ? "other mission" : "unknown mission";
      return [...whole.map((arc) => [arc]), ...(joined ? [joined] : [])].map((chain): OrbitCandidate => {
        const key = chain.map((arc) => `${arc.file.digest}:${arc.satellite}`).join("+");
        return { key, files: [...new Set(chain.map((arc) => basename(arc.file.input.path)))], arcs: chain, label };
      });
    });
    return candidates.sort((a, b) => LABELS.indexOf(a.label) - LABELS.indexOf(b.label));
  }
}
