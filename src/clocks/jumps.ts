/** Jumps of a clock's phase or of its frequency, flagged or not. Both show as a sudden change of rate. */
import { quantile } from "../numeric/statistics.ts";
import { usualStepS } from "../orbit/gaps.ts";
import { clockPieces, clockWhere, type MeasuredClock } from "./measured-clock.ts";

/** The size of a jump, in standard deviations. The normal noise of GPS's rubidium clocks has steps of ten. */
const JUMP_SIGMAS = 12;
const SMALLEST_JUMP_S = 0.1e-9;
/** The median size of a normal deviate. */
const MEDIAN_PER_SIGMA = 0.6745;

/** The stretches between jumps. A single outlier, which is a jump there and back, is dropped and ends no stretch. */
export function stretchesBetweenJumps(clock: MeasuredClock): MeasuredClock[] {
  const first = changesOfRate(clock);
  // An outlier changes the rate three times, in the ratio 1 : −2 : 1.
  const isOutlier = (row: number): boolean =>
    Math.abs(first[row]) > 1 && Math.max(first[row - 1] / first[row], first[row + 1] / first[row]) < -0.25;
  const cleaned = clockWhere(clock, (row) => !isOutlier(row));
  const changes = changesOfRate(cleaned);
  return clockPieces(cleaned, (row) => Math.abs(changes[row - 1]) > 1 || cleaned.breaks[row] === 1);
}

/**
 * The rate after each epoch less the rate before it, in units of the smallest change that counts as a jump. It is NaN
 * at both ends. Medians set the unit, so no jump can hide another. As a limit on the rate, it allows more across a gap.
 */
function changesOfRate({ states: { taiS }, offsetsS }: MeasuredClock): Float64Array {
  const rates = offsetsS.map((offsetS, row) => (offsetS - offsetsS[row - 1]) / (taiS[row] - taiS[row - 1]));
  const changes = rates.map((rate, row) => rates[row + 1] - rate);
  const drift = quantile(changes, 0.5);
  const sigma =
    quantile(
      changes.map((change) => Math.abs(change - drift)),
      0.5,
    ) / MEDIAN_PER_SIGMA;
  const limit = Math.max(JUMP_SIGMAS * sigma, SMALLEST_JUMP_S / usualStepS(taiS));
  return changes.map((change) => (change - drift) / limit);
}
