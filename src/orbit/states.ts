import { EARTH_ROTATION_RAD_S, GM_M3_S2 } from "../constants.ts";
import { joinColumns, missingColumn } from "../numeric/arrays.ts";
import type { Vector } from "../numeric/vector.ts";

/** Positions and velocities in the rotating Earth's axes, in time order. NaN marks what is unknown. */
export interface EarthFixedStates {
  readonly taiS: Float64Array;
  readonly xM: Float64Array;
  readonly yM: Float64Array;
  readonly zM: Float64Array;
  readonly vxMS: Float64Array;
  readonly vyMS: Float64Array;
  readonly vzMS: Float64Array;
}

export type EarthFixedPositions = Pick<EarthFixedStates, "taiS" | "xM" | "yM" | "zM">;

/** A closed interval of TAI. */
export type TaiSpan = readonly [startS: number, endS: number];

export const STATE_COMPONENTS = ["xM", "yM", "zM", "vxMS", "vyMS", "vzMS"] as const;

/** Builds states by calling one function for each column, including the time. */
export function buildStates(column: (key: keyof EarthFixedStates) => Float64Array): EarthFixedStates {
  return {
    taiS: column("taiS"),
    xM: column("xM"),
    yM: column("yM"),
    zM: column("zM"),
    vxMS: column("vxMS"),
    vyMS: column("vyMS"),
    vzMS: column("vzMS"),
  };
}

export function positionM({ xM, yM, zM }: EarthFixedPositions, i: number): Vector {
  return { x: xM[i], y: yM[i], z: zM[i] };
}

/** The velocity relative to the rotating Earth. */
export function velocityMS({ vxMS, vyMS, vzMS }: EarthFixedStates, i: number): Vector {
  return { x: vxMS[i], y: vyMS[i], z: vzMS[i] };
}

/** The velocity relative to the stars, w = v + ω×r, along the Earth-fixed axes of that instant. */
export function inertialVelocityMS({ xM, yM, vxMS, vyMS, vzMS }: EarthFixedStates, i: number): Vector {
  return { x: vxMS[i] - EARTH_ROTATION_RAD_S * yM[i], y: vyMS[i] + EARTH_ROTATION_RAD_S * xM[i], z: vzMS[i] };
}

export function unknownStates(taiS: Float64Array): EarthFixedStates {
  return buildStates((key) => (key === "taiS" ? taiS : missingColumn(taiS.length)));
}

/** Selects a range of rows. The result shares its memory with `states`. */
export function sliceStates(states: EarthFixedStates, start: number, end?: number): EarthFixedStates {
  return buildStates((key) => states[key].subarray(start, end));
}

export function joinStates(parts: readonly EarthFixedStates[]): EarthFixedStates {
  return buildStates((key) => joinColumns(parts.map((part) => part[key])));
}

export function spanOf({ taiS }: { readonly taiS: Float64Array }): TaiSpan {
  return [taiS[0], taiS[taiS.length - 1]];
}

export function radiusM({ xM, yM, zM }: EarthFixedPositions, i: number): number {
  return Math.sqrt(xM[i] * xM[i] + yM[i] * yM[i] + zM[i] * zM[i]);
}

export function distanceM(a: EarthFixedPositions, i: number, b: EarthFixedPositions, j: number): number {
  return Math.sqrt((a.xM[i] - b.xM[j]) ** 2 + (a.yM[i] - b.yM[j]) ** 2 + (a.zM[i] - b.zM[j]) ** 2);
}

/** Kepler's third law: n = √(GM/a³). */
export function meanMotionRadS(semiMajorAxisM: number): number {
  return Math.sqrt(GM_M3_S2 / (semiMajorAxisM * semiMajorAxisM * semiMajorAxisM));
}
