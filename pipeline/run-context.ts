import type { RunCounts } from "./events.ts";
import type { Recipe, RunOptions } from "./options.ts";
import type { Stopwatch } from "./stages/stopwatch.ts";
import type { OutputFolder } from "./store/folder.ts";
import type { Executor } from "./workers/pool.ts";

/** What the stages of one run share on the main thread. */
export interface RunContext {
  readonly options: RunOptions;
  readonly recipe: Recipe;
  readonly folder: OutputFolder;
  readonly executor: Executor;
  readonly stopwatch: Stopwatch;
  readonly counts: RunCounts;
  /** The inputs that have failed so far. */
  readonly failedInputs: Set<string>;
}
