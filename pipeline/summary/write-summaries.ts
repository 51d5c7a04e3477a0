/** Writes the tables at the top of a results folder. Each is made in pieces, so that a large one takes little memory. */
import { KNOTS_M } from "../../src/compare/budget/model.ts";
import { csvLines } from "../../src/write/csv/text-csv.ts";
import {
  CYCLE_COLUMNS,
  MISSION_COLUMNS,
  STEP_COLUMNS,
  SUMMARY_COLUMNS,
  type TextColumn,
  WAVE_COLUMNS,
  type WaveRow,
} from "../../src/write/summary-columns.ts";
import { SCHEMA_FOLDER, TOP_FILES } from "../folder-layout.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { FolderSummary } from "./collect.ts";
import { dataPackagePieces } from "./datapackage.ts";
import { countedResults, summaryRowOf } from "./summary-rows.ts";

const ROWS_AT_A_TIME = 200;

/** Writes the summary files that have changed, and says whether there were any. */
export function writeSummaryFiles(folder: OutputFolder, summary: FolderSummary): boolean {
  const { entries, cycles, missions, provenance } = summary;
  const steps = missions.flatMap((mission) => mission.steps);
  const files = new Map([
    [TOP_FILES.passes, csvPieces(SUMMARY_COLUMNS, entries, summaryRowOf)],
    [TOP_FILES.cycles, csvPieces(CYCLE_COLUMNS, cycles, (row) => row)],
    [TOP_FILES.missions, csvPieces(MISSION_COLUMNS, missions, (row) => row)],
    [TOP_FILES.steps, csvPieces(STEP_COLUMNS, steps, (row) => row)],
    [TOP_FILES.waveTable, csvPieces(WAVE_COLUMNS, waveRowsOf(summary), (row) => row)],
    ...dataPackagePieces(countedResults(entries), provenance),
  ]);
  const changed = [...files].filter(([path, pieces]) => folder.update(path, pieces));
  for (const name of folder.list(SCHEMA_FOLDER))
    if (!files.has(`${SCHEMA_FOLDER}/${name}`)) folder.remove(`${SCHEMA_FOLDER}/${name}`);
  folder.removeIfEmpty(SCHEMA_FOLDER);
  return changed.length > 0;
}

function csvPieces<Item, Row>(
  columns: readonly TextColumn<Row>[],
  items: readonly Item[],
  rowOf: (item: Item) => Row,
): Iterable<string> {
  return {
    *[Symbol.iterator]() {
      yield csvLines([columns.map(({ name }) => name)]);
      for (let start = 0; start < items.length; start += ROWS_AT_A_TIME) {
        const rows = items.slice(start, start + ROWS_AT_A_TIME).map(rowOf);
        yield csvLines(rows.map((row) => columns.map((column) => column.cell(row))));
      }
    },
  };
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
