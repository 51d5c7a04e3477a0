/** Computes all the clock terms along a series of states. The other files of this folder hold the formulas. */
import { C_M_S } from "../constants.ts";
import { added, missingColumn, scaled } from "../numeric/arrays.ts";
import { rmsDifference, rmsDifferenceOffLine } from "../numeric/statistics.ts";
import { angleDeg, type MeanElements, type OrbitGeometry, orbitGeometry } from "../orbit/elements.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import type { EarthFixedStates } from "../orbit/states.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { FIELD_TERM_MOST_ECCENTRICITY, fieldTermNs } from "./field-term.ts";
import { j2TermNs, keplerTermNs, rvTermNs } from "./periodic.ts";
import { clockRate, integrateRate } from "./rate.ts";
import { tideTermNs } from "./tides.ts";

type StateVectorTerm = "rvNs" | "j2RvNs" | "totalRvNs" | "clockLengthM" | "fieldNs" | "totalNs";
type KeplerianTerm = "argLatDeg" | "keplerNominalNs" | "keplerNs" | "j2KeplerNs" | "totalKeplerNs";
type RateTerm = "clockRatePsS" | "integratedNs";

/** Every clock term at each state, as a correction to add to the clock's reading. It is NaN where the state is unknown. */
export type ClockColumns = Readonly<Record<StateVectorTerm | KeplerianTerm | RateTerm, Float64Array>> & {
  /** The tidal term. It is present only if the option `tides` was given. */
  readonly tideNs?: Float64Array;
};

/** The result of `clockTerms`: the terms at each state, and the mean orbit that they were computed with. */
export interface ClockTerms {
  readonly columns: ClockColumns;
  readonly geometry: OrbitGeometry;
  /** The clock's rate without its periodic terms, in seconds per second. */
  readonly meanRate: number;
  /** Sentences that say which terms were left out, and why. */
  readonly notes: readonly string[];
}

/** The optional inputs of `clockTerms`. */
export interface ClockOptions {
  /** The catalogue's elements, from which `keplerNominalNs` is computed. */
  readonly nominal?: MeanElements | undefined;
  /** The orbit that the states come from. Steps longer than a few seconds are integrated along it. */
  readonly trajectory?: Trajectory | undefined;
  /** Mean elements that replace those of the states, and the time from which an equatorial orbit counts its angles. */
  readonly mean?: { readonly elements: OrbitGeometry["elements"]; readonly referenceTaiS: number } | undefined;
  /** The Sun and the Moon. With them, `totalNs` includes `tideNs`, and the rate includes the tidal potential. */
  readonly tides?: SunAndMoon | undefined;
}

/**
 * Computes the periodic part of a clock's offset at each state of a pass or an arc. It does so by three routes: from the
 * state vector, from the mean Keplerian ellipse, and by integrating the clock's rate.
 *
 * @example
 * ```js
 * import { Geopotential, builtInGravity, clockTerms, readOrbitFile } from "altirel";
 *
 * const { satellites } = await readOrbitFile("data-samples/jason-2/simulated-jason-2.sp3");
 * const { columns, meanRate } = clockTerms(satellites[0].states, new Geopotential(builtInGravity()));
 * console.log(columns.rvNs[0], columns.totalNs[0], meanRate);
 * ```
 */
export function clockTerms(states: EarthFixedStates, field: Geopotential, options: ClockOptions = {}): ClockTerms {
  const { nominal, trajectory, mean, tides } = options;
  const ofStates = orbitGeometry(states, mean?.referenceTaiS);
  const geometry = mean ? { ...ofStates, elements: mean.elements } : ofStates;
  const { cosU, sinU, elements } = geometry;

  const rvNs = rvTermNs(states);
  const j2RvNs = j2TermNs("rv", elements, cosU, sinU);
  const totalRvNs = added(rvNs, j2RvNs);
  const keplerNs = keplerTermNs(elements, cosU, sinU);
  const j2KeplerNs = j2TermNs("kepler", elements, cosU, sinU);
  const tooEccentric = elements.eccentricity > FIELD_TERM_MOST_ECCENTRICITY;
  const fieldNs = tooEccentric ? missingColumn(rvNs.length) : fieldTermNs(field, elements, states);
  const earthNs = tooEccentric ? totalRvNs.slice() : added(totalRvNs, fieldNs);
  const tideNs = tides && tideTermNs(tides, states);
  const rate = clockRate(field, states, tides);
  const rateAt =
    trajectory && ((taiS: Float64Array): Float64Array => clockRate(field, trajectory.statesAt(taiS), tides));
  const { integratedNs, meanRate } = integrateRate(states.taiS, rate, totalRvNs, rateAt);

  const columns: ClockColumns = {
    argLatDeg: anglesDeg(cosU, sinU),
    rvNs,
    j2RvNs,
    totalRvNs,
    keplerNominalNs: nominal ? keplerTermNs(nominal, cosU, sinU) : missingColumn(rvNs.length),
    keplerNs,
    j2KeplerNs,
    totalKeplerNs: added(keplerNs, j2KeplerNs),
    integratedNs,
    clockRatePsS: scaled(rate, 1e12),
    clockLengthM: scaled(totalRvNs, 1e-9 * C_M_S),
    fieldNs,
    ...(tideNs && { tideNs }),
    totalNs: tideNs ? added(earthNs, tideNs) : earthNs,
  };
  if (!tooEccentric) return { columns, geometry, meanRate, notes: [] };
  const note = `the orbit is too eccentric for the field term (e = ${elements.eccentricity.toFixed(4)}, over ${FIELD_TERM_MOST_ECCENTRICITY}): field_ns is empty, and total_ns does not include it`;
  return { columns, geometry, meanRate, notes: [note] };
}

/** The rms differences between routes. */
export interface RouteDifferences {
  /** The difference between the two eccentricity terms alone, which is K·sin 2u. */
  readonly rvMinusKeplerNs: number;
  readonly totalRvMinusTotalKeplerNs: number;
  readonly totalRvMinusIntegratedNs: number;
  /** This difference has a straight line removed, because the line in `integratedNs` was fitted to `totalRvNs`. */
  readonly totalMinusIntegratedNs: number;
}

export function routeDifferences(taiS: Float64Array, columns: ClockColumns): RouteDifferences {
  return {
    rvMinusKeplerNs: rmsDifference(columns.rvNs, columns.keplerNs),
    totalRvMinusTotalKeplerNs: rmsDifference(columns.totalRvNs, columns.totalKeplerNs),
    totalRvMinusIntegratedNs: rmsDifference(columns.totalRvNs, columns.integratedNs),
    totalMinusIntegratedNs: rmsDifferenceOffLine(taiS, columns.totalNs, columns.integratedNs),
  };
}

function anglesDeg(cos: Float64Array, sin: Float64Array): Float64Array {
  const degrees = new Float64Array(cos.length);
  for (let i = 0; i < cos.length; i++) degrees[i] = angleDeg(cos[i], sin[i]);
  return degrees;
}
