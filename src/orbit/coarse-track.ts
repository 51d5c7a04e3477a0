/** Tests of whether a track was rounded too coarsely to give a velocity. To be fast, each looks at a few places only. */
import { EARTH_ROTATION_RAD_S, GM_M3_S2 } from "../constants.ts";
import { pickRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { type GeodeticTrack, trackPositions } from "./geodetic.ts";

/** The longest step between records that is tested. Over a longer one, the orbit's curvature would count as a fault. */
const LONGEST_STEP_S = 12;
const SPEED_SAMPLES = 9;
/** Altimeters fly within 0.2% of the circular speed. Their records are 1 s apart, or at least 1.3% off that. */
const SPEED_TOLERANCE = 0.007;
const SCATTER_SAMPLES = 24;
/** A fourth difference takes five records, and removes any cubic. */
const STENCIL = 5;

/**
 * Whether the times were rounded to whole seconds. Sentinel products have whole seconds by design; but Jason's records,
 * 1.02 s apart, then seem 1 s apart with a skip now and then, and the satellite seems 2% too fast.
 */
export function hasRoundedTimes(track: GeodeticTrack): boolean {
  const { taiS } = track;
  for (let i = 0, steady = 0; i < taiS.length; i++) {
    steady = taiS[i] - taiS[i - 1] === taiS[i - 1] - taiS[i - 2] ? steady + 1 : 0;
    // If the true step were not a whole second, the rounded times would have skipped one by now.
    if (Math.abs(taiS[i] - Math.round(taiS[i])) > 1e-4 || steady > 1 / SPEED_TOLERANCE) return false;
  }
  const count = Math.min(SPEED_SAMPLES, taiS.length - 1);
  const misfits = Array.from({ length: count }, (_, k) =>
    Math.abs(speedOverCircular(track, Math.floor((k * (taiS.length - 1)) / count)) - 1),
  );
  return quantile(misfits, 0.5) > SPEED_TOLERANCE;
}

/** The inertial speed from one record to a later one, divided by √(GM/r). It is NaN if there is a gap between them. */
export function speedOverCircular(track: GeodeticTrack, row: number, nextRow = row + 1): number {
  const [taiS, latDeg, lonDeg, altM] = [track.taiS, track.latDeg, track.lonDeg, track.altM].map((column) =>
    pickRows(column, [row, nextRow]),
  );
  const stepS = taiS[1] - taiS[0];
  if (!(stepS > 0 && stepS <= LONGEST_STEP_S)) return Number.NaN;
  const { xM, yM, zM } = trackPositions({ taiS, latDeg, lonDeg, altM, ellipsoid: track.ellipsoid });
  const turnRad = EARTH_ROTATION_RAD_S * stepS;
  const flownM = Math.hypot(xM[1] - turnRad * yM[1] - xM[0], yM[1] + turnRad * xM[1] - yM[0], zM[1] - zM[0]);
  return flownM / stepS / Math.sqrt(GM_M3_S2 / Math.hypot(xM[0], yM[0], zM[0]));
}

/**
 * The standard deviation of each column about a smooth curve in time, from divided differences scaled to the noise of
 * one value. A few wild records do not count. It is NaN for a track that is too short or too sparse.
 */
export function scatterOf(taiS: Float64Array, columns: readonly Float64Array[]): number[] {
  const count = Math.min(SCATTER_SAMPLES, Math.floor(taiS.length / STENCIL));
  const misses = columns.map(() => new Float64Array(count).fill(Number.NaN));
  const weights = new Float64Array(STENCIL);
  for (let k = 0; k < count && count >= 3; k++) {
    const first = Math.floor((k * taiS.length) / count);
    if (taiS[first + STENCIL - 1] - taiS[first] > (STENCIL - 1) * LONGEST_STEP_S) continue;
    let squares = 0;
    for (let i = 0; i < STENCIL; i++) {
      weights[i] = 1;
      for (let j = 0; j < STENCIL; j++) if (j !== i) weights[i] /= taiS[first + i] - taiS[first + j];
      squares += weights[i] * weights[i];
    }
    for (let c = 0; c < columns.length; c++) {
      let difference = 0;
      for (let i = 1; i < STENCIL; i++) difference += weights[i] * (columns[c][first + i] - columns[c][first]);
      misses[c][k] = Math.abs(difference) / Math.sqrt(squares);
    }
  }
  // Three quarters of a normal sample lie within 1.15 σ.
  return misses.map((column) => quantile(column, 0.75) / 1.15);
}
