/** Relativity's other effects on signals and clocks near the Earth. Equation numbers are Antonopoulou's (2017). */

import { C_M_S, C2_M2_S2, EARTH_ROTATION_RAD_S, GM_M3_S2 } from "../constants.ts";
import { angleAboutRad, combined, cross, dot, norm, type Vector } from "../numeric/vector.ts";

/** A position as its geocentric x, y and z, in metres. */
export type PositionM = readonly [number, number, number];

/**
 * The Sagnac delay 2ω·A/c², which the Earth's rotation adds to a straight leg between Earth-fixed points. A is the
 * area that the leg sweeps in the equatorial plane. The delay is positive eastward. For a longer path, add its legs.
 */
export function sagnacDelayS(from: PositionM, to: PositionM): number {
  return (EARTH_ROTATION_RAD_S * (from[0] * to[1] - from[1] * to[0])) / C2_M2_S2;
}

/** The Doppler shift Δf/f = −ρ̇/c at the receiver (equation 4.13). It is negative while the range grows. */
export function firstOrderDoppler(rangeRateMS: number): number {
  return -rangeRateMS / C_M_S;
}

/** The time dilation Δf/f = √(1 − v²/c²) − 1 of a moving source, in a form that loses no digits. It is negative. */
export function secondOrderDoppler(speedMS: number): number {
  const beta2 = (speedMS * speedMS) / C2_M2_S2;
  return -beta2 / (1 + Math.sqrt(1 - beta2));
}

/** The shift Δf/f = ΔU/c² at the receiver, in the field of a point mass. It is positive (blue) for a signal that falls. */
export function gravitationalShift(emitterRadiusM: number, receiverRadiusM: number, gmM3S2 = GM_M3_S2): number {
  return (gmM3S2 * (emitterRadiusM - receiverRadiusM)) / (emitterRadiusM * receiverRadiusM * C2_M2_S2);
}

/**
 * The one-way Shapiro delay, 2GM/c³·ln((r₁ + r₂ + ρ)/(r₁ + r₂ − ρ)), for a path of length ρ between points at r₁ and
 * r₂ from the centre of the mass (IERS Conventions 2010, section 11.2). It is positive.
 */
export function shapiroDelayS(from: PositionM, to: PositionM, gmM3S2 = GM_M3_S2): number {
  const radiiM = Math.hypot(...from) + Math.hypot(...to);
  const pathM = Math.hypot(to[0] - from[0], to[1] - from[1], to[2] - from[2]);
  return ((2 * gmM3S2) / C_M_S ** 3) * Math.log((radiiM + pathM) / (radiiM - pathM));
}

/**
 * How much longer a straight path is by a ruler (its proper length) than by its coordinates. The curvature of space
 * makes each piece dρ longer by the fraction GM/(rc²), which sums to GM/c²·ln((r₁ + r₂ + ρ)/(r₁ + r₂ − ρ)). Straight up
 * this is GM/c²·ln(r₂/r₁), or 6.3 mm to a GPS satellite (Ashby 2003, "Effect on geodetic distance"). It is positive.
 */
export function properDistanceExcessM(from: PositionM, to: PositionM, gmM3S2 = GM_M3_S2): number {
  // The curvature of space causes half of the Shapiro delay, and the slowing of time causes the other half.
  return (C_M_S * shapiroDelayS(from, to, gmM3S2)) / 2;
}

/** An antenna of two crossed dipoles. Its boresight is the cross product of `xAxis` and `yAxis`. */
export interface Antenna {
  readonly positionM: PositionM;
  /** The unit vectors along the two dipoles, in the axes of the position. On the ground they point east and north. */
  readonly xAxis: readonly [number, number, number];
  readonly yAxis: readonly [number, number, number];
}

/**
 * The phase wind-up of a right-hand circularly polarised carrier, in cycles (Wu et al. 1993, as given in ESA's
 * Navipedia). It is the angle from the transmitter's effective dipole to the receiver's, counted about the direction in
 * which the signal travels. It adds to the phase that is measured as a range; multiply it by the wavelength for metres.
 *
 * @param previousCycles The value at the epoch before. The result is the one nearest to it, so that whole turns add up.
 */
export function phaseWindUpCycles(transmitter: Antenna, receiver: Antenna, previousCycles = 0): number {
  const vector = ([x, y, z]: PositionM): Vector => ({ x, y, z });
  const path = combined(1, vector(receiver.positionM), -1, vector(transmitter.positionM));
  const k = combined(1 / norm(path), path, 0, path);
  /** The effective dipole x − k(k·x) ± k×y. The sign is − for the transmitter, and + for the receiver. */
  function dipole({ xAxis, yAxis }: Antenna, sign: number): Vector {
    const across = combined(1, vector(xAxis), -dot(k, vector(xAxis)), k);
    return combined(1, across, sign, cross(k, vector(yAxis)));
  }
  const cycles = angleAboutRad(k, dipole(transmitter, -1), dipole(receiver, 1)) / (2 * Math.PI);
  return cycles + Math.round(previousCycles - cycles);
}
