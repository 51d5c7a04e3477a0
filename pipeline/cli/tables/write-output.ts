/** What the commands write: rows as an aligned table, CSV or JSON, to stdout or to a file. */
import { once } from "node:events";
import { appendFileSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { unwritable, writeAtomically } from "../../store/atomic-write.ts";
import { printable } from "../log.ts";

export type TableFormat = "table" | "csv" | "json";

/** A number, and the text that it is printed as. */
export type Rounded = { readonly value: number; readonly text: string };
/** The cells of a row, by the names of their columns. A plain number is printed with all its digits. */
export type Row = Readonly<Record<string, string | number | Rounded>>;

export const fixed = (value: number, decimals: number): Rounded => ({ value, text: fixedCell(value, decimals) });
export const exponent = (value: number, decimals: number): Rounded => ({ value, text: exponentCell(value, decimals) });

const textOf = (cell: Row[string] = ""): string => (typeof cell === "object" ? cell.text : String(cell));

/** Gives the header, and the text of every cell. A cell is empty if its row lacks that column. */
export function cellsOf(rows: readonly Row[], header = Object.keys(rows[0])): [string[], ...string[][]] {
  return [header, ...rows.map((row) => header.map((name) => textOf(row[name])))];
}

/** Pads the cells into columns. The first column is aligned left, and the others right. */
export function aligned(cells: readonly (readonly string[])[]): string {
  const rows = cells.map((row) => row.map(printable));
  const widths = rows[0].map((_, k) => rows.reduce((most, row) => Math.max(most, row[k].length), 0));
  const padded = (cell: string, k: number): string => (k === 0 ? cell.padEnd(widths[k]) : cell.padStart(widths[k]));
  return rows.map((row) => `${row.map(padded).join("  ").trimEnd()}\n`).join("");
}

/** Writes rows, or lists of rows under their names, as JSON. An empty cell becomes null. */
export function jsonOfRows(rows: readonly Row[] | Readonly<Record<string, readonly Row[]>>): string {
  function printed(_key: string, part: string | Partial<Rounded>): unknown {
    if (typeof part === "string") return part || null;
    return part.text === undefined ? part : Number.parseFloat(part.text);
  }
  return `${JSON.stringify(rows, printed, 2)}\n`;
}

export function formatRows(format: TableFormat, rows: readonly Row[]): string {
  return format === "json" ? jsonOfRows(rows) : (format === "csv" ? csvLines : aligned)(cellsOf(rows));
}

/**
 * Writes the page if `--plot` asks for it, and then the table. The page comes first, because the process ends when a
 * program such as `head` closes stdout.
 */
export async function writeResults(
  { plot, out = "-" }: { readonly plot?: string; readonly out?: string },
  page: () => string,
  table: Iterable<string | Uint8Array>,
): Promise<void> {
  if (plot !== undefined) await writeOutput(plot, [page()]);
  await writeOutput(out, table);
}

/** Writes a file so that it appears whole or not at all. The path "-" is stdout. Chunks may share a buffer. */
async function writeOutput(path: string, chunks: Iterable<string | Uint8Array>): Promise<void> {
  if (path === "-") {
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
