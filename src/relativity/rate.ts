import { C2_M2_S2, L_G } from "../constants.ts";
import { dot } from "../numeric/vector.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { potentialAlong } from "../orbit/potential-along.ts";
import { type EarthFixedStates, inertialVelocityMS } from "../orbit/states.ts";

/**
 * dTT/dτ − 1 = (w²/2 + U)/c² − L_G, with w the inertial velocity (IERS Conventions 2010, section 10.2). In seconds per
 * second, and positive for a clock that runs slow, as in low orbit.
 */
export function clockRate(field: Geopotential, states: EarthFixedStates): Float64Array {
  const potentialM2S2 = potentialAlong(field, states);
  const rate = new Float64Array(potentialM2S2.length);
  for (let i = 0; i < rate.length; i++) {
    const w = inertialVelocityMS(states, i);
    rate[i] = (dot(w, w) / 2 + potentialM2S2[i]) / C2_M2_S2 - L_G;
  }
  return rate;
}
