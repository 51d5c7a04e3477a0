/** What a run does once its passes are done, or when it is stopped. */
import { OutputError } from "../src/errors.ts";
import type { MissionFinding, RunEvent } from "./events.ts";
import type { Plan } from "./plan/make-plan.ts";
import { explainUnusedOrbits } from "./plan/unused-orbits.ts";
import type { RunContext } from "./run-context.ts";
import { isReportStale, updateSummaries } from "./summarize.ts";
import { cachedFindings } from "./summary/summary-cache.ts";
import type { DeferredEvent } from "./workers/carry-out.ts";

/** A shard only saves what it saw. A whole run also brings the summaries up to date, and gives their findings. */
export async function* finishRun(
  context: RunContext,
  plan: Plan,
  deferred: readonly DeferredEvent[],
): AsyncGenerator<RunEvent, readonly MissionFinding[]> {
  const { options, store, counts, stopwatch } = context;
  const { inputIndex, receipts } = store;
  stopwatch.lap();
  const ids = inputIndex.seenPasses().map(({ id }) => id);
  counts.copies = ids.length - new Set(ids).size;
  if (options.shard) {
    inputIndex.saveShard(options.shard, true);
    return [];
  }
  inputIndex.prune();
  const cached = isReportStale(store.folder) ? undefined : cachedFindings(store);
  if (cached) inputIndex.save();
  const { summary, warnings, notes } = cached
    ? { summary: { findings: cached }, warnings: [], notes: [] }
    : await updateSummaries(store, store.folder);
  context.notes.push(...notes);
  stopwatch.lap("summarize");
  for (const [id, event] of deferred) yield { ...event, output: receipts.get(id)?.output ?? (event.output as string) };
  yield* explainUnusedOrbits(context, plan.orbitFiles);
  yield* warnings;
  return summary.findings;
}

/** Saves the input index of a stopped run, so that the next need not read its passes again. If that fails, no result is lost. */
export function keepProgress({ options: { shard }, store: { inputIndex } }: RunContext): void {
  try {
    if (shard) inputIndex.saveShard(shard, false);
    else inputIndex.save();
  } catch (error) {
    if (!(error instanceof OutputError)) throw error;
  }
}
