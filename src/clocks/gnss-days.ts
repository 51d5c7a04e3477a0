/**
 * The J2 term in each day of a GNSS clock. The products have 2r·v/c² taken out, so what is left is the rest of the
 * state-vector route: its J2 term, and the tides.
 */
import { DAY_S } from "../constants.ts";
import { allanDeviation } from "../numeric/allan.ts";
import { added } from "../numeric/arrays.ts";
import { leastSquares, residualsOf } from "../numeric/least-squares.ts";
import { mean, rms } from "../numeric/statistics.ts";
import { orbitGeometry } from "../orbit/elements.ts";
import { usualStepS } from "../orbit/gaps.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { J2_FACTOR, j2ScaleNs, j2TermNs } from "../relativity/periodic.ts";
import { tideTermNs } from "../relativity/tides.ts";
import { stretchesBetweenJumps } from "./jumps.ts";
import {
  clockPieces,
  constellationOf,
  durationS,
  type MeasuredClock,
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
  /** (3/2)·K, the amplitude that theory leaves in the clock. */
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

type DayFit = Omit<FittedDay, keyof SatelliteDay>;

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
    const fit = screenAndFit(day, constellation, tides, allanTauS);
    const which = { satellite: clock.satellite, midnightS: midnightS(day.states.taiS[0]) };
    return typeof fit === "string" ? { ...which, omission: fit } : { ...which, ...fit };
  });
}

function isEnough(clock: MeasuredClock): boolean {
  return clock.offsetsS.length >= FEWEST_EPOCHS && durationS(clock) >= SHORTEST_SPAN_S;
}

function screenAndFit(
  day: MeasuredClock,
  constellation: string | undefined,
  tides: SunAndMoon,
  allanTauS: number,
): DayFit | OmittedDay["omission"] {
  const given = withoutPlaceholders(day);
  if (given.offsetsS.length === 0) return "no_clock";
  if (constellation === undefined) return "not_gnss";
  const measured = onlyMeasured(given);
  if (!isEnough(measured)) return isEnough(given) && given.predicted.includes(1) ? "predicted" : "too_short";
  if (orbitGeometry(measured.states).elements.inclinationDeg < LOWEST_INCLINATION_DEG) return "equatorial";
  // A jump often changes the frequency too, so no fit spans one.
  const steady = stretchesBetweenJumps(measured).find(isEnough);
  const fit = steady ? fitDay(steady, tides, allanTauS) : "jump";
  return typeof fit === "string" ? fit : { ...fit, constellation, unusedEpochs: given.offsetsS.length - fit.epochs };
}

/** Takes the tides out, and fits the J2 term beside a quadratic, cos u, sin u and cos 2u. */
function fitDay(
  { states, offsetsS }: MeasuredClock,
  tides: SunAndMoon,
  shortestTauS: number,
): Omit<DayFit, "constellation" | "unusedEpochs"> | OmittedDay["omission"] {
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
