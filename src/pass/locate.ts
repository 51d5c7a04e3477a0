import { knownRows, pickRows } from "../numeric/columns.ts";
import { quantile } from "../numeric/statistics.ts";
import { trackPositions } from "../orbit/geodetic.ts";
import { distanceM, type EarthFixedPositions, type EarthFixedStates } from "../orbit/states.ts";
import { statesFromTrack } from "../orbit/track.ts";
import type { Trajectory } from "../orbit/trajectory.ts";
import { flagBit } from "./flags.ts";
import type { Pass } from "./pass.ts";

export const STATE_SOURCES = ["track", "orbit"] as const;
export type StateSource = (typeof STATE_SOURCES)[number];

/** The satellite's state at each record of a pass. */
export interface Located {
  readonly source: StateSource;
  readonly states: EarthFixedStates;
  readonly trajectory: Trajectory | undefined;
  /** The pass's flags, and those that say why a state is missing. */
  readonly flags: Uint8Array;
}

/** An orbit further than this from a pass's own track is another satellite's, or is read in the wrong time scale. */
export const SAME_SATELLITE_M = 100;

const NO_POSITION = flagBit("no_position");
const SAMPLES = 12;

/**
 * How far an orbit lies from the pass's own track, ignoring a few wild records. A record without an altitude is
 * compared at the orbit's height. NaN if no record has a latitude and a longitude.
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

/** States from a precise orbit that covers the pass. Check it with `distanceFromTrackM` first. */
export function locateOnOrbit(pass: Pass, trajectory: Trajectory): Located {
  return { source: "orbit", states: trajectory.statesAt(pass.taiS), trajectory, flags: pass.flags };
}

/** States from the pass's own latitude, longitude and altitude. */
export function locateOnTrack(pass: Pass): Located {
  const { states, outlierRows } = statesFromTrack(trackPositions(pass));
  const flags = pass.flags.slice();
  const fewNeighbours = flagBit("few_neighbours");
  for (let i = 0; i < flags.length; i++) {
    if (Number.isNaN(states.xM[i]) && !(flags[i] & NO_POSITION)) flags[i] |= fewNeighbours;
  }
  for (const row of outlierRows) flags[row] = pass.flags[row] | flagBit("track_outlier");
  return { source: "track", states, trajectory: undefined, flags };
}
