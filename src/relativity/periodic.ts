/**
 * The periodic clock terms in closed form. Each is a correction: add it to the clock's reading to get coordinate time
 * (Antonopoulou 2017, equations 6.1, 6.4 and 6.6). Orekit and RTKLIB give the negative.
 */

import { C2_M2_S2, EARTH_RADIUS_M, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { compiled, newColumn } from "../numeric/column-pool.ts";
import type { MeanElements } from "../orbit/elements.ts";
import { type EarthFixedStates, meanMotionRadS } from "../orbit/states.ts";

const NS_PER_S = 1e9;

/**
 * The multiple of K·sin 2u that completes each route. They differ because J2 also bends the orbit, which puts
 * −K·sin 2u into the true 2r·v/c² but not into the term of the mean ellipse.
 */
export const J2_FACTOR = { rv: 1.5, kepler: 0.5 } as const;

export function rvTermNs({ xM, yM, zM, vxMS, vyMS, vzMS }: EarthFixedStates): Float64Array {
  const termNs = newColumn(xM.length);
  compiled(fillRvTerm)(xM, yM, zM, vxMS, vyMS, vzMS, termNs);
  return termNs;
}

/** 2r·v/c² (equation 6.6). r·v is the same in Earth-fixed and inertial axes. */
function fillRvTerm(
  xM: Float64Array,
  yM: Float64Array,
  zM: Float64Array,
  vxMS: Float64Array,
  vyMS: Float64Array,
  vzMS: Float64Array,
  termNs: Float64Array,
): void {
  for (let i = 0; i < termNs.length; i++) {
    termNs[i] = ((2 * NS_PER_S) / C2_M2_S2) * (xM[i] * vxMS[i] + yM[i] * vyMS[i] + zM[i] * vzMS[i]);
  }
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

/** The mean ellipse's term at each argument of latitude. NaN for elements without a perigee. */
export function keplerTermNs(elements: MeanElements, cosU: Float64Array, sinU: Float64Array): Float64Array {
  const perigeeDeg = elements.perigeeDeg ?? Number.NaN;
  const termNs = newColumn(cosU.length);
  compiled(fillKeplerTerm)(eccentricityAmplitudeNs(elements), elements.eccentricity, perigeeDeg, cosU, sinU, termNs);
  return termNs;
}

/** 2√(GM·a)·e·sin E/c² (equation 6.4), with sin E = √(1 − e²)·sin ν/(1 + e·cos ν) and ν = u − ω. */
function fillKeplerTerm(
  amplitudeNs: number,
  e: number,
  perigeeDeg: number,
  cosU: Float64Array,
  sinU: Float64Array,
  termNs: Float64Array,
): void {
  const cosW = Math.cos(perigeeDeg * RAD_PER_DEG);
  const sinW = Math.sin(perigeeDeg * RAD_PER_DEG);
  const scaleNs = amplitudeNs * Math.sqrt(1 - e * e);
  for (let i = 0; i < termNs.length; i++) {
    termNs[i] = (scaleNs * (sinU[i] * cosW - cosU[i] * sinW)) / (1 + e * (cosU[i] * cosW + sinU[i] * sinW));
  }
}

/** The J2 term that belongs to a route. */
export function j2TermNs(
  route: keyof typeof J2_FACTOR,
  elements: MeanElements,
  cosU: Float64Array,
  sinU: Float64Array,
): Float64Array {
  const termNs = newColumn(cosU.length);
  compiled(fillSin2U)(J2_FACTOR[route] * j2ScaleNs(elements), cosU, sinU, termNs);
  return termNs;
}

function fillSin2U(amplitudeNs: number, cosU: Float64Array, sinU: Float64Array, termNs: Float64Array): void {
  for (let i = 0; i < termNs.length; i++) termNs[i] = amplitudeNs * 2 * sinU[i] * cosU[i];
}
