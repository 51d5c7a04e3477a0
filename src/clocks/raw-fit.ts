/** Fits both terms of the Keplerian route to a free oscillator from which nothing was removed. */
import { leastSquares } from "../numeric/least-squares.ts";
import { jackknifeError, rms } from "../numeric/statistics.ts";
import { type MeanElements, orbitGeometry } from "../orbit/elements.ts";
import { spanOf, type TaiSpan } from "../orbit/states.ts";
import { eccentricityAmplitudeNs, J2_FACTOR, j2ScaleNs } from "../relativity/periodic.ts";
import { type MeasuredClock, onlyMeasured, withoutPlaceholders } from "./measured-clock.ts";
import type { RateChange, RateProfile } from "./rate-changes.ts";
import { FEWEST_STEPS_PER_REVOLUTION, rateChanges, rateProfile } from "./rate-changes.ts";

const FEWEST_REVOLUTIONS = 2;
const FEWEST_ROWS = 24;
/** A row is weighted by its residual and by those of this many rows on either side. */
const NEIGHBOURS = 4;
const MOST_REWEIGHTINGS = 20;
/** Reweighting ends when it moves the coefficients by less than this. */
const SETTLED = 1e-5;
/** The jackknife leaves out about a revolution at a time, within these numbers of blocks. */
const [FEWEST_BLOCKS, MOST_BLOCKS] = [8, 50];
/** The last digit of an SP3 clock. No stretch counts as quieter, or one without noise would get all the weight. */
const ROUNDING_PS = 1;

/** Why a clock gives no coefficients. */
export const RAW_OMISSIONS = {
  no_clock: "there are no clock values, or only placeholders",
  predicted: "its clock values are all predicted",
  too_short: `the fit needs ${FEWEST_ROWS} clock values in a row over ${FEWEST_REVOLUTIONS} revolutions, and ${FEWEST_STEPS_PER_REVOLUTION} in each`,
  degenerate: "this orbit has too little eccentricity or inclination to show both terms",
} as const;

/** The eccentricity term and the J2 term as fitted to a raw clock. The errors are standard errors. */
export interface RawFit {
  readonly satellite: string;
  readonly span: TaiSpan;
  /** The number of epochs that have a measured offset and a state. */
  readonly epochs: number;
  /** The step of the second differences, which may be a multiple of the clock's own step. */
  readonly stepS: number;
  readonly revolutions: number;
  readonly elements: MeanElements;
  readonly eccentricityAmplitudeNs: number;
  /** The multiples of the predicted terms found in the clock. Theory says 1. */
  readonly eccentricityCoefficient: number;
  readonly eccentricityError: number;
  /** The amplitude of the J2 term in the Keplerian route, K/2. */
  readonly j2AmplitudeNs: number;
  readonly j2Coefficient: number;
  readonly j2Error: number;
  readonly profile: RateProfile;
}

/**
 * Fits the eccentricity term and the J2 term to a clock from which nothing was removed, as in low orbit.
 *
 * @returns The fit, or a word that says why there is none: `no_clock`, `predicted`, `too_short` or `degenerate`.
 */
export function fitRawClock(clock: MeasuredClock): RawFit | keyof typeof RAW_OMISSIONS {
  const given = withoutPlaceholders(clock);
  if (given.offsetsS.length === 0) return "no_clock";
  if (!given.predicted.includes(0)) return "predicted";
  const measured = onlyMeasured(given);
  const changes = rateChanges(measured);
  const { periodS, stepS, rows } = changes;
  const revolutions = (rows.length * stepS) / periodS;
  if (!(rows.length >= FEWEST_ROWS && revolutions >= FEWEST_REVOLUTIONS)) return "too_short";

  const quietest = ROUNDING_PS / stepS ** 2;
  const whole = fitReweighted(rows, quietest);
  if (!whole) return "degenerate";
  const blocks = Math.max(FEWEST_BLOCKS, Math.min(MOST_BLOCKS, Math.round(revolutions)));
  const rowsWithout = (block: number): RateChange[] =>
    rows.filter((_, k) => Math.floor((k * blocks) / rows.length) !== block);
  const withoutBlock = Array.from({ length: blocks }, (_, block) => fitReweighted(rowsWithout(block), quietest));
  const errorOf = (term: number): number =>
    jackknifeError(withoutBlock.map((fit) => fit?.coefficients[term] ?? Number.NaN));
  const { elements } = orbitGeometry(measured.states);
  return {
    satellite: clock.satellite,
    span: spanOf(measured.states),
    epochs: measured.offsetsS.length,
    stepS,
    revolutions,
    elements,
    eccentricityAmplitudeNs: eccentricityAmplitudeNs(elements),
    eccentricityCoefficient: whole.coefficients[0],
    eccentricityError: errorOf(0),
    j2AmplitudeNs: J2_FACTOR.kepler * j2ScaleNs(elements),
    j2Coefficient: whole.coefficients[1],
    j2Error: errorOf(1),
    profile: rateProfile(changes, whole.sigmas),
  };
}

type WeightedFit = { coefficients: Float64Array; sigmas: Float64Array };

/**
 * Fits the two terms and a steady drift of frequency. Each row's σ is the rms of the residuals around it, so the
 * stretches in which the frequency steps, such as the South Atlantic Anomaly, count for little.
 */
function fitReweighted(rows: readonly RateChange[], quietest: number): WeightedFit | undefined {
  const column = (value: (row: RateChange) => number): Float64Array => Float64Array.from(rows, value);
  const terms = [column((row) => row.kepler), column((row) => row.j2Kepler), column(() => 1)];
  const measured = column((row) => row.measured);
  // The first weights come from the clock itself, so that a large jump never enters with full weight.
  let fit: WeightedFit = { coefficients: new Float64Array(terms.length), sigmas: measured };
  for (let round = 0; round < MOST_REWEIGHTINGS; round++) {
    const [ecc, j2, drift] = fit.coefficients;
    const residuals = measured.map((value, k) => value - ecc * terms[0][k] - j2 * terms[1][k] - drift);
    const sigmas = residuals.map((_, k) =>
      Math.max(quietest, rms(residuals.subarray(Math.max(0, k - NEIGHBOURS), k + NEIGHBOURS + 1))),
    );
    const weighted = (values: Float64Array): Float64Array => values.map((value, k) => value / sigmas[k]);
    const coefficients = leastSquares(terms.map(weighted), weighted(measured));
    if (!coefficients) return undefined;
    fit = { coefficients, sigmas };
    if (Math.hypot(coefficients[0] - ecc, coefficients[1] - j2) < SETTLED) break;
  }
  return fit;
}
