import { countUpTo } from "../numeric/columns.ts";
import { type EarthFixedPositions, type EarthFixedStates, STATE_COMPONENTS } from "./states.ts";

/** Ten epochs follow a low orbit at 60 s steps to under 1 mm, the rounding of an SP3 file. */
export const WINDOW_EPOCHS = 10;
/** With fewer epochs than this, an arc is used at its epochs alone. */
export const FEWEST_EPOCHS = 6;

/** The polynomial through some epochs of one coordinate, in Newton's form. It is the same as Lagrange's. */
class NewtonPolynomial {
  readonly #nodesS: Float64Array;
  readonly #differences: Float64Array;

  constructor(size: number) {
    this.#nodesS = new Float64Array(size);
    this.#differences = new Float64Array(size);
  }

  /** Fits the window of epochs that is centred on the interval after `epoch`, or as nearly as the arc's ends allow. */
  fit(epochsS: Float64Array, values: Float64Array, epoch: number): this {
    const nodesS = this.#nodesS;
    const differences = this.#differences;
    const size = nodesS.length;
    const first = Math.max(0, Math.min(epoch + 1 - (size >> 1), epochsS.length - size));
    for (let k = 0; k < size; k++) {
      nodesS[k] = epochsS[first + k];
      differences[k] = values[first + k];
    }
    for (let order = 1; order < size; order++) {
      for (let k = size - 1; k >= order; k--)
        differences[k] = (differences[k] - differences[k - 1]) / (nodesS[k] - nodesS[k - order]);
    }
    return this;
  }

  /** Horner's rule, one step at a time for all the rows from `start` to `end`. */
  evaluate(taiS: Float64Array, values: Float64Array, start: number, end: number): void {
    const last = this.#nodesS.length - 1;
    for (let row = start; row < end; row++) values[row] = this.#differences[last];
    for (let k = last - 1; k >= 0; k--) {
      const nodeS = this.#nodesS[k];
      const difference = this.#differences[k];
      for (let row = start; row < end; row++) values[row] = difference + (taiS[row] - nodeS) * values[row];
    }
  }

  slopeAt(taiS: number): number {
    let value = 0;
    let slope = 0;
    for (let k = this.#nodesS.length - 1; k >= 0; k--) {
      slope = value + (taiS - this.#nodesS[k]) * slope;
      value = this.#differences[k] + (taiS - this.#nodesS[k]) * value;
    }
    return slope;
  }
}

/** Fills rows `start` to `end` (excluded) of `target` from an arc without gaps, whose span must hold their times. */
export function interpolateArc(arc: EarthFixedStates, target: EarthFixedStates, start: number, end: number): void {
  const polynomial = new NewtonPolynomial(Math.min(WINDOW_EPOCHS, arc.taiS.length));
  // Rows between the same two epochs share their polynomials.
  for (let row = start; row < end; ) {
    const epoch = countUpTo(arc.taiS, target.taiS[row]) - 1;
    const next = epoch + 1 < arc.taiS.length ? countUpTo(target.taiS, arc.taiS[epoch + 1]) : end;
    const until = Math.max(row + 1, Math.min(next, end));
    for (const key of STATE_COMPONENTS)
      polynomial.fit(arc.taiS, arc[key], epoch).evaluate(target.taiS, target[key], row, until);
    row = until;
  }
}

/** The velocity at an epoch of an arc without gaps: the derivative of the polynomial through its neighbours. */
export function differentiateAt(arc: EarthFixedPositions, epoch: number): number[] {
  // An odd window is symmetric about the epoch.
  const polynomial = new NewtonPolynomial(Math.min(WINDOW_EPOCHS + 1, arc.taiS.length));
  return [arc.xM, arc.yM, arc.zM].map((values) => polynomial.fit(arc.taiS, values, epoch - 1).slopeAt(arc.taiS[epoch]));
}
