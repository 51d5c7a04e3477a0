/** Brings the summaries and the report of a results folder up to date: at the end of a run, or for `altirel summarize`. */
import { BusyError } from "../src/errors.ts";
import { listed } from "../src/wording.ts";
import type { MissionFinding, Outlier, WarningEvent } from "./events.ts";
import { TOP_FILES } from "./folder-layout.ts";
import { OutputFolder } from "./store/folder.ts";
import { lockFolder, withOutputFolder } from "./store/lock.ts";
import { openStore, type Store } from "./store/store.ts";
import { collectSummary, type FolderSummary } from "./summary/collect.ts";
import { describeOutlier } from "./summary/mission-fit.ts";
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
}

/**
 * Rebuilds the summaries of a results folder from its receipts, and its report if it has one. Call it after shards.
 *
 * @param out - The folder that `run` wrote.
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
export function summarize(out: string): Promise<SummaryResult> {
  return withOutputFolder(out, "summarize", async (folder) => {
    // While shards are at work, the store is only read.
    const alone = await lockFolder(folder.root, "tidy").catch((error: unknown) => {
      if (!(error instanceof BusyError)) throw error;
    });
    try {
      const store = openStore(alone?.folder ?? new OutputFolder(folder.root));
      store.inputIndex.adoptShards();
      if (store.inputIndex.hasShards) store.inputIndex.prune();
      const missing = store.inputIndex.missingShards().map(({ index, count }) => `${index}/${count}`);
      const unfinished = `these shards have not finished since the last whole summary: ${listed(missing, 20)}`;
      const partial = !alone ? "shards are still running" : missing.length > 0 ? unfinished : undefined;
      const { summary, warnings } = await updateSummaries(store, folder, partial !== undefined);

      const counts = { ok: 0, failed: 0, pending: 0, superseded: 0 };
      for (const { status } of summary.entries) counts[status]++;
      return {
        ...counts,
        findings: summary.findings,
        warnings: [
          ...(partial ? [`${partial}, so the summaries may lack passes. Summarize again when all have ended.`] : []),
          ...warnings.map(({ message }) => message),
        ],
        outliers: warnings.flatMap(({ outlier }) => outlier ?? []),
      };
    } finally {
      alone?.release();
    }
  });
}

/** Writes the summaries into `folder`. `isPartial` means that some shards have not finished. */
export async function updateSummaries(
  store: Store,
  folder: OutputFolder,
  isPartial = false,
): Promise<{ summary: FolderSummary; warnings: WarningEvent[]; notes: string[] }> {
  const summary = collectSummary(store);
  const hasChanged = writeSummaryFiles(folder, summary);
  const warnings = summary.warnings.map((message): WarningEvent => ({ event: "warning", message }));
  warnings.push(...newOutliers(store, summary));
  store.inputIndex.save(isPartial);
  store.upgrade.finish();

  const notes: string[] = [];
  if (isReportStale(folder) || (hasChanged && folder.sizeOf(TOP_FILES.report) !== undefined)) {
    await (await import("./report/write-report.ts")).writeReportInto(folder, summary);
    notes.push(`${folder.path(TOP_FILES.report)} is brought up to date`);
  }
  const isWhole = !isPartial && store.inputIndex.seenPasses().length > 0;
  if (isWhole && summary.warnings.length === 0) saveSummaryCache(store, summary.findings);
  return { summary, warnings, notes };
}

/** Says whether the report is older than the summaries, as it is when a run was killed between the two. */
export function isReportStale(folder: OutputFolder): boolean {
  const reportMs = folder.modifiedMs(TOP_FILES.report) ?? Number.POSITIVE_INFINITY;
  return Object.values(TOP_FILES).some((path) => (folder.modifiedMs(path) ?? 0) > reportMs);
}

/** Warns of each outlier once, in the first summary that shows it. */
function newOutliers({ inputIndex }: Store, { entries }: FolderSummary): WarningEvent[] {
  const known = new Set(inputIndex.outliers);
  const outliers = entries.flatMap(({ input, result, level }) =>
    result && level?.isOutlier ? [{ input, result, level }] : [],
  );
  inputIndex.outliers = outliers.map(({ result }) => result.id);
  return outliers
    .filter(({ result }) => !known.has(result.id))
    .map(({ input, result: { pass, output }, level: { levelM, residualM } }) => {
      const { mission, cycle, pass: number } = pass.identity;
      const outlier = { input, output, mission, cycle, pass: number, levelM, residualMm: residualM * 1e3 };
      return { event: "warning", message: `${input}: ${describeOutlier(residualM)}`, outlier };
    });
}
