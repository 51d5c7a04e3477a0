/** The clock term of the gravity field beyond J2, in closed form: a correction, derived in docs/physics.md. */
import { C2_M2_S2, DAY_S, EARTH_ROTATION_RAD_S } from "../constants.ts";
import { complexSeries, phasor, polynomialAt } from "../numeric/complex.ts";
import type { MeanElements } from "../orbit/elements.ts";
import { fieldWaves } from "../orbit/field-waves.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { driftRates, planeAngles } from "../orbit/plane.ts";
import { smoothAlong } from "../orbit/smooth-along.ts";
import type { EarthFixedStates } from "../orbit/states.ts";

/** The theory assumes a circular orbit. This limit admits every altimeter and GPS, but not QZSS or Galileo E14 and E18. */
export const FIELD_TERM_MOST_ECCENTRICITY = 0.03;
/** The series stops below the altimeters' resonances at orders 13 and 14, where a first-order theory fails. */
const HIGHEST_DEGREE = 12;
/** A slower wave counts as part of the mean rate. */
const SLOWEST_WAVE_RAD_S = (2 * Math.PI) / (5 * DAY_S);
/** A cubic between nodes this far apart is within 0.002 ps in low orbit. */
const NODE_SPACING_S = 50;

/** Gives the term at each state, from that state and the mean a and i alone. It is NaN where the state is unknown. */
export function fieldTermNs(field: Geopotential, elements: MeanElements, states: EarthFixedStates): Float64Array {
  const degree = Math.max(2, Math.min(field.degree, HIGHEST_DEGREE));
  const ordersNs = clockWavesNs(field, elements, degree);
  const byOrderNs = new Float64Array(2 * ordersNs.length);
  return smoothAlong(states.taiS, states.vxMS, NODE_SPACING_S, (row) => {
    const { argLatRad, nodeLonRad } = planeAngles(states, row);
    const u = phasor(argLatRad);
    for (let m = 0; m <= degree; m++) {
      const { re, im } = polynomialAt(ordersNs[m], u);
      byOrderNs[2 * m] = re;
      byOrderNs[2 * m + 1] = im;
    }
    const sumNs = polynomialAt(byOrderNs, phasor(nodeLonRad));
    // The powers of exp ju were counted from 0, and k counts from −degree.
    const shift = phasor(-degree * argLatRad);
    return sumNs.re * shift.re - sumNs.im * shift.im;
  });
}

/**
 * A wave U of degree n and frequency ψ = k·u̇ + m·Λ̇ gives the clock (2n − 3m·ω/ψ)·U/(j·ψ·c²). The first part is its share
 * of the potential, and the second is the energy that the turning field gives the orbit. The result has a series in k
 * for each order m.
 */
function clockWavesNs(field: Geopotential, elements: MeanElements, degree: number): Float64Array[] {
  const { argLatRadS, nodeLonRadS } = driftRates(elements);
  const ordersNs = complexSeries(degree + 1, 2 * degree + 1);
  for (const { k, m, potentialM2S2, degreeWeightedM2S2 } of fieldWaves(field, elements, degree)) {
    const frequencyRadS = k * argLatRadS + m * nodeLonRadS;
    if (Math.abs(frequencyRadS) < SLOWEST_WAVE_RAD_S) continue;
    const energy = (3 * m * EARTH_ROTATION_RAD_S) / frequencyRadS;
    const scale = 1e9 / (frequencyRadS * C2_M2_S2);
    ordersNs[m][2 * (k + degree)] = scale * (2 * degreeWeightedM2S2.im - energy * potentialM2S2.im);
    ordersNs[m][2 * (k + degree) + 1] = -scale * (2 * degreeWeightedM2S2.re - energy * potentialM2S2.re);
  }
  return ordersNs;
}
