import { zeros } from "./arrays.ts";

/**
 * Normal equations that are solved in stages. The last column is the observed quantity. Eliminating some unknowns leaves
 * the equations of the rest, which can be added to those of other observations that share only the rest.
 */
export class NormalEquations {
  /** The upper triangle, row by row. */
  readonly #sums: number[];
  /** Each column's sum of squares before any elimination. */
  readonly #scales: number[];

  constructor(readonly size: number) {
    this.#sums = zeros(size * size);
    this.#scales = zeros(size);
  }

  at(row: number, column: number): number {
    return this.#sums[row * this.size + column];
  }

  add(a: number, b: number, value: number): void {
    this.#sums[Math.min(a, b) * this.size + Math.max(a, b)] += value;
    if (a === b) this.#scales[a] += value;
  }

  /** Adds what is left of other equations, whose columns before `first` are eliminated. */
  addRest(other: NormalEquations, first: number, weight = 1): void {
    const { size } = this;
    for (let row = first; row < size; row++) {
      this.#scales[row] += weight * other.#scales[row];
      for (let at = row * size + row; at < (row + 1) * size; at++) this.#sums[at] += weight * other.#sums[at];
    }
  }

  /** Whether an unknown is, to ten digits, no combination of those eliminated before it. If it is, it is taken as 0. */
  isDetermined(unknown: number): boolean {
    return this.at(unknown, unknown) > 1e-10 * this.#scales[unknown];
  }

  /** Gaussian elimination of the unknowns from `start` to `end` (excluded). */
  eliminate(start: number, end: number): this {
    const { size } = this;
    const sums = this.#sums;
    for (let pivot = start; pivot < end; pivot++) {
      if (!this.isDetermined(pivot)) continue;
      for (let row = pivot + 1; row < size; row++) {
        const factor = sums[pivot * size + row] / sums[pivot * size + pivot];
        if (factor === 0) continue;
        for (let column = row; column < size; column++)
          sums[row * size + column] -= factor * sums[pivot * size + column];
      }
    }
    return this;
  }

  /** Fills in eliminated unknowns, given those after them. The observed quantity's own entry must be −1. */
  backSubstitute(start: number, end: number, unknowns: number[]): number[] {
    for (let row = end - 1; row >= start; row--) {
      let sum = 0;
      for (let column = row + 1; column < this.size; column++) sum += this.at(row, column) * unknowns[column];
      unknowns[row] = this.isDetermined(row) ? -sum / this.at(row, row) : 0;
    }
    return unknowns;
  }

  /** The part of xᵀN⁻¹x that falls to some eliminated unknowns. It reduces x, in place, for those after them. */
  leverage(start: number, end: number, x: number[]): number {
    let sum = 0;
    for (let row = start; row < end; row++) {
      if (!this.isDetermined(row)) continue;
      const factor = x[row] / this.at(row, row);
      sum += factor * x[row];
      for (let column = row + 1; column < this.size; column++) x[column] -= factor * this.at(row, column);
    }
    return sum;
  }
}
