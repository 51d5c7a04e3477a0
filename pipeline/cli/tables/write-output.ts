/** What the commands write: rows as an aligned table, CSV or JSON, to stdout or to a file. */
import { once } from "node:events";
import { appendFileSync, existsSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../../../src/errors.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { unwritable, writeAtomically } from "../../store/atomic-write.ts";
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
  const padded = (cell: string, k: number): string => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k]));
  return rows.map((row) => `${row.map(padded).join("  ").trimEnd()}\n`).join("");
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

export function refuseToOverwrite(output: string | undefined, inputs: readonly string[]): void {
  if (!output || !existsSync(output)) return;
  if (inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(output)))
    throw new UsageError(`${output} is also an input. Write to another file.`);
}

/** Writes a file so that it appears whole or not at all. Without a path it writes to stdout. Chunks may share a buffer. */
export async function writeOutput(path: string | undefined, chunks: Iterable<string | Uint8Array>): Promise<void> {
  if (path === undefined || path === "-") {
    for (const chunk of chunks) if (!process.stdout.write(Buffer.from(chunk))) await once(process.stdout, "drain");
    return;
  }
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A rename would replace a device or a pipe rather than write to it.
    if (stats && !stats.isFile()) {
      for (const chunk of chunks) appendFileSync(path, chunk);
      return;
    }
    const target = stats ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    writeAtomically(target, join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`), chunks);
  } catch (error) {
    throw unwritable(path, error);
  }
}

export const printText = (text: string): Promise<void> => writeOutput(undefined, [text]);
