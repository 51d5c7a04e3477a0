/** Makes the fit safe from steps in the level, and from outliers: single passes whose level is far from the others'. */
import { groupBy } from "../../collections.ts";
import { median, SIGMA_PER_MEDIAN } from "../../numeric/statistics.ts";
import { FittedBudget, type FittedPass } from "./fitted.ts";
import { FEWEST_PASSES, LEAST_DISTANCE_M, SCATTERS } from "./model.ts";
import type { BudgetSums } from "./pass-sums.ts";
import { findSteps, largestJumps, type Step } from "./steps.ts";
import { type Cut, windowsOf } from "./windows.ts";

const MOST_STEP_ROUNDS = 10;
const MOST_OUTLIER_ROUNDS = 40;
/** The highest leverage of a pass that can be tested as an outlier. Above it, the fit simply follows that pass. */
const MOST_LEVERAGE = 0.99;

interface Screened {
  /** The fit with its windows cut at the steps. The passes that it leaves out are the outliers. */
  readonly fitted: FittedBudget;
  readonly steps: readonly Step[];
}

interface Searched extends Screened {
  /** The passes of each series, as the last search saw them. */
  readonly bySeries: readonly FittedPass[][];
}

/** Finds the steps, and then the outliers. */
export function screen(passes: readonly BudgetSums[]): Screened {
  const first = fitWith(passes, [], []);
  if (first.passes <= FEWEST_PASSES) return { fitted: first, steps: [] };

  let found = searchSteps(passes, first, "");
  // Among few passes, a step can spoil the fit so much that the step is hidden. So the search starts once more, from a
  // fit that is cut at the largest jumps. Its result is taken only if it explains the correction far better.
  const jumps = found.bySeries.flatMap((ofSeries) => largestJumps(ofSeries, found.steps));
  if (jumps.length > 0) {
    const other = searchSteps(passes, fitWith(passes, [...found.steps, ...jumps], [...found.fitted.leftOut]));
    const residualM = ({ fitted }: Screened): number => fitted.residualRmsM(fitted.adjustment.solve());
    if (residualM(other) < residualM(found) / 2) found = other;
  }
  return { fitted: withoutOutliers(found.fitted), steps: found.steps };
}

/** Fits the passes with their windows cut at the given places, and without the suspects. */
export function fitWith(
  passes: readonly BudgetSums[],
  cuts: readonly Cut[],
  suspects: readonly number[],
): FittedBudget {
  const leftOut = new Set(suspects);
  const windows = windowsOf(passes, cuts, leftOut);
  // Suspects that fill a window have no level to be compared with, so they stay in.
  for (const { members } of windows)
    if (members.every(({ pass }) => leftOut.has(pass))) for (const { pass } of members) leftOut.delete(pass);
  return new FittedBudget(windows, leftOut);
}

/**
 * A step or a wrong pass spoils a fit, and so the levels. This searches and fits again until nothing changes.
 * `startKey` lists the steps and suspects that the first fit allows for, if they are known.
 */
function searchSteps(passes: readonly BudgetSums[], start: FittedBudget, startKey?: string): Searched {
  let [fitted, keyBefore] = [start, startKey];
  for (let round = 1; ; round++) {
    const bySeries = groupBy(fitted.fittedPasses(), ({ series }) => series);
    const found = bySeries.map(findSteps);
    const steps = found.flatMap((ofSeries) => ofSeries.steps);
    const suspects = found.flatMap((ofSeries) => ofSeries.suspects);
    const key = [...steps.map(({ passAfter }) => `step ${passAfter}`), ...suspects].join();
    if (key !== keyBefore) fitted = fitWith(passes, steps, suspects);
    if (key === keyBefore || round === MOST_STEP_ROUNDS) return { fitted, steps, bySeries };
    keyBefore = key;
  }
}

/** How far one pass lies from a fit. */
interface Misfit {
  readonly pass: number;
  readonly series: string;
  /** The distance of the pass from the fit of the other passes. */
  readonly distanceM: number;
  /** That distance, scaled down by how badly the other passes predict this one, so that all passes can be compared. */
  readonly sizeM: number;
}

/**
 * A wrong pass pulls the fit, so that right passes get large residuals too. Each round therefore leaves out only the
 * worst passes and fits again. A pass stays out only if it is still far from the new fit.
 */
function withoutOutliers(withoutSuspects: FittedBudget): FittedBudget {
  let fitted = confirmed(withoutSuspects);
  for (let round = 0; round < MOST_OUTLIER_ROUNDS && fitted.passes > FEWEST_PASSES; round++) {
    const { leftOut, passes } = fitted;
    const most = Math.min(passes - FEWEST_PASSES, Math.ceil((passes + leftOut.size) / 10));
    const suspects = underHalfOfEachWindow(worstOf(fitted), fitted).slice(0, most);
    if (suspects.length === 0) break;
    const trial = confirmed(fitted.without(new Set([...leftOut, ...suspects])));
    if ([...trial.leftOut].every((pass) => leftOut.has(pass))) break;
    fitted = trial;
  }
  return fitted;
}

/** Puts back into a fit those passes that it leaves out although they are not far from it. */
function confirmed(fitted: FittedBudget): FittedBudget {
  if (fitted.leftOut.size === 0) return fitted;
  const misfits = misfitsOf(fitted);
  const scatterM = scatterBySeries(misfits.filter(({ pass }) => !fitted.leftOut.has(pass)));
  const outliers = misfits.filter(
    ({ pass, series, distanceM, sizeM }) =>
      fitted.leftOut.has(pass) && distanceM > LEAST_DISTANCE_M && sizeM > SCATTERS * scatterM(series),
  );
  return outliers.length === fitted.leftOut.size ? fitted : fitted.without(new Set(outliers.map(({ pass }) => pass)));
}

/**
 * With residual r and leverage h, a pass in the fit lies r/(1 − h) from the fit of the others. The error of that
 * distance is 1/√(1 − h) times the scatter of passes. For a pass that is left out, the two are r and √(1 + h).
 */
function misfitsOf(fitted: FittedBudget): Misfit[] {
  return fitted.fittedPasses().flatMap(({ pass, series, residualM, leverage }) => {
    const isIn = !fitted.leftOut.has(pass);
    if (isIn && !(leverage < MOST_LEVERAGE)) return [];
    const variance = isIn ? 1 / (1 - leverage) : 1 + leverage;
    const distanceM = Math.abs(residualM) * (isIn ? variance : 1);
    return { pass, series, distanceM, sizeM: distanceM / Math.sqrt(variance) };
  });
}

/** Gives the scatter of the passes of a series. A series with few passes gets the scatter of all passes. */
function scatterBySeries(misfits: readonly Misfit[]): (series: string) => number {
  const scatterM = (some: readonly Misfit[]): number => SIGMA_PER_MEDIAN * median(some.map(({ sizeM }) => sizeM));
  const large = groupBy(misfits, ({ series }) => series).filter((group) => group.length >= FEWEST_PASSES);
  const ofSeriesM = new Map(large.map((group) => [group[0].series, scatterM(group)]));
  const ofAllM = scatterM(misfits);
  return (series) => ofSeriesM.get(series) ?? ofAllM;
}

/** The worst pass of each series in a fit and those nearly as bad, worst first, if they are far enough to be outliers. */
function worstOf(fitted: FittedBudget): number[] {
  const far = misfitsOf(fitted)
    .filter(({ pass, distanceM }) => distanceM > LEAST_DISTANCE_M && !fitted.leftOut.has(pass))
    .sort((a, b) => b.sizeM - a.sizeM);
  const worstM = new Map(far.toReversed().map(({ series, sizeM }) => [series, sizeM]));
  return far.filter(({ series, sizeM }) => sizeM > 0.8 * (worstM.get(series) ?? 0)).map(({ pass }) => pass);
}

/** Shortens the list of suspects so that more than half of the passes of each window stay in the fit. */
function underHalfOfEachWindow(suspects: readonly number[], { windows }: FittedBudget): number[] {
  const rankOf = new Map(suspects.map((pass, rank) => [pass, rank]));
  const staying = new Set<number>();
  for (const { members, allMembers } of windows) {
    const room = Math.max(members.length - Math.floor(allMembers.length / 2) - 1, 0);
    const ranks = members.flatMap(({ pass }) => rankOf.get(pass) ?? []).sort((a, b) => a - b);
    for (const rank of ranks.slice(room)) staying.add(rank);
  }
  return suspects.filter((_, rank) => !staying.has(rank));
}
