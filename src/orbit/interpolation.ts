/** Polynomial interpolation and differentiation along an arc of evenly spaced states. */
import { countUpTo } from "../numeric/arrays.ts";
import type { EarthFixedPositions, EarthFixedStates } from "./states.ts";

/** Ten epochs follow a low orbit at 60 s steps to under 1 mm, the rounding of an SP3 file. */
export const WINDOW_EPOCHS = 10;
/** The fewest epochs that an arc needs to be interpolated. A shorter arc gives states only at its own epochs. */
export const FEWEST_EPOCHS = 6;

/** The window of `size` epochs centred on the interval after `epoch`, or as nearly as the arc's ends allow. */
function windowStart(epoch: number, epochs: number, size: number): number {
  return Math.max(0, Math.min(epoch + 1 - (size >> 1), epochs - size));
}

/** The polynomial through a window of a vector's epochs, in Newton's form. It is the same as Lagrange's. */
class VectorPolynomial {
  readonly #nodesS: Float64Array;
  /** The divided differences of each coordinate. */
  readonly #x: Float64Array;
  readonly #y: Float64Array;
  readonly #z: Float64Array;

  constructor(size: number) {
    [this.#nodesS, this.#x, this.#y, this.#z] = Array.from({ length: 4 }, () => new Float64Array(size));
  }

  fit(epochsS: Float64Array, [xs, ys, zs]: Coordinates, first: number): this {
    const [nodesS, x, y, z] = [this.#nodesS, this.#x, this.#y, this.#z];
    for (let k = 0; k < nodesS.length; k++) {
      nodesS[k] = epochsS[first + k];
      x[k] = xs[first + k];
      y[k] = ys[first + k];
      z[k] = zs[first + k];
    }
    for (let order = 1; order < nodesS.length; order++) {
      for (let k = nodesS.length - 1; k >= order; k--) {
        const perS = 1 / (nodesS[k] - nodesS[k - order]);
        x[k] = (x[k] - x[k - 1]) * perS;
        y[k] = (y[k] - y[k - 1]) * perS;
        z[k] = (z[k] - z[k - 1]) * perS;
      }
    }
    return this;
  }

  /** Evaluates the polynomial by Horner's rule, at the rows from `start` to `end`. */
  evaluate(taiS: Float64Array, [xs, ys, zs]: Coordinates, start: number, end: number): void {
    const [nodesS, dx, dy, dz] = [this.#nodesS, this.#x, this.#y, this.#z];
    for (let row = start; row < end; row++) {
      const timeS = taiS[row];
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = nodesS.length - 1; k >= 0; k--) {
        const sinceS = timeS - nodesS[k];
        x = dx[k] + sinceS * x;
        y = dy[k] + sinceS * y;
        z = dz[k] + sinceS * z;
      }
      xs[row] = x;
      ys[row] = y;
      zs[row] = z;
    }
  }

  slopeAt(taiS: number): number[] {
    return [this.#x, this.#y, this.#z].map((differences) => {
      let value = 0;
      let slope = 0;
      for (let k = differences.length - 1; k >= 0; k--) {
        slope = value + (taiS - this.#nodesS[k]) * slope;
        value = differences[k] + (taiS - this.#nodesS[k]) * value;
      }
      return slope;
    });
  }
}

type Coordinates = readonly [x: Float64Array, y: Float64Array, z: Float64Array];
const positionsOf = ({ xM, yM, zM }: EarthFixedPositions): Coordinates => [xM, yM, zM];
const velocitiesOf = ({ vxMS, vyMS, vzMS }: EarthFixedStates): Coordinates => [vxMS, vyMS, vzMS];

/** Fills rows `start` to `end` (excluded) of `target` from an arc without gaps, whose span must hold their times. */
export function interpolateArc(arc: EarthFixedStates, target: EarthFixedStates, start: number, end: number): void {
  const size = Math.min(WINDOW_EPOCHS, arc.taiS.length);
  const polynomial = new VectorPolynomial(size);
  // Rows between the same two epochs share their polynomials.
  for (let row = start; row < end; ) {
    const epoch = countUpTo(arc.taiS, target.taiS[row]) - 1;
    const next = epoch + 1 < arc.taiS.length ? countUpTo(target.taiS, arc.taiS[epoch + 1]) : end;
    const until = Math.max(row + 1, Math.min(next, end));
    const first = windowStart(epoch, arc.taiS.length, size);
    polynomial.fit(arc.taiS, positionsOf(arc), first).evaluate(target.taiS, positionsOf(target), row, until);
    polynomial.fit(arc.taiS, velocitiesOf(arc), first).evaluate(target.taiS, velocitiesOf(target), row, until);
    row = until;
  }
}

/** The velocity at an epoch of an arc without gaps: the derivative of the polynomial through its neighbours. */
export function differentiateAt(arc: EarthFixedPositions, epoch: number): number[] {
  // An odd window is symmetric about the epoch.
  const size = Math.min(WINDOW_EPOCHS + 1, arc.taiS.length);
  const first = windowStart(epoch - 1, arc.taiS.length, size);
  return new VectorPolynomial(size).fit(arc.taiS, positionsOf(arc), first).slopeAt(arc.taiS[epoch]);
}
