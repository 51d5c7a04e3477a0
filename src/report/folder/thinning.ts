/** Which passes a report reads, and how many of their records it keeps. */

import { countText } from "../../wording.ts";
import { evenRows } from "../../write/read-back.ts";

/** The passes in SARAL's cycle, which is the longest. A report reads more passes than this only if they are short. */
const CYCLE_PASSES = 1002;
const MOST_RECORDS_READ = CYCLE_PASSES * 3400;
/** If outputs have the high rate, this many times more rows may be read, which is enough for one cycle of Jason. */
const HIGH_RATE_FACTOR = 5;
const MOST_PASSES = 3000;
/** A record takes 40 to 50 bytes, so the curves of a cycle take up to 2.5 MB, and those of any folder up to 8 MB. */
const POINTS_PER_CYCLE = 50 * CYCLE_PASSES;
/** Passes are taken in runs of this many, so that consecutive ones can still be drawn. */
const RUN_LENGTH = 6;
/** This many of the worst outliers of each mission are drawn too. */
const MOST_OUTLIERS = 100;
/** More dots than this would make the file larger, and a figure of the budget no clearer. */
export const MOST_BUDGET_RECORDS = 6000;

export interface PassToThin {
  /** The number of rows in the pass's output. It is 0 if there is no output. */
  readonly rows: number;
  /** Whether the output has the 20 or 40 Hz records, and not the 1 Hz records of the fit. */
  readonly isHighRate: boolean;
  readonly level?: { readonly residualM: number; readonly isOutlier: boolean } | undefined;
}

export interface Thinning<Pass> {
  readonly drawn: ReadonlySet<Pass>;
  /** The most records to keep of each drawn pass. It is infinite if all can be kept. */
  readonly mostRecords: number;
}

/** Gives the highest limit on each size that keeps their sum within `total`. It is infinite if no size must be cut. */
export function fairCap(sizes: readonly number[], total: number): number {
  let left = total;
  for (const [k, size] of sizes.toSorted((a, b) => a - b).entries()) {
    const share = Math.floor(left / (sizes.length - k));
    if (size > share) return share;
    left -= size;
  }
  return Number.POSITIVE_INFINITY;
}

const rowsIn = (passes: readonly PassToThin[]): number => passes.reduce((sum, { rows }) => sum + rows, 0);

function spreadOver<Pass extends PassToThin>(passes: readonly Pass[], most: number): readonly Pass[] {
  if (passes.length <= most) return passes;
  const runs = evenRows(Math.ceil(passes.length / RUN_LENGTH), Math.max(1, Math.floor(most / RUN_LENGTH)));
  const distanceM = ({ level }: Pass): number => Math.abs(level?.residualM ?? 0);
  const outliers = passes.filter(({ level }) => level?.isOutlier).sort((a, b) => distanceM(b) - distanceM(a));
  return [
    ...runs.flatMap((run) => passes.slice(run * RUN_LENGTH, (run + 1) * RUN_LENGTH)),
    ...outliers.slice(0, MOST_OUTLIERS),
  ];
}

/** Chooses the passes to draw. Large missions and long passes are thinned first, so that small ones stay whole. */
export function thin<Pass extends PassToThin>(missions: readonly (readonly Pass[])[]): Thinning<Pass> {
  const filled = missions.map((passes) => passes.filter(({ rows }) => rows > 0));
  const counts = filled.map(({ length }) => length);
  const passCap = fairCap(counts, MOST_PASSES);
  const hasHighRate = filled.some((passes) => passes.some(({ isHighRate }) => isHighRate));
  const readCap = fairCap(filled.map(rowsIn), MOST_RECORDS_READ * (hasHighRate ? HIGH_RATE_FACTOR : 1));
  const drawn = new Set(
    filled.flatMap((passes) => spreadOver(passes, Math.min(passCap, (passes.length * readCap) / rowsIn(passes)))),
  );
  const points = POINTS_PER_CYCLE * Math.max(1, drawn.size / CYCLE_PASSES);
  const sizes = [...drawn].map(({ rows }) => rows);
  return { drawn, mostRecords: fairCap(sizes, Math.round(points)) };
}

export function describeThinning(
  passes: readonly PassToThin[],
  { drawn, mostRecords }: Thinning<PassToThin>,
): string[] {
  const filled = passes.filter(({ rows }) => rows > 0).length;
  const always = "The findings come from every record. The figures over time have every pass.";
  if (filled === 0) return [always];
  return [
    always,
    drawn.size < filled
      ? `The records of ${countText(drawn.size)} of the ${countText(filled)} passes are in this report: evenly spaced runs of ${RUN_LENGTH}, and each mission's worst outliers, up to ${MOST_OUTLIERS}. Only those passes are on the map.`
      : "Every pass whose records were written can be opened, and is on the map.",
    Number.isFinite(mostRecords)
      ? `Each pass is drawn from at most ${countText(mostRecords)} evenly spaced records, so a spike between them does not show.`
      : "Every record of those passes is drawn.",
    `The Doppler term, the table and what is left are drawn from at most ${countText(MOST_BUDGET_RECORDS)} of those records for each mission. Records outside the fit are left out, and so are passes that are superseded in part.`,
  ];
}
