/**
 * Checks that a pass's track agrees with itself. Displaced times, or altitudes that were unpacked wrongly, leave parts
 * that are each smooth but cannot belong to one flight.
 *
 * Records are first chained into stretches, in which each record lies where the ones before it predict. Stretches are
 * then linked, across gaps too, into parts. A sound pass has one part.
 */
import { EARTH_ROTATION_RAD_S, RAD_PER_DEG } from "../constants.ts";
import { knownRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { combined, cross, dot, norm, type Vector } from "../numeric/vector.ts";
import { scatterOf, speedOverCircular } from "../orbit/coarse-track.ts";
import type { GeodeticTrack } from "../orbit/geodetic.ts";

/** A longer step is a gap, which ends a stretch. */
const GAP_S = 30;
/** Fewer records than this are not a stretch, but stray records. */
const FEWEST_RECORDS = 5;
/** The most stretches or parts that a record or a stretch is compared with. */
const MOST_COMPARED = 4;
/** The longest gap after which a stretch is compared first with the part before it, and not with the largest part. */
const SHORT_GAP_S = 300;

/** The least error allowed for one record's altitude, and for its horizontal position. */
const HEIGHT_NOISE_M = 0.01;
const POSITION_NOISE_M = 8;
/** Parts whose altitudes differ by a few metres are different orbit solutions, not damage. This noise allows for that. */
const SOLUTION_NOISE_M = 0.15;
/** No rounding makes positions scatter by this much. Displaced records that lie between the others do. */
const LARGEST_SCATTER_M = 1000;
/** Bounds on the first three derivatives of an altimeter's altitude, in m/s, m/s² and m/s³. */
const HEIGHT_DERIVATIVES = [40, 0.1, 3e-4];
/** A bound on how fast an altimeter departs from steady motion along a circle. */
const ACCELERATION_M_S2 = 0.08;
const SPEEDS_M_S = [5500, 9000];
const ORBIT_RADIUS_M = 7.4e6;
/** Altitudes that are 150 km off make the speed differ by this fraction from that of a circular orbit. */
const SPEED_TOLERANCE = 0.03;

/** `position` if a record is not at the place that its time implies; `altitude` if only its altitude is wrong. */
export type Misfit = "position" | "altitude";

export interface TrackPart {
  /** The rows of each stretch, in time order. */
  readonly stretches: number[][];
  records: number;
  /** How it fails to continue the part before it. The first part has no misfit. */
  readonly misfit: Misfit | undefined;
  /** False if no satellite could fly at this speed at these altitudes. */
  canOrbit: boolean;
}

export interface TrackParts {
  readonly parts: readonly TrackPart[];
  /** The rows with a position that belong to no stretch, in time order. */
  readonly strays: readonly number[];
  /** The rows at which a stretch begins although there is no gap before it. No curve should be fitted across them. */
  readonly seams: readonly number[];
}

/** Finds the parts of a track. It lists none if the track is plainly sound, or if its times are too coarse to check it. */
export function findTrackParts(track: GeodeticTrack & { readonly timesAreRounded?: boolean }): TrackParts {
  const { taiS, altM } = track;
  const isPlainlySound =
    endOfSmoothRows(track, 3) === taiS.length && Math.abs(speedOverCircular(track, 0) - 1) < SPEED_TOLERANCE;
  if (track.timesAreRounded || isPlainlySound) return { parts: [], strays: [], seams: [] };
  // Records without an altitude are skipped. If that would skip most of them, the altitudes are left unchecked instead.
  const lacksAltitudes = altM.includes(Number.NaN) && 2 * knownRows(altM).length < altM.length;
  const predictor = new Predictor(lacksAltitudes ? { ...track, altM: new Float64Array(altM.length) } : track);
  const chains = chainRecords(predictor);
  const stretches = chains.filter((rows) => rows.length >= FEWEST_RECORDS);
  const parts = linkStretches(predictor, stretches);
  for (const part of predictor.isCoarse ? [] : parts) {
    const [rows] = part.stretches;
    const ratios = [0, rows.length >> 1, rows.length - 2].map((k) => speedOverCircular(track, rows[k], rows[k + 1]));
    part.canOrbit = !(Math.abs(quantile(ratios, 0.5) - 1) > SPEED_TOLERANCE);
  }
  const seams = stretches.filter((rows, k) => k > 0 && taiS[rows[0]] - taiS[lastOf(stretches[k - 1])] <= GAP_S);
  const strays = chains.flatMap((rows) => (rows.length < FEWEST_RECORDS ? rows : [])).sort((a, b) => a - b);
  return { parts, strays, seams: seams.map((rows) => rows[0]) };
}

const lastOf = <Item>(items: readonly Item[]): Item => items[items.length - 1];

/** Adds each record to a chain that predicts it. Several chains can grow at once, since displaced records lie between others. */
function chainRecords(predictor: Predictor): number[][] {
  const { taiS, latDeg, lonDeg, altM } = predictor.track;
  const chains: number[][] = [];
  let open: number[][] = [[]];
  for (let row = 0; row < taiS.length; row++) {
    if (Number.isNaN(latDeg[row] + lonDeg[row] + altM[row])) continue;
    const near = open.filter((chain) => taiS[row] - taiS[lastOf(chain)] <= GAP_S);
    const fits = (chain: number[]): boolean => !predictor.misfit(chain, chain.length - 1, row);
    // A chain of one or two records accepts almost any record, so the longer chains are tried first.
    const found = near.find((chain) => chain.length >= 3 && fits(chain)) ?? near.find(fits) ?? [];
    if (found.length === 0) chains.push(found);
    found.push(row);
    open = [found, ...near.filter((chain) => chain !== found)].slice(0, MOST_COMPARED);
    const end = found[found.length - 3] === row - 2 ? endOfSmoothRows(predictor.track, row + 1) : row;
    while (row + 1 < end) found.push(++row);
  }
  return chains;
}

function linkStretches(predictor: Predictor, stretches: readonly number[][]): TrackPart[] {
  const { taiS } = predictor.track;
  const parts: TrackPart[] = [];
  for (const rows of stretches) {
    // The two records on each side of a break are not compared, because one of them may have caused it.
    const misfitWith = ({ stretches }: TrackPart): Misfit | undefined => {
      const before = lastOf(stretches);
      return predictor.misfit(before, Math.max(before.findLastIndex((row) => row < rows[2]) - 2, 0), rows[2], true);
    };
    const isJustBefore = ({ stretches }: TrackPart): boolean =>
      taiS[rows[0]] - taiS[lastOf(lastOf(stretches))] < SHORT_GAP_S;
    const largest = parts.toSorted((a, b) => b.records - a.records).slice(0, MOST_COMPARED);
    const compared = [...parts.slice(-MOST_COMPARED).filter(isJustBefore).reverse(), ...largest];
    const part = compared.find((one) => !misfitWith(one));
    if (part) part.stretches.push(rows);
    else parts.push({ stretches: [rows], records: 0, misfit: compared[0] && misfitWith(compared[0]), canOrbit: true });
    (part ?? lastOf(parts)).records += rows.length;
  }
  return parts;
}

/** Predicts a record from earlier ones, and allows for the noise of this track and for all that an orbit can do. */
class Predictor {
  readonly isCoarse: boolean;
  readonly #heightNoiseM: number;
  readonly #positionNoiseM: number;

  constructor(readonly track: GeodeticTrack) {
    const [heightM, ...anglesDeg] = scatterOf(track.taiS, [track.altM, track.latDeg, track.lonDeg]);
    const positionM = Math.hypot(...anglesDeg) * RAD_PER_DEG * ORBIT_RADIUS_M;
    const [roundingM, positionRoundingM] = positionM < LARGEST_SCATTER_M ? [heightM || 0, positionM] : [0, 0];
    this.#heightNoiseM = Math.max(HEIGHT_NOISE_M, 5 * roundingM);
    this.#positionNoiseM = Math.max(POSITION_NOISE_M, 5 * positionRoundingM);
    this.isCoarse = positionRoundingM > POSITION_NOISE_M;
  }

  /** Says how a record fails to continue `rows` up to index `last`, or returns undefined if it does continue them. */
  misfit(rows: readonly number[], last: number, row: number, allowOtherSolution = false): Misfit | undefined {
    const { taiS } = this.track;
    // Up to three earlier records, the latest first. Spreading them out keeps their noise from being magnified.
    const earlier = [rows[last]];
    const apartS = Math.min((taiS[row] - taiS[rows[last]]) / 3, SHORT_GAP_S);
    for (let k = last - 1; k >= 0 && earlier.length < 3; k--) {
      const stepS = taiS[lastOf(earlier)] - taiS[rows[k]];
      if (stepS > apartS || (k === 0 && stepS > 0)) earlier.push(rows[k]);
    }
    if (this.#missesPosition(earlier, row)) return "position";
    const noiseM = Math.max(this.#heightNoiseM, allowOtherSolution ? SOLUTION_NOISE_M : 0);
    return this.#missesAltitude(earlier, row, noiseM) ? "altitude" : undefined;
  }

  /** Extrapolates a polynomial. Its error is bounded by the noise times its weights, plus Lagrange's remainder. */
  #missesAltitude(earlier: readonly number[], row: number, noiseM: number): boolean {
    const { taiS, altM } = this.track;
    let missM = altM[row];
    let allowedM = noiseM;
    let remainderM = HEIGHT_DERIVATIVES[earlier.length - 1];
    for (const [k, i] of earlier.entries()) {
      const weight = earlier.reduce((w, j) => (j === i ? w : (w * (taiS[row] - taiS[j])) / (taiS[i] - taiS[j])), 1);
      missM -= weight * altM[i];
      allowedM += Math.abs(weight) * noiseM;
      remainderM *= (taiS[row] - taiS[i]) / (k + 1);
    }
    return Math.abs(missM) > allowedM + remainderM;
  }

  /** Extrapolates steady motion along a circle, in axes that do not turn with the Earth. */
  #missesPosition([last, before]: readonly number[], row: number): boolean {
    const { taiS } = this.track;
    const sinceS = taiS[row] - taiS[last];
    const [latest, found] = [this.#direction(last, row), this.#direction(row, row)];
    const distanceM = (direction: Vector): number => norm(combined(1, found, -1, direction)) * ORBIT_RADIUS_M;
    if (before === undefined) {
      const [leastM, mostM] = SPEEDS_M_S.map((speedMS) => speedMS * sinceS);
      const slackM = 2 * this.#positionNoiseM;
      return sinceS <= GAP_S && (distanceM(latest) < leastM - slackM || distanceM(latest) > mostM + slackM);
    }
    const stepS = taiS[last] - taiS[before];
    const older = this.#direction(before, row);
    const stepRad = Math.atan2(norm(cross(older, latest)), dot(older, latest));
    const [sinStep, aheadRad] = [Math.sin(stepRad), (stepRad * sinceS) / stepS];
    const predicted = combined(Math.sin(stepRad + aheadRad) / sinStep, latest, -Math.sin(aheadRad) / sinStep, older);
    const allowedM =
      2 * this.#positionNoiseM * (1 + sinceS / stepS) + (ACCELERATION_M_S2 / 2) * sinceS * (sinceS + stepS);
    return !(distanceM(predicted) <= allowedM);
  }

  /** The direction from the Earth's centre to a record, in the axes that the Earth has at the time of row `axesRow`. */
  #direction(row: number, axesRow: number): Vector {
    const { taiS, latDeg, lonDeg, ellipsoid } = this.track;
    const geodeticRad = latDeg[row] * RAD_PER_DEG;
    const latRad =
      geodeticRad - ((ellipsoid.flattening * ellipsoid.axisM) / ORBIT_RADIUS_M) * Math.sin(2 * geodeticRad);
    const lonRad = lonDeg[row] * RAD_PER_DEG + EARTH_ROTATION_RAD_S * (taiS[row] - taiS[axesRow]);
    return { x: Math.cos(latRad) * Math.cos(lonRad), y: Math.cos(latRad) * Math.sin(lonRad), z: Math.sin(latRad) };
  }
}

/**
 * The fast test, which nearly all sound records pass. Starting at `row`, it finds the first row that follows a gap, or
 * that is not near the parabola through the three rows before it.
 */
function endOfSmoothRows({ taiS, latDeg, lonDeg, altM }: GeodeticTrack, row: number): number {
  const allowedDeg = (3 * POSITION_NOISE_M) / (RAD_PER_DEG * ORBIT_RADIUS_M);
  let i = row;
  for (; i < taiS.length; i++) {
    const t1 = taiS[i] - taiS[i - 1];
    const t2 = taiS[i] - taiS[i - 2];
    const t3 = taiS[i] - taiS[i - 3];
    const w2 = (t1 * t3) / ((t2 - t3) * (t2 - t1));
    const w3 = (t1 * t2) / ((t3 - t2) * (t3 - t1));
    const crossesMeridian = Math.abs(lonDeg[i] - lonDeg[i - 3]) > 350;
    const missDeg = parabolaMiss(latDeg, i, w2, w3) + (crossesMeridian ? 0 : parabolaMiss(lonDeg, i, w2, w3));
    if (!(t1 <= GAP_S && missDeg < allowedDeg && parabolaMiss(altM, i, w2, w3) < 3 * HEIGHT_NOISE_M)) break;
  }
  return i;
}

/** How far x[i] is from the parabola through the three values before it. `w2` and `w3` weigh x[i − 2] and x[i − 3]. */
function parabolaMiss(x: Float64Array, i: number, w2: number, w3: number): number {
  return Math.abs(x[i] - x[i - 1] - w2 * (x[i - 2] - x[i - 1]) - w3 * (x[i - 3] - x[i - 1]));
}
