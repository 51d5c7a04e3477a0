/** The rows of summary.csv: one for each result, and one for each input that has none. */

import { addIfNew, ascending } from "../../src/collections.ts";
import type { PassLevel } from "../../src/compare/budget/fitted.ts";
import { poolStatistics } from "../../src/compare/pass-statistics.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import type { Status, SummaryRow } from "../../src/write/summary-columns.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { isOutdated, UNFINISHED } from "../store/receipt.ts";
import { type LoadedResult, receiptPath } from "../store/receipt-files.ts";
import type { ResultState } from "../store/rename-outputs.ts";
import type { Store } from "../store/store.ts";
import { completeResult } from "../store/upgrade/old-receipts.ts";

/** One row of summary.csv. It has a `result` if its status is `ok` or `superseded`. The mission's fit adds the last fields. */
export interface SummaryEntry {
  readonly input: string;
  status: Status;
  message: string;
  readonly pass: PassFacts | null;
  readonly result: LoadedResult | undefined;
  /** The output that is missing or changed, if that is why the row has failed. */
  readonly lostOutput?: string;
  countedRecords?: number;
  /** The better product that covers all or part of the pass's time, if there is one. */
  rival?: LoadedResult | undefined;
  /** The series of the mission's fit that the pass belongs to. */
  series?: string;
  level?: (PassLevel & { readonly isOutlier: boolean }) | undefined;
}

export type ResultEntry = SummaryEntry & { readonly result: LoadedResult };

export const joined = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join("; ");
const warningsOf = (entry: PassEntry | undefined): string =>
  joined(...(entry?.rejected ?? []).map(({ warning }) => warning));

const WAITING = "waiting for a precise orbit";

export function entriesOf(store: Store, states: readonly ResultState[]): SummaryEntry[] {
  const entries = states.map((state) => entryOfResult(store, state));
  const hasRow = new Set(states.map(({ result }) => result.id));
  const outputOf = new Map(states.map(({ result }) => [result.input.path, result.output]));
  for (const entry of store.inputIndex.entries()) {
    const { path: input } = entry.input;
    const add = (status: Status, pass: PassFacts | null, ...parts: (string | false)[]): void => {
      const kept = outputOf.get(input) && `an earlier output stays at ${outputOf.get(input)}`;
      entries.push({ input, status, message: joined(...parts, kept), pass, result: undefined });
    };
    if (entry.kind === "failed" || entry.kind === "pending")
      add(entry.kind, entry.pass ?? null, entry.kind === "pending" && WAITING, entry.message);
    else if (entry.kind === "pass" && entry.state !== "unselected" && addIfNew(hasRow, entry.id)) {
      const cause = entry.state === "pending" ? WAITING : "its receipt is missing or damaged; run again";
      add("pending", entry.pass, cause, warningsOf(entry));
    }
  }
  return entries.sort(inReadingOrder);
}

function entryOfResult({ folder, receipts }: Store, { result, inputs: [source], isIntact }: ResultState): SummaryEntry {
  const { pass, output } = result;
  const row = (status: Status, message: string, counted?: LoadedResult): SummaryEntry => ({
    input: result.input.path,
    status,
    message,
    pass,
    result: counted,
  });
  const kept = isIntact && output && `an earlier output stays at ${output}`;
  if (source?.state === "pending") return row("pending", joined(WAITING, warningsOf(source), kept));
  const complete = isIntact && completeResult(folder, receipts, result);
  if (complete) {
    // An entry has details once this release has read its file. A result that is still outdated then has lost its orbit.
    const lacksOrbit = source?.state === "done" && source.details && isOutdated(result);
    const outdated = lacksOrbit && "an earlier release made it; give its orbit again, or --force, to redo it";
    return row("ok", joined(...result.notes, result.orbit?.note, warningsOf(source), outdated), complete);
  }
  if (result.outputBytes === UNFINISHED) return row("pending", "its run has not finished; run again");
  const message = `its output ${output} is missing or changed, so it does not count. Run again with its input, or remove ${receiptPath(result.id)} to forget it`;
  return { ...row("failed", message), lostOutput: output };
}

function inReadingOrder(a: SummaryEntry, b: SummaryEntry): number {
  const [p, q] = [a.pass, b.pass];
  if (!p || !q) return Number(!p) - Number(!q) || ascending(a.input, b.input);
  return (
    ascending(p.identity.mission, q.identity.mission) ||
    ascending(p.identity.cycle ?? -1, q.identity.cycle ?? -1) ||
    ascending(p.identity.pass ?? -1, q.identity.pass ?? -1) ||
    ascending(p.startUtc, q.startUtc) ||
    ascending(a.input, b.input)
  );
}

export function summaryRowOf(entry: SummaryEntry): SummaryRow {
  const { input, status, message, pass, result, level, countedRecords } = entry;
  const statistics = result && poolStatistics([result.statistics], result.statistics.finding);
  return {
    input: readablePath(input),
    output: result?.output ?? "",
    status,
    message,
    identity: pass?.identity,
    stateSource: result?.stateSource,
    statistics:
      statistics && result.highRateRows !== undefined ? { ...statistics, records: result.highRateRows } : statistics,
    startUtc: pass?.startUtc ?? "",
    endUtc: pass?.endUtc ?? "",
    orbitFiles: result?.orbit?.files ?? [],
    level,
    countedRecords,
  };
}

/** Gives the results that count in the fits. */
export function countedResults(entries: readonly SummaryEntry[]): LoadedResult[] {
  return entries.flatMap(({ status, result }) => (status === "ok" && result ? [result] : []));
}
