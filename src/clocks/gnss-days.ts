/**
 * Fits the J2 term to each day of a GNSS clock. The products have 2r·v/c² taken out, so what is left in them is the
 * J2 term of the state-vector route, and the tides.
 */
import { DAY_S } from "../constants.ts";
import { allanDeviation } from "../numeric/allan.ts";
import { added } from "../numeric/arrays.ts";
import { leastSquares, residualsOf } from "../numeric/least-squares.ts";
import { mean, quantile, rms } from "../numeric/statistics.ts";
import { orbitGeometry } from "../orbit/elements.ts";
import { usualStepS } from "../orbit/gaps.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { J2_FACTOR, j2ScaleNs, j2TermNs } from "../relativity/periodic.ts";
import { tideTermNs } from "../relativity/tides.ts";
import type { MeasuredClock } from "./measured-clock.ts";
import {
  clockPieces,
  clockWhere,
  constellationOf,
  durationS,
  onlyMeasured,
  withoutPlaceholders,
} from "./measured-clock.ts";

/** A fit has seven unknowns, and needs most of a day to tell the quadratic from the harmonics. */
const FEWEST_EPOCHS = 24;
const SHORTEST_SPAN_S = 0.75 * DAY_S;
/** A geostationary satellite has next to no J2 term to look for. */
const LOWEST_INCLINATION_DEG = 10;
/** The last digit of an SP3 clock. A clock that is this close to a quadratic is a model, or the product's reference. */
const ROUNDING_NS = 0.001;
/** No real clock is this quiet over a day. Smaller residuals are raised to this, so that they earn no more weight. */
const QUIETEST_NS = 0.01;
const ALLAN_TAU_S = 900;
/** The size of a jump, in standard deviations. The normal noise of GPS's rubidium clocks has steps of ten. */
const JUMP_SIGMAS = 12;
const SMALLEST_JUMP_S = 0.1e-9;
/** The median size of a normal deviate. */
const MEDIAN_PER_SIGMA = 0.6745;

/** Why a satellite-day is left out. */
export const OMISSIONS = {
  not_gnss: "not a GNSS satellite",
  no_clock: "no clock values, or only placeholders",
  too_short: "under 18 hours or 24 epochs of clock values",
  predicted: "too little left without the predicted values",
  equatorial: "a near-equatorial orbit",
  jump: "a clock jump or a manoeuvre",
  repeated: "given more than once",
} as const;

export interface SatelliteDay {
  readonly satellite: string;
  /** The start of the day, in the time scale of the file. */
  readonly midnightS: number;
}

/** A day of a satellite's clock that could not be fitted, with the reason. */
export interface OmittedDay extends SatelliteDay {
  readonly omission: keyof typeof OMISSIONS;
}

/** The fit of the J2 term to one day of one satellite's clock. */
export interface FittedDay extends SatelliteDay {
  readonly constellation: string;
  readonly epochs: number;
  /** How many of the day's values were not used: those that are predicted, outliers, without a state or beyond a jump. */
  readonly unusedEpochs: number;
  /** The amplitude (3/2)·K that theory leaves in the clock. */
  readonly j2AmplitudeNs: number;
  /** The multiple of the predicted term found in the clock. Theory says 1. */
  readonly j2Coefficient: number;
  readonly residualRmsNs: number;
  /** The mean square of the term, as far as the fit can tell it from the others, divided by that of the residuals. */
  readonly weight: number;
  readonly allanTauS: number;
  readonly allanDeviation: number;
  /** The clock without the tides and the other fitted terms, and the J2 term that theory gives. Both are corrections. */
  readonly curve: Readonly<Record<"taiS" | "measuredNs" | "predictedNs", Float64Array>>;
}

type Omission = keyof typeof OMISSIONS;
type DayFit = Omit<FittedDay, keyof SatelliteDay | "constellation" | "unusedEpochs">;

/**
 * Fits the J2 term to each day of a GNSS clock, or says why that day is left out.
 *
 * @param tides The Sun and the Moon, from `loadSunAndMoon`.
 * @param taiMinusScaleS TAI minus the time scale at whose midnights the days start. It is 19 for GPS time.
 * @param allanTauS The averaging time of the Allan deviation. It is raised to a multiple of the clock's step.
 */
export function fitGnssDays(
  clock: MeasuredClock,
  tides: SunAndMoon,
  taiMinusScaleS = 0,
  allanTauS = ALLAN_TAU_S,
): (FittedDay | OmittedDay)[] {
  const midnightS = (taiS: number): number => Math.floor((taiS - taiMinusScaleS) / DAY_S) * DAY_S;
  const { taiS } = clock.states;
  const days = clockPieces(clock, (row) => midnightS(taiS[row]) !== midnightS(taiS[row - 1]));
  // Many products end with one epoch at the next midnight, which does not count as a day.
  if (days.length > 1 && durationS(days[days.length - 1]) === 0) days.pop();
  const constellation = constellationOf(clock);
  return days.map((day) => {
    const which = { satellite: clock.satellite, midnightS: midnightS(day.states.taiS[0]) };
    const given = withoutPlaceholders(day);
    if (given.offsetsS.length === 0) return { ...which, omission: "no_clock" };
    if (constellation === undefined) return { ...which, omission: "not_gnss" };
    const steady = steadyPartOf(given);
    const fit = typeof steady === "string" ? steady : fitDay(steady, tides, allanTauS);
    if (typeof fit === "string") return { ...which, omission: fit };
    return { ...which, ...fit, constellation, unusedEpochs: given.offsetsS.length - fit.epochs };
  });
}

function isEnough(clock: MeasuredClock): boolean {
  return clock.offsetsS.length >= FEWEST_EPOCHS && durationS(clock) >= SHORTEST_SPAN_S;
}

/** Gives the part of a day that can be fitted, or the reason why there is none. */
function steadyPartOf(given: MeasuredClock): MeasuredClock | Omission {
  const measured = onlyMeasured(given);
  if (!isEnough(measured)) return isEnough(given) && given.predicted.includes(1) ? "predicted" : "too_short";
  if (orbitGeometry(measured.states).elements.inclinationDeg < LOWEST_INCLINATION_DEG) return "equatorial";
  // A jump often changes the frequency too, so no fit spans one.
  return stretchesBetweenJumps(measured).find(isEnough) ?? "jump";
}

/** Takes the tides out, and fits the J2 term beside a quadratic, cos u, sin u and cos 2u. */
function fitDay({ states, offsetsS }: MeasuredClock, tides: SunAndMoon, shortestTauS: number): DayFit | Omission {
  const { taiS } = states;
  const { cosU, sinU, elements } = orbitGeometry(states);
  const levelS = mean(offsetsS);
  const correctionNs = offsetsS.map((offsetS) => (levelS - offsetS) * 1e9);
  const quadratic = [0, 1, 2].map((power) => taiS.map((timeS) => ((timeS - taiS[0]) / DAY_S - 0.5) ** power));
  if (rms(residualsOf(quadratic, correctionNs) ?? []) < ROUNDING_NS) return "no_clock";

  const others = [...quadratic, cosU, sinU, cosU.map((cos) => 2 * cos * cos - 1)];
  const predictedNs = j2TermNs("rv", elements, cosU, sinU);
  const visibleNs = residualsOf(others, predictedNs);
  const restNs = residualsOf(others, added(correctionNs, tideTermNs(tides, states), -1));
  const j2Coefficient = visibleNs && restNs && leastSquares([visibleNs], restNs)?.[0];
  if (!visibleNs || !restNs || j2Coefficient === undefined) return "too_short";

  const residualsNs = added(restNs, visibleNs, -j2Coefficient);
  const residualRmsNs = rms(residualsNs);
  const stepS = usualStepS(taiS);
  const allanTauS = Math.ceil(shortestTauS / stepS) * stepS;
  return {
    epochs: taiS.length,
    j2AmplitudeNs: J2_FACTOR.rv * j2ScaleNs(elements),
    j2Coefficient,
    residualRmsNs,
    weight: (rms(visibleNs) / Math.max(residualRmsNs, QUIETEST_NS)) ** 2,
    allanTauS,
    allanDeviation: allanDeviation(taiS, offsetsS, allanTauS),
    curve: { taiS, measuredNs: added(residualsNs, predictedNs, j2Coefficient), predictedNs },
  };
}

/**
 * Cuts a clock at the jumps of its phase or frequency, flagged or not. Both show as a sudden change of rate. A single
 * outlier, which is a jump there and back, is dropped and cuts nothing.
 */
function stretchesBetweenJumps(clock: MeasuredClock): MeasuredClock[] {
  const first = changesOfRate(clock);
  // An outlier changes the rate three times, in the ratio 1 : −2 : 1.
  const isOutlier = (row: number): boolean =>
    Math.abs(first[row]) > 1 && Math.max(first[row - 1] / first[row], first[row + 1] / first[row]) < -0.25;
  const cleaned = clockWhere(clock, (row) => !isOutlier(row));
  const changes = changesOfRate(cleaned);
  return clockPieces(cleaned, (row) => Math.abs(changes[row - 1]) > 1 || cleaned.breaks[row] === 1);
}

/**
 * Gives the rate after each epoch minus the rate before it, in units of the smallest change that counts as a jump. It
 * is NaN at both ends. Medians set the unit, so no jump can hide another. Across a gap, a larger step is allowed.
 */
function changesOfRate({ states: { taiS }, offsetsS }: MeasuredClock): Float64Array {
  const rates = offsetsS.map((offsetS, row) => (offsetS - offsetsS[row - 1]) / (taiS[row] - taiS[row - 1]));
  const changes = rates.map((rate, row) => rates[row + 1] - rate);
  const drift = quantile(changes, 0.5);
  const deviations = changes.map((change) => Math.abs(change - drift));
  const sigma = quantile(deviations, 0.5) / MEDIAN_PER_SIGMA;
  const limit = Math.max(JUMP_SIGMAS * sigma, SMALLEST_JUMP_S / usualStepS(taiS));
  return changes.map((change) => (change - drift) / limit);
}
