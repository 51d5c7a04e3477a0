/**
 * The summary cache holds the findings, and a digest of the summaries and of all that they were derived from. While that
 * digest is right, a run need not derive them again. Without the cache they are derived again, and come out the same.
 */
import { withNaNs } from "../../src/compare/budget/budget.ts";
import { VERSION } from "../../src/package-files.ts";
import type { MissionFinding } from "../events.ts";
import { SCHEMA_FOLDER, SUMMARY_CACHE, TOP_FILES } from "../folder-layout.ts";
import { digestOf } from "../store/digest.ts";
import { isIntact } from "../store/receipt.ts";
import type { Store } from "../store/store.ts";

const CACHE_VERSION = 1;

export function saveSummaryCache(store: Store, findings: readonly MissionFinding[]): void {
  const digest = digestOfState(store, findings);
  store.folder.write(SUMMARY_CACHE, `${JSON.stringify({ version: CACHE_VERSION, digest, findings })}\n`);
}

/** Gives the findings of the last summary, if nothing has changed since. */
export function cachedFindings(store: Store): MissionFinding[] | undefined {
  const { folder, receipts, inputIndex, upgrade } = store;
  const stored = folder.readStored(SUMMARY_CACHE, "summary cache", CACHE_VERSION) ?? {};
  const { digest, findings } = stored as { digest?: string; findings?: MissionFinding[] };
  if (!findings || inputIndex.hasShards || upgrade.oldIds.size > 0) return undefined;
  // The plan has already looked at the outputs of the passes that this run was given.
  const seen = new Set(inputIndex.seenPasses().flatMap(({ id, state }) => (state === "done" ? id : [])));
  const others = receipts.ids().flatMap((id) => (seen.has(id) ? [] : (receipts.get(id) ?? [])));
  const isCurrent = digest === digestOfState(store, findings) && others.every((result) => isIntact(folder, result));
  return isCurrent ? findings.map(withNaNs) : undefined;
}

function digestOfState({ folder, receipts, inputIndex }: Store, findings: readonly MissionFinding[]): string {
  const { report: _, ...tables } = TOP_FILES;
  const summaries = [...Object.values(tables), ...folder.list(SCHEMA_FOLDER).map((name) => `${SCHEMA_FOLDER}/${name}`)];
  const digests = summaries.sort().map((path) => [path, digestOf(folder.readText(path) ?? "")]);
  return digestOf(JSON.stringify([VERSION, JSON.stringify(findings), digests, receipts.digest(), inputIndex.digest()]));
}
