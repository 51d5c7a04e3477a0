/** Which passes a report reads, and how many of their records it keeps. */

import { countText } from "../../wording.ts";
import { evenRows } from "../../write/read-back/sample.ts";

/** SARAL's cycle, the longest, is read whole; more passes are read only if they are short. */
const CYCLE_PASSES = 1002;
const MOST_RECORDS_READ = CYCLE_PASSES * 3400;
const MOST_PASSES = 3000;
/** A record takes 40 to 50 bytes, so a cycle's curves have up to 2.5 MB, and the most that there can be, 8 MB. */
const POINTS_PER_CYCLE = 50 * CYCLE_PASSES;
/** Passes are taken in runs of this many, so that consecutive ones can still be drawn. */
const RUN_LENGTH = 6;
/** Of each mission, the worst. */
const MOST_OUTLIERS = 100;
/** More dots than this add nothing to a figure of the budget but bytes. */
export const MOST_BUDGET_RECORDS = 6000;

export interface Candidate {
  readonly records: number;
  readonly level?: { readonly residualM: number; readonly isOutlier: boolean } | undefined;
}

export interface Thinning<Pass> {
  readonly drawn: ReadonlySet<Pass>;
  /** Of each; infinite if all can be kept. */
  readonly mostRecords: number;
}

/** The highest cap at which the sizes, each cut to it, add up to no more than `total`. Infinite if none need be cut. */
export function fairCap(sizes: readonly number[], total: number): number {
  let left = total;
  for (const [k, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (sizes.length - k));
    if (size > share) return share;
    left -= size;
  }
  return Number.POSITIVE_INFINITY;
}

const recordsIn = (passes: readonly Candidate[]): number => passes.reduce((sum, { records }) => sum + records, 0);

function spreadOver<Pass extends Candidate>(passes: readonly Pass[], most: number): readonly Pass[] {
  if (passes.length <= most) return passes;
  const runs = evenRows(Math.ceil(passes.length / RUN_LENGTH), Math.max(1, Math.floor(most / RUN_LENGTH)));
  const distanceM = ({ level }: Pass): number => Math.abs(level?.residualM ?? 0);
  const outliers = passes.filter(({ level }) => level?.isOutlier).sort((a, b) => distanceM(b) - distanceM(a));
  return [
    ...runs.flatMap((run) => passes.slice(run * RUN_LENGTH, (run + 1) * RUN_LENGTH)),
    ...outliers.slice(0, MOST_OUTLIERS),
  ];
}

/** A small mission keeps all its passes beside a large one, and a short pass all its records beside a long one. */
export function thin<Pass extends Candidate>(missions: readonly (readonly Pass[])[]): Thinning<Pass> {
  const filled = missions.map((passes) => passes.filter(({ records }) => records > 0));
  const passCap = fairCap(
    filled.map(({ length }) => length),
    MOST_PASSES,
  );
  const readCap = fairCap(filled.map(recordsIn), MOST_RECORDS_READ);
  const drawn = new Set(
    filled.flatMap((passes) => spreadOver(passes, Math.min(passCap, (passes.length * readCap) / recordsIn(passes)))),
  );
  const points = POINTS_PER_CYCLE * Math.max(1, drawn.size / CYCLE_PASSES);
  const sizes = [...drawn].map(({ records }) => records);
  return { drawn, mostRecords: fairCap(sizes, Math.round(points)) };
}

export function describeThinning(passes: readonly Candidate[], { drawn, mostRecords }: Thinning<Candidate>): string[] {
  const filled = passes.filter(({ records }) => records > 0).length;
  return [
    "The findings come from every record. The figures over time have every pass.",
    drawn.size < filled
      ? `The records of ${countText(drawn.size)} of the ${countText(filled)} passes are in this report: evenly spaced runs of ${RUN_LENGTH}, and each mission's worst outliers, up to ${MOST_OUTLIERS}. Only those passes are on the map.`
      : "Every pass that has records can be opened, and is on the map.",
    Number.isFinite(mostRecords)
      ? `Each pass is drawn from at most ${countText(mostRecords)} evenly spaced records, so a spike between them does not show.`
      : "Every record of those passes is drawn.",
    `The Doppler term, the table and what is left are drawn from at most ${countText(MOST_BUDGET_RECORDS)} of those records for each mission. Records outside the fit are left out, and so are passes that are superseded in part.`,
  ];
}
