import { checkOptions } from "./check-options.ts";
import type { MissionFinding, RunEvent } from "./events.ts";
import { finishRun, keepProgress } from "./finish-run.ts";
import type { RunOptions } from "./options.ts";
import { describePlan } from "./plan/dry-run.ts";
import { makePlan } from "./plan/make-plan.ts";
import { RunContext } from "./run-context.ts";
import { OutputFolder } from "./store/folder.ts";
import { lockFolder } from "./store/lock.ts";
import { openStore } from "./store/store.ts";
import { carryOut } from "./workers/carry-out.ts";

/**
 * The main job: brings an output folder up to date with the inputs. It advances only as its events are taken, and
 * leaving the loop stops it cleanly. A bad input is a `failed` event. It throws `UsageError`, `BusyError` or
 * `OutputError` when it cannot go on at all.
 */
export async function* run(options: RunOptions): AsyncGenerator<RunEvent, void> {
  const { runSettings, root } = checkOptions(options);
  const lock = options.dryRun ? undefined : await lockFolder(root, options.shard ?? "run", options.sync);
  let context: RunContext | undefined;
  let findings: readonly MissionFinding[] | undefined;
  try {
    context = new RunContext(options, runSettings, openStore(lock?.folder ?? new OutputFolder(root)));
    const plan = yield* makePlan(context);
    if (options.dryRun) yield* describePlan(context, plan);
    else {
      const deferred = yield* carryOut(context, plan);
      findings = yield* finishRun(context, plan, deferred);
    }
    const { counts, notes, stopwatch } = context;
    yield { event: "end", ...counts, findings: findings ?? [], notes, stageMs: stopwatch.stageMs };
  } finally {
    await context?.pool.close();
    if (context && !findings) keepProgress(context);
    lock?.release();
  }
}
