import { availableParallelism } from "node:os";
import { checkOptions } from "./check-options.ts";
import type { EndEvent, RunEvent } from "./events.ts";
import { finishRun, keepProgress } from "./finish-run.ts";
import type { RunOptions } from "./options.ts";
import { makePlan } from "./plan/make-plan.ts";
import { RunContext } from "./run-context.ts";
import { OutputFolder } from "./store/folder.ts";
import { lockFolder } from "./store/lock.ts";
import { openStore } from "./store/store.ts";
import { setAsideSummaryWithoutReceipts } from "./summary/lost-receipts.ts";
import { carryOut, listWork } from "./workers/carry-out.ts";
import { WorkerPool } from "./workers/pool.ts";

/**
 * Does the main job: it brings a results folder up to date with the inputs. The run advances only as its events are
 * taken, and leaving the loop stops it cleanly. A bad input is an event with the status `failed`, and the run goes on.
 *
 * @throws `UsageError` for a wrong option, `BusyError` if another run has the folder, and `OutputError` if the folder
 * cannot be written.
 * @example
 * ```js
 * import { run } from "altirel";
 *
 * for await (const event of run({ inputs: ["data-samples"], out: "results" }))
 *   if (event.event === "end") for (const { sentence } of event.findings) console.log(sentence);
 * ```
 */
export async function* run(options: RunOptions): AsyncGenerator<RunEvent, void> {
  const { runSettings, root } = checkOptions(options);
  const lock = options.dryRun ? undefined : await lockFolder(root, options.shard ?? "run", options.sync);
  const folder = lock?.folder ?? new OutputFolder(root);
  const pool = new WorkerPool(folder, options.jobs ?? availableParallelism());
  let context: RunContext | undefined;
  let ending: Pick<EndEvent, "findings" | "report"> | undefined;
  try {
    setAsideSummaryWithoutReceipts(folder);
    context = new RunContext(options, runSettings, openStore(folder));
    const plan = yield* makePlan(context, (tasks) => pool.startEarly(tasks));
    if (options.dryRun) yield* listWork(context, plan, pool);
    else {
      const deferred = yield* carryOut(context, plan, pool);
      ending = yield* finishRun(context, plan, deferred);
    }
    const { counts, notes, stopwatch } = context;
    yield { event: "end", ...counts, findings: [], ...ending, notes, stageMs: stopwatch.stageMs };
  } finally {
    await pool.close();
    if (context && !ending) keepProgress(context);
    lock?.release();
  }
}
