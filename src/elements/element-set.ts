/** A dated set of orbital elements, whatever file it came from, and the eccentricity term that it predicts. */
import { C2_M2_S2, DAY_S, EARTH_RADIUS_M, GM_M3_S2, J2, RAD_PER_DEG } from "../constants.ts";
import { angleAboutRad, combined, cross, dot, norm, type Vector } from "../numeric/vector.ts";
import { angleDeg, type MeanElements } from "../orbit/elements.ts";
import { eccentricAnomalyRad } from "../orbit/kepler.ts";
import { meanMotionRadS } from "../orbit/states.ts";
import { eccentricityAmplitudeNs } from "../relativity/periodic.ts";

/**
 * The kind of a set of elements. `broadcast` is a Keplerian ephemeris of a navigation message. `state` is the
 * osculating ellipse of a broadcast position and velocity, which GLONASS sends in place of elements.
 */
export type ElementKind = "almanac" | "broadcast" | "state" | "tle";

/** How long before and after its epoch a set of each kind is used, in seconds. */
export const VALIDITY_S: Readonly<Record<ElementKind, number>> = {
  almanac: 7 * DAY_S,
  broadcast: 2 * 3600,
  state: 1800,
  tle: 7 * DAY_S,
};

/** A position and an inertial velocity, both along the Earth-fixed axes of their instant. */
export interface PropagatedState {
  readonly positionM: Vector;
  readonly inertialVelocityMS: Vector;
}

/** One satellite's orbital elements at one epoch. It can be given to `predict` as it is. */
export interface ElementSet extends MeanElements {
  /** The satellite's id: G01, E14, R02 and so on, or the catalogue number of a TLE. */
  readonly satellite: string;
  /** The name line of a TLE, if it has one. */
  readonly name?: string | undefined;
  readonly kind: ElementKind;
  readonly epochTaiS: number;
  readonly perigeeDeg: number;
  /** The mean anomaly at the epoch. */
  readonly meanAnomalyRad: number;
  readonly meanMotionRadS: number;
  /** Whether the satellite is marked as fit for navigation, and the file's own code for that. A TLE has neither. */
  readonly health?: { readonly isHealthy: boolean; readonly code: number };
  /** The eccentricity as a TLE writes it. `eccentricity` is the orbit's mean one, which includes the J3 term. */
  readonly writtenEccentricity?: number;
  /** SGP4's state at a time, for a TLE. The result is undefined if SGP4 fails, as it does after a satellite's decay. */
  readonly stateAt?: (taiS: number) => PropagatedState | undefined;
  /** The file that the set was read from, and the line at which it starts. */
  readonly file: string;
  readonly line: number;
}

/** The part of a set that gives the ellipse and the satellite's place on it. */
type Ellipse = Pick<ElementSet, keyof MeanElements | "meanAnomalyRad" | "meanMotionRadS">;

/**
 * The eccentricity term that one set predicts at a time, in ns. It is a correction, with the sign of 2r·v/c².
 * For a TLE it is 2r·v/c² of SGP4's state. For other sets it is 2√(GM·a)·e·sin E/c², which is the negative of the
 * interface documents' F·e·√A·sin E (IS-GPS-200, section 20.3.3.3.3.1). It does not check that the set is valid then.
 */
export function elementTermNs(set: ElementSet, taiS: number): number {
  if (set.stateAt) {
    const state = set.stateAt(taiS);
    return state ? (2e9 * dot(state.positionM, state.inertialVelocityMS)) / C2_M2_S2 : Number.NaN;
  }
  const meanAnomalyRad = (set.meanAnomalyRad + set.meanMotionRadS * (taiS - set.epochTaiS)) % (2 * Math.PI);
  return eccentricityAmplitudeNs(set) * Math.sin(eccentricAnomalyRad(meanAnomalyRad, set.eccentricity));
}

/** Gives the mean anomaly at a true anomaly ν, from tan(E/2) = √((1 − e)/(1 + e))·tan(ν/2) and M = E − e·sin E. */
export function meanAnomalyOf(trueAnomalyRad: number, e: number): number {
  const anomalyRad = Math.atan2(Math.sqrt(1 - e * e) * Math.sin(trueAnomalyRad), e + Math.cos(trueAnomalyRad));
  return anomalyRad - e * Math.sin(anomalyRad);
}

/** The osculating ellipse of a state, from the vis-viva equation and the eccentricity vector (w×h)/GM − r/|r|. */
export function osculatingEllipse({ positionM: r, inertialVelocityMS: w }: PropagatedState): Ellipse {
  const h = cross(r, w);
  const toPerigee = combined(1 / GM_M3_S2, cross(w, h), -1 / norm(r), r);
  const toNode = { x: -h.y, y: h.x, z: 0 };
  const semiMajorAxisM = 1 / (2 / norm(r) - dot(w, w) / GM_M3_S2);
  return {
    semiMajorAxisM,
    eccentricity: norm(toPerigee),
    inclinationDeg: Math.acos(h.z / norm(h)) / RAD_PER_DEG,
    perigeeDeg: angleAboutRad(h, toNode, toPerigee) / RAD_PER_DEG,
    meanAnomalyRad: meanAnomalyOf(angleAboutRad(h, toPerigee, r), norm(toPerigee)),
    meanMotionRadS: meanMotionRadS(semiMajorAxisM),
  };
}

/** The third zonal harmonic of WGS 72, the model that SGP4 uses. */
const J3 = -2.53881e-6;

/**
 * The mean ellipse of a TLE. A TLE leaves out the part of the eccentricity that the Earth's pear shape forces, and SGP4
 * adds it back: −(J3/2J2)·(R/p)·sin i is added to e·sin ω, with p = a·(1 − e²). In low orbit that is about 0.001,
 * which is as large as the eccentricity itself. The mean argument of latitude, ω + M, stays the same.
 */
export function withJ3Term(written: Ellipse): Ellipse {
  const { semiMajorAxisM, eccentricity: e, inclinationDeg } = written;
  const forced =
    (-J3 * EARTH_RADIUS_M * Math.sin(inclinationDeg * RAD_PER_DEG)) / (2 * J2 * semiMajorAxisM * (1 - e * e));
  const eCos = e * Math.cos(written.perigeeDeg * RAD_PER_DEG);
  const eSin = e * Math.sin(written.perigeeDeg * RAD_PER_DEG) + forced;
  const perigeeDeg = angleDeg(eCos, eSin);
  return {
    ...written,
    eccentricity: Math.hypot(eCos, eSin),
    perigeeDeg,
    meanAnomalyRad: written.meanAnomalyRad + (written.perigeeDeg - perigeeDeg) * RAD_PER_DEG,
  };
}
