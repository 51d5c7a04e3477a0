import type { PassEvent, RunCounts } from "./events.ts";
import type { RunOptions, RunSettings } from "./options.ts";
import { Stopwatch } from "./stages/stopwatch.ts";
import type { FailedEntry } from "./store/index-entries.ts";
import type { Store } from "./store/store.ts";

/** What the steps of one run share on the main thread. */
export class RunContext {
  /** The notes of the `end` event. */
  readonly notes: string[] = [];
  readonly stopwatch = new Stopwatch();
  readonly counts: RunCounts = {
    written: 0,
    fromOrbit: 0,
    records: 0,
    upToDate: 0,
    pending: 0,
    failed: 0,
    unselected: 0,
    passedOver: 0,
    copies: 0,
  };

  constructor(
    readonly options: RunOptions,
    readonly runSettings: RunSettings,
    readonly store: Store,
  ) {}

  /** Records an input that fails before it reaches a worker, and gives its event. */
  fail(entry: FailedEntry): PassEvent {
    this.counts.failed++;
    this.store.inputIndex.note(entry);
    return { event: "pass", input: entry.input.path, status: "failed", message: entry.message };
  }
}
