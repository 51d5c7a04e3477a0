/** k and β with their errors. */
import { groupBy } from "../../collections.ts";
import { jackknifeError } from "../../numeric/statistics.ts";
import { Adjustment, type Solution } from "./adjustment.ts";
import { type Block, joinBlocks, recordsOf } from "./blocks.ts";
import type { FittedBudget } from "./fitted.ts";

/** The jackknife leaves out each of this many stretches of time, and so sees whatever lasts that long. */
export const STRETCHES = 20;
const FEWEST_STRETCHES = 5;
/** The chirp gives k to this fraction. Where the data do worse, k is held there. */
const CHIRP_ACCURACY = 0.01;
/** The rms of rounding to the products' step of 0.1 mm. No error is smaller than this alone would make it. */
const ROUNDING_M = 1e-4 / Math.sqrt(12);

export interface Estimate extends Solution {
  readonly slopeSeS: number;
  readonly clockCoeffSe: number;
  readonly isHeld: boolean;
}

/** Undefined if the records are too few, or too alike, for an error. */
export function estimate(fitted: FittedBudget, chirpSlopeS: number | undefined): Estimate | undefined {
  const partial = withEachStretchLeftOut(fitted);
  if (partial.length < FEWEST_STRETCHES) return undefined;
  // An error from B stretches is itself uncertain. Student's t, with B − 1 degrees, widens its variance so.
  const widening = Math.sqrt((partial.length - 1) / (partial.length - 3));
  const error = (values: number[], squares: number): number =>
    Math.max(widening * jackknifeError(values), ROUNDING_M / Math.sqrt(squares));

  const free = fitted.adjustment.solve();
  const others = partial.map((adjustment) => adjustment.solve());
  const slopeSeS = error(
    others.map(({ slopeS }) => slopeS),
    free.rateSquares,
  );
  if (chirpSlopeS === undefined || !callsForHolding(free.slopeS, slopeSeS, chirpSlopeS)) {
    const clockCoeffSe = error(
      others.map(({ clockCoeff }) => clockCoeff),
      free.clockSquares,
    );
    return Number.isFinite(free.clockCoeff + clockCoeffSe)
      ? { ...free, slopeSeS, clockCoeffSe, isHeld: false }
      : undefined;
  }
  const held = fitted.adjustment.solve(chirpSlopeS);
  const clockCoeffSe = Math.hypot(
    error(
      partial.map((adjustment) => adjustment.solve(chirpSlopeS).clockCoeff),
      held.clockSquares,
    ),
    fitted.adjustment.solve((1 + CHIRP_ACCURACY) * chirpSlopeS).clockCoeff - held.clockCoeff,
  );
  if (!Number.isFinite(clockCoeffSe)) return undefined;
  return { ...held, slopeSeS: CHIRP_ACCURACY * Math.abs(chirpSlopeS), clockCoeffSe, isHeld: true };
}

/** A correction whose k is plainly not the chirp's, such as another band's, is never held to it. */
function callsForHolding(slopeS: number, slopeSeS: number, chirpSlopeS: number): boolean {
  const accuracyS = CHIRP_ACCURACY * Math.abs(chirpSlopeS);
  return !(slopeSeS <= accuracyS) && !(Math.abs(slopeS - chirpSlopeS) > 5 * slopeSeS + 10 * accuracyS);
}

function withEachStretchLeftOut({ windows, records, weightOf }: FittedBudget): Adjustment[] {
  const inTime = windows
    .flatMap(({ members }) => members.map(({ block }) => block))
    .sort((a, b) => a.startS - b.startS);
  const stretchOf = new Map<Block, number>();
  let before = 0;
  for (const [k, block] of inTime.entries()) {
    const byRecords = Math.floor((STRETCHES * (before + recordsOf(block) / 2)) / records);
    stretchOf.set(block, inTime.length <= STRETCHES ? k : byRecords);
    before += recordsOf(block);
  }
  const parts = windows.map(({ series, members }) => {
    const blocks = members.map(({ block }) => block);
    const own = groupBy(blocks, (block) => String(stretchOf.get(block)));
    return {
      series,
      own: own.map((part) => ({
        stretch: stretchOf.get(part[0]),
        block: part.length === 1 ? part[0] : joinBlocks(part),
      })),
    };
  });
  return [...new Set(stretchOf.values())].map((leftOut) => {
    const rest = parts.flatMap(({ series, own }) => {
      const kept = own.filter(({ stretch }) => stretch !== leftOut).map(({ block }) => block);
      return kept.length === 0 ? [] : [{ series, block: joinBlocks(kept) }];
    });
    return new Adjustment(rest, weightOf);
  });
}
