/** Says whether a result is still what this run would make. The plan asks before a pass is read, and a worker after. */
import { FORMATS } from "../../src/write/formats.ts";
import type { Reason } from "../events.ts";
import { isLaterIssue, type OrbitCandidate, type UsedOrbit } from "../stages/orbit-index.ts";
import type { OutputFolder } from "../store/folder.ts";
import { isIntact, type Result, UNFINISHED } from "../store/receipt.ts";
import type { PassSettings } from "../store/settings.ts";

/** The settings and orbits with which this run would process one pass. */
export interface Conditions {
  readonly settings: PassSettings;
  readonly candidates: readonly OrbitCandidate[];
  /** The candidate that the run would use. */
  readonly orbit: UsedOrbit | undefined;
  /** The keys of the candidates in the last run that saw this file, if any did. */
  readonly offeredBefore: readonly string[] | undefined;
}

/** Says whether the orbit of a result is no longer among the inputs. */
export function hasLostOrbit({ orbit }: Result, candidates: readonly OrbitCandidate[]): boolean {
  return orbit !== null && !candidates.some(({ key }) => key === orbit.key);
}

export function reasonToRedo(folder: OutputFolder, result: Result, conditions: Conditions): Reason | undefined {
  const { settings, candidates, orbit, offeredBefore } = conditions;
  if (!isIntact(folder, result)) return result.outputBytes === UNFINISHED ? "interrupted before" : "output missing";
  const isLost = hasLostOrbit(result, candidates);
  const options = ({ format, gravity, selection }: PassSettings): string =>
    JSON.stringify([format, gravity, selection]);
  if (result.settings.algorithm !== settings.algorithm) {
    // A new release alone never replaces a precise orbit with the track.
    return isLost && !orbit && options(result.settings) === options(settings) ? undefined : "algorithm changed";
  }
  if (JSON.stringify(result.settings) !== JSON.stringify(settings)) return "options changed";
  if (!orbit) return undefined;
  if (orbit.key === result.orbit?.key) {
    const isRenamed = String(orbit.files) !== String(result.orbit.files);
    return isRenamed && FORMATS[settings.format].namesOrbitFiles ? "orbit changed" : undefined;
  }
  // When the better of two orbits is deleted, the worse one does not take its place.
  const wasSecond =
    isLost && result.orbit && isLaterIssue(result.orbit, orbit) && (offeredBefore?.includes(orbit.key) ?? true);
  return wasSecond ? undefined : "orbit changed";
}

/** Says whether a pass must wait under `--require-orbit`: it has no current result from an orbit, and no orbit. */
export function mustWait(current: Result | undefined, { orbit }: Conditions, hasRecords: boolean): boolean {
  return hasRecords && !orbit && !current?.orbit;
}
