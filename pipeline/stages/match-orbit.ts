import type { Trajectory } from "../../src/orbit/trajectory.ts";
import {
  distanceFromTrackM,
  type Located,
  locateOnOrbit,
  locateOnTrack,
  SAME_SATELLITE_M,
} from "../../src/pass/locate.ts";
import type { Pass } from "../../src/pass/pass.ts";
import type { Rejection } from "../store/index-entries.ts";
import type { UsedOrbit } from "../store/receipt.ts";
import type { OrbitCandidate } from "./orbit-index.ts";
import type { OrbitLoader } from "./orbit-loader.ts";

/** For an orbit turned from inertial axes without Earth orientation data. A wrong time scale is still 100 km. */
const SAME_SATELLITE_APPROXIMATE_M = 2000;
/** How far a satellite flies in a second. */
const ONE_SECOND_M = 8000;

export interface OrbitMatch {
  readonly found: { readonly orbit: UsedOrbit; readonly trajectory: Trajectory } | undefined;
  readonly rejected: readonly Rejection[];
}

/** The first candidate that lies on the pass's own track. */
export async function matchOrbit(
  pass: Pass,
  candidates: readonly OrbitCandidate[],
  loader: OrbitLoader,
): Promise<OrbitMatch> {
  const rejected: Rejection[] = [];
  for (const candidate of candidates) {
    const { key, files, arcs, label } = candidate;
    const trajectory = await loader.trajectoryOf(candidate);
    const distanceM = distanceFromTrackM(pass, trajectory);
    const limitM = arcs.some((arc) => arc.file.approximate) ? SAME_SATELLITE_APPROXIMATE_M : SAME_SATELLITE_M;
    // A pass without any position can only go by the id.
    if (distanceM <= limitM || (Number.isNaN(distanceM) && label === "own")) {
      const isMislabelled = label !== "own" && arcs[0].satellite !== "unnamed";
      const note = `the orbit of satellite ${arcs[0].satellite} is used: that id is not ${pass.identity.mission}'s, but it lies on the track`;
      return { found: { orbit: { key, files, note: isMislabelled ? note : undefined }, trajectory }, rejected };
    }
    const subject = `orbit ${files.join(" + ")} (satellite ${arcs[0].satellite})`;
    // A pass whose times are rounded has a note of its own, and the orbit is not to blame.
    const isExpected =
      label === "other" || Number.isNaN(distanceM) || (pass.timesAreRounded && distanceM < ONE_SECOND_M);
    rejected.push({
      key,
      files,
      warning: isExpected ? undefined : `${subject} is not used: ${causeOf(distanceM)}`,
    });
  }
  return { found: undefined, rejected };
}

function causeOf(distanceM: number): string {
  const distance = distanceM < 1e4 ? `${distanceM.toFixed(0)} m` : `${(distanceM / 1e3).toFixed(0)} km`;
  return `it is ${distance} from the track, so the satellite or the time scale is wrong`;
}

export function locate(pass: Pass, { found }: OrbitMatch): Located {
  return found ? locateOnOrbit(pass, found.trajectory) : locateOnTrack(pass);
}
