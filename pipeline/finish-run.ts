/** What a run does once its passes are done, or when it is stopped. */
import { OutputError } from "../src/errors.ts";
import { counted } from "../src/wording.ts";
import type { EndEvent, RunEvent } from "./events.ts";
import { TOP_FILES } from "./folder-layout.ts";
import type { Plan } from "./plan/make-plan.ts";
import { explainUnusedOrbits } from "./plan/unused-orbits.ts";
import type { RunContext } from "./run-context.ts";
import { isReportDue, type SummaryUpdate, updateSummaries } from "./summarize.ts";
import type { SummaryCache } from "./summary/summary-cache.ts";
import type { DeferredEvent } from "./workers/carry-out.ts";

/** A shard only saves what it saw. A whole run also brings the summaries and the report up to date. */
export async function* finishRun(
  context: RunContext,
  { orbitFiles, cache }: Plan,
  deferred: readonly DeferredEvent[],
): AsyncGenerator<RunEvent, Pick<EndEvent, "findings" | "report">> {
  const { options, runSettings, store, counts, stopwatch } = context;
  const { folder, inputIndex, receipts } = store;
  stopwatch.lap();
  const ids = inputIndex.seenPasses().map(({ id }) => id);
  counts.copies = ids.length - new Set(ids).size;
  if (options.shard) {
    inputIndex.saveShard(options.shard, true);
    return { findings: [] };
  }
  inputIndex.prune();
  const isIdle = cache && !inputIndex.hasChanged && !isReportDue(folder, options.report);
  const { findings, warnings, notes, isReportDrawn } = isIdle
    ? repeatOf(cache)
    : await updateSummaries(store, folder, { wantsReport: options.report });
  context.notes.push(...notes);
  const kept = !isIdle && runSettings.format === "none" ? ids.filter((id) => receipts.get(id)?.output).length : 0;
  if (kept > 0)
    context.notes.push(
      `the files of ${counted(kept, "pass", "passes")} from earlier runs are kept; --force removes them`,
    );
  stopwatch.lap("summarize");

  for (const [id, event] of deferred) yield { ...event, output: receipts.get(id)?.output ?? (event.output as string) };
  yield* explainUnusedOrbits(context, orbitFiles);
  yield* warnings;
  return { findings, ...(options.report && { report: { path: folder.path(TOP_FILES.report), drawn: isReportDrawn } }) };
}

function repeatOf({ findings, warnings }: SummaryCache): Omit<SummaryUpdate, "entries"> {
  const events = warnings.map((message) => ({ event: "warning", message }) as const);
  return { findings, warnings: events, notes: [], isReportDrawn: false };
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
