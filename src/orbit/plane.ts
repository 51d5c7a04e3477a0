/** The orientation of a satellite's orbital plane relative to the Earth, and how fast that changes. */
import { EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, J2, RAD_PER_DEG } from "../constants.ts";
import { angleAboutRad, cross } from "../numeric/vector.ts";
import type { MeanElements } from "./elements.ts";
import { type EarthFixedStates, inertialVelocityMS, meanMotionRadS, positionM } from "./states.ts";

/**
 * The argument of latitude u and the Earth-fixed longitude Λ of the ascending node, from one state. Near the equator
 * each is ill defined, but together they still place the satellite.
 */
export function planeAngles(states: EarthFixedStates, row: number): { argLatRad: number; nodeLonRad: number } {
  const r = positionM(states, row);
  const h = cross(r, inertialVelocityMS(states, row));
  const nodeLonRad = Math.atan2(h.x, -h.y);
  const node = { x: Math.cos(nodeLonRad), y: Math.sin(nodeLonRad), z: 0 };
  return { argLatRad: angleAboutRad(h, node, r), nodeLonRad };
}

/**
 * The mean rates of those angles on a circular orbit, to first order in J2. With γ = (3/2)·J2·(R/a)²,
 * u̇ = n·[1 + γ·(3 − 4 sin²i)] and Λ̇ = −γ·n·cos i − ω.
 */
export function driftRates(orbit: MeanElements): Record<"argLatRadS" | "nodeLonRadS", number> {
  const { semiMajorAxisM, inclinationDeg } = orbit;
  const n = meanMotionRadS(semiMajorAxisM);
  const gamma = 1.5 * J2 * (EARTH_RADIUS_M / semiMajorAxisM) ** 2;
  const cosI = Math.cos(inclinationDeg * RAD_PER_DEG);
  const argLatRadS = n * (1 + gamma * (4 * cosI * cosI - 1));
  return { argLatRadS, nodeLonRadS: -gamma * n * cosI - EARTH_ROTATION_RAD_S };
}
