/** What the Sun and the Moon do to a clock, through the leading term of their tidal potential. */
import { C2_M2_S2, GM_M3_S2, GM_MOON_M3_S2, GM_SUN_M3_S2, MOON_DISTANCE_M, SUN_DISTANCE_M } from "../constants.ts";
import { combined, dot, norm, type Vector } from "../numeric/vector.ts";
import type { MeanElements } from "../orbit/elements.ts";
import { type EarthFixedStates, inertialVelocityMS, meanMotionRadS, positionM } from "../orbit/states.ts";
import type { Body, SunAndMoon } from "../orbit/sun-and-moon.ts";

/**
 * On an ellipse, U·dt has only three harmonics of the eccentric anomaly θ, so its values at seven even steps of θ
 * determine it exactly. Their sum with these weights is the value at θ = 0 of its integral, whose mean over θ is zero.
 */
const STEPS = Array.from({ length: 7 }, (_, step) => {
  const angle = (2 * Math.PI * step) / 7;
  const weight = -2 * (Math.sin(angle) + Math.sin(2 * angle) / 2 + Math.sin(3 * angle) / 3);
  return { cos: Math.cos(angle), sin: Math.sin(angle), weight };
});

/** Σ (GM/d³)·[3(r·d̂)² − r²]/2 over bodies at distance d in direction d̂. It has the sign of the Earth's U. */
function potentialM2S2(bodies: readonly Body[], r: Vector): number {
  let sum = 0;
  for (const { gmM3S2, positionM: d } of bodies) {
    const d2 = dot(d, d);
    sum += (gmM3S2 / (d2 * Math.sqrt(d2))) * ((1.5 * dot(r, d) ** 2) / d2 - 0.5 * dot(r, r));
  }
  return sum;
}

export function tidalPotentialM2S2(sky: SunAndMoon, states: EarthFixedStates): Float64Array {
  return states.taiS.map((taiS, i) => potentialM2S2(sky.at(taiS), positionM(states, i)));
}

/**
 * The correction that completes 2r·v/c²: the periodic part of −6∫U dt/c², from each state alone, with the bodies held
 * still. On a circle it is Σ (9/2)·(GM/d³)·(r·d̂)·(w·d̂)/(n²c²), with w the inertial velocity. docs/physics.md derives it.
 */
export function tideTermNs(sky: SunAndMoon, states: EarthFixedStates): Float64Array {
  return states.taiS.map(
    (taiS, i) =>
      (-6e9 * periodicIntegralM2S(sky.at(taiS), positionM(states, i), inertialVelocityMS(states, i))) / C2_M2_S2,
  );
}

/** ∫(U − Ū) dt around the ellipse through r and w, with the constant that leaves it no mean over time. */
function periodicIntegralM2S(bodies: readonly Body[], r: Vector, w: Vector): number {
  const axisM = 1 / (2 / norm(r) - dot(w, w) / GM_M3_S2);
  const n = meanMotionRadS(axisM);
  const eCos = 1 - norm(r) / axisM;
  const eSin = dot(r, w) / (n * axisM * axisM);
  let meanM2S2 = 0;
  let weightedM2S2 = 0;
  let weights = 0;
  for (const { cos, sin, weight } of STEPS) {
    // Lagrange's f and g give the position θ further on, and Kepler's equation the share of the period spent there.
    const there = combined((cos - eCos) / (1 - eCos), r, ((1 - eCos) * sin + eSin * (1 - cos)) / n, w);
    const share = (1 - eCos * cos + eSin * sin) / STEPS.length;
    const weightInTime = share * (weight - eCos * sin - eSin * cos);
    const thereM2S2 = potentialM2S2(bodies, there);
    meanM2S2 += share * thereM2S2;
    weightedM2S2 += weightInTime * thereM2S2;
    weights += weightInTime;
  }
  return (weightedM2S2 - weights * meanM2S2) / n;
}

/** Gives each body's amplitude on a circular orbit, with the body in the orbit's plane: (9/4)·(GM/d³)·a²/(n·c²). */
export function tideAmplitudes({ semiMajorAxisM }: MeanElements): { moonAmplitudeNs: number; sunAmplitudeNs: number } {
  const ns = (gmM3S2: number, distanceM: number): number =>
    (2.25e9 * (gmM3S2 / distanceM ** 3) * semiMajorAxisM ** 2) / (meanMotionRadS(semiMajorAxisM) * C2_M2_S2);
  return { moonAmplitudeNs: ns(GM_MOON_M3_S2, MOON_DISTANCE_M), sunAmplitudeNs: ns(GM_SUN_M3_S2, SUN_DISTANCE_M) };
}
