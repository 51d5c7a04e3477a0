/** Brings the summaries and the report of a results folder up to date: at the end of a run, or for `altirel summarize`. */
import { BusyError } from "../src/errors.ts";
import { listed } from "../src/wording.ts";
import type { LevelStep, MissionFinding, Outlier, WarningEvent } from "./events.ts";
import { TOP_FILES } from "./folder-layout.ts";
import { isGone } from "./inputs/file-stamp.ts";
import { OutputFolder } from "./store/folder.ts";
import { lockFolder, withOutputFolder } from "./store/lock.ts";
import { isIntact } from "./store/receipt.ts";
import { openStore, type Store } from "./store/store.ts";
import { collectSummary, type FolderSummary } from "./summary/collect.ts";
import { newWarnings, noteDisplacements } from "./summary/news.ts";
import { saveSummaryCache } from "./summary/summary-cache.ts";
import { writeSummaryFiles } from "./summary/write-summaries.ts";

/** What `summarize` found. The four counts are the rows of summary.csv with each status. */
export interface SummaryResult {
  readonly ok: number;
  readonly failed: number;
  readonly pending: number;
  readonly superseded: number;
  readonly findings: readonly MissionFinding[];
  readonly warnings: readonly string[];
  /** The passes that this summary is the first to find far from their mission's fit. Each has a warning too. */
  readonly outliers: readonly Outlier[];
  /** The steps in the level that this summary is the first to find. Each has a warning too. */
  readonly steps: readonly LevelStep[];
}

/**
 * Rebuilds the summaries of a results folder from its receipts, and its report if it has one. Call it after shards.
 *
 * @param out - The folder that `run` wrote.
 * @param options - With `forgetMissing`, the results whose outputs and inputs are both gone are dropped for good.
 * @throws `UsageError` if that is no results folder, and `BusyError` if a run is using it.
 * @example
 * ```js
 * import { run, summarize } from "altirel";
 *
 * for (const index of [1, 2])
 *   for await (const _ of run({ inputs: ["data-samples"], out: "results", shard: { index, count: 2 } }));
 * console.log((await summarize("results")).findings);
 * ```
 */
export function summarize(out: string, options: { forgetMissing?: boolean | undefined } = {}): Promise<SummaryResult> {
  return withOutputFolder(out, "summarize", async (folder) => {
    // While shards are at work, the store is only read.
    const alone = await lockFolder(folder.root, "tidy").catch((error: unknown) => {
      if (!(error instanceof BusyError)) throw error;
    });
    try {
      const store = openStore(alone?.folder ?? new OutputFolder(folder.root));
      store.inputIndex.adoptShards();
      if (store.inputIndex.hasShards) store.inputIndex.prune();
      if (options.forgetMissing) forgetMissingResults(store);
      const missing = store.inputIndex.missingShards().map(({ index, count }) => `${index}/${count}`);
      const unfinished = `these shards have not finished since the last whole summary: ${listed(missing, 20)}`;
      const partial = !alone ? "shards are still running" : missing.length > 0 ? unfinished : undefined;
      const { entries, findings, warnings } = await updateSummaries(store, folder, {
        isPartial: partial !== undefined,
      });

      const counts = { ok: 0, failed: 0, pending: 0, superseded: 0 };
      for (const { status } of entries) counts[status]++;
      return {
        ...counts,
        findings,
        warnings: [
          ...(partial ? [`${partial}, so the summaries may lack passes. Summarize again when all have ended.`] : []),
          ...warnings.map(({ message }) => message),
        ],
        steps: warnings.flatMap(({ step }) => step ?? []),
        outliers: warnings.flatMap(({ outlier }) => outlier ?? []),
      };
    } finally {
      alone?.release();
    }
  });
}

/** Removes the receipts of results whose outputs and inputs are both gone, as those of a deleted cycle are. */
function forgetMissingResults({ folder, receipts, inputIndex }: Store): void {
  inputIndex.prune();
  for (const id of receipts.ids()) {
    const result = receipts.get(id);
    if (result && !isIntact(folder, result) && isGone(result.input)) receipts.remove(id);
  }
}

export interface SummaryUpdate extends Pick<FolderSummary, "entries" | "findings"> {
  readonly warnings: readonly WarningEvent[];
  readonly notes: readonly string[];
  readonly isReportDrawn: boolean;
}

/** Writes the summaries into `folder`. `isPartial` means that some shards have not finished. */
export async function updateSummaries(
  store: Store,
  folder: OutputFolder,
  { isPartial = false, wantsReport = false }: { isPartial?: boolean; wantsReport?: boolean | undefined },
): Promise<SummaryUpdate> {
  const { inputIndex, receipts } = store;
  const summary = collectSummary(store);
  const hasChanged = writeSummaryFiles(folder, summary) || receipts.hasChanged || inputIndex.hasShards;
  const warnings = [...summary.changes, ...summary.warnings].map(
    (message): WarningEvent => ({ event: "warning", message }),
  );
  warnings.push(...newWarnings(inputIndex, summary));
  const notes = noteDisplacements(inputIndex, summary);

  const isReportDrawn = isReportDue(folder, wantsReport) || (hasChanged && folder.stat(TOP_FILES.report) !== undefined);
  if (isReportDrawn) await (await import("./report/gather.ts")).writeReportInto(folder, summary);
  if (isReportDrawn && !wantsReport) notes.push(`${folder.path(TOP_FILES.report)} is brought up to date`);
  // The index is saved last, so that a failure before this point does not count the warnings as given.
  inputIndex.save(isPartial);
  store.upgrade.finish();
  const run = isPartial ? undefined : inputIndex.digestOfRun();
  if (run) saveSummaryCache(store.folder, { ...summary, run });
  return { ...summary, warnings, notes, isReportDrawn };
}

/** Says whether the report is wanted and absent, or is older than the summaries, as after a crash between the two. */
export function isReportDue(folder: OutputFolder, isWanted = false): boolean {
  const reportMs = folder.stat(TOP_FILES.report)?.mtimeMs;
  if (reportMs === undefined) return isWanted;
  return Object.values(TOP_FILES).some((path) => (folder.stat(path)?.mtimeMs ?? 0) > reportMs);
}
