import { basename } from "node:path";
import { missionOfOrbit, type Tables } from "../../src/config/tables.ts";
import type { TaiSpan } from "../../src/orbit/states.ts";
import { type ArcOutline, coveringArcs } from "../../src/orbit/trajectory.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import type { OrbitEntry } from "../store/index-entries.ts";

export interface IndexedOrbits {
  readonly outlines: readonly OrbitEntry[];
  /** The first files that were read, by digest: a run of one cycle then parses its orbit only once. */
  readonly orbitsRead: readonly (readonly [string, OrbitFile])[];
}

export interface IndexedArc extends ArcOutline {
  readonly file: OrbitEntry;
  readonly satellite: string;
  /** The mission that the satellite's id belongs to, if any. */
  readonly mission: string | undefined;
}

/** One arc, or several end to end, that cover a pass in time. Only the pass's track can show that it is the right one. */
export interface OrbitCandidate {
  /** Stands for these orbits' content in receipts. */
  readonly key: string;
  /** The names of their files. */
  readonly files: readonly string[];
  readonly arcs: readonly IndexedArc[];
  readonly label: "own" | "unknown" | "other";
}

/** An arc this near to a pass may be needed to bridge the step between two files. */
const NEAR_S = 600;

/** IDS and CNES names sort by version, then by date of issue. */
export function isLaterIssue(a: Pick<OrbitCandidate, "files">, b: Pick<OrbitCandidate, "files">): boolean {
  return String(a.files) > String(b.files);
}

/** Finds the orbits for a pass from their outlines alone. */
export class OrbitIndex {
  readonly #arcs: IndexedArc[];

  constructor(outlines: readonly OrbitEntry[], tables: Tables) {
    // The latest issue comes first.
    const sortKey = (file: OrbitEntry): string => `${basename(file.input.path)}\n${file.digest}`;
    this.#arcs = outlines
      .toSorted((a, b) => (sortKey(a) < sortKey(b) ? 1 : -1))
      .flatMap((file) =>
        file.satellites.flatMap(({ id, arcs }) => {
          const mission = missionOfOrbit(tables, id);
          return arcs.map((arc) => ({ ...arc, file, satellite: id, mission }));
        }),
      );
  }

  /** In the order to try them: ids can mislead, so those of other satellites come last rather than not at all. */
  candidates(mission: string, span: TaiSpan | null): OrbitCandidate[] {
    if (!span) return [];
    const bySatellite = new Map<string, IndexedArc[]>();
    for (const arc of this.#arcs) {
      if (arc.span[1] < span[0] - NEAR_S || arc.span[0] > span[1] + NEAR_S) continue;
      const satellite = arc.mission ?? arc.satellite;
      bySatellite.set(satellite, [...(bySatellite.get(satellite) ?? []), arc]);
    }
    const candidates = [...bySatellite.values()].flatMap((arcs) => {
      const whole = arcs.filter((arc) => arc.span[0] <= span[0] && arc.span[1] >= span[1]);
      const joined = coveringArcs(
        arcs.filter((arc) => !whole.includes(arc)),
        span,
      );
      const label = arcs[0].mission === mission ? "own" : arcs[0].mission ? "other" : "unknown";
      return [...whole.map((arc) => [arc]), ...(joined ? [joined] : [])].map((chain): OrbitCandidate => {
        const key = chain.map((arc) => `${arc.file.digest}:${arc.satellite}`).join("+");
        return { key, files: [...new Set(chain.map((arc) => basename(arc.file.input.path)))], arcs: chain, label };
      });
    });
    return (["own", "unknown", "other"] as const).flatMap((label) =>
      candidates.filter((candidate) => candidate.label === label),
    );
  }
}
