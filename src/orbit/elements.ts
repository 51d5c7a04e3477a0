import { EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { angleAboutRad, cross, dot, norm, type Vector } from "../numeric/vector.ts";
import { type EarthFixedStates, inertialVelocityMS, positionM } from "./states.ts";

/** Elements of the mean orbit, free of J2's short-period terms. They are never osculating elements. */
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
  /** Whether the orbit has a node. An equatorial one has none, so its u and perigee count from a fixed direction instead. */
  readonly hasNode: boolean;
}

/** The inclination below which an orbit counts as equatorial. Its node then wanders, and its J2 term is under 0.1 ps. */
const EQUATORIAL_DEG = 0.5;

/** The argument of latitude u, as its cosine and sine. */
interface Phase {
  readonly cosU: number;
  readonly sinU: number;
}

/** Elements in a form that stays defined on a circular orbit, so that they can be averaged. */
interface RegularElements {
  readonly axisM: number;
  /** e·cos ω and e·sin ω */
  readonly eCos: number;
  readonly eSin: number;
  readonly cosI: number;
}

/**
 * Finds the mean elements of an orbit, and the argument of latitude at each state. The elements of all states are
 * averaged, but each state alone gives the mean orbit, so 30 seconds of states are enough.
 *
 * @param referenceTaiS An equatorial orbit's angles count from where the Greenwich meridian stood at this time.
 */
export function orbitGeometry(states: EarthFixedStates, referenceTaiS = states.taiS[0]): OrbitGeometry {
  const fromNode = phasesFromNode(states);
  const elements = meanElements(states, fromNode);
  const { inclinationDeg } = elements;
  // Exactly in the equator there is no node at all, and so no elements from it.
  const equatorial = Number.isNaN(inclinationDeg)
    ? states.vzMS.includes(0)
    : inclinationDeg < EQUATORIAL_DEG || inclinationDeg > 180 - EQUATORIAL_DEG;
  if (!equatorial) return { ...fromNode, elements, hasNode: true };
  const fromMeridian = phasesFromMeridian(states, referenceTaiS);
  return { ...fromMeridian, elements: meanElements(states, fromMeridian), hasNode: false };
}

type Phases = Pick<OrbitGeometry, "cosU" | "sinU">;

/**
 * Gives the argument of latitude u of each state, measured from the ascending node. The angular momentum is h = r×w, and
 * the node lies along ẑ×h. So r·cos u·sin i = (h×r)_z/|h|, and r·sin u·sin i = z.
 */
function phasesFromNode(states: EarthFixedStates): Phases {
  const cosU = new Float64Array(states.taiS.length);
  const sinU = new Float64Array(states.taiS.length);
  const phases = { cosU, sinU };
  for (let i = 0; i < cosU.length; i++) {
    const r = positionM(states, i);
    const h = cross(r, inertialVelocityMS(states, i));
    const along = h.x * r.y - h.y * r.x;
    const across = r.z * norm(h);
    const length = Math.sqrt(along * along + across * across);
    cosU[i] = along / length;
    sinU[i] = across / length;
  }
  return phases;
}

/** Measures u from d, the direction of the Greenwich meridian at the reference time, in the direction of flight. */
function phasesFromMeridian(states: EarthFixedStates, referenceTaiS: number): Phases {
  const anglesRad = states.taiS.map((taiS, i) => {
    const turnedRad = EARTH_ROTATION_RAD_S * (taiS - referenceTaiS);
    const d = { x: Math.cos(turnedRad), y: -Math.sin(turnedRad), z: 0 };
    const r = positionM(states, i);
    const h = cross(r, inertialVelocityMS(states, i));
    return angleAboutRad(h, d, r);
  });
  return { cosU: anglesRad.map(Math.cos), sinU: anglesRad.map(Math.sin) };
}

function meanElements(states: EarthFixedStates, phases: Phases): OrbitGeometry["elements"] {
  const { count, axisM, eCos, eSin, cosI } = sumOfElements(states, phases);
  return {
    semiMajorAxisM: axisM / count,
    eccentricity: Math.hypot(eCos, eSin) / count,
    inclinationDeg: Math.acos(Math.max(-1, Math.min(1, cosI / count))) / RAD_PER_DEG,
    perigeeDeg: angleDeg(eCos / count, eSin / count),
  };
}

function sumOfElements(states: EarthFixedStates, { cosU, sinU }: Phases): RegularElements & { count: number } {
  const sum = { count: 0, axisM: 0, eCos: 0, eSin: 0, cosI: 0 };
  for (let i = 0; i < cosU.length; i++) {
    if (Number.isNaN(cosU[i])) continue;
    const u = { cosU: cosU[i], sinU: sinU[i] };
    const mean = withoutShortPeriods(osculatingElements(positionM(states, i), inertialVelocityMS(states, i), u), u);
    sum.count++;
    sum.axisM += mean.axisM;
    sum.eCos += mean.eCos;
    sum.eSin += mean.eSin;
    sum.cosI += mean.cosI;
  }
  return sum;
}

/** Vis-viva, and the conic's e·cos ν = h²/(GM·r) − 1 and e·sin ν = h·ṙ/GM, turned by u to ω = u − ν. */
function osculatingElements(r: Vector, w: Vector, { cosU, sinU }: Phase): RegularElements {
  const r2 = dot(r, r);
  const w2 = dot(w, w);
  const rw = dot(r, w);
  const h = Math.sqrt(r2 * w2 - rw * rw);
  const radiusM = Math.sqrt(r2);
  const scale = h / (GM_M3_S2 * radiusM);
  const eCosNu = scale * h - 1;
  const eSinNu = scale * rw;
  return {
    axisM: radiusM / (2 - (radiusM * w2) / GM_M3_S2),
    eCos: eCosNu * cosU + eSinNu * sinU,
    eSin: eCosNu * sinU - eSinNu * cosU,
    cosI: (r.x * w.y - r.y * w.x) / h,
  };
}

/**
 * Removes J2's first-order short-period terms (Kozai 1959, for e → 0). With γ = (3/2)·J2·(R/a)² and s = sin i:
 *   δa         = γ·a·s²·cos 2u
 *   δ(e cos ω) = γ·[(1 − 5s²/4)·cos u + (7/12)·s²·cos 3u]
 *   δ(e sin ω) = γ·[(1 − 7s²/4)·sin u + (7/12)·s²·sin 3u]
 */
function withoutShortPeriods({ axisM, eCos, eSin, cosI }: RegularElements, { cosU, sinU }: Phase): RegularElements {
  const gamma = (1.5 * J2 * EARTH_RADIUS_M * EARTH_RADIUS_M) / (axisM * axisM);
  const s2 = 1 - cosI * cosI;
  const cos2U = cosU * cosU - sinU * sinU;
  const cos3U = cosU * (4 * cosU * cosU - 3);
  const sin3U = sinU * (3 - 4 * sinU * sinU);
  return {
    axisM: axisM * (1 - gamma * s2 * cos2U),
    eCos: eCos - gamma * ((1 - 1.25 * s2) * cosU + (7 / 12) * s2 * cos3U),
    eSin: eSin - gamma * ((1 - 1.75 * s2) * sinU + (7 / 12) * s2 * sin3U),
    cosI,
  };
}

/** The direction of (x, y), from 0 to 360°. */
export function angleDeg(x: number, y: number): number {
  const degrees = Math.atan2(y, x) / RAD_PER_DEG;
  return degrees < 0 ? degrees + 360 : degrees;
}
