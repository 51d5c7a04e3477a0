/** Lists the orbits that cover a pass in time, without loading any state vector. */
import { basename } from "node:path";
import { groupBy } from "../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../src/config/tables.ts";
import { DAY_S } from "../../src/constants.ts";
import type { TaiSpan } from "../../src/orbit/states.ts";
import { type ArcOutline, coveringArcs } from "../../src/orbit/trajectory.ts";
import type { OrbitFile, OrbitGrade } from "../../src/read/orbit/orbit-file.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import { decidingCriterion, gradeRank, ORBIT_ORDER, type RankedOrbit } from "../preference.ts";

/** Which satellites an orbit file holds, and which times it covers. */
export interface OrbitOutline {
  readonly input: FileStamp;
  /** A digest of the file's content, so that downloading it again redoes no pass. */
  readonly digest: string;
  /** Whether the file is inertial, so that its Earth-fixed positions are good only to a kilometre. */
  readonly approximate: boolean;
  readonly grade?: OrbitGrade | undefined;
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
  /** The arc's place in the order of preference, from 0 for the best. */
  readonly rank: number;
}

/** The orbit of a pass, as a receipt stores it. */
export interface UsedOrbit extends RankedOrbit {
  /** The key joins the digests of the files and the satellite's id. */
  readonly key: string;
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

const dayOf = (taiS: number): number => Math.floor(taiS / DAY_S);

export class OrbitIndex {
  /** The arcs that reach into each day. */
  readonly #arcsByDay = new Map<number, IndexedArc[]>();

  constructor(outlines: readonly OrbitOutline[], tables: Tables) {
    const ranked = (file: OrbitOutline): RankedOrbit => ({
      grade: file.grade,
      files: [basename(file.input.path), file.digest],
    });
    const bestFirst = outlines.toSorted((a, b) => byPreference(ranked(a), ranked(b)));
    let rank = 0;
    for (const file of bestFirst)
      for (const { id, arcs } of file.satellites) {
        const mission = missionOfOrbit(tables, id);
        for (const outline of arcs) {
          const arc = { ...outline, file, satellite: id, mission, rank: rank++ };
          for (let day = dayOf(arc.span[0] - NEAR_S); day <= dayOf(arc.span[1] + NEAR_S); day++)
            if (!this.#arcsByDay.get(day)?.push(arc)) this.#arcsByDay.set(day, [arc]);
        }
      }
  }

  /** Gives the orbits that cover a span, in the order in which to try them. */
  candidates(mission: string, span: TaiSpan | null): OrbitCandidate[] {
    if (!span) return [];
    const near = new Set<IndexedArc>();
    for (let day = dayOf(span[0]); day <= dayOf(span[1]); day++)
      for (const arc of this.#arcsByDay.get(day) ?? [])
        if (arc.span[1] >= span[0] - NEAR_S && arc.span[0] <= span[1] + NEAR_S) near.add(arc);
    const inOrder = [...near].sort((a, b) => a.rank - b.rank);
    const candidates = groupBy(inOrder, (arc) => arc.mission ?? arc.satellite).flatMap((arcs) => {
      const whole = arcs.filter((arc) => arc.span[0] <= span[0] && arc.span[1] >= span[1]);
      // Arcs are joined with others of their own grade, or a better one, before a worse arc is taken to fill a gap.
      const partial = arcs.filter((arc) => !whole.includes(arc));
      const joined = partial.reduce<IndexedArc[] | undefined>(
        (found, { file }) =>
          found ??
          coveringArcs(
            partial.filter((arc) => gradeRank(arc.file) >= gradeRank(file)),
            span,
          ),
        undefined,
      );
      const label =
        arcs[0].mission === mission ? "same mission" : arcs[0].mission ? "other mission" : "unknown mission";
      return [...whole.map((arc) => [arc]), ...(joined ? [joined] : [])].map((chain): OrbitCandidate => {
        const key = chain.map((arc) => `${arc.file.digest}:${arc.satellite}`).join("+");
        const { grade } = chain.reduce((a, b) => (b.rank > a.rank ? b : a)).file;
        return {
          key,
          files: [...new Set(chain.map((arc) => basename(arc.file.input.path)))],
          grade,
          arcs: chain,
          label,
        };
      });
    });
    // Another mission's id counts against an orbit more than its grade does, but a missing id does not.
    const isOther = ({ label }: OrbitCandidate): number => Number(label === "other mission");
    return candidates.sort(
      (a, b) =>
        isOther(a) - isOther(b) || gradeRank(b) - gradeRank(a) || LABELS.indexOf(a.label) - LABELS.indexOf(b.label),
    );
  }
}

const byPreference = (a: RankedOrbit, b: RankedOrbit): number =>
  decidingCriterion(ORBIT_ORDER, a, b)?.compare(b, a) ?? 0;
