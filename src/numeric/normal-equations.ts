import { zeros } from "./arrays.ts";

/**
 * The normal equations of the columns numbered from `first` to `end` (excluded). The last column is the observed
 * quantity, and each other column has an unknown. Eliminating the first unknowns leaves equations for the rest. These
 * can be added to the equations of other observations, which share only the rest.
 */
export class NormalEquations {
  readonly #first: number;
  readonly #end: number;
  /** The sums of products of the columns, row by row. Only the upper triangle is used. */
  readonly #sums: number[];
  /** Each column's sum of squares before any elimination. */
  readonly #scales: number[];

  constructor(first: number, end: number) {
    this.#first = first;
    this.#end = end;
    this.#sums = zeros((end - first) ** 2);
    this.#scales = zeros(end);
  }

  /** Where a row's column 0 would be stored. */
  #rowAt(row: number): number {
    return (row - this.#first) * (this.#end - this.#first) - this.#first;
  }

  /** The sum of products of two columns, with `row` ≤ `column`. */
  at(row: number, column: number): number {
    return this.#sums[this.#rowAt(row) + column];
  }

  /** Adds to the sum of products of two columns, with `row` ≤ `column`. */
  add(row: number, column: number, value: number): void {
    this.#sums[this.#rowAt(row) + column] += value;
    if (row === column) this.#scales[row] += value;
  }

  /** Adds other equations to these. Their unknowns before our first column must be eliminated already. */
  addRest(other: NormalEquations, weight = 1): this {
    for (let row = this.#first; row < this.#end; row++) {
      this.#scales[row] += weight * other.#scales[row];
      const to = this.#rowAt(row);
      const from = other.#rowAt(row);
      for (let column = row; column < this.#end; column++)
        this.#sums[to + column] += weight * other.#sums[from + column];
    }
    return this;
  }

  /** False if an unknown's column is, to ten digits, a combination of those eliminated before it. It is then set to 0. */
  isDetermined(unknown: number): boolean {
    return this.at(unknown, unknown) > 1e-10 * this.#scales[unknown];
  }

  /** Eliminates the unknowns before the column `stop`, by Gauss's method. */
  eliminate(stop: number): this {
    const sums = this.#sums;
    const end = this.#end;
    for (let pivot = this.#first; pivot < stop; pivot++) {
      if (!this.isDetermined(pivot)) continue;
      const from = this.#rowAt(pivot);
      for (let row = pivot + 1; row < end; row++) {
        if (sums[from + row] === 0) continue;
        const factor = sums[from + row] / sums[from + pivot];
        const to = this.#rowAt(row);
        for (let column = row; column < end; column++) sums[to + column] -= factor * sums[from + column];
      }
    }
    return this;
  }

  /** Fills in the eliminated unknowns before `stop`, given the later ones. The observed quantity's entry must be −1. */
  backSubstitute(stop: number, unknowns: number[]): number[] {
    for (let row = stop - 1; row >= this.#first; row--) {
      let sum = 0;
      for (let column = row + 1; column < this.#end; column++) sum += this.at(row, column) * unknowns[column];
      unknowns[row] = this.isDetermined(row) ? -sum / this.at(row, row) : 0;
    }
    return unknowns;
  }

  /**
   * The part of xᵀN⁻¹x that belongs to the eliminated unknowns before `stop`, where N is the normal matrix. It changes
   * x in place, ready for the equations of the later unknowns.
   */
  leverage(stop: number, x: number[]): number {
    let sum = 0;
    for (let row = this.#first; row < stop; row++) {
      if (x[row] === 0 || !this.isDetermined(row)) continue;
      const factor = x[row] / this.at(row, row);
      sum += factor * x[row];
      const from = this.#rowAt(row);
      for (let column = row + 1; column < this.#end; column++) x[column] -= factor * this.#sums[from + column];
    }
    return sum;
  }
}
