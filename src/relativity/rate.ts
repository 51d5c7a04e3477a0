import { C2_M2_S2, EARTH_ROTATION_RAD_S, L_G } from "../constants.ts";
import { compiled } from "../numeric/column-pool.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { potentialAlong } from "../orbit/potential-along.ts";
import type { EarthFixedStates } from "../orbit/states.ts";

/** In seconds per second. Positive for a clock that runs slow, as in low orbit. */
export function clockRate(field: Geopotential, states: EarthFixedStates): Float64Array {
  const rate = potentialAlong(field, states);
  compiled(turnPotentialToRate)(states.xM, states.yM, states.vxMS, states.vyMS, states.vzMS, rate);
  return rate;
}

/** dTT/dτ − 1 = (w²/2 + U)/c² − L_G, with the inertial velocity w = v + ω×r (IERS Conventions 2010, section 10.2). */
function turnPotentialToRate(
  xM: Float64Array,
  yM: Float64Array,
  vxMS: Float64Array,
  vyMS: Float64Array,
  vzMS: Float64Array,
  values: Float64Array,
): void {
  for (let i = 0; i < values.length; i++) {
    const wx = vxMS[i] - EARTH_ROTATION_RAD_S * yM[i];
    const wy = vyMS[i] + EARTH_ROTATION_RAD_S * xM[i];
    values[i] = ((wx * wx + wy * wy + vzMS[i] * vzMS[i]) / 2 + values[i]) / C2_M2_S2 - L_G;
  }
}
