import { factorCholesky, solveCholesky } from "../numeric/least-squares.ts";
import type { EarthFixedPositions, EarthFixedStates } from "./states.ts";

const MOST_TERMS = 6;
/** The shortest window that is fitted with degree 5. In a shorter one, degree 4 is exact to 0.1 mm/s and less noisy. */
const QUINTIC_FROM_S = 70;
/** A fit needs this many more records than coefficients, so that a wrong position can be noticed. */
const SPARE_RECORDS = 3;

/** A least-squares polynomial in time through the positions of a minute or two of track. Refit it for each window. */
export class LocalFit {
  readonly #positions: EarthFixedPositions;
  readonly #factor = new Float64Array(MOST_TERMS * MOST_TERMS);
  readonly #powerSums = new Float64Array(2 * MOST_TERMS - 1);
  readonly #x = new Float64Array(MOST_TERMS);
  readonly #y = new Float64Array(MOST_TERMS);
  readonly #z = new Float64Array(MOST_TERMS);
  #terms = 0;
  #centreS = 0;
  #perS = 0;

  constructor(positions: EarthFixedPositions) {
    this.#positions = positions;
  }

  /** Fits the polynomial to rows in time order. Returns false if they do not determine it. */
  fit(rows: Int32Array): boolean {
    const { taiS, xM, yM, zM } = this.#positions;
    const origin = rows[0];
    const lengthS = taiS[rows[rows.length - 1]] - taiS[origin];
    const terms = lengthS < QUINTIC_FROM_S ? MOST_TERMS - 1 : MOST_TERMS;
    if (rows.length < terms + SPARE_RECORDS || !(lengthS > 0)) return false;
    this.#terms = terms;
    this.#centreS = taiS[origin] + lengthS / 2;
    this.#perS = 2 / lengthS;

    const sums = this.#powerSums.fill(0);
    const x = this.#x.fill(0);
    const y = this.#y.fill(0);
    const z = this.#z.fill(0);
    for (let r = 0; r < rows.length; r++) {
      const i = rows[r];
      const tau = this.#tau(i);
      const dx = xM[i] - xM[origin];
      const dy = yM[i] - yM[origin];
      const dz = zM[i] - zM[origin];
      let power = 1;
      for (let k = 0; k < terms; k++, power *= tau) {
        sums[k] += power;
        x[k] += power * dx;
        y[k] += power * dy;
        z[k] += power * dz;
      }
      for (let k = terms; k < 2 * terms - 1; k++, power *= tau) sums[k] += power;
    }
    for (let row = 0; row < terms; row++) {
      for (let k = 0; k <= row; k++) this.#factor[row * terms + k] = sums[row + k];
    }
    if (!factorCholesky(this.#factor, terms)) return false;
    for (const axis of [x, y, z]) solveCholesky(this.#factor, terms, axis);
    x[0] += xM[origin];
    y[0] += yM[origin];
    z[0] += zM[origin];
    return true;
  }

  /** The square of the distance from a row's position to the polynomial. */
  missM2(row: number): number {
    const tau = this.#tau(row);
    const x = this.#valueOf(this.#x, tau) - this.#positions.xM[row];
    const y = this.#valueOf(this.#y, tau) - this.#positions.yM[row];
    const z = this.#valueOf(this.#z, tau) - this.#positions.zM[row];
    return x * x + y * y + z * z;
  }

  #valueOf(coefficients: Float64Array, tau: number): number {
    let value = 0;
    for (let k = this.#terms - 1; k >= 0; k--) value = value * tau + coefficients[k];
    return value;
  }

  /** The velocity error at a row for each metre of white noise in the positions: √(dᵀ·N⁻¹·d). */
  velocityGainPerS(row: number): number {
    const tau = this.#tau(row);
    const slopes = Float64Array.from({ length: this.#terms }, (_, k) =>
      k === 0 ? 0 : k * tau ** (k - 1) * this.#perS,
    );
    const solved = slopes.slice();
    solveCholesky(this.#factor, this.#terms, solved);
    return Math.sqrt(slopes.reduce((sum, slope, k) => sum + slope * solved[k], 0));
  }

  /** Writes the polynomial's value and derivative into a row of `states`. */
  evaluate(row: number, states: EarthFixedStates): void {
    this.#evaluateAxis(this.#x, row, states.xM, states.vxMS);
    this.#evaluateAxis(this.#y, row, states.yM, states.vyMS);
    this.#evaluateAxis(this.#z, row, states.zM, states.vzMS);
  }

  #evaluateAxis(coefficients: Float64Array, row: number, positionsM: Float64Array, velocitiesMS: Float64Array): void {
    const tau = this.#tau(row);
    let value = 0;
    let slope = 0;
    for (let k = this.#terms - 1; k >= 0; k--) {
      slope = slope * tau + value;
      value = value * tau + coefficients[k];
    }
    positionsM[row] = value;
    velocitiesMS[row] = slope * this.#perS;
  }

  /** Time scaled to run from −1 to 1 over the window. */
  #tau(row: number): number {
    return (this.#positions.taiS[row] - this.#centreS) * this.#perS;
  }
}
