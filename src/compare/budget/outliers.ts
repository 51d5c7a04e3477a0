/** Finds the passes whose level is far from the rest's, so that they do not spoil the fit. */
import { groupBy } from "../../collections.ts";
import { quantile } from "../../numeric/statistics.ts";
import { FittedBudget, type PassLevel } from "./fitted.ts";
import type { Window } from "./windows.ts";

/** An outlier is further than this from the fit of the others, and than this many times their scatter. */
const LEAST_DISTANCE_M = 1e-3;
const SCATTERS = 6;
/** Fewer passes than this have no usual scatter. */
const FEWEST_OTHERS = 5;
/** Beyond this the fit follows a pass so closely that the others cannot judge it. */
const MOST_LEVERAGE = 0.99;
const MOST_ROUNDS = 40;
/** The standard deviation of normal errors, over their median size. */
const SIGMA_PER_MEDIAN = 1.4826;

export interface Screened {
  /** Without the outliers. */
  readonly fitted: FittedBudget;
  readonly outliers: ReadonlySet<number>;
}

/**
 * A wrong pass pulls the fit, and with it the residuals of right ones. So each round takes out only the worst, fits
 * again, and keeps out those that the new fit still finds far off.
 */
export function screen(windows: readonly Window[]): Screened {
  let fitted = new FittedBudget(windows, new Set());
  let outliers = new Set<number>();
  const seriesOf = new Map(windows.flatMap(({ series, members }) => members.map(({ pass }) => [pass, series])));
  const passes = seriesOf.size;
  const leverageWhenIn = new Map<number, number>();
  for (let round = 0; round < MOST_ROUNDS && passes - outliers.size > FEWEST_OTHERS; round++) {
    const most = Math.min(passes - outliers.size - FEWEST_OTHERS, Math.ceil(passes / 10));
    const suspects = sparingHalf(worstOf(fitted, seriesOf), windows, outliers).slice(0, most);
    if (suspects.length === 0) break;
    for (const { pass, leverage } of suspects) leverageWhenIn.set(pass, leverage);
    const leftOut = new Set([...outliers, ...suspects.map(({ pass }) => pass)]);
    const trial = new FittedBudget(windows, leftOut);
    const levels = trial.passLevels(trial.adjustment.solve());
    const scatterM = scatterBySeries(sizesOf(trial, levels, seriesOf));
    const confirmed = [...leftOut].filter((pass) => {
      const distanceM = Math.abs(levels.get(pass)?.residualM ?? 0);
      // The more a pass would pull the fit, the less surely the others predict it.
      return (
        distanceM > LEAST_DISTANCE_M &&
        distanceM * Math.sqrt(1 - (leverageWhenIn.get(pass) ?? 0)) > SCATTERS * scatterM(seriesOf.get(pass))
      );
    });
    if (confirmed.every((pass) => outliers.has(pass))) break;
    outliers = new Set(confirmed);
    fitted = confirmed.length === leftOut.size ? trial : new FittedBudget(windows, outliers);
  }
  return { fitted, outliers };
}

type SeriesOf = ReadonlyMap<number, string>;

/** The size of a pass's residual, made comparable between passes that pull the fit unequally. */
interface Size {
  readonly pass: number;
  readonly series: string;
  readonly leverage: number;
  readonly sizeM: number;
}

function sizesOf(fitted: FittedBudget, levels: ReadonlyMap<number, PassLevel>, seriesOf: SeriesOf): Size[] {
  return [...fitted.leverages()]
    .filter(([, leverage]) => leverage < MOST_LEVERAGE)
    .map(([pass, leverage]) => {
      const sizeM = Math.abs(levels.get(pass)?.residualM ?? 0) / Math.sqrt(1 - leverage);
      return { pass, series: seriesOf.get(pass) ?? "", leverage, sizeM };
    });
}

/** Series can differ in their scatter. One with few passes goes by that of all. */
function scatterBySeries(sizes: readonly Size[]): (series: string | undefined) => number {
  const scatterM = (own: readonly Size[]): number =>
    SIGMA_PER_MEDIAN *
    quantile(
      own.map(({ sizeM }) => sizeM),
      0.5,
    );
  const large = groupBy(sizes, ({ series }) => series).filter((own) => own.length >= FEWEST_OTHERS);
  const known = new Map<string | undefined, number>(large.map((own) => [own[0].series, scatterM(own)]));
  const ofAllM = scatterM(sizes);
  return (series) => known.get(series) ?? ofAllM;
}

/** Of the passes that would lie too far off if left out, each series' worst and those nearly as bad. Worst first. */
function worstOf(fitted: FittedBudget, seriesOf: SeriesOf): Size[] {
  const far = sizesOf(fitted, fitted.passLevels(fitted.adjustment.solve()), seriesOf)
    .filter(({ sizeM, leverage }) => sizeM / Math.sqrt(1 - leverage) > LEAST_DISTANCE_M)
    .sort((a, b) => b.sizeM - a.sizeM);
  const worstM = new Map(far.toReversed().map(({ series, sizeM }) => [series, sizeM]));
  return far.filter(({ series, sizeM }) => sizeM > 0.8 * (worstM.get(series) ?? 0));
}

/** As many of the suspects as leave each window most of its passes: a level that steps is no run of outliers. */
function sparingHalf<Suspect extends { pass: number }>(
  suspects: readonly Suspect[],
  windows: readonly Window[],
  outliers: ReadonlySet<number>,
): Suspect[] {
  const spared = new Set<number>();
  for (const { members } of suspects.length > 0 ? windows : []) {
    const own = new Set(members.map(({ pass }) => pass));
    const room = Math.ceil(own.size / 2) - 1 - [...own].filter((pass) => outliers.has(pass)).length;
    for (const { pass } of suspects.filter(({ pass }) => own.has(pass)).slice(Math.max(room, 0))) spared.add(pass);
  }
  return suspects.filter(({ pass }) => !spared.has(pass));
}
