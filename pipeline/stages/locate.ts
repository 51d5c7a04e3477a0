/** Stage 2: the satellite's state at each record, from the orbit that fits the pass or else from its own track. */
import { basename } from "node:path";
import type { Trajectory } from "../../src/orbit/trajectory.ts";
import {
  distanceFromTrackM,
  type Located,
  locateOnOrbit,
  locateOnTrack,
  SAME_SATELLITE_M,
} from "../../src/pass/locate.ts";
import type { Pass } from "../../src/pass/pass.ts";
import type { Candidate } from "../plan/orbit-index.ts";
import type { OrbitLoader } from "./orbit-loader.ts";

/** For an orbit turned from inertial axes without Earth orientation data. A wrong time scale is still 100 km. */
const SAME_SATELLITE_APPROXIMATE_M = 2000;

export interface OrbitMatch {
  readonly found:
    | { readonly key: string; readonly files: readonly string[]; readonly trajectory: Trajectory }
    | undefined;
  readonly rejectedKeys: readonly string[];
  readonly warnings: readonly string[];
}

/** The first candidate that lies on the pass's own track. */
export async function matchOrbit(
  pass: Pass,
  candidates: readonly Candidate[],
  loader: OrbitLoader,
): Promise<OrbitMatch> {
  const rejectedKeys: string[] = [];
  const warnings: string[] = [];
  for (const candidate of candidates) {
    const { key, arcs, label } = candidate;
    const trajectory = await loader.trajectoryOf(candidate);
    const distanceM = distanceFromTrackM(pass, trajectory);
    const limitM = arcs.some((arc) => arc.file.approximate) ? SAME_SATELLITE_APPROXIMATE_M : SAME_SATELLITE_M;
    const files = [...new Set(arcs.map((arc) => basename(arc.file.input.path)))];
    const subject = `orbit ${files.join(" + ")} (satellite ${arcs[0].satellite})`;
    // A pass without any position can only go by the id.
    if (distanceM <= limitM || (Number.isNaN(distanceM) && label === "own")) {
      if (label !== "own" && arcs[0].satellite !== "unnamed")
        warnings.push(`${subject} is used: its id is not ${pass.identity.mission}'s, but it lies on the track`);
      return { found: { key, files, trajectory }, rejectedKeys, warnings };
    }
    rejectedKeys.push(key);
    if (label === "other" || Number.isNaN(distanceM)) continue;
    const distance = distanceM < 1e4 ? `${distanceM.toFixed(0)} m` : `${(distanceM / 1e3).toFixed(0)} km`;
    warnings.push(
      `${subject} is not used: it is ${distance} from the track, so the satellite or the time scale is wrong`,
    );
  }
  return { found: undefined, rejectedKeys, warnings };
}

export function locate(pass: Pass, { found }: OrbitMatch): Located {
  return found ? locateOnOrbit(pass, found.trajectory) : locateOnTrack(pass);
}
