/** One fit of the budget to some passes, and what can be read from it: levels, tables and residuals. */
import { groupBy } from "../../collections.ts";
import { Adjustment, COLUMN, meansOf, type Solution, type WindowSums } from "./adjustment.ts";
import { addSums, joinBlocks, KNOT_SUMS, recordsOf, TERM } from "./blocks.ts";
import { KNOTS_M, type Level, type WaveTable } from "./model.ts";
import type { Window } from "./windows.ts";

const { LEVEL, DRIFT, SCALE, TABLE, DOPPLER, CLOCK } = COLUMN;

/** What a fit says of one pass, as means over the pass's records. */
export interface PassLevel {
  /** The net correction less the Doppler term and the table. */
  readonly levelM: number;
  /** The net correction less the whole fit. */
  readonly residualM: number;
}

/** A window in a fit. `members` are the passes that are fitted, and `sums` is their total. */
interface FittedWindow extends Window, WindowSums {
  /** All the passes of the window, including those that are left out of the fit. */
  readonly allMembers: Window["members"];
}

export class FittedBudget {
  /** The windows that have at least one pass in the fit. */
  readonly windows: readonly FittedWindow[];
  readonly adjustment: Adjustment;
  readonly weightOf: (series: string) => number = () => 1;
  readonly records: number = 0;
  readonly durationS: number = 0;

  constructor(windows: readonly Window[], leftOut: ReadonlySet<number>) {
    const fitted: FittedWindow[] = [];
    for (const { series, members: allMembers } of windows) {
      const members = allMembers.filter(({ pass }) => !leftOut.has(pass));
      if (members.length === 0) continue;
      const blocks = members.flatMap((member) => member.blocks);
      const sums = addSums(blocks);
      fitted.push({ series, members, allMembers, sums });
      this.records += recordsOf(sums);
      this.durationS += blocks.reduce((sum, block) => sum + block.durationS, 0);
    }
    this.windows = fitted;
    this.adjustment = new Adjustment(fitted, this.weightOf);

    // A series without wave heights has no table, so its residuals are larger. Beside other series it gets less weight.
    const noTable = new Set(fitted.filter(({ sums }) => sums.knots.length === 0).map(({ series }) => series));
    if (noTable.size === 0 || fitted.every(({ series }) => noTable.has(series))) return;
    const solution = this.adjustment.solve();
    const withTableM = this.residualRmsM(solution, (series) => !noTable.has(series));
    const withoutM = this.residualRmsM(solution, (series) => noTable.has(series));
    const weight = withoutM > withTableM ? Math.max(1e-3, (withTableM / withoutM) ** 2) : 1;
    this.weightOf = (series) => (noTable.has(series) ? weight : 1);
    this.adjustment = new Adjustment(fitted, this.weightOf);
  }

  /** The rms of the residuals of all records in the fit, or of those of some series. */
  residualRmsM(solution: Solution, includes: (series: string) => boolean = () => true): number {
    let [squaresM2, records] = [0, 0];
    for (const [k, { series, sums }] of this.windows.entries()) {
      if (!includes(series)) continue;
      squaresM2 += this.adjustment.residualSquaresM2(k, solution);
      records += recordsOf(sums);
    }
    return Math.sqrt(squaresM2 / records);
  }

  /** The level and the residual of every pass, whether it is in the fit or left out. The key is the pass's index. */
  passLevels(solution: Solution): Map<number, PassLevel> {
    const totals = new Map<number, { records: number; levelM: number; residualM: number }>();
    for (const [k, { allMembers, sums }] of this.windows.entries()) {
      const unknowns = this.adjustment.unknownsOf(k, solution);
      const offsetM = sums.origin[TERM.net] - unknowns[DOPPLER] * sums.origin[TERM.rate];
      for (const { blocks, pass } of allMembers) {
        const total = totals.get(pass) ?? { records: 0, levelM: 0, residualM: 0 };
        totals.set(pass, total);
        for (const block of blocks) {
          const means = meansOf(block, sums.origin);
          // The net correction's column has the unknown −1, so this sum is the net correction less the fit.
          let residualM = 0;
          for (let a = 0; a < means.length; a++) residualM -= unknowns[a] * means[a];
          let levelM = offsetM + residualM;
          for (const a of [LEVEL, DRIFT, SCALE, CLOCK]) levelM += unknowns[a] * means[a];
          total.records += recordsOf(block);
          const share = recordsOf(block) / total.records;
          total.levelM += share * (levelM - total.levelM);
          total.residualM += share * (residualM - total.residualM);
        }
      }
    }
    return totals;
  }

  /** The leverage of each pass in the fit: if the pass were shifted, the fit would follow by this share. */
  leverages(): Map<number, number> {
    const leverages = new Map<number, number>();
    for (const [k, { members }] of this.windows.entries()) {
      for (const { pass, blocks } of members)
        leverages.set(pass, Math.max(leverages.get(pass) ?? 0, this.adjustment.leverageOf(k, joinBlocks(blocks))));
    }
    return leverages;
  }

  levels(solution: Solution): Level[] {
    return this.windows.map(({ series, members, sums: { origin } }, k) => {
      const unknowns = this.adjustment.unknownsOf(k, solution);
      const atOriginM = origin[TERM.net] - unknowns[DOPPLER] * origin[TERM.rate] - unknowns[CLOCK] * origin[TERM.clock];
      return {
        series,
        startS: members[0].blocks[0].startS,
        endS: members.reduce((latestS, { blocks }) => Math.max(latestS, blocks[blocks.length - 1].endS), -Infinity),
        levelM: atOriginM + unknowns[LEVEL],
        driftMS: unknowns[DRIFT],
        altM: origin[TERM.alt],
        scale: unknowns[SCALE],
      };
    });
  }

  tables(solution: Solution): WaveTable[] {
    const withWaves = this.windows.filter(({ sums }) => sums.knots.length > 0);
    return groupBy(withWaves, ({ series }) => series).map((windows) => ({
      series: windows[0].series,
      correctionM: this.adjustment.unknownsOf(this.windows.indexOf(windows[0]), solution).slice(TABLE, DOPPLER),
      records: KNOTS_M.map((_, knot) => windows.reduce((sum, { sums }) => sum + sums.knots[knot * KNOT_SUMS], 0)),
    }));
  }
}
