/**
 * The summary cache lets a run with nothing new end without reading any receipt. It holds the last findings, with one
 * digest of what that run was given and one of the files that it left. Without the cache, a run comes to the same end.
 */
import { withNaNs } from "../../src/compare/budget/budget.ts";
import type { MissionFinding } from "../events.ts";
import { SCHEMA_FOLDER, STATE_FOLDER, SUMMARY_CACHE, TOP_FILES } from "../folder-layout.ts";
import { digestOf } from "../store/digest.ts";
import type { OutputFolder } from "../store/folder.ts";
import { RECEIPT_FOLDERS } from "../store/receipt-files.ts";

const CACHE_VERSION = 2;

export interface SummaryCache {
  /** The digest of the run's settings and inputs, from `digestOfRun`. */
  readonly run: string;
  /** The folders that hold outputs, or should hold them. */
  readonly outputFolders: readonly string[];
  readonly findings: readonly MissionFinding[];
  /** The warnings that every run repeats until their cause is gone. */
  readonly warnings: readonly string[];
}

export function saveSummaryCache(folder: OutputFolder, { run, outputFolders, findings, warnings }: SummaryCache): void {
  const cache = { run, outputFolders, findings, warnings };
  const { digest } = surveyFiles(folder, cache);
  folder.write(SUMMARY_CACHE, `${JSON.stringify({ version: CACHE_VERSION, digest, cache })}\n`);
}

/** Gives the cache if it comes from a run like this one, and no file of the folder has changed since. */
export function readSummaryCache(folder: OutputFolder, run: string | undefined): SummaryCache | undefined {
  const stored = folder.readStored(SUMMARY_CACHE, "summary cache", CACHE_VERSION) ?? {};
  const { digest, cache } = stored as { digest?: string; cache?: SummaryCache };
  if (!cache || cache.run !== run || !Array.isArray(cache.outputFolders)) return undefined;
  const now = surveyFiles(folder, cache);
  const isCurrent = now.digest === digest && now.changedMs <= (folder.stat(SUMMARY_CACHE)?.ctimeMs ?? 0);
  return isCurrent ? { ...cache, findings: cache.findings.map(withNaNs) } : undefined;
}

/**
 * Gives a digest of the cache's content and of the files' names and sizes, and the time of the last change to any file.
 * Times stay out of the digest, so that the same results give the same cache.
 */
function surveyFiles(folder: OutputFolder, cache: SummaryCache): { digest: string; changedMs: number } {
  const { report: _, ...tables } = TOP_FILES;
  let changedMs = 0;
  function describe(path: string): string {
    const stats = path === SUMMARY_CACHE ? undefined : folder.stat(path);
    if (!stats?.isFile()) return "";
    changedMs = Math.max(changedMs, stats.ctimeMs);
    return `${path} ${stats.size}\n`;
  }
  function* lines(): Generator<string> {
    yield JSON.stringify(cache);
    yield* Object.values(tables).map(describe);
    for (const parent of [STATE_FOLDER, SCHEMA_FOLDER, ...RECEIPT_FOLDERS, ...cache.outputFolders])
      yield folder
        .list(parent)
        .sort()
        .map((name) => describe(`${parent}/${name}`))
        .join("");
  }
  const digest = digestOf(lines());
  return { digest, changedMs };
}
