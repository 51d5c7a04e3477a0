import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../../src/errors.ts";
import { csvLines } from "../../src/write/csv/text-csv.ts";
import { CYCLE_COLUMNS, SUMMARY_COLUMNS, type TextColumn } from "../../src/write/summary-columns.ts";
import type { MissionFinding } from "../events.ts";
import { type OutputFolder, STATE_FOLDER } from "../store/folder.ts";
import { lockFolder, type Scope } from "../store/lock.ts";
import { collectSummary, type FolderSummary, summaryRowOf } from "./collect.ts";
import { dataPackage } from "./datapackage.ts";

const ROWS_AT_A_TIME = 500;

function* csvOf<Item, Row>(
  columns: readonly TextColumn<Row>[],
  items: readonly Item[],
  rowOf: (item: Item) => Row,
): Generator<string> {
  yield csvLines([columns.map(({ name }) => name)]);
  for (let start = 0; start < items.length; start += ROWS_AT_A_TIME) {
    yield csvLines(
      items
        .slice(start, start + ROWS_AT_A_TIME)
        .map(rowOf)
        .map((row) => columns.map((column) => column.cell(row))),
    );
  }
}

/** Rewrites summary.csv, cycles.csv and datapackage.json from the receipts. */
export function writeSummaries(folder: OutputFolder, failedInRun?: ReadonlySet<string>): FolderSummary {
  const summary = collectSummary(folder, failedInRun);
  folder.write("summary.csv", csvOf(SUMMARY_COLUMNS, summary.entries, summaryRowOf));
  folder.write(
    "cycles.csv",
    csvOf(CYCLE_COLUMNS, summary.cycles, (row) => row),
  );
  folder.write("datapackage.json", `${JSON.stringify(dataPackage(summary), null, 2)}\n`);
  return summary;
}

/** Lends an existing output folder, locked. */
export async function withOutputFolder<Result>(
  out: string,
  scope: Scope,
  use: (folder: OutputFolder) => Result | Promise<Result>,
): Promise<Result> {
  if (!existsSync(join(out, STATE_FOLDER)))
    throw new UsageError(
      `${out} is not an output folder of altirel. Give the folder that \`altirel run --out\` wrote.`,
    );
  const lock = await lockFolder(resolve(out), scope);
  try {
    return await use(lock.folder);
  } finally {
    lock.release();
  }
}

export interface SummaryResult {
  /** Rows of summary.csv with each status. */
  readonly ok: number;
  readonly failed: number;
  readonly pending: number;
  readonly superseded: number;
  readonly findings: readonly MissionFinding[];
  readonly warnings: readonly string[];
}

/** Rebuilds an output folder's summary.csv, cycles.csv and datapackage.json from its receipts. */
export function summarize(out: string): Promise<SummaryResult> {
  return withOutputFolder(out, "summarize", (folder) => {
    const { entries, findings, warnings } = writeSummaries(folder);
    const counts = { ok: 0, failed: 0, pending: 0, superseded: 0 };
    for (const { status } of entries) counts[status]++;
    return { ...counts, findings, warnings };
  });
}
