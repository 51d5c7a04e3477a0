import { knownRows, missingColumn, pickRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { scatterOf } from "../orbit/coarse-track.ts";
import { trackPositions } from "../orbit/geodetic.ts";
import { distanceM, type EarthFixedPositions, type EarthFixedStates, unknownStates } from "../orbit/states.ts";
import { statesFromTrack } from "../orbit/track.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { counted } from "../wording.ts";
import { flagBit } from "./flags.ts";
import type { Pass } from "./pass.ts";
import { findTrackParts, type TrackPart } from "./track-parts.ts";

export const STATE_SOURCES = ["track", "orbit"] as const;
export type StateSource = (typeof STATE_SOURCES)[number];

/** The satellite's state at each record of a pass. */
export interface Located {
  /** Whether the states come from the pass's own track or from a precise orbit. */
  readonly source: StateSource;
  readonly states: EarthFixedStates;
  readonly trajectory: Trajectory | undefined;
  /** The pass's flags, and those that say why a state is missing. */
  readonly flags: Uint8Array;
  /** Warnings about these states, for the user. */
  readonly notes?: readonly string[];
}

/** An orbit further than this from a pass's own track is another satellite's, or is read in the wrong time scale. */
export const SAME_SATELLITE_M = 100;

const NO_POSITION = flagBit("no_position");
const INCONSISTENT = flagBit("inconsistent");
/** Two sound orbit solutions may differ by this much. */
const OTHER_SOLUTION_M = 3;
const SAMPLES = 12;
/** Heights that scatter by more can move 2r·v/c² by 0.01 ns. Products give them to 0.1 mm. */
const COARSE_HEIGHT_M = 0.1;
/** Positions that scatter by more begin to count as outliers. */
const COARSE_POSITION_M = 3;

/**
 * Measures how far an orbit lies from the pass's own track, ignoring a few wild records. If the track contradicts
 * itself, only the stretch nearest to the orbit counts, so that a sound orbit is not blamed for a damaged pass. The
 * result is NaN if no record has a latitude and a longitude.
 */
export function distanceFromTrackM(pass: Pass, trajectory: Trajectory): number {
  const wholeM = typicalDistanceM(pass, trajectory, knownRows(pass.latDeg, pass.lonDeg));
  if (!(wholeM > SAME_SATELLITE_M)) return wholeM;
  const { parts } = findTrackParts(pass);
  if (isSound(parts)) return wholeM;
  const withoutAltitudes = { ...pass, altM: missingColumn(pass.taiS.length) };
  const stretchesM = parts.flatMap(({ stretches, canOrbit }) =>
    stretches.map((rows) => typicalDistanceM(canOrbit ? pass : withoutAltitudes, trajectory, rows)),
  );
  return quantile([wholeM, ...stretchesM], 0);
}

function typicalDistanceM(pass: Pass, trajectory: Trajectory, rows: ArrayLike<number>): number {
  const count = Math.min(SAMPLES, rows.length);
  const samples = Array.from({ length: count }, (_, k) => rows[Math.floor(((k + 0.5) * rows.length) / count)]);
  return quantile(distancesM(pass, samples, trajectory), 0.9);
}

/** The distance from each of these records to its orbit position. One without an altitude is put at the orbit's height. */
function distancesM(pass: Pass, rows: readonly number[], trajectory: Trajectory): number[] {
  const [latDeg, lonDeg, altM] = [pass.latDeg, pass.lonDeg, pass.altM].map((column) => pickRows(column, rows));
  const orbit = trajectory.statesAt(pickRows(pass.taiS, rows));
  const at = (heightsM: Float64Array): EarthFixedPositions =>
    trackPositions({ taiS: orbit.taiS, latDeg, lonDeg, altM: heightsM, ellipsoid: pass.ellipsoid });
  const ground = at(new Float64Array(rows.length));
  const track = at(altM.map((heightM, k) => (Number.isNaN(heightM) ? distanceM(ground, k, orbit, k) : heightM)));
  return rows.map((_, k) => distanceM(track, k, orbit, k));
}

function isSound(parts: readonly TrackPart[]): boolean {
  return parts.length <= 1 && parts.every((part) => part.canOrbit);
}

function hasAltitudeStep(parts: readonly TrackPart[]): boolean {
  return parts.some((part) => part.misfit === "altitude");
}

/**
 * Takes the states from a precise orbit that covers the pass, and flags the records that do not lie on it. Check the
 * orbit with `distanceFromTrackM` first.
 */
export function locateOnOrbit(pass: Pass, trajectory: Trajectory): Located {
  const states = trajectory.statesAt(pass.taiS);
  const { parts, strays } = findTrackParts(pass);
  const located = { source: "orbit", states, trajectory, flags: pass.flags } as const;
  if (parts.length + strays.length === 0) return located;
  // A stretch agrees with itself, so its middle record speaks for it.
  const stretches = parts.flatMap((part) => part.stretches);
  const missesM = stretches.map((rows) => distancesM(pass, [rows[rows.length >> 1]], trajectory)[0]);
  const strayMissesM = distancesM(pass, strays, trajectory);
  const usualM = quantile(stretches.length > 0 ? missesM : strayMissesM, isSound(parts) ? 0.5 : 0);
  const limitM = 3 * usualM + (hasAltitudeStep(parts) ? OTHER_SOLUTION_M : SAME_SATELLITE_M);
  const wrong = new Set([
    ...parts.flatMap((part) => (part.canOrbit ? [] : part.stretches.flat())),
    ...stretches.flatMap((rows, k) => (missesM[k] > limitM ? rows : [])),
    ...strays.filter((_, k) => strayMissesM[k] > Math.max(limitM, SAME_SATELLITE_M)),
  ]);
  if (wrong.size === 0) return located;
  const flags = pass.flags.map((bits, row) => (wrong.has(row) ? bits | INCONSISTENT : bits));
  return { ...located, flags, notes: [inconsistencyNote(parts, wrong.size, "the orbit")] };
}

/** Derives the states from the pass's own latitude, longitude and altitude. `comparePass` has an example. */
export function locateOnTrack(pass: Pass): Located {
  const positions = trackPositions(pass);
  const { parts, seams } = findTrackParts(pass);
  const trusted = trustedPart(parts);
  const others = parts.filter((part) => part !== trusted);
  const wrong = others.flatMap((part) => part.stretches.flat()).filter((row) => !(pass.flags[row] & NO_POSITION));
  for (const row of wrong) positions.xM[row] = Number.NaN;
  // A track with rounded times looks smooth for many seconds at a time, but its velocity would be wrong by some per cent.
  const { states, outlierRows } = pass.timesAreRounded
    ? { states: unknownStates(pass.taiS), outlierRows: [] }
    : statesFromTrack(positions, seams);
  const flags = pass.flags.slice();
  const fewNeighbours = flagBit("few_neighbours");
  for (let i = 0; i < flags.length; i++) {
    if (Number.isNaN(states.xM[i]) && !(flags[i] & NO_POSITION)) flags[i] |= fewNeighbours;
  }
  for (const row of outlierRows) flags[row] = pass.flags[row] | flagBit("track_outlier");
  for (const row of wrong) flags[row] = pass.flags[row] | INCONSISTENT;
  const notes =
    wrong.length > 0
      ? [inconsistencyNote(parts, wrong.length, "the rest of the track")]
      : qualityNotes(pass, positions);
  return { source: "track", states, trajectory: undefined, flags, notes };
}

/**
 * Without an orbit, the largest part is taken to be the right one. But where only the altitudes disagree it is the
 * first, unless that is small: a tool that joins files unpacks them all with the first file's attributes.
 */
function trustedPart(parts: readonly TrackPart[]): TrackPart | undefined {
  const possible = parts.filter((part) => part.canOrbit);
  const [largest] = possible.toSorted((a, b) => b.records - a.records);
  return largest?.misfit === "altitude" && 10 * possible[0].records >= largest.records ? possible[0] : largest;
}

function inconsistencyNote(parts: readonly TrackPart[], records: number, reference: string): string {
  const subject = counted(records, "record");
  const cause = parts.some((part) => !part.canOrbit)
    ? `the altitudes of ${subject} do not fit the satellite's speed, as when they have wrapped around 32 bits or have a wrong add_offset`
    : hasAltitudeStep(parts)
      ? `the altitudes of ${subject} do not fit ${reference}, as when files with different add_offset or scale_factor were joined`
      : `the times or positions of ${subject} do not fit ${reference}`;
  return `${cause}. Such records are flagged inconsistent, and left out of the fit`;
}

/** Warns of a track that is too empty or too coarse to give good velocities. */
function qualityNotes({ altM, timesAreRounded }: Pass, { taiS, xM, yM, zM }: EarthFixedPositions): string[] {
  if (timesAreRounded) return [];
  const altitudes = knownRows(altM).length;
  const found = `an altitude is given for only ${altitudes} of its ${altM.length} records`;
  if (altitudes > 0 && altitudes < altM.length / 100) return [`${found}, so the pass needs an orbit file`];
  const [heightM, ...axesM] = scatterOf(taiS, [altM, xM, yM, zM]);
  const positionM = Math.hypot(...axesM);
  const isHeight = heightM > COARSE_HEIGHT_M;
  if (!(isHeight || positionM > COARSE_POSITION_M)) return [];
  const [rounded, scatterM] = isHeight ? ["heights", heightM] : ["latitudes, longitudes or times", positionM];
  const cause = `its ${rounded} are rounded or noisy, by ${scatterM.toFixed(1)} m rms`;
  const advice = `Use the file as its producer wrote it${isHeight ? ", or give a precise orbit" : ""}`;
  return [`the track is too coarse for a velocity: ${cause}, so the clock terms are noisy or empty. ${advice}`];
}
