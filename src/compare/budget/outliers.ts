/** Finds the outliers: passes whose level is so far from the others' that they would spoil the fit. */
import { groupBy } from "../../collections.ts";
import { quantile } from "../../numeric/statistics.ts";
import { FittedBudget } from "./fitted.ts";
import type { Window } from "./windows.ts";

/** An outlier lies at least this far from the fit of the other passes. */
const LEAST_DISTANCE_M = 1e-3;
/** An outlier also lies further from that fit than this many times the scatter of the other passes. */
const SCATTERS = 6;
/** A scatter cannot be estimated from fewer passes than this. */
const FEWEST_OTHERS = 5;
/** With a higher leverage, the fit follows a pass so closely that the other passes cannot check it. */
const MOST_LEVERAGE = 0.99;
const MOST_ROUNDS = 40;
/** The standard deviation of normal errors, divided by their median size. */
const SIGMA_PER_MEDIAN = 1.4826;

export interface Screened {
  /** The fit without the outliers. */
  readonly fitted: FittedBudget;
  /** The indices of the passes that are outliers. */
  readonly outliers: ReadonlySet<number>;
}

/** How far one pass in a fit lies from it. */
interface Misfit {
  readonly pass: number;
  readonly series: string;
  readonly leverage: number;
  /** The size of the residual, divided by √(1 − leverage) so that all passes can be compared. */
  readonly sizeM: number;
}

/**
 * A wrong pass pulls the fit, so that right passes get large residuals too. Each round therefore leaves out only the
 * worst passes and fits again. A pass stays out only if it is still far from the new fit.
 */
export function screen(windows: readonly Window[]): Screened {
  let fitted = new FittedBudget(windows, new Set());
  let outliers = new Set<number>();
  const seriesOf = new Map(windows.flatMap(({ series, members }) => members.map(({ pass }) => [pass, series])));
  const passes = seriesOf.size;
  const leverageWhenIn = new Map<number, number>();
  for (let round = 0; round < MOST_ROUNDS && passes - outliers.size > FEWEST_OTHERS; round++) {
    const most = Math.min(passes - outliers.size - FEWEST_OTHERS, Math.ceil(passes / 10));
    const suspects = underHalfOfEachWindow(worstOf(misfitsOf(fitted, seriesOf)), windows, outliers).slice(0, most);
    if (suspects.length === 0) break;
    for (const { pass, leverage } of suspects) leverageWhenIn.set(pass, leverage);
    const leftOut = new Set([...outliers, ...suspects.map(({ pass }) => pass)]);
    const trial = new FittedBudget(windows, leftOut);
    const levels = trial.passLevels(trial.adjustment.solve());
    const scatterM = scatterBySeries(misfitsOf(trial, seriesOf));
    const confirmed = [...leftOut].filter((pass) => {
      const distanceM = Math.abs(levels.get(pass)?.residualM ?? 0);
      // The higher a pass's leverage, the less well the other passes predict its level.
      const scaledM = distanceM * Math.sqrt(1 - (leverageWhenIn.get(pass) ?? 0));
      return distanceM > LEAST_DISTANCE_M && scaledM > SCATTERS * scatterM(seriesOf.get(pass));
    });
    if (confirmed.every((pass) => outliers.has(pass))) break;
    outliers = new Set(confirmed);
    fitted = confirmed.length === leftOut.size ? trial : new FittedBudget(windows, outliers);
  }
  return { fitted, outliers };
}

function misfitsOf(fitted: FittedBudget, seriesOf: ReadonlyMap<number, string>): Misfit[] {
  const levels = fitted.passLevels(fitted.adjustment.solve());
  return [...fitted.leverages()]
    .filter(([, leverage]) => leverage < MOST_LEVERAGE)
    .map(([pass, leverage]) => {
      const sizeM = Math.abs(levels.get(pass)?.residualM ?? 0) / Math.sqrt(1 - leverage);
      return { pass, series: seriesOf.get(pass) ?? "", leverage, sizeM };
    });
}

/** Gives the scatter of the passes of a series. A series with few passes gets the scatter of all passes. */
function scatterBySeries(misfits: readonly Misfit[]): (series: string | undefined) => number {
  const scatterM = (some: readonly Misfit[]): number => {
    const sizesM = some.map(({ sizeM }) => sizeM);
    return SIGMA_PER_MEDIAN * quantile(sizesM, 0.5);
  };
  const large = groupBy(misfits, ({ series }) => series).filter((group) => group.length >= FEWEST_OTHERS);
  const ofSeriesM = new Map<string | undefined, number>(large.map((group) => [group[0].series, scatterM(group)]));
  const ofAllM = scatterM(misfits);
  return (series) => ofSeriesM.get(series) ?? ofAllM;
}

/** The worst pass of each series and those nearly as bad, worst first. Passes too near to be outliers are skipped. */
function worstOf(misfits: readonly Misfit[]): Misfit[] {
  const far = misfits
    .filter(({ sizeM, leverage }) => sizeM / Math.sqrt(1 - leverage) > LEAST_DISTANCE_M)
    .sort((a, b) => b.sizeM - a.sizeM);
  const worstM = new Map(far.toReversed().map(({ series, sizeM }) => [series, sizeM]));
  return far.filter(({ series, sizeM }) => sizeM > 0.8 * (worstM.get(series) ?? 0));
}

/** Shortens the list of suspects so that more than half of the passes of each window stay in the fit. */
function underHalfOfEachWindow(
  suspects: Misfit[],
  windows: readonly Window[],
  outliers: ReadonlySet<number>,
): Misfit[] {
  const staying = new Set<number>();
  for (const { members } of suspects.length > 0 ? windows : []) {
    const inWindow = new Set(members.map(({ pass }) => pass));
    const room = Math.ceil(members.length / 2) - 1 - members.filter(({ pass }) => outliers.has(pass)).length;
    for (const { pass } of suspects.filter(({ pass }) => inWindow.has(pass)).slice(Math.max(room, 0)))
      staying.add(pass);
  }
  return suspects.filter(({ pass }) => !staying.has(pass));
}
