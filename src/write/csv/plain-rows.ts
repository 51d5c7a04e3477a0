/** Describes a table of records as CSV cells, and writes them in the simple, slow way. */
import { formatUtc, type LeapTable } from "../../time/leap-seconds.ts";
import { fixedCell, roundFixed } from "../cells.ts";

/** One column's cells. Texts are already quoted for CSV. `codes` chooses a text for each row; the default is 0. */
export type Cells =
  | { readonly kind: "times" }
  | { readonly kind: "numbers"; readonly values: Float64Array; readonly decimals: 4 | 5 | 6 | 7 }
  | { readonly kind: "texts"; readonly texts: readonly string[]; readonly codes?: Uint16Array };

export interface CellTable {
  readonly taiS: Float64Array;
  readonly leaps: LeapTable;
  readonly columns: readonly Cells[];
}

/** Writes one row, with its line end. */
export function plainRow({ taiS, leaps, columns }: CellTable, row: number): string {
  const cells = columns.map((column) => {
    if (column.kind === "times") return formatUtc(leaps, taiS[row]);
    if (column.kind === "texts") return column.texts[column.codes?.[row] ?? 0];
    return fixedCell(roundFixed(column.values[row], column.decimals), column.decimals);
  });
  return `${cells.join(",")}\n`;
}

const CHUNK_ROWS = 1000;

export function* plainRows(table: CellTable): Generator<Uint8Array> {
  for (let first = 0; first < table.taiS.length; first += CHUNK_ROWS) {
    const length = Math.min(CHUNK_ROWS, table.taiS.length - first);
    yield Buffer.from(Array.from({ length }, (_, k) => plainRow(table, first + k)).join(""));
  }
}
