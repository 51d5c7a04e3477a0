/** One solution of the budget for some passes, and what it leaves of each. */
import { groupBy } from "../../collections.ts";
import { Adjustment, CLOCK, DOPPLER, DRIFT, LEVEL, meansOf, SCALE, type Solution, TABLE } from "./adjustment.ts";
import { type Block, joinBlocks, KNOT_SUMS, recordsOf, TERM } from "./blocks.ts";
import { KNOTS_M, type Level, type WaveTable } from "./model.ts";
import type { Window } from "./windows.ts";

/** What a fit says of one pass, as means over its records. */
export interface PassLevel {
  /** What remains of the net correction after the Doppler term and the table. */
  readonly levelM: number;
  /** The net correction less the whole fit. */
  readonly residualM: number;
}

export class FittedBudget {
  /** Each window without the passes left out. None is empty. */
  readonly windows: readonly Window[];
  readonly adjustment: Adjustment;
  readonly weightOf: (series: string) => number;
  readonly #all: readonly Window[];
  readonly #sums: readonly { series: string; block: Block }[];

  constructor(all: readonly Window[], leftOut: ReadonlySet<number>) {
    this.#all = all.filter(({ members }) => members.some(({ pass }) => !leftOut.has(pass)));
    this.windows = this.#all.map(({ series, members }) => ({
      series,
      members: members.filter(({ pass }) => !leftOut.has(pass)),
    }));
    this.#sums = this.windows.map(({ series, members }) => ({
      series,
      block: joinBlocks(members.map(({ block }) => block)),
    }));
    this.adjustment = new Adjustment(this.#sums);
    this.weightOf = () => 1;

    // A series without wave heights keeps the table in its residuals. Beside others, it weighs by how well it fits.
    const blind = new Set(this.#sums.filter(({ block }) => block.knots.length === 0).map(({ series }) => series));
    if (blind.size === 0 || this.#sums.every(({ series }) => blind.has(series))) return;
    const solution = this.adjustment.solve();
    const [withWavesM, withoutM] = [false, true].map((isBlind) =>
      this.residualRmsM(solution, (series) => blind.has(series) === isBlind),
    );
    const weight = withoutM > withWavesM ? Math.max(1e-3, (withWavesM / withoutM) ** 2) : 1;
    this.weightOf = (series) => (blind.has(series) ? weight : 1);
    this.adjustment = new Adjustment(this.#sums, this.weightOf);
  }

  get records(): number {
    return this.#sums.reduce((sum, { block }) => sum + recordsOf(block), 0);
  }

  get durationS(): number {
    return this.#sums.reduce((sum, { block }) => sum + block.durationS, 0);
  }

  residualRmsM(solution: Solution, counts: (series: string) => boolean = () => true): number {
    let [squaresM2, records] = [0, 0];
    for (const [k, { series, block }] of this.#sums.entries()) {
      if (!counts(series)) continue;
      squaresM2 += this.adjustment.residualSquaresM2(k, this.adjustment.unknownsOf(k, solution));
      records += recordsOf(block);
    }
    return Math.sqrt(squaresM2 / records);
  }

  /** Of every pass, in the fit or left out of it, by its index. */
  passLevels(solution: Solution): Map<number, PassLevel> {
    const totals = new Map<number, { records: number; levelM: number; residualM: number }>();
    for (const [k, { members }] of this.#all.entries()) {
      const unknowns = this.adjustment.unknownsOf(k, solution);
      const { origin } = this.#sums[k].block;
      const offsetM = origin[TERM.net] - unknowns[DOPPLER] * origin[TERM.rate];
      for (const { block, pass } of members) {
        const means = meansOf(block, origin);
        // The net correction's own unknown is −1.
        let residualM = 0;
        for (let a = 0; a < means.length; a++) residualM -= unknowns[a] * means[a];
        let levelM = offsetM + residualM;
        for (const a of [LEVEL, DRIFT, SCALE, CLOCK]) levelM += unknowns[a] * means[a];
        const total = totals.get(pass) ?? { records: 0, levelM: 0, residualM: 0 };
        total.records += recordsOf(block);
        const share = recordsOf(block) / total.records;
        total.levelM += share * (levelM - total.levelM);
        total.residualM += share * (residualM - total.residualM);
        totals.set(pass, total);
      }
    }
    return totals;
  }

  /** For each pass in the fit, the share of a shift in its level that the fit would take up. */
  leverages(): Map<number, number> {
    const leverages = new Map<number, number>();
    for (const [k, { members }] of this.windows.entries()) {
      for (const own of groupBy(members, ({ pass }) => String(pass))) {
        const block = own.length === 1 ? own[0].block : joinBlocks(own.map((member) => member.block));
        leverages.set(own[0].pass, Math.max(leverages.get(own[0].pass) ?? 0, this.adjustment.leverageOf(k, block)));
      }
    }
    return leverages;
  }

  levels(solution: Solution): Level[] {
    return this.#sums.map(({ series, block: { startS, endS, origin } }, k) => {
      const unknowns = this.adjustment.unknownsOf(k, solution);
      const atOriginM = origin[TERM.net] - unknowns[DOPPLER] * origin[TERM.rate] - unknowns[CLOCK] * origin[TERM.clock];
      return {
        series,
        startS,
        endS,
        levelM: atOriginM + unknowns[LEVEL],
        driftMS: unknowns[DRIFT],
        altM: origin[TERM.alt],
        scale: unknowns[SCALE],
      };
    });
  }

  tables(solution: Solution): WaveTable[] {
    const withWaves = [...this.#sums.entries()].filter(([, { block }]) => block.knots.length > 0);
    return groupBy(withWaves, ([, { series }]) => series).map((own) => ({
      series: own[0][1].series,
      correctionM: this.adjustment.unknownsOf(own[0][0], solution).slice(TABLE, DOPPLER),
      records: KNOTS_M.map((_, knot) => own.reduce((sum, [, { block }]) => sum + block.knots[knot * KNOT_SUMS], 0)),
    }));
  }
}
