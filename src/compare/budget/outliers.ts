/** Finds the passes whose level is far from the rest's, so that they do not spoil the fit. */
import { quantile } from "../../numeric/statistics.ts";
import { FittedBudget } from "./fitted.ts";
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
  const passes = new Set(windows.flatMap(({ members }) => members.map(({ pass }) => pass))).size;
  const leverageWhenIn = new Map<number, number>();
  for (let round = 0; round < MOST_ROUNDS && passes - outliers.size > FEWEST_OTHERS; round++) {
    const suspects = sparingHalf(worstOf(fitted), windows, outliers).slice(
      0,
      Math.min(passes - outliers.size - FEWEST_OTHERS, Math.ceil(passes / 10)),
    );
    if (suspects.length === 0) break;
    for (const { pass, leverage } of suspects) leverageWhenIn.set(pass, leverage);
    const leftOut = new Set([...outliers, ...suspects.map(({ pass }) => pass)]);
    const trial = new FittedBudget(windows, leftOut);
    const levels = trial.passLevels(trial.adjustment.solve());
    const sizesM = [...trial.leverages()].map(([pass, leverage]) =>
      standardised(levels.get(pass)?.residualM, leverage),
    );
    const scatterM = SIGMA_PER_MEDIAN * quantile(sizesM, 0.5);
    const confirmed = [...leftOut].filter((pass) => {
      const distanceM = Math.abs(levels.get(pass)?.residualM ?? 0);
      // The more a pass would pull the fit, the less surely the others predict it.
      return (
        distanceM > LEAST_DISTANCE_M && distanceM * Math.sqrt(1 - (leverageWhenIn.get(pass) ?? 0)) > SCATTERS * scatterM
      );
    });
    if (confirmed.every((pass) => outliers.has(pass))) break;
    outliers = new Set(confirmed);
    fitted = confirmed.length === leftOut.size ? trial : new FittedBudget(windows, outliers);
  }
  return { fitted, outliers };
}

/** The size of a residual, made comparable between passes that pull the fit unequally. */
function standardised(residualM = Number.NaN, leverage: number): number {
  return leverage < MOST_LEVERAGE ? Math.abs(residualM) / Math.sqrt(1 - leverage) : Number.NaN;
}

/** Of the passes that would lie too far off if left out, the worst and those nearly as bad. The worst comes first. */
function worstOf(fitted: FittedBudget): { pass: number; leverage: number }[] {
  const levels = fitted.passLevels(fitted.adjustment.solve());
  const far = [...fitted.leverages()]
    .map(([pass, leverage]) => ({ pass, leverage, sizeM: standardised(levels.get(pass)?.residualM, leverage) }))
    .filter(({ sizeM, leverage }) => sizeM / Math.sqrt(1 - leverage) > LEAST_DISTANCE_M)
    .sort((a, b) => b.sizeM - a.sizeM);
  return far.filter(({ sizeM }) => sizeM > 0.8 * far[0].sizeM);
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
