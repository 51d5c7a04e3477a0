import type { Geopotential } from "./geopotential.ts";
import { smoothAlong } from "./smooth-along.ts";
import type { EarthFixedPositions } from "./states.ts";

/** Node spacing × degree: about nine nodes to the shortest wave that a low orbit meets. */
const NODE_SPACING_S_DEGREE = 600;

/**
 * U at every position: the fast equal of `potentialM2S2` at each. The flattening is evaluated everywhere; the small,
 * smooth rest only at nodes some 30 s apart. NaN where the position is.
 */
export function potentialAlong(field: Geopotential, positions: EarthFixedPositions): Float64Array {
  const { taiS, xM, yM, zM } = positions;
  const spacingS = NODE_SPACING_S_DEGREE / Math.max(field.degree, 20);
  const potential = smoothAlong(taiS, xM, spacingS, (i) => field.anomalyM2S2(xM[i], yM[i], zM[i]));
  for (let i = 0; i < potential.length; i++) potential[i] += field.oblateM2S2(xM[i], yM[i], zM[i]);
  return potential;
}
