import { EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { compiled, newColumn } from "../numeric/column-pool.ts";
import { mean } from "../numeric/statistics.ts";
import type { EarthFixedStates } from "./states.ts";

/** Elements of the mean orbit, free of J2's short-period terms. Never osculating ones. */
export interface MeanElements {
  readonly semiMajorAxisM: number;
  readonly eccentricity: number;
  readonly inclinationDeg: number;
  /** The argument of perigee, where the orbit has a steady one. */
  readonly perigeeDeg?: number | undefined;
}

/** The argument of latitude u at each state, and the mean orbit through them all. */
export interface OrbitGeometry {
  readonly cosU: Float64Array;
  readonly sinU: Float64Array;
  readonly elements: Required<MeanElements> & { readonly perigeeDeg: number };
  /** False for an equatorial orbit, whose u and perigee count from a fixed direction instead. */
  readonly hasNode: boolean;
}

/** Below this inclination the node wanders too much to measure angles from, and the J2 term is under 0.1 ps. */
const EQUATORIAL_DEG = 0.5;

/**
 * Removes the first-order J2 short-period terms from each state's osculating a and eccentricity vector, and averages.
 * With γ = (3/2)·J2·(R/a)² and s = sin i, those terms of a near-circular orbit are
 *   δa         = γ·a·s²·cos 2u
 *   δ(e cos ω) = γ·[(1 − 5s²/4)·cos u + (7/12)·s²·cos 3u]
 *   δ(e sin ω) = γ·[(1 − 7s²/4)·sin u + (7/12)·s²·sin 3u]
 * (Kozai 1959, for e → 0). Each state alone then gives the mean orbit, so 30 seconds of them are enough.
 *
 * An equatorial orbit's angles count from where the Greenwich meridian stood at `referenceTaiS`.
 */
export function orbitGeometry(states: EarthFixedStates, referenceTaiS = states.taiS[0]): OrbitGeometry {
  const fromNode = geometryFrom(states, undefined);
  const { inclinationDeg } = fromNode.elements;
  const equatorial = inclinationDeg < EQUATORIAL_DEG || inclinationDeg > 180 - EQUATORIAL_DEG;
  return equatorial ? geometryFrom(states, referenceTaiS) : fromNode;
}

function geometryFrom(states: EarthFixedStates, referenceTaiS: number | undefined): OrbitGeometry {
  const { taiS, xM, yM, zM, vxMS, vyMS, vzMS } = states;
  const [cosU, sinU, axisM, eCos, eSin, cosI] = Array.from({ length: 6 }, () => newColumn(taiS.length));
  const hasNode = referenceTaiS === undefined;
  compiled(meanOrbitAtEachState)(
    hasNode,
    referenceTaiS ?? 0,
    taiS,
    xM,
    yM,
    zM,
    vxMS,
    vyMS,
    vzMS,
    cosU,
    sinU,
    axisM,
    eCos,
    eSin,
    cosI,
  );
  const [meanECos, meanESin] = [mean(eCos), mean(eSin)];
  const elements = {
    semiMajorAxisM: mean(axisM),
    eccentricity: Math.hypot(meanECos, meanESin),
    inclinationDeg: Math.acos(Math.max(-1, Math.min(1, mean(cosI)))) / RAD_PER_DEG,
    perigeeDeg: angleDeg(meanECos, meanESin),
  };
  return { cosU, sinU, elements, hasNode };
}

/** Fills the last six columns. */
function meanOrbitAtEachState(
  hasNode: boolean,
  referenceTaiS: number,
  taiS: Float64Array,
  xM: Float64Array,
  yM: Float64Array,
  zM: Float64Array,
  vxMS: Float64Array,
  vyMS: Float64Array,
  vzMS: Float64Array,
  cosU: Float64Array,
  sinU: Float64Array,
  axisM: Float64Array,
  eCos: Float64Array,
  eSin: Float64Array,
  cosI: Float64Array,
): void {
  for (let i = 0; i < taiS.length; i++) {
    const x = xM[i];
    const y = yM[i];
    const z = zM[i];
    // The inertial velocity w = v + ω×r, and the angular momentum h = r×w.
    const wx = vxMS[i] - EARTH_ROTATION_RAD_S * y;
    const wy = vyMS[i] + EARTH_ROTATION_RAD_S * x;
    const wz = vzMS[i];
    const hx = y * wz - z * wy;
    const hy = z * wx - x * wz;
    const hz = x * wy - y * wx;
    const h = Math.sqrt(hx * hx + hy * hy + hz * hz);
    const perR = 1 / Math.sqrt(x * x + y * y + z * z);
    cosI[i] = hz / h;

    // u is the angle from a direction d in the equator to r. With t = h×r/h: cos u ∝ d·r and sin u ∝ −d·t.
    let dx = -hy;
    let dy = hx;
    if (!hasNode) {
      dx = Math.cos(EARTH_ROTATION_RAD_S * (taiS[i] - referenceTaiS));
      dy = -Math.sin(EARTH_ROTATION_RAD_S * (taiS[i] - referenceTaiS));
    }
    const along = dx * x + dy * y;
    const across = -(dx * (hy * z - hz * y) + dy * (hz * x - hx * z)) / h;
    const perNorm = 1 / Math.sqrt(along * along + across * across);
    const cos = along * perNorm;
    const sin = across * perNorm;
    cosU[i] = cos;
    sinU[i] = sin;

    // Vis-viva, and the conic's e·cos ν and e·sin ν, where ν = u − ω.
    const perA = 2 * perR - (wx * wx + wy * wy + wz * wz) / GM_M3_S2;
    const eCosNu = (h * h * perR) / GM_M3_S2 - 1;
    const eSinNu = (h * (x * wx + y * wy + z * wz) * perR) / GM_M3_S2;
    const gamma = 1.5 * J2 * EARTH_RADIUS_M * EARTH_RADIUS_M * perA * perA;
    const s2 = 1 - cosI[i] * cosI[i];
    const cos3u = cos * (4 * cos * cos - 3);
    const sin3u = sin * (3 - 4 * sin * sin);
    axisM[i] = (1 - gamma * s2 * (cos * cos - sin * sin)) / perA;
    eCos[i] = eCosNu * cos + eSinNu * sin - gamma * ((1 - 1.25 * s2) * cos + (7 / 12) * s2 * cos3u);
    eSin[i] = eCosNu * sin - eSinNu * cos - gamma * ((1 - 1.75 * s2) * sin + (7 / 12) * s2 * sin3u);
  }
}

/** The direction of (x, y), from 0 to 360°. */
export function angleDeg(x: number, y: number): number {
  const degrees = Math.atan2(y, x) / RAD_PER_DEG;
  return degrees < 0 ? degrees + 360 : degrees;
}
