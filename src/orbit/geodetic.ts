import { RAD_PER_DEG } from "../constants.ts";
import { compiled, newColumn } from "../numeric/column-pool.ts";
import type { EarthFixedPositions } from "./states.ts";

export interface Ellipsoid {
  readonly axisM: number;
  readonly flattening: number;
}

export const ELLIPSOIDS = {
  topex: { axisM: 6378136.3, flattening: 1 / 298.257 },
  wgs84: { axisM: 6378137, flattening: 1 / 298.257223563 },
} as const satisfies Record<string, Ellipsoid>;

/** Where the satellite was, as a pass gives it. */
export interface GeodeticTrack {
  readonly taiS: Float64Array;
  readonly latDeg: Float64Array;
  readonly lonDeg: Float64Array;
  readonly altM: Float64Array;
  readonly ellipsoid: Ellipsoid;
}

export function trackPositions({ taiS, latDeg, lonDeg, altM, ellipsoid }: GeodeticTrack): EarthFixedPositions {
  const xM = newColumn(taiS.length);
  const yM = newColumn(taiS.length);
  const zM = newColumn(taiS.length);
  compiled(fillPositions)(ellipsoid.axisM, ellipsoid.flattening, latDeg, lonDeg, altM, xM, yM, zM);
  return { taiS, xM, yM, zM };
}

/** With N the radius of curvature in the prime vertical: ρ = (N + h)·cos φ and z = (N(1 − e²) + h)·sin φ. */
function fillPositions(
  axisM: number,
  flattening: number,
  latDeg: Float64Array,
  lonDeg: Float64Array,
  altM: Float64Array,
  xM: Float64Array,
  yM: Float64Array,
  zM: Float64Array,
): void {
  const eccentricity2 = flattening * (2 - flattening);
  for (let i = 0; i < xM.length; i++) {
    const sinLat = Math.sin(latDeg[i] * RAD_PER_DEG);
    const normalM = axisM / Math.sqrt(1 - eccentricity2 * sinLat * sinLat);
    const axialM = (normalM + altM[i]) * Math.cos(latDeg[i] * RAD_PER_DEG);
    xM[i] = axialM * Math.cos(lonDeg[i] * RAD_PER_DEG);
    yM[i] = axialM * Math.sin(lonDeg[i] * RAD_PER_DEG);
    zM[i] = (normalM * (1 - eccentricity2) + altM[i]) * sinLat;
  }
}
