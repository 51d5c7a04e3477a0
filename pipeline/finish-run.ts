/** What a run does once its passes are done, or when it is stopped. */
import { OutputError } from "../src/errors.ts";
import type { MissionFinding, RunEvent } from "./events.ts";
import type { Plan } from "./plan/make-plan.ts";
import { explainUnusedOrbits } from "./plan/unused-orbits.ts";
import type { RunContext } from "./run-context.ts";
import { sealedFindings } from "./summary/summary-cache.ts";
import { isReportStale, writeSummaries } from "./summary/write-summaries.ts";
import type { Deferred } from "./workers/carry-out.ts";

/** A shard only leaves word of what it saw. A whole run puts the folder in order, and summarises it. */
export async function* finishRun(
  context: RunContext,
  plan: Plan,
  deferred: readonly Deferred[],
): AsyncGenerator<RunEvent, readonly MissionFinding[]> {
  const { options, store, counts, stopwatch, pool } = context;
  const { inputIndex, receipts } = store;
  // The workers end while the summaries are made.
  void pool.close();
  stopwatch.lap();
  const ids = inputIndex.freshPasses().map(({ id }) => id);
  counts.copies = ids.length - new Set(ids).size;
  if (options.shard) {
    inputIndex.saveShard(options.shard, true);
    return [];
  }
  inputIndex.prune();
  const sealed = isReportStale(store.folder) ? undefined : sealedFindings(store);
  if (sealed) inputIndex.save();
  const { findings, events, notes } = sealed
    ? { findings: sealed, events: [], notes: [] }
    : await writeSummaries(store, store.folder);
  context.notes.push(...notes);
  stopwatch.lap("summarize");
  for (const [id, event] of deferred) yield { ...event, output: receipts.get(id)?.output ?? (event.output as string) };
  yield* explainUnusedOrbits(context, plan.orbitFiles);
  yield* events;
  return findings;
}

/** Spares the next run reading again what this one has done. If the disk cannot take even that, nothing is lost. */
export function keepProgress({ options: { shard }, store: { inputIndex } }: RunContext): void {
  try {
    if (shard) inputIndex.saveShard(shard, false);
    else inputIndex.save();
  } catch (error) {
    if (!(error instanceof OutputError)) throw error;
  }
}
