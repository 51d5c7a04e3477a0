import { C2_M2_S2, L_G } from "../constants.ts";
import { added } from "../numeric/arrays.ts";
import { dot } from "../numeric/vector.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { potentialAlong } from "../orbit/potential-along.ts";
import { type EarthFixedStates, inertialVelocityMS } from "../orbit/states.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { tidalPotentialM2S2 } from "./tides.ts";

/**
 * dTT/dτ − 1 = (w²/2 + U)/c² − L_G, with w the inertial velocity (IERS Conventions 2010, section 10.2). In seconds per
 * second, and positive for a clock that runs slow, as in low orbit. U is the Earth's, and with `tides` theirs too.
 */
export function clockRate(field: Geopotential, states: EarthFixedStates, tides?: SunAndMoon): Float64Array {
  const earthM2S2 = potentialAlong(field, states);
  const potentialM2S2 = tides ? added(earthM2S2, tidalPotentialM2S2(tides, states)) : earthM2S2;
  const rate = new Float64Array(potentialM2S2.length);
  for (let i = 0; i < rate.length; i++) {
    const w = inertialVelocityMS(states, i);
    rate[i] = (dot(w, w) / 2 + potentialM2S2[i]) / C2_M2_S2 - L_G;
  }
  return rate;
}
