import type { PassEvent, StageTimes } from "../events.ts";
import type { RunSettings } from "../options.ts";
import type { Task } from "../plan/task.ts";
import type { IndexedOrbits } from "../stages/orbit-index.ts";
import type { WriteAccess } from "../store/folder.ts";
import type { FailedEntry, PassEntry } from "../store/index-entries.ts";

/** What a thread needs to process any pass of a run. Plain data. */
export interface Setup extends IndexedOrbits {
  readonly runSettings: RunSettings;
  readonly root: string;
  readonly access: WriteAccess | undefined;
  /** The ids of release 1's results, by their `likenessOf`. */
  readonly ofRelease1: ReadonlyMap<string, readonly string[]>;
}

/** All that comes back from a pass: never its rows. */
export interface Outcome {
  readonly event: PassEvent;
  /** What the inputIndex is to know of the input. */
  readonly entry: PassEntry | FailedEntry;
  /** The receipts that may have been written. */
  readonly touched?: readonly string[];
  readonly stageMs?: StageTimes;
  /** A warning that is the same for many passes. */
  readonly runWarning?: string | undefined;
  /** The folder can take no more output, so the run must stop. */
  readonly fatal?: string;
}

/** The last good output, if any, stays. */
export function failedOutcome({ input, reason, before }: Task, message: string): Outcome {
  return {
    event: { event: "pass", input: input.path, status: "failed", reason, message },
    entry: { kind: "failed", input, message },
    touched: before ? [before.id] : [],
  };
}
