/**
 * A digest of the summaries and of all that they were derived from, with the findings. While it holds, a run has nothing
 * to summarise. It is only a shortcut: without it the summaries are derived again, and come out the same.
 */
import { withNaNs } from "../../src/compare/budget/budget.ts";
import { VERSION } from "../../src/package-files.ts";
import type { MissionFinding } from "../events.ts";
import { SCHEMA_FOLDER, SUMMARY_CACHE, TOP_FILES } from "../folder-layout.ts";
import { digestOf } from "../store/digest.ts";
import { isIntact, type Store } from "../store/store.ts";
import { readStored } from "../store/stored-json.ts";

const SEAL_VERSION = 1;

interface Seal {
  readonly digest: string;
  readonly findings: readonly MissionFinding[];
}

/** For a folder that is in order, with summaries that drew no warning. */
export function seal(store: Store, findings: readonly MissionFinding[]): void {
  const digest = digestOfState(store, JSON.stringify(findings));
  store.folder.write(SUMMARY_CACHE, `${JSON.stringify({ version: SEAL_VERSION, digest, findings })}\n`);
}

/** The findings of the last summary, if nothing has changed since. */
export function sealedFindings(store: Store): MissionFinding[] | undefined {
  const { digest, findings } = (readStored(store.folder, SUMMARY_CACHE, "seal", SEAL_VERSION) ?? {}) as Partial<Seal>;
  if (!findings || store.inputIndex.hasShards || store.ofRelease1.length > 0) return undefined;
  const holds = digest === digestOfState(store, JSON.stringify(findings)) && areOtherOutputsIntact(store);
  return holds ? findings.map(withNaNs) : undefined;
}

function digestOfState({ folder, receipts, inputIndex }: Store, findings: string): string {
  const { report: _, ...tables } = TOP_FILES;
  const summaries = [...Object.values(tables), ...folder.list(SCHEMA_FOLDER).map((name) => `${SCHEMA_FOLDER}/${name}`)];
  const digests = summaries.sort().map((path) => [path, digestOf(folder.readText(path) ?? "")]);
  return digestOf(JSON.stringify([VERSION, findings, digests, receipts.digest(), inputIndex.digest()]));
}

/** The run has already looked at the outputs of the passes that it was given. */
function areOtherOutputsIntact({ folder, receipts, inputIndex }: Store): boolean {
  const seen = new Set(inputIndex.freshPasses().flatMap(({ id, state }) => (state === "done" ? id : [])));
  return receipts
    .ids()
    .flatMap((id) => (seen.has(id) ? [] : (receipts.get(id) ?? [])))
    .every((result) => isIntact(folder, result));
}
