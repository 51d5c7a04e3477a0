/**
 * The periodic clock terms in closed form. Each is a correction: add it to the clock's reading to get coordinate time
 * (Antonopoulou 2017, equations 6.1, 6.4 and 6.6). Orekit and RTKLIB give the negative.
 */

import { C2_M2_S2, EARTH_RADIUS_M, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { dot } from "../numeric/vector.ts";
import type { MeanElements } from "../orbit/elements.ts";
import { type EarthFixedStates, meanMotionRadS, positionM, velocityMS } from "../orbit/states.ts";

const NS_PER_S = 1e9;

/**
 * The multiple of K·sin 2u that completes each route. They differ because J2 also bends the orbit, which puts
 * −K·sin 2u into the true 2r·v/c² but not into the term of the mean ellipse.
 */
export const J2_FACTOR = { rv: 1.5, kepler: 0.5 } as const;
type Route = keyof typeof J2_FACTOR;

/** 2r·v/c² (equation 6.6). r·v is the same in Earth-fixed and inertial axes. */
export function rvTermNs(states: EarthFixedStates): Float64Array {
  const termNs = new Float64Array(states.taiS.length);
  for (let i = 0; i < termNs.length; i++)
    termNs[i] = ((2 * NS_PER_S) / C2_M2_S2) * dot(positionM(states, i), velocityMS(states, i));
  return termNs;
}

/** 2√(GM·a)·e/c², the factor of sin E in equation 6.4. */
export function eccentricityAmplitudeNs({ semiMajorAxisM, eccentricity }: MeanElements): number {
  return (2 * NS_PER_S * Math.sqrt(GM_M3_S2 * semiMajorAxisM) * eccentricity) / C2_M2_S2;
}

/** K = J2·R²·n·sin²i/c². Equation 6.7 is −(K/2)·sin 2u. */
export function j2ScaleNs({ semiMajorAxisM, inclinationDeg }: MeanElements): number {
  const sinI = Math.sin(inclinationDeg * RAD_PER_DEG);
  return (NS_PER_S * J2 * EARTH_RADIUS_M ** 2 * meanMotionRadS(semiMajorAxisM) * sinI * sinI) / C2_M2_S2;
}

/**
 * The mean ellipse's term, 2√(GM·a)·e·sin E/c² (equation 6.4), with sin E = √(1 − e²)·sin ν/(1 + e·cos ν) and
 * ν = u − ω. It is NaN for elements without a perigee.
 */
export function keplerTermNs(elements: MeanElements, cosU: Float64Array, sinU: Float64Array): Float64Array {
  const { eccentricity: e, perigeeDeg = Number.NaN } = elements;
  const cosW = Math.cos(perigeeDeg * RAD_PER_DEG);
  const sinW = Math.sin(perigeeDeg * RAD_PER_DEG);
  const scaleNs = eccentricityAmplitudeNs(elements) * Math.sqrt(1 - e * e);
  const termNs = new Float64Array(cosU.length);
  for (let i = 0; i < termNs.length; i++) {
    const cosNu = cosU[i] * cosW + sinU[i] * sinW;
    const sinNu = sinU[i] * cosW - cosU[i] * sinW;
    termNs[i] = (scaleNs * sinNu) / (1 + e * cosNu);
  }
  return termNs;
}

/** The J2 term that belongs to a route: its multiple of K·sin 2u. */
export function j2TermNs(route: Route, elements: MeanElements, cosU: Float64Array, sinU: Float64Array): Float64Array {
  const amplitudeNs = J2_FACTOR[route] * j2ScaleNs(elements);
  const termNs = new Float64Array(cosU.length);
  for (let i = 0; i < termNs.length; i++) termNs[i] = amplitudeNs * 2 * sinU[i] * cosU[i];
  return termNs;
}
