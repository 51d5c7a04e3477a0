/** The rows of summary.csv: one for each result, and one for each input that has none. */
import type { PassLevel } from "../../src/compare/budget/fitted.ts";
import { poolStatistics } from "../../src/compare/pass-statistics.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import type { Status, SummaryRow } from "../../src/write/summary-columns.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { UNFINISHED } from "../store/receipt.ts";
import { type LoadedResult, receiptPath } from "../store/receipt-files.ts";
import { ALGORITHM_VERSION } from "../store/settings.ts";
import type { Standing, Store } from "../store/store.ts";

/** `result` is set when its status is `ok` or `superseded`. The mission's fit fills in the rest. */
export interface SummaryEntry {
  readonly input: string;
  status: Status;
  message: string;
  readonly pass: PassFacts | null;
  readonly result: LoadedResult | undefined;
  countedRecords?: number;
  /** The series of the mission's fit that it belongs to. */
  series?: string;
  level?: (PassLevel & { readonly isOutlier: boolean }) | undefined;
}

export const joined = (...parts: (string | false | null | undefined)[]): string => parts.filter(Boolean).join("; ");
const warningsOf = (entry: PassEntry | undefined): string =>
  joined(...(entry?.rejected ?? []).map(({ warning }) => warning));

export function entriesOf(store: Store, standings: readonly Standing[], warnings: string[]): SummaryEntry[] {
  const entries = standings.map((standing) => entryOfResult(store, standing, warnings));
  const hasRow = new Set(standings.map(({ result }) => result.id));
  const outputOf = new Map(standings.map(({ result }) => [result.input.path, result.output]));
  for (const entry of store.inputIndex.entries()) {
    const { path: input } = entry.input;
    const kept = outputOf.has(input) && `an earlier output stays at ${outputOf.get(input)}`;
    if (entry.kind === "failed" || entry.kind === "pending") {
      const message = joined(entry.kind === "pending" && WAITING, entry.message, kept);
      entries.push({ input, status: entry.kind, message, pass: entry.pass ?? null, result: undefined });
    } else if (entry.kind === "pass" && entry.state !== "unselected" && hasRow.size < hasRow.add(entry.id).size) {
      const cause = entry.state === "pending" ? WAITING : "its receipt is missing or damaged; run again";
      entries.push({
        input,
        status: "pending",
        message: joined(cause, warningsOf(entry), kept),
        pass: entry.pass,
        result: undefined,
      });
    }
  }
  return entries.sort(inReadingOrder);
}

const WAITING = "waiting for a precise orbit";

function entryOfResult(
  { receipts }: Store,
  { result, holders: [holder], isIntact }: Standing,
  warnings: string[],
): SummaryEntry {
  const { pass, output } = result;
  const row = { input: result.input.path, pass, result: undefined };
  if (holder?.state === "pending")
    return {
      ...row,
      status: "pending",
      message: joined(WAITING, warningsOf(holder), isIntact && `an earlier output stays at ${output}`),
    };
  const summed = isIntact ? receipts.withSums(result) : undefined;
  if (summed) {
    const isOutdated = holder?.state === "done" && result.settings.algorithm !== ALGORITHM_VERSION;
    const outdated = isOutdated && "an earlier release made it; give its orbit again, or --force, to redo it";
    return {
      ...row,
      status: "ok",
      message: joined(...result.notes, result.orbit?.note, warningsOf(holder), outdated),
      result: summed,
    };
  }
  if (result.outputBytes === UNFINISHED)
    return { ...row, status: "pending", message: "its run has not finished; run again" };
  const message = `its output ${output} is missing or changed, so it does not count. Run again with its input, or remove ${receiptPath(result.id)} to forget it`;
  warnings.push(`${row.input}: ${message}`);
  return { ...row, status: "failed", message };
}

/** Code-unit order rather than the locale's, so that the same receipts give the same bytes everywhere. */
function inReadingOrder(a: SummaryEntry, b: SummaryEntry): number {
  const compare = <Value>(x: Value, y: Value): number => (x < y ? -1 : x > y ? 1 : 0);
  const [p, q] = [a.pass, b.pass];
  if (!p || !q) return compare(!p, !q) || compare(a.input, b.input);
  return (
    compare(p.identity.mission, q.identity.mission) ||
    compare(p.identity.cycle ?? -1, q.identity.cycle ?? -1) ||
    compare(p.identity.pass ?? -1, q.identity.pass ?? -1) ||
    compare(p.startUtc, q.startUtc) ||
    compare(a.input, b.input)
  );
}

export function summaryRowOf({
  input,
  status,
  message,
  pass,
  result,
  level,
  countedRecords,
}: SummaryEntry): SummaryRow {
  return {
    input: readablePath(input),
    output: result?.output ?? "",
    status,
    message,
    identity: pass?.identity,
    stateSource: result?.stateSource,
    statistics: result && poolStatistics([result.statistics], result.statistics.finding),
    startUtc: pass?.startUtc ?? "",
    endUtc: pass?.endUtc ?? "",
    orbitFiles: result?.orbit?.files ?? [],
    level,
    countedRecords,
  };
}

/** The results that count. */
export function countedResults(entries: readonly SummaryEntry[]): LoadedResult[] {
  return entries.flatMap(({ status, result }) => (status === "ok" && result ? [result] : []));
}
