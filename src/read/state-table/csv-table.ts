/** Reads a table from text in which commas, semicolons, tabs or blanks separate the cells. */
import Papa from "papaparse";
import { InputError } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks } from "../bytes/text.ts";
import { type ColumnMeaning, headerDelimiter, namesBetweenBlanks, scaleNamed, type TableKind } from "./column-names.ts";
import { TextTable } from "./text-table.ts";

const TITLE_LINES_KEPT = 1000;

type Row = { readonly cells: string[]; readonly line: number };

/** Yields a table in batches. The header is the first line that names the required columns. Above it is the title. */
export function* csvBatches(source: ByteSource, kind: TableKind): Generator<TextTable> {
  const title: string[] = [];
  let names: string[] | undefined;
  let columns: NamedColumn[] | undefined;
  let stated: TextTable["stated"] | undefined;
  let count = 0;
  for (const rows of rowChunks(source, kind, title)) {
    names ??= rows.shift()?.cells;
    if (!names || rows.length === 0) continue;
    columns ??= columnsOf(names, isRowOfUnits(rows[0], kind) ? rows.shift()?.cells : undefined, kind);
    stated ??= statedAbove(title, names);
    const data = dataRows(source.name, rows, names, columns.at(-1)?.index ?? 0);
    count += data.length;
    checkLimit(source.name, "the table has too many rows", count, LIMITS.orbitStates);
    const filled = columns.map((column) => ({ ...column, cells: data.map(({ cells }) => cells[column.index]) }));
    const places = data.map(({ line }) => line);
    if (data.length > 0) yield new TextTable(source.name, filled, places, "line", stated);
  }
}

/** Yields the rows from the header on, and puts the lines above the header into `title`. */
function* rowChunks(source: ByteSource, kind: TableKind, title: string[]): Generator<Row[]> {
  let delimiter: string | undefined;
  let names: string[] = [];
  /** The lines that are not yet split, and the number of the first. A quoted cell may continue in the next chunk. */
  let lines: string[] = [];
  let first = 1;
  for (const chunk of lineChunks(source)) {
    lines = lines.concat(chunk);
    if (!delimiter) {
      const at = lines.findIndex((line) => headerDelimiter(line, kind));
      const above = lines.splice(0, at < 0 ? lines.length : at);
      title.push(...above.slice(0, TITLE_LINES_KEPT - title.length).map((line) => line.slice(0, 1000)));
      first += above.length;
      delimiter = headerDelimiter(lines[0] ?? "", kind);
      if (delimiter === " ") {
        names = namesBetweenBlanks(lines.splice(0, 1)[0]);
        yield [{ cells: names, line: first++ }];
      }
    }
    if (delimiter === " ") yield lines.splice(0).map((text) => ({ cells: cellsOf(text, names.length), line: first++ }));
    else if (delimiter && lines.length > 0) {
      const { rows, next } = delimitedRows(source.name, lines, delimiter, first);
      lines = lines.slice(next - first);
      first = next;
      yield rows;
      // A quote that stays open for this long will never be closed.
      if (lines.join("").length > LIMITS.lineCharacters) break;
    }
  }
  if (!delimiter)
    throw new InputError(source.name, `no line names columns for ${kind.wanted}. Add a header: ${kind.example}.`);
  if (lines.length > 0) throw new InputError(source.name, `line ${first}: quoted field unterminated. Fix the quotes.`);
}

type NamedColumn = ColumnMeaning & { readonly name: string; readonly index: number };

function columnsOf(names: string[], units: string[] | undefined, { meaningOf }: TableKind): NamedColumn[] {
  return names.flatMap((name, index) => {
    const meaning = meaningOf(`${name} ${units?.[index] ?? ""}`) ?? meaningOf(name);
    return meaning ? [{ ...meaning, name, index }] : [];
  });
}

/** Spreadsheets often have the units, such as "[km/s]", in a row of their own under the names. */
function isRowOfUnits({ cells }: Row, { meaningOf, required }: TableKind): boolean {
  const isUnit = (cell: string): boolean => {
    const meaning = meaningOf(`${required[0]} ${cell}`);
    return (meaning?.unit ?? meaning?.unitS) !== undefined;
  };
  return cells.some(isUnit) && !cells.some((cell) => /\d\d/.test(cell));
}

/** Leaves out empty rows, comments and repeats of the header. */
function dataRows(file: string, rows: Row[], names: string[], lastIndex: number): Row[] {
  return rows.filter(({ cells, line }) => {
    if (cells.every((cell) => cell === "") || /^[#%]/.test(cells[0]) || cells.every((cell, k) => cell === names[k]))
      return false;
    if (cells.length > lastIndex && (cells.length <= names.length || !cells.slice(names.length).some(Boolean)))
      return true;
    const advice = "The file may be cut off, or have a note among its rows or unquoted decimal commas.";
    const found = `it has ${cells.length} cells, and the header has ${names.length}`;
    throw new InputError(file, `line ${line}: ${found}. ${advice}`);
  });
}

/** Reads a labelled time scale and frame from the title. "Exported at 10:00 UTC" says nothing about the rows. */
function statedAbove(lines: string[], names: string[]): TextTable["stated"] {
  const title = lines.join("\n");
  const timeScale = /time[ _]?(?:scale|system)\W{1,4}(\w+)/i.exec(title)?.[1];
  // A table that altirel wrote is Earth-fixed, even if it has too few rows for its motion to show that.
  const isAltirelOutput = names.includes("rv_ns") && names.includes("x_m");
  const frame = isAltirelOutput ? "earth-fixed" : /frame\W{1,4}([\w-]+)/i.exec(title)?.[1];
  return { ...(timeScale && scaleNamed(timeScale) && { timeScale }), ...(frame && frameNamed(frame) && { frame }) };
}

/** Splits lines into rows. `next` is the number of the first line that is left, because its row is not finished. */
function delimitedRows(file: string, lines: string[], delimiter: string, first: number): { rows: Row[]; next: number } {
  const text = `${lines.join("\n")}\n`;
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  const hasQuotes = /["']/.test(text);
  let next = first;
  // The last row is the empty one after the final line break, or else the one that is not finished.
  const rows = data.slice(0, -1).map((cells) => {
    const line = next;
    next += hasQuotes ? cells.join("").split("\n").length : 1;
    return { line, cells: cells.map(hasQuotes ? unquoted : (cell) => cell.trim()) };
  });
  const error = errors.find(({ code }) => code !== "MissingQuotes");
  if (!error) return { rows, next };
  const line = rows[error.row ?? 0]?.line ?? next;
  throw new InputError(file, `line ${line}: ${error.message.toLowerCase()}. Fix the quotes.`);
}

/** Splits a line at its blanks. A time of day stays with its date, unless the header has a column for each. */
function cellsOf(text: string, headerCells: number): string[] {
  const cells = text.trim().split(/\s+/);
  const clock = cells.length > headerCells ? cells.findIndex((cell) => /^\d\d?:\d\d/.test(cell)) : -1;
  if (clock > 0) cells.splice(clock - 1, 2, `${cells[clock - 1]} ${cells[clock]}`);
  return cells;
}

/** Removes the quotes that blanks hid from the parser, and the apostrophe that Excel and altirel put before text. */
function unquoted(cell: string): string {
  const inner = cell.trim().replace(/^(["'])(.*)\1$/, "$2");
  return inner.replace(/^'/, "");
}
