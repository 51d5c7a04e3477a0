/** Checks that a file's times, positions and velocities agree with each other. */
import { C_M_S, EARTH_ROTATION_RAD_S, GM_M3_S2 } from "../../constants.ts";
import { quantile } from "../../numeric/statistics.ts";
import { distanceM, type EarthFixedStates, meanMotionRadS, radiusM, STATE_COMPONENTS } from "../../orbit/states.ts";

/** The units that files use for velocities, each in m/s. */
export const VELOCITY_UNITS = { "m/s": 1, "dm/s": 0.1, "km/s": 1000 } as const;
export type VelocityUnit = keyof typeof VELOCITY_UNITS;

/**
 * Returns the unit that the velocities are in, or what is wrong with them. `first` is an epoch that has a velocity.
 * `units` has the unit that the file states, then any that its producers use by mistake. It is empty if none is stated.
 */
export function velocityUnitOf(
  states: EarthFixedStates,
  arcs: readonly EarthFixedStates[],
  first: number,
  units: readonly VelocityUnit[],
): VelocityUnit | { problem: string } {
  const stated = units.at(0);
  const measured = measuredFactor(arcs);
  const usual: VelocityUnit[] = measured ? ["m/s", "dm/s", "km/s"] : ["m/s", "km/s"];
  // If no step shows the unit, the speed must be within a factor of three of that of a circular orbit.
  const ofCircle = Math.sqrt(GM_M3_S2 / radiusM(states, first)) / speedAt(states, first);
  const fits = (factor: number): boolean =>
    measured ? Math.abs(factor / measured - 1) < 0.1 : factor > ofCircle / 3 && factor < 3 * ofCircle;
  const unit = (stated ? units : usual).find((name) => fits(VELOCITY_UNITS[name]));
  if (unit) return unit;
  // A geostationary satellite hardly moves in Earth-fixed axes, so its speed says nothing about the unit.
  if (stated && !measured && radiusM(states, first) > 3e7) return stated;
  const evidence = measured
    ? `the positions move ${measured.toPrecision(4)} m/s for each unit of velocity`
    : "the speed is not that of an orbit";
  const advice = "Check the units of time, position and velocity.";
  return { problem: `${evidence}, which does not fit ${stated ?? "m/s or km/s"}. ${advice}` };
}

const speedAt = ({ vxMS, vyMS, vzMS }: EarthFixedStates, i: number): number => Math.hypot(vxMS[i], vyMS[i], vzMS[i]);

/** Measures the velocities' unit in m/s from how far the positions move. Returns undefined if no step shows it. */
function measuredFactor(arcs: readonly EarthFixedStates[]): number | undefined {
  const factors: number[] = [];
  for (const arc of arcs) {
    for (let i = 1; i < arc.taiS.length && factors.length < 200; i++) {
      const speed = (speedAt(arc, i) + speedAt(arc, i - 1)) / 2;
      const movedM = distanceM(arc, i, arc, i - 1);
      if (speed > 0 && movedM > 1) factors.push(movedM / (arc.taiS[i] - arc.taiS[i - 1]) / speed);
    }
  }
  return quantile(factors, 0.5) || undefined;
}

/** Returns the first epoch that the trapezoid rule misses by over twice its own error, or −1 if there is none. */
export function firstInconsistentEpoch(arc: EarthFixedStates): number {
  const { taiS, xM, yM, zM, vxMS, vyMS, vzMS } = arc;
  for (let i = 1; i < taiS.length; i++) {
    const halfS = (taiS[i] - taiS[i - 1]) / 2;
    const missX = xM[i] - xM[i - 1] - (vxMS[i] + vxMS[i - 1]) * halfS;
    const missY = yM[i] - yM[i - 1] - (vyMS[i] + vyMS[i - 1]) * halfS;
    const missZ = zM[i] - zM[i - 1] - (vzMS[i] + vzMS[i - 1]) * halfS;
    const radius = radiusM(arc, i);
    // Over an angle θ, with the Earth's rotation, the rule's error is r·θ³/12. The other terms allow for manoeuvres.
    const angleRad = 2 * halfS * (1.3 * meanMotionRadS(radius) + 7.3e-5);
    const allowedM = (radius * angleRad * angleRad * angleRad) / 6 + 10 * halfS + 20;
    if (missX * missX + missY * missY + missZ * missZ > allowedM * allowedM) return i;
  }
  return -1;
}

/** The rms noise in 2r·v/c² that is accepted. Its peaks are then below 0.002 ns, which a pass's own track achieves. */
const MOST_NOISE_NS = 0.0005;
/** A difference of the eighth order takes nine epochs. */
const STENCIL = 9;
const MOST_SAMPLES = 15;

/**
 * Returns a message if the states are too noisy for the clock terms, as when they were saved with too few digits.
 * Rounded positions and rounded times both scatter the positions about a smooth curve, and rounded velocities scatter
 * the velocities. Call this before missing velocities are derived.
 */
export function coarsenessOf(arcs: readonly EarthFixedStates[]): string | undefined {
  const stride = Math.ceil(arcs.reduce((sum, { taiS }) => sum + taiS.length, 0) / MOST_SAMPLES);
  const samples: { positionM: number; velocityMS: number; noiseNs: number }[] = [];
  for (const arc of arcs.filter(({ taiS }) => taiS.length >= STENCIL).slice(0, MOST_SAMPLES)) {
    for (let first = 0; first + STENCIL <= arc.taiS.length; first += stride) {
      const stepS = (arc.taiS[first + STENCIL - 1] - arc.taiS[first]) / (STENCIL - 1);
      const radius = radiusM(arc, first + 4);
      const [scatterM, scatterMS] = scatterAt(arc, first);
      const rateRadS = meanMotionRadS(radius) + EARTH_ROTATION_RAD_S;
      // An exact orbit has a difference too: about 0.01·r·θ⁸ for an angle θ per step. Three times that is allowed.
      const naturalM = 0.03 * radius * (rateRadS * stepS) ** 8;
      const positionM = Math.max(0, scatterM - naturalM);
      const statedMS = Math.max(0, scatterMS - naturalM * rateRadS);
      // A velocity that is derived from positions has 1.2 times their noise in each step.
      const velocityMS = Number.isNaN(statedMS) ? (1.2 * positionM) / stepS : statedMS;
      const noiseNs = (2e9 * radius * Math.hypot(positionM * rateRadS, velocityMS)) / C_M_S ** 2;
      samples.push({ positionM, velocityMS, noiseNs });
    }
  }
  const median = samples.sort((a, b) => a.noiseNs - b.noiseNs).at(samples.length >> 1);
  if (!median || median.noiseNs <= MOST_NOISE_NS) return undefined;
  const [position, velocity, noise] = Object.values(median).map((value) => Number(value.toPrecision(2)));
  const found = `positions scatter by ${position} m and velocities by ${velocity} m/s, which puts ${noise} ns rms into rv_ns`;
  return `its numbers have too few digits, or are noisy: ${found}. Save positions to 1 mm, velocities to 1e-6 m/s and times to 1e-6 s.`;
}

/** Estimates the noise in one axis of the positions and of the velocities, from their highest divided differences. */
function scatterAt(arc: EarthFixedStates, first: number): [positionM: number, velocityMS: number] {
  const sums = STATE_COMPONENTS.map(() => 0);
  let squares = 0;
  for (let i = first; i < first + STENCIL; i++) {
    let weight = 1;
    for (let j = first; j < first + STENCIL; j++) if (j !== i) weight /= arc.taiS[i] - arc.taiS[j];
    squares += weight * weight;
    for (const [k, key] of STATE_COMPONENTS.entries()) sums[k] += weight * (arc[key][i] - arc[key][first]);
  }
  const scale = Math.sqrt(3 * squares);
  return [Math.hypot(sums[0], sums[1], sums[2]) / scale, Math.hypot(sums[3], sums[4], sums[5]) / scale];
}
