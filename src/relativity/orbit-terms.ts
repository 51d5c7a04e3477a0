/** Computes the clock terms along a whole orbit, as `altirel orbit` writes them. */
import { UsageError } from "../errors.ts";
import { LIMITS } from "../limits.ts";
import { pickRows } from "../numeric/arrays.ts";
import { leastSquares } from "../numeric/least-squares.ts";
import { orbitGeometry } from "../orbit/elements.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { buildStates, type EarthFixedStates, meanMotionRadS, sliceStates, spanOf } from "../orbit/states.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { type ClockOptions, type ClockTerms, clockTerms } from "./clock-terms.ts";

/** A longer gap ends a stretch of the orbit. Each stretch has separate mean elements, and a separate integral. */
const LONGEST_GAP_S = 6 * 3600;

export type OrbitTerms = ClockTerms & { readonly states: EarthFixedStates };

/**
 * Gives the clock terms of each stretch of an orbit. With `stepS`, each stretch is resampled from its first epoch on, and
 * times that fall in a gap are left out.
 */
export function* orbitTerms(
  trajectory: Trajectory,
  field: Geopotential,
  { stepS, nominal, tides }: Pick<ClockOptions, "nominal" | "tides"> & { readonly stepS?: number | undefined } = {},
): Generator<OrbitTerms> {
  const epochs = trajectory.epochs();
  const { taiS } = epochs;
  for (let start = 0, end = 1; start < taiS.length; start = end++) {
    while (end < taiS.length && taiS[end] - taiS[end - 1] <= LONGEST_GAP_S) end++;
    const stretch = sliceStates(epochs, start, end);
    // The mean elements come from the file's own epochs, so that no step can alias them.
    const mean = stepS ? { elements: orbitGeometry(stretch).elements, referenceTaiS: taiS[start] } : undefined;
    const states = stepS ? resample(trajectory, stretch, stepS) : stretch;
    yield { states, ...clockTerms(states, field, { nominal, trajectory, mean, tides }) };
  }
}

function resample(trajectory: Trajectory, stretch: EarthFixedStates, stepS: number): EarthFixedStates {
  const [startS, endS] = spanOf(stretch);
  const length = Math.floor((endS - startS) / stepS + 1e-9) + 1;
  const most = LIMITS.orbitStates;
  if (length > most)
    throw new UsageError(`a step of ${stepS} s gives ${length} rows, over the limit of ${most}. Use a longer step.`);
  const states = trajectory.statesAt(Float64Array.from({ length }, (_, k) => Math.min(startS + k * stepS, endS)));
  const covered = Int32Array.from(states.xM.keys()).filter((i) => !Number.isNaN(states.xM[i]));
  return covered.length === length ? states : buildStates((key) => pickRows(states[key], covered));
}

/**
 * Gives the amplitudes of `totalRvNs` once and twice per revolution, or undefined if the states span less than half a
 * revolution. Harmonics of the eccentric anomaly are fitted, because in them the term of any ellipse is one pure sine.
 */
export function harmonicAmplitudes(terms: OrbitTerms): { once: number; twice: number } | undefined {
  const { elements } = terms.geometry;
  const [startS, endS] = spanOf(terms.states);
  if (!((endS - startS) * meanMotionRadS(elements.semiMajorAxisM) >= Math.PI)) return undefined;
  const e = elements.eccentricity;
  const anomalyRad = terms.columns.argLatDeg.map((u) => {
    const nu = ((u - elements.perigeeDeg) * Math.PI) / 180;
    return Math.atan2(Math.sqrt(1 - e * e) * Math.sin(nu), e + Math.cos(nu));
  });
  const waves = [1, 2].flatMap((k) => [Math.cos, Math.sin].map((wave) => anomalyRad.map((angle) => wave(k * angle))));
  const fit = leastSquares([...waves, anomalyRad.map(() => 1)], terms.columns.totalRvNs);
  return fit && { once: Math.hypot(fit[0], fit[1]), twice: Math.hypot(fit[2], fit[3]) };
}
