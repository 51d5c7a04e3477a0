import { RAD_PER_DEG } from "../constants.ts";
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

/**
 * Converts latitude φ, longitude and altitude h to Earth-fixed positions. The distance from the axis is (N + h)·cos φ, and
 * z = (N(1 − e²) + h)·sin φ, where N is the radius of curvature in the prime vertical.
 */
export function trackPositions({ taiS, latDeg, lonDeg, altM, ellipsoid }: GeodeticTrack): EarthFixedPositions {
  const { axisM, flattening } = ellipsoid;
  const eccentricity2 = flattening * (2 - flattening);
  const xM = new Float64Array(taiS.length);
  const yM = new Float64Array(taiS.length);
  const zM = new Float64Array(taiS.length);
  for (let i = 0; i < xM.length; i++) {
    const sinLat = Math.sin(latDeg[i] * RAD_PER_DEG);
    const normalM = axisM / Math.sqrt(1 - eccentricity2 * sinLat * sinLat);
    const axialM = (normalM + altM[i]) * Math.cos(latDeg[i] * RAD_PER_DEG);
    xM[i] = axialM * Math.cos(lonDeg[i] * RAD_PER_DEG);
    yM[i] = axialM * Math.sin(lonDeg[i] * RAD_PER_DEG);
    zM[i] = (normalM * (1 - eccentricity2) + altM[i]) * sinLat;
  }
  return { taiS, xM, yM, zM };
}
