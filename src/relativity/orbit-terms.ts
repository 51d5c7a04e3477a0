import { UsageError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { pickRows } from "../numeric/arrays.ts";
import { leastSquares } from "../numeric/least-squares.ts";
import { type MeanElements, orbitGeometry } from "../orbit/elements.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { buildStates, type EarthFixedStates, meanMotionRadS, sliceStates, spanOf } from "../orbit/states.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { type ClockTerms, clockTerms } from "./clock-terms.ts";

/** Epochs further apart than this get their own mean elements and their own integral. */
const LONGEST_GAP_S = 6 * 3600;

export interface OrbitTerms extends ClockTerms {
  readonly states: EarthFixedStates;
}

export interface OrbitTermOptions {
  /** The step at which to resample the orbit, from its first epoch on. Times that fall in a gap are left out. */
  readonly stepS?: number | undefined;
  readonly nominal?: MeanElements | undefined;
  readonly tides?: SunAndMoon | undefined;
}

/** The clock terms along a satellite's orbit, one result for each stretch of it. */
export function* orbitTerms(
  trajectory: Trajectory,
  field: Geopotential,
  options: OrbitTermOptions = {},
): Generator<OrbitTerms> {
  const epochs = trajectory.epochs();
  const { taiS } = epochs;
  for (let start = 0, end = 1; start < taiS.length; start = end++) {
    while (end < taiS.length && taiS[end] - taiS[end - 1] <= LONGEST_GAP_S) end++;
    const stretch = sliceStates(epochs, start, end);
    const { stepS, nominal, tides } = options;
    // The mean elements come from the file's own epochs, so that no step can alias them.
    const mean = stepS ? { elements: orbitGeometry(stretch).elements, referenceTaiS: taiS[start] } : undefined;
    const states = stepS ? resample(trajectory, stretch, stepS) : stretch;
    yield { states, ...clockTerms(states, field, { nominal, trajectory, mean, tides }) };
  }
}

function resample(trajectory: Trajectory, stretch: EarthFixedStates, stepS: number): EarthFixedStates {
  const [startS, endS] = spanOf(stretch);
  const length = Math.floor((endS - startS) / stepS + 1e-9) + 1;
  if (length > LIMITS.orbitStates) {
    throw new UsageError(
      `a step of ${stepS} s gives ${length} rows, over the limit of ${LIMITS.orbitStates}. Use a longer step.`,
    );
  }
  const states = trajectory.statesAt(Float64Array.from({ length }, (_, k) => Math.min(startS + k * stepS, endS)));
  const covered = Int32Array.from(states.xM.keys()).filter((i) => !Number.isNaN(states.xM[i]));
  return covered.length === length ? states : buildStates((key) => pickRows(states[key], covered));
}

/**
 * The amplitudes of a term once and twice per revolution, or undefined if the states span less than half a
 * revolution. Harmonics of the eccentric anomaly are fitted, because in them the term of any ellipse is one pure sine.
 */
export function harmonicAmplitudes(
  terms: OrbitTerms,
  values: Float64Array,
): { once: number; twice: number } | undefined {
  const { elements } = terms.geometry;
  const [startS, endS] = spanOf(terms.states);
  if (!((endS - startS) * meanMotionRadS(elements.semiMajorAxisM) >= Math.PI)) return undefined;
  const e = elements.eccentricity;
  const anomalyRad = terms.columns.argLatDeg.map((u) => {
    const nu = ((u - elements.perigeeDeg) * Math.PI) / 180;
    return Math.atan2(Math.sqrt(1 - e * e) * Math.sin(nu), e + Math.cos(nu));
  });
  const waves = [1, 2].flatMap((k) => [Math.cos, Math.sin].map((wave) => anomalyRad.map((angle) => wave(k * angle))));
  const fit = leastSquares([...waves, anomalyRad.map(() => 1)], values);
  return fit && { once: Math.hypot(fit[0], fit[1]), twice: Math.hypot(fit[2], fit[3]) };
}
