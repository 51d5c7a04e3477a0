import { DAY_S, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { quantile } from "../numeric/statistics.ts";
import { type LeapTable, taiMinusUtc } from "../time/leap-seconds.ts";
import { canInterpolate } from "./arcs.ts";
import type { Frame } from "./frame-names.ts";
import { differentiateAt } from "./interpolation.ts";
import { type EarthFixedStates, radiusM } from "./states.ts";

const RAD_PER_ARCSECOND = RAD_PER_DEG / 3600;

/** Turns the axes of the (a, b) plane by an angle, in place. */
function turn(a: Float64Array, b: Float64Array, i: number, angleRad: number): void {
  const [cos, sin] = [Math.cos(angleRad), Math.sin(angleRad)];
  [a[i], b[i]] = [cos * a[i] + sin * b[i], cos * b[i] - sin * a[i]];
}

/**
 * Turns inertial states into Earth-fixed ones, in place: the IAU 1976 precession for `j2000`, then Greenwich mean
 * sidereal time (IAU 1982). Without Earth orientation data, nutation and UT1 − UTC are left out. That misplaces a low
 * satellite by up to 1 km, but leaves r·v exact, and moves the other clock terms by under 0.1 ps.
 */
export function rotateToEarthFixed(
  states: EarthFixedStates,
  frame: Exclude<Frame, "earth-fixed">,
  leaps: LeapTable,
): void {
  const { taiS, xM, yM, zM, vxMS, vyMS, vzMS } = states;
  const positions = [xM, yM, zM];
  // One offset for the whole file, so that a leap second puts no jump in the rotation.
  const offsetS = taiMinusUtc(leaps, taiS[0]);
  for (let i = 0; i < taiS.length; i++) {
    const days = (taiS[i] - offsetS) / DAY_S - 0.5;
    const t = days / 36525;
    const siderealRad = ((280.46061837 + 360.98564736629 * days + 0.000387933 * t * t) % 360) * RAD_PER_DEG;
    for (const [x, y, z] of [positions, [vxMS, vyMS, vzMS]]) {
      if (frame === "j2000") {
        turn(x, y, i, -(2306.2181 + 0.30188 * t) * t * RAD_PER_ARCSECOND);
        turn(z, x, i, (2004.3109 - 0.42665 * t) * t * RAD_PER_ARCSECOND);
        turn(x, y, i, -(2306.2181 + 1.09468 * t) * t * RAD_PER_ARCSECOND);
      }
      turn(x, y, i, siderealRad);
    }
    vxMS[i] += EARTH_ROTATION_RAD_S * yM[i];
    vyMS[i] -= EARTH_ROTATION_RAD_S * xM[i];
  }
}

/**
 * Tells from the motion whether arcs are in Earth-fixed axes: only then does the acceleration include the Coriolis and
 * centrifugal terms. Returns undefined if there are too few states to tell, and `neither` if they are not an orbit.
 */
export function frameOfMotion(arcs: readonly EarthFixedStates[]): "earth-fixed" | "inertial" | "neither" | undefined {
  const missFixed: number[] = [];
  const missInertial: number[] = [];
  for (const arc of arcs.filter(canInterpolate).slice(0, 20)) {
    const velocities = { taiS: arc.taiS, xM: arc.vxMS, yM: arc.vyMS, zM: arc.vzMS };
    for (let i = 2; i < arc.taiS.length - 2; i += Math.ceil(arc.taiS.length / 50)) {
      const [ax, ay, az] = differentiateAt(velocities, i);
      const r = radiusM(arc, i);
      const pull = GM_M3_S2 / r ** 3;
      const oblate = 1.5 * J2 * (EARTH_RADIUS_M / r) ** 2;
      const level = pull * (1 + oblate * (1 - 5 * (arc.zM[i] / r) ** 2));
      const [ex, ey] = [ax + level * arc.xM[i], ay + level * arc.yM[i]];
      const ez = az + (level + 2 * pull * oblate) * arc.zM[i];
      const w = EARTH_ROTATION_RAD_S;
      const [fx, fy] = [w * (2 * arc.vyMS[i] + w * arc.xM[i]), w * (w * arc.yM[i] - 2 * arc.vxMS[i])];
      missInertial.push(Math.hypot(ex, ey, ez) / (pull * r));
      missFixed.push(Math.hypot(ex - fx, ey - fy, ez) / (pull * r));
    }
  }
  const [fixed, inertial] = [quantile(missFixed, 0.5), quantile(missInertial, 0.5)];
  if (fixed < inertial / 5) return "earth-fixed";
  if (inertial < fixed / 5) return "inertial";
  return Math.min(fixed, inertial) > 0.3 ? "neither" : undefined;
}
