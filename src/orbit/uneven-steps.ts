/**
 * Interpolation where the step varies. A polynomial through close epochs magnifies their rounding across a long step
 * beside them: a millimetre at 1 s steps becomes metres over 60 s. So it is given only epochs that are well spread.
 */
import { countUpTo, pickRows } from "../numeric/arrays.ts";
import { differentiateAt, FEWEST_EPOCHS, interpolateArc, WINDOW_EPOCHS } from "./interpolation.ts";
import { buildStates, type EarthFixedStates } from "./states.ts";

/** Chosen epochs lie at least this part of the longest step nearby apart. */
const SPREAD = 0.7;
/** Chosen epochs also lie at least this far apart, because the times themselves are rounded to a microsecond or so. */
const CLOSEST_S = 2;

export function hasUnevenSteps(taiS: Float64Array): boolean {
  let shortestS = Number.POSITIVE_INFINITY;
  let longestS = 0;
  for (let i = 1; i < taiS.length; i++) {
    const stepS = taiS[i] - taiS[i - 1];
    if (stepS < shortestS) shortestS = stepS;
    if (stepS > longestS) longestS = stepS;
  }
  return shortestS < SPREAD * longestS;
}

/** Picks epochs `first` and `last`, and well-spread ones on both sides, up to `size`. Too few give the whole arc. */
function spreadAround(arc: EarthFixedStates, first: number, last: number, size: number): EarthFixedStates {
  const { taiS } = arc;
  let apartS = CLOSEST_S;
  for (let i = Math.max(1, last - 5); i <= Math.min(first + 5, taiS.length - 1); i++)
    apartS = Math.max(apartS, SPREAD * (taiS[i] - taiS[i - 1]));
  const epochs = first === last ? [first] : [first, last];
  for (let found = 0; found < epochs.length && epochs.length < size; ) {
    found = epochs.length;
    const before = countUpTo(taiS, taiS[epochs[0]] - apartS) - 1;
    const after = countUpTo(taiS, taiS[epochs[found - 1]] + apartS);
    if (before >= 0) epochs.unshift(before);
    if (after < taiS.length && epochs.length < size) epochs.push(after);
  }
  return epochs.length < FEWEST_EPOCHS ? arc : buildStates((key) => pickRows(arc[key], epochs));
}

/** Does what `interpolateArc` does, for an arc with uneven steps. */
export function interpolateUnevenArc(
  arc: EarthFixedStates,
  target: EarthFixedStates,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; ) {
    const next = Math.min(countUpTo(arc.taiS, target.taiS[row]), arc.taiS.length - 1);
    const until = Math.max(row + 1, Math.min(countUpTo(target.taiS, arc.taiS[next]), end));
    interpolateArc(spreadAround(arc, next - 1, next, WINDOW_EPOCHS), target, row, until);
    row = until;
  }
}

/** Does what `differentiateAt` does, for an arc with uneven steps. */
export function differentiateUnevenAt(arc: EarthFixedStates, epoch: number): number[] {
  const spread = spreadAround(arc, epoch, epoch, WINDOW_EPOCHS + 1);
  return differentiateAt(spread, countUpTo(spread.taiS, arc.taiS[epoch]) - 1);
}
