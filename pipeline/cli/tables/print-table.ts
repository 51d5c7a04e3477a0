/** Rows of named values on stdout, as an aligned table, CSV or JSON. */
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { printable } from "../log.ts";

export type TableFormat = "table" | "csv" | "json";

export interface PrintedColumn<Row> {
  readonly name: string;
  /** Whether JSON gives it as text rather than as a number. */
  readonly isText?: boolean;
  cell(row: Row): string;
}

export function cellsOf<Row>(columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): string[][] {
  return [columns.map(({ name }) => name), ...rows.map((row) => columns.map((column) => column.cell(row)))];
}

/** Pads the cells into columns. The first column is aligned left, and the others right. */
export function aligned(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths = rows[0].map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0));
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, k) => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k])))
          .join("  ")
          .trimEnd()}\n`,
    )
    .join("");
}

export function objectsOf<Row>(columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): object[] {
  const entry = (column: PrintedColumn<Row>, cell: string): [string, unknown] => [
    column.name,
    cell === "" ? null : column.isText ? cell : Number(cell),
  ];
  return rows.map((row) => Object.fromEntries(columns.map((column) => entry(column, column.cell(row)))));
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function formatRows<Row>(
  format: TableFormat,
  columns: readonly PrintedColumn<Row>[],
  rows: readonly Row[],
): string {
  if (format === "json") return jsonText(objectsOf(columns, rows));
  return (format === "csv" ? csvLines : aligned)(cellsOf(columns, rows));
}
