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

/** All that the searches for steps and outliers need to know of one pass. */
export interface FittedPass extends PassLevel {
  /** The index of the pass in the list that is fitted. */
  readonly pass: number;
  readonly series: string;
  readonly startS: number;
  readonly endS: number;
  readonly records: number;
  /** The level without the terms that change within a revolution: the clock term, and s × the change in altitude. */
  readonly steadyM: number;
  /** The mean altitude of the pass's window, which `steadyM` refers to, and that window's s. */
  readonly window: { readonly altM: number; readonly scale: number };
  /** If a pass in the fit were shifted, the fit would follow by this share. */
  readonly leverage: number;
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
  /** The number of passes in the fit. */
  readonly passes: number;
  readonly records: number = 0;
  readonly durationS: number = 0;
  readonly leftOut: ReadonlySet<number>;
  readonly #allWindows: readonly Window[];

  constructor(windows: readonly Window[], leftOut: ReadonlySet<number>) {
    this.leftOut = leftOut;
    this.#allWindows = windows;
    const passes = new Set<number>();
    const fitted: FittedWindow[] = [];
    for (const { series, members: allMembers } of windows) {
      const members = allMembers.filter(({ pass }) => !leftOut.has(pass));
      for (const { pass } of members) passes.add(pass);
      if (members.length === 0) continue;
      const blocks = members.flatMap((member) => member.blocks);
      const sums = addSums(blocks);
      fitted.push({ series, members, allMembers, sums });
      this.records += recordsOf(sums);
      this.durationS += blocks.reduce((sum, block) => sum + block.durationS, 0);
    }
    this.windows = fitted;
    this.passes = passes.size;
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

  /** Fits the same windows again, with other passes left out. */
  without(leftOut: ReadonlySet<number>): FittedBudget {
    return new FittedBudget(this.#allWindows, leftOut);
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

  /** Describes every pass, whether it is in the fit or left out. They are sorted by series, and then by time. */
  fittedPasses(solution = this.adjustment.solve()): FittedPass[] {
    const passes = new Map<number, FittedPass>();
    for (const [k, { series, allMembers, sums }] of this.windows.entries()) {
      const { origin } = sums;
      const unknowns = this.adjustment.unknownsOf(k, solution);
      const windowAltM = meansOf(sums, origin)[SCALE];
      const window = { altM: origin[TERM.alt] + windowAltM, scale: unknowns[SCALE] };
      for (const { blocks, pass } of allMembers) {
        const block = joinBlocks(blocks);
        const means = meansOf(block, origin);
        // The net correction's column has the unknown −1, so this sum is the net correction less the fit.
        let residualM = 0;
        for (let a = 0; a < means.length; a++) residualM -= unknowns[a] * means[a];
        const lineM = this.#atOriginM(origin, unknowns) + unknowns[DRIFT] * means[DRIFT] + residualM;
        const levelM = lineM + window.scale * means[SCALE] + unknowns[CLOCK] * (origin[TERM.clock] + means[CLOCK]);
        const steadyM = lineM + window.scale * windowAltM;
        const [{ startS, endS }, records] = [block, recordsOf(block)];
        const leverage = records * this.adjustment.leverageOf(k, means);
        const part = { pass, series, startS, endS, records, levelM, residualM, steadyM, window, leverage };
        const earlier = passes.get(pass);
        passes.set(pass, earlier ? joinParts(earlier, part) : part);
      }
    }
    return [...passes.values()];
  }

  /** A window's level at the time and altitude of the origin of its sums. */
  #atOriginM(origin: readonly number[], unknowns: readonly number[]): number {
    const termsM = unknowns[DOPPLER] * origin[TERM.rate] + unknowns[CLOCK] * origin[TERM.clock];
    return origin[TERM.net] - termsM + unknowns[LEVEL];
  }

  levels(solution: Solution): Level[] {
    return this.windows.map(({ series, members, sums: { origin } }, k) => {
      const unknowns = this.adjustment.unknownsOf(k, solution);
      return {
        series,
        startS: members[0].blocks[0].startS,
        endS: members.reduce((latestS, { blocks }) => Math.max(latestS, blocks[blocks.length - 1].endS), -Infinity),
        levelM: this.#atOriginM(origin, unknowns),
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

/** Joins the two parts of a pass that lies in two windows. */
function joinParts(a: FittedPass, b: FittedPass): FittedPass {
  const records = a.records + b.records;
  const mean = (key: keyof PassLevel | "steadyM"): number => (a[key] * a.records + b[key] * b.records) / records;
  const means = { levelM: mean("levelM"), residualM: mean("residualM"), steadyM: mean("steadyM") };
  return { ...a, ...means, endS: b.endS, records, leverage: Math.max(a.leverage, b.leverage) };
}
