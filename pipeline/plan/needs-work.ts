/** Whether a result is still what the run would make. The plan asks without opening the pass, and a worker after. */
import type { Reason } from "../events.ts";
import { isLaterIssue, type OrbitCandidate } from "../stages/orbit-index.ts";
import type { OutputFolder } from "../store/folder.ts";
import { type Result, UNFINISHED, type UsedOrbit } from "../store/receipt.ts";
import type { PassSettings } from "../store/settings.ts";
import { isIntact } from "../store/store.ts";

/** What a run has for one pass. */
export interface Prospect {
  readonly settings: PassSettings;
  readonly candidates: readonly OrbitCandidate[];
  /** The one that it would use. */
  readonly orbit: UsedOrbit | undefined;
  /** The keys of the candidates at the last run, if that saw this file. */
  readonly offeredBefore: readonly string[] | undefined;
}

/** Whether the orbit behind a result is among the inputs no more. */
export function hasLostOrbit({ orbit }: Result, candidates: readonly OrbitCandidate[]): boolean {
  return orbit !== null && !candidates.some(({ key }) => key === orbit.key);
}

export function reasonToRedo(folder: OutputFolder, result: Result, prospect: Prospect): Reason | undefined {
  const { settings, candidates, orbit, offeredBefore } = prospect;
  if (!isIntact(folder, result)) return result.outputBytes === UNFINISHED ? "interrupted before" : "output missing";
  const isLost = hasLostOrbit(result, candidates);
  const options = ({ format, gravity, selection }: PassSettings): string =>
    JSON.stringify([format, gravity, selection]);
  if (result.settings.algorithm !== settings.algorithm) {
    // An upgrade alone never trades a precise orbit for the track.
    return isLost && !orbit && options(result.settings) === options(settings) ? undefined : "algorithm changed";
  }
  if (JSON.stringify(result.settings) !== JSON.stringify(settings)) return "options changed";
  if (!orbit) return undefined;
  // A NetCDF output names its orbit files.
  if (orbit.key === result.orbit?.key)
    return settings.format === "netcdf" && String(orbit.files) !== String(result.orbit.files)
      ? "orbit changed"
      : undefined;
  // When the better of two orbits is purged, the one that it was preferred to does not take its place.
  const wasPassedOver =
    isLost && result.orbit && isLaterIssue(result.orbit, orbit) && (offeredBefore?.includes(orbit.key) ?? true);
  return wasPassedOver ? undefined : "orbit changed";
}

/** Under `--require-orbit`: whether a pass can neither keep a result from an orbit, nor get one. */
export function mustWait(current: Result | undefined, { orbit }: Prospect, hasRecords: boolean): boolean {
  return hasRecords && !orbit && !current?.orbit;
}
