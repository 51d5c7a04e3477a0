import { knownRows, pickRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { scatterOf } from "../orbit/coarse-track.ts";
import { trackPositions } from "../orbit/geodetic.ts";
import { distanceM, type EarthFixedPositions, type EarthFixedStates, unknownStates } from "../orbit/states.ts";
import { statesFromTrack } from "../orbit/track.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { flagBit } from "./flags.ts";
import type { Pass } from "./pass.ts";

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
const SAMPLES = 12;
/** Heights that scatter by more can move 2r·v/c² by 0.01 ns. Products give them to 0.1 mm. */
const COARSE_HEIGHT_M = 0.1;
/** Positions that scatter by more begin to count as outliers. */
const COARSE_POSITION_M = 3;

/**
 * Measures how far an orbit lies from the pass's own track, ignoring a few wild records. A record without an altitude is
 * compared at the orbit's height. The result is NaN if no record has a latitude and a longitude.
 */
export function distanceFromTrackM(pass: Pass, trajectory: Trajectory): number {
  const known = knownRows(pass.latDeg, pass.lonDeg);
  const count = Math.min(SAMPLES, known.length);
  const rows = Array.from({ length: count }, (_, k) => known[Math.floor(((k + 0.5) * known.length) / count)]);
  const [taiS, latDeg, lonDeg, altM] = [pass.taiS, pass.latDeg, pass.lonDeg, pass.altM].map((column) =>
    pickRows(column, rows),
  );
  const at = (heightsM: Float64Array): EarthFixedPositions =>
    trackPositions({ taiS, latDeg, lonDeg, altM: heightsM, ellipsoid: pass.ellipsoid });
  const orbit = trajectory.statesAt(taiS);
  const ground = at(new Float64Array(count));
  const track = at(altM.map((heightM, k) => (Number.isNaN(heightM) ? distanceM(ground, k, orbit, k) : heightM)));
  return quantile(
    rows.map((_, k) => distanceM(track, k, orbit, k)),
    0.9,
  );
}

/** Takes the states from a precise orbit that covers the pass. Check the orbit with `distanceFromTrackM` first. */
export function locateOnOrbit(pass: Pass, trajectory: Trajectory): Located {
  return { source: "orbit", states: trajectory.statesAt(pass.taiS), trajectory, flags: pass.flags };
}

/**
 * Derives the states from the pass's own latitude, longitude and altitude.
 *
 * @example
 * ```js
 * import { locateOnTrack, readPassFile } from "altirel";
 *
 * const pass = await readPassFile("data-samples/jason-2/JA2_SIMULATED_999_001_20150314_012325.nc");
 * console.log(locateOnTrack(pass).states.vxMS[0]);
 * ```
 */
export function locateOnTrack(pass: Pass): Located {
  const positions = trackPositions(pass);
  // A track with rounded times looks smooth for many seconds at a time, but its velocity would be wrong by some per cent.
  const { states, outlierRows } = pass.timesAreRounded
    ? { states: unknownStates(pass.taiS), outlierRows: [] }
    : statesFromTrack(positions);
  const flags = pass.flags.slice();
  const fewNeighbours = flagBit("few_neighbours");
  for (let i = 0; i < flags.length; i++) {
    if (Number.isNaN(states.xM[i]) && !(flags[i] & NO_POSITION)) flags[i] |= fewNeighbours;
  }
  for (const row of outlierRows) flags[row] = pass.flags[row] | flagBit("track_outlier");
  const notes = pass.timesAreRounded ? [] : coarsenessNotes(pass.altM, positions);
  return { source: "track", states, trajectory: undefined, flags, notes };
}

function coarsenessNotes(altM: Float64Array, { taiS, xM, yM, zM }: EarthFixedPositions): string[] {
  const [heightM, ...axesM] = scatterOf(taiS, [altM, xM, yM, zM]);
  const positionM = Math.hypot(...axesM);
  const note = (rounded: string, scatterM: number): string[] => [
    `the track is too coarse for a velocity: its ${rounded} are rounded or noisy, by ${scatterM.toFixed(1)} m rms, so the clock terms are noisy or empty. Use the file as its producer wrote it`,
  ];
  if (heightM > COARSE_HEIGHT_M) return note("heights", heightM).map((text) => `${text}, or give a precise orbit`);
  return positionM > COARSE_POSITION_M ? note("latitudes, longitudes or times", positionM) : [];
}
