/** Writes what is derived from the receipts, and keeps the report from going stale. */
import { KNOTS_M } from "../../src/compare/budget/model.ts";
import { csvLines } from "../../src/write/csv/text-csv.ts";
import {
  CYCLE_COLUMNS,
  MISSION_COLUMNS,
  SUMMARY_COLUMNS,
  type TextColumn,
  WAVE_COLUMNS,
  type WaveRow,
} from "../../src/write/summary-columns.ts";
import type { WarningEvent } from "../events.ts";
import { SCHEMA_FOLDER, STATE_FOLDER, TOP_FILES } from "../folder-layout.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { Store } from "../store/store.ts";
import { collectSummary, type FolderSummary } from "./collect.ts";
import { dataPackageFiles } from "./datapackage.ts";
import { describeOutlier } from "./mission-fit.ts";
import { seal } from "./summary-cache.ts";
import { summaryRowOf } from "./summary-rows.ts";

const ROWS_AT_A_TIME = 500;

export interface Written extends Pick<FolderSummary, "findings" | "entries"> {
  readonly events: readonly WarningEvent[];
  readonly notes: readonly string[];
}

/** `folder` takes the summaries. The store is put in order too, unless it is open only to be read. */
export async function writeSummaries(store: Store, folder: OutputFolder, keepShards = false): Promise<Written> {
  const summary = collectSummary(store);
  const files = new Map([
    [TOP_FILES.passes, csvOf(SUMMARY_COLUMNS, summary.entries, summaryRowOf)],
    [TOP_FILES.cycles, csvOf(CYCLE_COLUMNS, summary.cycles, (row) => row)],
    [TOP_FILES.missions, csvOf(MISSION_COLUMNS, summary.missions, (row) => row)],
    [TOP_FILES.waveTable, csvOf(WAVE_COLUMNS, waveRowsOf(summary), (row) => row)],
    ...dataPackageFiles(summary),
  ]);
  const changed = [...files].filter(([path, text]) => folder.update(path, text));
  for (const name of folder.list(SCHEMA_FOLDER))
    if (!files.has(`${SCHEMA_FOLDER}/${name}`)) folder.remove(`${SCHEMA_FOLDER}/${name}`);
  folder.removeIfEmpty(SCHEMA_FOLDER);

  const warnings = summary.warnings.map((message): WarningEvent => ({ event: "warning", message }));
  const notes: string[] = [];
  const events = [...warnings, ...newOutliers(store, summary)];
  store.inputIndex.save(keepShards);
  clearRelease1(store);

  if (isReportStale(folder) || (changed.length > 0 && folder.sizeOf(TOP_FILES.report) !== undefined)) {
    await (await import("../report/write-report.ts")).writeReportInto(folder, summary);
    notes.push(`${folder.path(TOP_FILES.report)} is brought up to date`);
  }
  const isWhole = !keepShards && store.inputIndex.freshPasses().length > 0;
  if (isWhole && summary.warnings.length === 0) seal(store, summary.findings);
  return { findings: summary.findings, entries: summary.entries, events, notes };
}

/** A run may have been killed between the summaries and the report. */
export function isReportStale(folder: OutputFolder): boolean {
  const reportMs = folder.modifiedMs(TOP_FILES.report) ?? Number.POSITIVE_INFINITY;
  return Object.values(TOP_FILES).some((path) => (folder.modifiedMs(path) ?? 0) > reportMs);
}

function csvOf<Item, Row>(
  columns: readonly TextColumn<Row>[],
  items: readonly Item[],
  rowOf: (item: Item) => Row,
): string {
  const parts = [csvLines([columns.map(({ name }) => name)])];
  for (let start = 0; start < items.length; start += ROWS_AT_A_TIME) {
    const rows = items.slice(start, start + ROWS_AT_A_TIME).map(rowOf);
    parts.push(csvLines(rows.map((row) => columns.map((column) => column.cell(row)))));
  }
  return parts.join("");
}

function waveRowsOf({ missions }: FolderSummary): WaveRow[] {
  return missions.flatMap(({ mission, budget }) =>
    budget.tables.flatMap(({ series, correctionM, records }) =>
      KNOTS_M.map((waveHeightM, k) => ({
        mission,
        series,
        waveHeightM,
        correctionM: correctionM[k],
        records: records[k],
      })),
    ),
  );
}

/** Each pass is warned of once, when it first shows as an outlier. */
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

/** The inputIndex now has what release 1 kept in receipts without a result, and in its cache of orbits. */
function clearRelease1({ folder, receipts }: Store): void {
  for (const [id, { result }] of receipts.setbacksOfRelease1) if (!result) receipts.remove(id);
  folder.remove(`${STATE_FOLDER}/orbits`);
}
