/** The least-squares solution of the budget, in three stages: each window's level, each series' table, then k and β. */

import { zeros } from "../../numeric/arrays.ts";
import { NormalEquations } from "../../numeric/normal-equations.ts";
import { type Block, KNOT_NEXT, KNOT_SQUARE, KNOT_SUMS, recordsOf, TERMS } from "./blocks.ts";
import { KNOTS_M, ZERO_KNOT } from "./model.ts";

/** The unknowns, in the order of their elimination. */
export const LEVEL = 0;
export const DRIFT = 1;
export const SCALE = 2;
export const TABLE = 3;
export const DOPPLER = TABLE + KNOTS_M.length;
export const CLOCK = DOPPLER + 1;
const NET = CLOCK + 1;
const SIZE = NET + 1;
/** The column of each of a block's terms. */
const COLUMN_OF = [LEVEL, DRIFT, SCALE, DOPPLER, CLOCK, NET];

/** Ties each knot to the next, with this weight in records, so that one without any records has a value too. */
const KNOT_TIE = 1e-3;

/** All the records of one window, as one block. */
export interface WindowSums {
  readonly series: string;
  readonly block: Block;
}

export interface Solution {
  readonly slopeS: number;
  readonly clockCoeff: number;
  /** The sums of squares of what the unknowns before them leave of the altitude rate, and of the clock term. */
  readonly rateSquares: number;
  readonly clockSquares: number;
}

export class Adjustment {
  readonly #windows: readonly WindowSums[];
  readonly #weightOf: (series: string) => number;
  readonly #ofWindow: NormalEquations[];
  readonly #ofSeries = new Map<string, NormalEquations>();
  readonly #ofMission = new NormalEquations(SIZE);
  /** The same, with k eliminated too. */
  readonly #ofClock = new NormalEquations(SIZE);

  constructor(windows: readonly WindowSums[], weightOf: (series: string) => number = () => 1) {
    this.#windows = windows;
    this.#weightOf = weightOf;
    this.#ofWindow = windows.map(({ series, block }) => {
      const own = equationsOf(block).eliminate(LEVEL, TABLE);
      const shared = this.#ofSeries.get(series) ?? tiedKnots();
      shared.addRest(own, TABLE);
      this.#ofSeries.set(series, shared);
      return own;
    });
    for (const [series, own] of this.#ofSeries)
      this.#ofMission.addRest(own.eliminate(TABLE, DOPPLER), DOPPLER, weightOf(series));
    this.#ofClock.addRest(this.#ofMission, DOPPLER);
    this.#ofClock.eliminate(DOPPLER, NET);
  }

  /** With k free, or held. NaN for what the records cannot tell from the other terms. */
  solve(heldSlopeS?: number): Solution {
    const mission = this.#ofMission;
    const reduced = heldSlopeS === undefined ? this.#ofClock : mission;
    const clockSquares = reduced.at(CLOCK, CLOCK);
    const signal = reduced.at(CLOCK, NET) - (heldSlopeS ?? 0) * mission.at(DOPPLER, CLOCK);
    const clockCoeff = reduced.isDetermined(CLOCK) ? signal / clockSquares : Number.NaN;
    const freeSlopeS = mission.isDetermined(DOPPLER)
      ? (mission.at(DOPPLER, NET) - clockCoeff * mission.at(DOPPLER, CLOCK)) / mission.at(DOPPLER, DOPPLER)
      : Number.NaN;
    const rateSquares = mission.at(DOPPLER, DOPPLER) - mission.at(DOPPLER, CLOCK) ** 2 / mission.at(CLOCK, CLOCK);
    return { slopeS: heldSlopeS ?? freeSlopeS, clockCoeff, rateSquares, clockSquares };
  }

  /** Every unknown of one window, given k and β. Where either is NaN, it is taken as 0. */
  unknownsOf(window: number, { slopeS, clockCoeff }: Solution): number[] {
    const unknowns = zeros(SIZE);
    unknowns.splice(DOPPLER, 3, slopeS || 0, clockCoeff || 0, -1);
    this.#ofSeries.get(this.#windows[window].series)?.backSubstitute(TABLE, DOPPLER, unknowns);
    return this.#ofWindow[window].backSubstitute(LEVEL, TABLE, unknowns);
  }

  /** The sum of a window's squared residuals, from the equations that its level's elimination left. */
  residualSquaresM2(window: number, unknowns: number[]): number {
    const own = this.#ofWindow[window];
    let sum = 0;
    for (let a = TABLE; a < SIZE; a++)
      for (let b = a; b < SIZE; b++) sum += (a === b ? 1 : 2) * unknowns[a] * unknowns[b] * own.at(a, b);
    return Math.max(sum, 0);
  }

  /** The share of a shift in all of a block's records that the fit would take up: n·x̄ᵀN⁻¹x̄. */
  leverageOf(window: number, block: Block): number {
    const { series, block: whole } = this.#windows[window];
    const x = meansOf(block, whole.origin);
    const own =
      this.#ofWindow[window].leverage(LEVEL, TABLE, x) + (this.#ofSeries.get(series)?.leverage(TABLE, DOPPLER, x) ?? 0);
    return recordsOf(block) * (own + this.#weightOf(series) * this.#ofClock.leverage(DOPPLER, NET, x));
  }
}

/** The mean of each column over a block, with the terms counted from `origin`. */
export function meansOf(block: Block, origin: readonly number[]): number[] {
  const means = zeros(SIZE);
  for (let a = 0; a < TERMS; a++)
    means[COLUMN_OF[a]] = block.products[a] / recordsOf(block) + (block.origin[a] - origin[a]);
  for (let knot = 0; knot * KNOT_SUMS < block.knots.length; knot++)
    if (knot !== ZERO_KNOT) means[TABLE + knot] = block.knots[knot * KNOT_SUMS] / recordsOf(block);
  return means;
}

/** The column of `ZERO_KNOT` stays empty, and so its unknown is 0. */
function equationsOf({ products, knots }: Block): NormalEquations {
  const equations = new NormalEquations(SIZE);
  for (let a = 0; a < TERMS; a++)
    for (let b = a; b < TERMS; b++) equations.add(COLUMN_OF[a], COLUMN_OF[b], products[a * TERMS + b]);
  for (let knot = 0, at = 0; at < knots.length; knot++, at += KNOT_SUMS) {
    if (knot === ZERO_KNOT || knots[at] === 0) continue;
    for (let a = 0; a < TERMS; a++) equations.add(TABLE + knot, COLUMN_OF[a], knots[at + a]);
    equations.add(TABLE + knot, TABLE + knot, knots[at + KNOT_SQUARE]);
    if (knot + 1 !== ZERO_KNOT) equations.add(TABLE + knot, TABLE + knot + 1, knots[at + KNOT_NEXT]);
  }
  return equations;
}

function tiedKnots(): NormalEquations {
  const equations = new NormalEquations(SIZE);
  for (let knot = 0; knot + 1 < KNOTS_M.length; knot++) {
    const free = [knot, knot + 1].filter((end) => end !== ZERO_KNOT);
    for (const end of free) equations.add(TABLE + end, TABLE + end, KNOT_TIE);
    if (free.length === 2) equations.add(TABLE + knot, TABLE + knot + 1, -KNOT_TIE);
  }
  return equations;
}
