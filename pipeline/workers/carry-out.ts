/** Hands the tasks of a plan to the workers, and enters what comes back in the input index. */
import { addIfNew } from "../../src/collections.ts";
import { OutputError } from "../../src/errors.ts";
import { counted, listed } from "../../src/wording.ts";
import type { PassEvent, RunEvent } from "../events.ts";
import type { Plan } from "../plan/make-plan.ts";
import type { RunContext } from "../run-context.ts";
import { plainOutput } from "../store/naming.ts";
import type { WorkerPool } from "./pool.ts";
import type { Setup } from "./task-runner.ts";

/** The event of a pass whose output does not have its final name yet, with the id of its result. */
export type DeferredEvent = readonly [id: string, event: PassEvent];

function setupOf({ runSettings, store: { folder, upgrade } }: RunContext, { outlines, orbitsRead }: Plan): Setup {
  return { runSettings, root: folder.root, access: folder.access, outlines, orbitsRead, oldIds: upgrade.oldIds };
}

export async function* carryOut(
  context: RunContext,
  plan: Plan,
  pool: WorkerPool,
): AsyncGenerator<RunEvent, DeferredEvent[]> {
  const { options, store, stopwatch, counts } = context;
  const { tasks, outlines } = plan;
  context.notes.push(...(await pool.start(tasks.length, outlines)));
  yield { event: "start", todo: tasks.length, orbitFiles: outlines.length, workers: pool.workers };
  const warned = new Set<string>();
  const displacements: string[] = [];
  const deferred: DeferredEvent[] = [];
  const outcomes = pool.outcomes(tasks, setupOf(context, plan));
  for await (const { event, entry, touched, stageMs, runWarnings = [], displacement, isFatal } of outcomes) {
    if (isFatal) throw new OutputError(event.message);
    store.inputIndex.note(entry);
    for (const id of touched) store.receipts.forget(id);
    // The summaries will need the receipt, and until then this thread has nothing else to do.
    if (entry.kind === "pass" && !options.shard) store.receipts.get(entry.id, entry);
    if (stageMs) stopwatch.add(stageMs);
    for (const message of runWarnings) if (addIfNew(warned, message)) yield { event: "warning", message };
    if (displacement) displacements.push(displacement);

    const { status, output, records = 0, stateSource } = event;
    counts[status === "ok" ? "written" : status === "unchanged" ? "upToDate" : status]++;
    counts.records += records;
    if (stateSource === "orbit") counts.fromOrbit++;
    const isProvisional = output !== undefined && output !== plainOutput(output, event.input);
    if (isProvisional && entry.kind === "pass" && !options.shard) deferred.push([entry.id, event]);
    else yield event;
    options.signal?.throwIfAborted();
  }
  if (displacements.length > 0)
    context.notes.push(
      `a better orbit has come for ${counted(displacements.length, "pass", "passes")}: ${listed([...new Set(displacements)], 2)}`,
    );
  // The workers end while the summaries are made.
  void pool.close();
  return deferred;
}

/**
 * Lists what a run would process, for `--dry-run`. Only a file's content shows whether it has changed, is a copy or is
 * selected, so each task's pass is read and assessed as in a real run. One that cannot be read would be tried.
 */
export async function* listWork(context: RunContext, plan: Plan, pool: WorkerPool): AsyncGenerator<RunEvent> {
  const listed = new Set<string>();
  for await (const { event, entry } of pool.outcomes(plan.tasks, setupOf(context, plan))) {
    const { input, status, reason = "new" } = event;
    if (status === "pending" || status === "unselected") context.counts[status]++;
    else if (status === "unchanged" || (entry.kind === "pass" && !addIfNew(listed, entry.id)))
      context.counts.upToDate++;
    else yield { event: "planned", input, reason };
    context.options.signal?.throwIfAborted();
  }
}
