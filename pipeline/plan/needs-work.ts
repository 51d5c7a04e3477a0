/** Says whether a result is still what this run would make. The plan asks before a pass is read, and a worker after. */
import { FORMATS } from "../../src/write/formats.ts";
import type { Reason } from "../events.ts";
import { isGone } from "../inputs/file-stamp.ts";
import { gradeRank, ORBIT_ORDER, whyBetter } from "../preference.ts";
import type { OrbitCandidate, UsedOrbit } from "../stages/orbit-index.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { isIntact, isOutdated, type Result, UNFINISHED } from "../store/receipt.ts";
import { type PassSettings, readingOf } from "../store/settings.ts";

/** The settings and orbits with which this run would process one pass. */
export interface Conditions {
  readonly entry: Pick<PassEntry, "input" | "details">;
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
  const { entry, candidates, orbit, offeredBefore } = conditions;
  if (!isIntact(folder, result)) return result.outputBytes === UNFINISHED ? "interrupted before" : "output missing";
  // A run that asks for no files is content with a result that has one, and so does not remove it.
  const { format, rate } = conditions.settings.format === "none" ? result.settings : conditions.settings;
  const settings = { ...conditions.settings, format, rate };
  const isLost = hasLostOrbit(result, candidates);
  const options = ({ format, rate, gravity, selection }: PassSettings): string =>
    JSON.stringify([format, rate, gravity, selection]);
  const hasSameOptions = options(result.settings) === options(settings);
  if (isOutdated(result)) {
    // A new release alone never replaces a precise orbit with the track.
    return isLost && !orbit && hasSameOptions ? undefined : "algorithm changed";
  }
  if (!hasSameOptions || readingOf(result.settings) !== readingOf(settings)) return "options changed";
  if (result.details !== entry.details && rate === conditions.settings.rate) {
    // Of copies that differ only in such details, the first by path gives the result.
    if (result.input.path >= entry.input.path || isGone(result.input)) return "input changed";
  }
  if (!orbit) return undefined;
  if (orbit.key === result.orbit?.key) {
    const isRenamed = String(orbit.files) !== String(result.orbit.files);
    return isRenamed && FORMATS[format].namesOrbitFiles ? "orbit changed" : undefined;
  }
  // When the better of two orbits is deleted, the worse one does not take its place. Nor does a new one of a lower grade.
  if (!isLost || !result.orbit || !whyBetter(ORBIT_ORDER, result.orbit, orbit)) return "orbit changed";
  const isNew = offeredBefore !== undefined && !offeredBefore.includes(orbit.key);
  return isNew && gradeRank(orbit) >= gradeRank(result.orbit) ? "orbit changed" : undefined;
}

/** Says whether a pass must wait under `--require-orbit`: it has no current result from an orbit, and no orbit. */
export function mustWait(current: Result | undefined, { orbit }: Conditions, hasRecords: boolean): boolean {
  return hasRecords && !orbit && !current?.orbit;
}
