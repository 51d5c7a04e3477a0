import { compiled, newColumn } from "../numeric/column-pool.ts";
import { countUpTo } from "../numeric/columns.ts";
import type { Index } from "../numeric/compiled-loops.ts";
import { type EarthFixedPositions, type EarthFixedStates, STATE_COMPONENTS, sliceStates } from "./states.ts";

/** Ten epochs follow a low orbit at 60 s steps to under 1 mm, the rounding of an SP3 file. */
export const WINDOW_EPOCHS = 10;
/** With fewer epochs than this, an arc is used at its epochs alone. */
export const FEWEST_EPOCHS = 6;

/** The first epoch of the window centred on the interval that starts at `epoch`. */
function windowStart(epoch: Index, epochs: Index, size: Index): Index {
  return Math.max(0, Math.min(epoch + 1 - (size >> 1), epochs - size));
}

/**
 * The polynomial through `size` epochs from `first`, as coefficients of the powers of (t − originS). Newton's divided
 * differences, multiplied out; it is the same as Lagrange's.
 */
function fitPolynomial(
  timesS: Float64Array,
  values: Float64Array,
  first: Index,
  size: Index,
  originS: number,
  out: Float64Array,
): void {
  for (let k = 0; k < out.length; k++) out[k] = k < size ? values[first + k] : 0;
  for (let order = 1; order < size; order++) {
    let lower = out[order - 1];
    for (let k = order; k < size; k++) {
      const upper = out[k];
      out[k] = (upper - lower) / (timesS[first + k] - timesS[first + k - order]);
      lower = upper;
    }
  }
  for (let node = size - 2; node >= 0; node--) {
    const nodeS = timesS[first + node] - originS;
    for (let k = node; k < size - 1; k++) out[k] -= nodeS * out[k + 1];
  }
}

/** Horner's rule for ten coefficients, held in registers over the rows. */
function evaluatePolynomial(
  c: Float64Array,
  originS: number,
  taiS: Float64Array,
  out: Float64Array,
  start: Index,
  end: Index,
): void {
  const c0 = c[0];
  const c1 = c[1];
  const c2 = c[2];
  const c3 = c[3];
  const c4 = c[4];
  const c5 = c[5];
  const c6 = c[6];
  const c7 = c[7];
  const c8 = c[8];
  const c9 = c[9];
  for (let row = start; row < end; row++) {
    const t = taiS[row] - originS;
    out[row] = c0 + t * (c1 + t * (c2 + t * (c3 + t * (c4 + t * (c5 + t * (c6 + t * (c7 + t * (c8 + t * c9))))))));
  }
}

/**
 * Fills rows `start` to `end` (excluded) of `target` by Lagrange interpolation in an arc without gaps, whose span must
 * hold their times.
 */
export function interpolateArc(arc: EarthFixedStates, target: EarthFixedStates, start: number, end: number): void {
  // The windows reach no other epochs, so the rest of the arc need not be copied for the compiled loop.
  const from = Math.max(0, countUpTo(arc.taiS, target.taiS[start]) - WINDOW_EPOCHS - 1);
  const to = countUpTo(arc.taiS, target.taiS[end - 1]) + WINDOW_EPOCHS;
  const near = sliceStates(arc, from, to);
  const coefficients = newColumn(WINDOW_EPOCHS);
  for (const key of STATE_COMPONENTS)
    compiled(interpolateColumn)(near.taiS, near[key], target.taiS, start, end, coefficients, target[key]);
}

/** Rows between the same two epochs share one set of coefficients. */
function interpolateColumn(
  epochsS: Float64Array,
  values: Float64Array,
  taiS: Float64Array,
  start: Index,
  end: Index,
  coefficients: Float64Array,
  out: Float64Array,
): void {
  const size = Math.min(WINDOW_EPOCHS, epochsS.length);
  for (let row = start; row < end; ) {
    const epoch = countUpTo(epochsS, taiS[row]) - 1;
    const next = epoch + 1 < epochsS.length ? countUpTo(taiS, epochsS[epoch + 1]) : end;
    const until = Math.max(row + 1, Math.min(next, end));
    fitPolynomial(epochsS, values, windowStart(epoch, epochsS.length, size), size, epochsS[epoch], coefficients);
    evaluatePolynomial(coefficients, epochsS[epoch], taiS, out, row, until);
    row = until;
  }
}

/** The velocity at an epoch of an arc without gaps: the derivative of the polynomial through its neighbours. */
export function differentiateAt(arc: EarthFixedPositions, epoch: number): number[] {
  // An odd window is symmetric about the epoch.
  const size = Math.min(WINDOW_EPOCHS + 1, arc.taiS.length);
  const coefficients = new Float64Array(size);
  return [arc.xM, arc.yM, arc.zM].map((values) => {
    fitPolynomial(arc.taiS, values, windowStart(epoch - 1, arc.taiS.length, size), size, arc.taiS[epoch], coefficients);
    return coefficients[1];
  });
}
