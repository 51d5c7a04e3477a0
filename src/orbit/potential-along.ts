import type { Geopotential } from "./geopotential.ts";
import { smoothAlong } from "./smooth-along.ts";
import type { EarthFixedPositions } from "./states.ts";

/** Node spacing × degree: about nine nodes to the shortest wave that a low orbit meets. */
const NODE_SPACING_S_DEGREE = 600;

/**
 * Gives `potentialM2S2` at every position, but faster. The flattening is evaluated everywhere, and the small, smooth
 * rest only at nodes about 30 s apart. A position that is NaN gives NaN.
 */
export function potentialAlong(field: Geopotential, positions: EarthFixedPositions): Float64Array {
  const { taiS, xM, yM, zM } = positions;
  const spacingS = NODE_SPACING_S_DEGREE / Math.max(field.degree, 20);
  const potential = smoothAlong(taiS, xM, spacingS, (i) => field.anomalyM2S2(xM[i], yM[i], zM[i]));
  for (let i = 0; i < potential.length; i++) potential[i] += field.oblateM2S2(xM[i], yM[i], zM[i]);
  return potential;
}
