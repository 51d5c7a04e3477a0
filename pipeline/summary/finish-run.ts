/** What a run does once its passes are done, or when it is stopped. */
import { OutputError } from "../../src/errors.ts";
import type { MissionFinding, RunEvent } from "../events.ts";
import type { Plan } from "../plan/make-plan.ts";
import { explainUnusedOrbits } from "../plan/unused-orbits.ts";
import type { RunContext } from "../run-context.ts";
import type { Deferred } from "../workers/carry-out.ts";
import { sealedFindings } from "./seal.ts";
import { isReportStale, writeSummaries } from "./write.ts";

/** A shard only leaves word of what it saw. A whole run puts the folder in order, and summarises it. */
export async function* finishRun(
  context: RunContext,
  plan: Plan,
  deferred: readonly Deferred[],
): AsyncGenerator<RunEvent, readonly MissionFinding[]> {
  const { options, store, counts, stopwatch, pool } = context;
  const { ledger, receipts } = store;
  // The workers end while the summaries are made.
  void pool.close();
  stopwatch.lap();
  const ids = ledger.freshPasses().map(({ id }) => id);
  counts.copies = ids.length - new Set(ids).size;
  if (options.shard) {
    ledger.saveShard(options.shard, true);
    return [];
  }
  ledger.prune();
  const sealed = isReportStale(store.folder) ? undefined : sealedFindings(store);
  if (sealed) ledger.save();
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
export function keepProgress({ options: { shard }, store: { ledger } }: RunContext): void {
  try {
    if (shard) ledger.saveShard(shard, false);
    else ledger.save();
  } catch (error) {
    if (!(error instanceof OutputError)) throw error;
  }
}
