/** Hands a plan's tasks to the workers, and takes what comes back into the inputIndex. */

import { groupBy } from "../../src/collections.ts";
import { OutputError } from "../../src/errors.ts";
import type { PassEvent, RunEvent } from "../events.ts";
import type { Plan } from "../plan/make-plan.ts";
import type { RunContext } from "../run-context.ts";
import { plainOutput } from "../store/naming.ts";
import { likenessOf } from "../store/receipt.ts";

/** The event of a pass whose output is yet to get its name, with its result's id. */
export type Deferred = readonly [id: string, event: PassEvent];

export async function* carryOut(
  context: RunContext,
  { tasks, outlines, orbitsRead }: Plan,
): AsyncGenerator<RunEvent, Deferred[]> {
  const { options, runSettings, store, pool, stopwatch, counts } = context;
  yield { event: "start", todo: tasks.length, orbitFiles: outlines.length, workers: pool.workers };
  const alike = groupBy(store.ofRelease1, ({ pass }) => likenessOf(pass));
  const ofRelease1 = new Map(alike.map((own) => [likenessOf(own[0].pass), own.map(({ id }) => id)]));
  const setup = { runSettings, root: store.folder.root, access: store.folder.access, outlines, orbitsRead, ofRelease1 };
  const warned = new Set<string>();
  const deferred: Deferred[] = [];
  for await (const { event, entry, touched = [], stageMs, runWarning, fatal } of pool.outcomes(tasks, setup)) {
    if (fatal) throw new OutputError(fatal);
    store.inputIndex.note(entry);
    for (const id of touched) store.receipts.forget(id);
    // The summaries will need the receipt, and until then this thread is idle.
    if (entry.kind === "pass" && !options.shard) store.receipts.get(entry.id);
    if (stageMs) stopwatch.add(stageMs);
    if (runWarning && warned.size < warned.add(runWarning).size) yield { event: "warning", message: runWarning };

    const { status, output, records = 0, stateSource } = event;
    counts[status === "ok" ? "written" : status === "unchanged" ? "upToDate" : status]++;
    counts.records += records;
    if (stateSource === "orbit") counts.fromOrbit++;
    const isProvisional = output !== undefined && output !== plainOutput(output, event.input);
    if (isProvisional && entry.kind === "pass" && !options.shard) deferred.push([entry.id, event]);
    else yield event;
    options.signal?.throwIfAborted();
  }
  return deferred;
}
