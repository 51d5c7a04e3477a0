/** Decides which steps of a series of states are gaps. */
import { quantile } from "../numeric/statistics.ts";
import { type EarthFixedPositions, meanMotionRadS, radiusM } from "./states.ts";

/** One missing epoch doubles a step, and that is a gap. */
export const GAP_FACTOR = 1.5;
/** A polynomial no longer follows an orbit that turns by more than this angle in a step (six minutes in low orbit). */
const LONGEST_STEP_RAD = 0.4;
/** No orbit turns that far in this time. */
const ALWAYS_SHORT_S = 300;
/** Epochs that nearly coincide would turn the rounding of their positions into wild swings. */
const SHORTEST_STEP_FRACTION = 0.02;
const NEIGHBOURS = 5;

/** The rule is `fixed` if a format promises the same step throughout, and `free` if it lets the step vary. */
export type StepRule = "fixed" | "free";

/** The step of a series: the upper quartile, which neither gaps nor a few extra epochs disturb. */
export function usualStepS(taiS: Float64Array): number {
  const stride = Math.max(1, Math.floor(taiS.length / 1000));
  const stepsS: number[] = [];
  for (let i = 1; i < taiS.length; i += stride) stepsS.push(taiS[i] - taiS[i - 1]);
  return quantile(stepsS, 0.75);
}

/** The epochs that follow a gap. */
export function epochsAfterGaps(states: EarthFixedPositions, rule: StepRule): number[] {
  const { taiS } = states;
  const usualS = usualStepS(taiS);
  // Where the steps are irregular anyway, no epoch can be called missing.
  const isRegular = rule === "free" && hasRegularSteps(taiS);
  const epochs: number[] = [];
  for (let i = 1; i < taiS.length; i++) {
    const stepS = taiS[i] - taiS[i - 1];
    const isOutOfStep =
      rule === "fixed"
        ? stepS > GAP_FACTOR * usualS || stepS < SHORTEST_STEP_FRACTION * usualS
        : isRegular && standsOut(taiS, i);
    if (isOutOfStep || (stepS > ALWAYS_SHORT_S && turnsTooFar(states, i))) epochs.push(i);
  }
  return epochs;
}

function turnsTooFar(states: EarthFixedPositions, i: number): boolean {
  const lowerM = Math.min(radiusM(states, i - 1), radiusM(states, i));
  return (states.taiS[i] - states.taiS[i - 1]) * meanMotionRadS(lowerM) > LONGEST_STEP_RAD;
}

/** Whether nine steps in ten are within a tenth of the one before. */
function hasRegularSteps(taiS: Float64Array): boolean {
  let changes = 0;
  for (let i = 2; i < taiS.length; i++)
    if (Math.abs((taiS[i] - taiS[i - 1]) / (taiS[i - 1] - taiS[i - 2]) - 1) > 0.1) changes++;
  return changes <= 2 + 0.1 * taiS.length;
}

/** Whether the step up to an epoch is longer than most steps on both sides of it. A change of rate is not a gap. */
function standsOut(taiS: Float64Array, i: number): boolean {
  const limitS = (taiS[i] - taiS[i - 1]) / GAP_FACTOR;
  for (let side = -1; side <= 1; side += 2) {
    let excessOfLong = 0;
    for (let k = i + side; k >= 1 && k < taiS.length && Math.abs(k - i) <= NEIGHBOURS; k += side)
      excessOfLong += taiS[k] - taiS[k - 1] >= limitS ? 1 : -1;
    if (excessOfLong > 0) return false;
  }
  return taiS.length > 2;
}
