/** Writes the tables at the top of a results folder. */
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
import { SCHEMA_FOLDER, TOP_FILES } from "../folder-layout.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { FolderSummary } from "./collect.ts";
import { dataPackageFiles } from "./datapackage.ts";
import { summaryRowOf } from "./summary-rows.ts";

const ROWS_AT_A_TIME = 500;

/** Writes the summary files that have changed, and says whether there were any. */
export function writeSummaryFiles(folder: OutputFolder, summary: FolderSummary): boolean {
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
  return changed.length > 0;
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
