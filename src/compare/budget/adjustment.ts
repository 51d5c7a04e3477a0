/**
 * The least-squares solution of the budget. The unknowns are eliminated in three stages: those of each window, then
 * the table of each series, then the mission's k and β. So the work grows only in proportion to the number of windows.
 */
import { zeros } from "../../numeric/arrays.ts";
import { NormalEquations } from "../../numeric/normal-equations.ts";
import { KNOT_NEXT, KNOT_SQUARE, KNOT_SUMS, recordsOf, type Sums, TERMS } from "./blocks.ts";
import { KNOTS_M, ZERO_KNOT } from "./model.ts";

/** The columns of the equations, in the order in which their unknowns are eliminated. The table has one for each knot. */
export const COLUMN = {
  LEVEL: 0,
  DRIFT: 1,
  SCALE: 2,
  TABLE: 3,
  DOPPLER: 3 + KNOTS_M.length,
  CLOCK: 4 + KNOTS_M.length,
};
const { LEVEL, DRIFT, SCALE, TABLE, DOPPLER, CLOCK } = COLUMN;
const NET = CLOCK + 1;
const COLUMNS = NET + 1;
/** The column of each term of the sums. */
const COLUMN_OF = [LEVEL, DRIFT, SCALE, DOPPLER, CLOCK, NET];

/** Neighbouring knots are asked to be equal, with this weight in records. So a knot without records has a value too. */
const KNOT_TIE = 1e-3;
const TIED_KNOTS = new NormalEquations(TABLE, COLUMNS);
for (let knot = 0; knot + 1 < KNOTS_M.length; knot++) {
  const free = [knot, knot + 1].filter((end) => end !== ZERO_KNOT);
  for (const end of free) TIED_KNOTS.add(TABLE + end, TABLE + end, KNOT_TIE);
  if (free.length === 2) TIED_KNOTS.add(TABLE + knot, TABLE + knot + 1, -KNOT_TIE);
}

/** The sums over all the records of one window. */
export interface WindowSums {
  readonly series: string;
  readonly sums: Sums;
}

/** The mission's two unknowns: k, in seconds, and β. */
export interface Solution {
  readonly slopeS: number;
  readonly clockCoeff: number;
  /** The sum of squares of the part of the altitude rate that no other term can imitate. */
  readonly rateSquares: number;
  /** The sum of squares of the part of the clock term that no other term can imitate. */
  readonly clockSquares: number;
}

export class Adjustment {
  readonly #windows: readonly WindowSums[];
  readonly #weightOf: (series: string) => number;
  readonly #ofWindow: NormalEquations[] = [];
  readonly #ofSeries = new Map<string, NormalEquations>();
  /** The equations of k and β. */
  readonly #ofMission = new NormalEquations(DOPPLER, COLUMNS);
  /** The equations of k and β, after k is eliminated. */
  readonly #ofClock = new NormalEquations(DOPPLER, COLUMNS);

  constructor(windows: readonly WindowSums[], weightOf: (series: string) => number) {
    this.#windows = windows;
    this.#weightOf = weightOf;
    for (const { series, sums } of windows) {
      const ofWindow = equationsOf(sums).eliminate(TABLE);
      const ofSeries = this.#ofSeries.get(series) ?? new NormalEquations(TABLE, COLUMNS).addRest(TIED_KNOTS);
      this.#ofSeries.set(series, ofSeries.addRest(ofWindow));
      this.#ofWindow.push(ofWindow);
    }
    for (const [series, equations] of this.#ofSeries)
      this.#ofMission.addRest(equations.eliminate(DOPPLER), weightOf(series));
    this.#ofClock.addRest(this.#ofMission).eliminate(NET);
  }

  /** Solves for β, and for k unless it is given. Each is NaN if the records cannot tell its term from the others. */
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

  /** The unknown of each column in one window, given k and β (NaN counts as 0). The net correction's column has −1. */
  unknownsOf(window: number, { slopeS, clockCoeff }: Solution): number[] {
    const unknowns = zeros(COLUMNS);
    unknowns.splice(DOPPLER, 3, slopeS || 0, clockCoeff || 0, -1);
    this.#ofSeries.get(this.#windows[window].series)?.backSubstitute(DOPPLER, unknowns);
    return this.#ofWindow[window].backSubstitute(TABLE, unknowns);
  }

  /** The sum of the squared residuals of one window. */
  residualSquaresM2(window: number, solution: Solution): number {
    const unknowns = this.unknownsOf(window, solution);
    const equations = this.#ofWindow[window];
    let sum = 0;
    for (let a = TABLE; a < COLUMNS; a++)
      for (let b = a; b < COLUMNS; b++) sum += (a === b ? 1 : 2) * unknowns[a] * unknowns[b] * equations.at(a, b);
    return Math.max(sum, 0);
  }

  /** The leverage xᵀN⁻¹x of a record in a window, where N is the normal matrix. It overwrites the record's columns x. */
  leverageOf(window: number, x: number[]): number {
    const { series } = this.#windows[window];
    const ofWindow = this.#ofWindow[window].leverage(TABLE, x);
    const ofSeries = this.#ofSeries.get(series)?.leverage(DOPPLER, x) ?? 0;
    return ofWindow + ofSeries + this.#weightOf(series) * this.#ofClock.leverage(NET, x);
  }
}

/** The mean of each column over some records, with `origin` subtracted from the terms. */
export function meansOf(sums: Sums, origin: readonly number[]): number[] {
  const means = zeros(COLUMNS);
  for (let a = 0; a < TERMS; a++)
    means[COLUMN_OF[a]] = sums.products[a] / recordsOf(sums) + (sums.origin[a] - origin[a]);
  for (let knot = 0; knot * KNOT_SUMS < sums.knots.length; knot++)
    if (knot !== ZERO_KNOT) means[TABLE + knot] = sums.knots[knot * KNOT_SUMS] / recordsOf(sums);
  return means;
}

/** The normal equations of a window. The column of `ZERO_KNOT` stays empty, so that its unknown is 0. */
function equationsOf({ products, knots }: Sums): NormalEquations {
  const equations = new NormalEquations(LEVEL, COLUMNS);
  for (let a = 0; a < TERMS; a++)
    for (let b = a; b < TERMS; b++) equations.add(COLUMN_OF[a], COLUMN_OF[b], products[a * TERMS + b]);
  for (let knot = 0, at = 0; at < knots.length; knot++, at += KNOT_SUMS) {
    if (knot === ZERO_KNOT || knots[at] === 0) continue;
    const column = TABLE + knot;
    for (let a = 0; a < TERMS; a++)
      equations.add(Math.min(column, COLUMN_OF[a]), Math.max(column, COLUMN_OF[a]), knots[at + a]);
    equations.add(column, column, knots[at + KNOT_SQUARE]);
    if (knot + 1 !== ZERO_KNOT) equations.add(column, column + 1, knots[at + KNOT_NEXT]);
  }
  return equations;
}
