/** Reads a table from text in which commas, semicolons, tabs or blanks separate the cells. */
import Papa from "papaparse";
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks } from "../bytes/text.ts";
import { type ColumnMeaning, headerDelimiter, namesBetweenBlanks, scaleNamed, type TableKind } from "./column-names.ts";
import { TextTable } from "./text-table.ts";

const TITLE_LINES_KEPT = 1000;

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
    if (count > LIMITS.orbitStates) throw overLimit(source.name, "the table has too many rows", LIMITS.orbitStates);
    const filled = columns.map((column) => ({ ...column, cells: data.map(({ cells }) => cells[column.index]) }));
    const places = data.map(({ line }) => line);
    if (data.length > 0) yield new TextTable(source.name, filled, places, "line", stated);
  }
}

/** Yields the rows from the header on, and puts the lines above the header into `title`. */
function* rowChunks(source: ByteSource, kind: TableKind, title: string[]): Generator<Row[]> {
  let splitter: RowSplitter | undefined;
  let linesAbove = 0;
  for (const lines of lineChunks(source)) {
    let start = 0;
    while (!splitter && start < lines.length) {
      const delimiter = headerDelimiter(lines[start], kind);
      if (delimiter) splitter = new RowSplitter(source.name, delimiter, linesAbove + 1);
      else {
        if (linesAbove++ < TITLE_LINES_KEPT) title.push(lines[start].slice(0, 1000));
        start++;
      }
    }
    if (splitter) yield splitter.rowsOf(lines.slice(start));
  }
  if (!splitter)
    throw new InputError(source.name, `no line names columns for ${kind.wanted}. Add a header: ${kind.example}.`);
  splitter.end();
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

interface Row {
  readonly cells: string[];
  readonly line: number;
}

/** Splits lines into rows of cells. It takes the lines from the header on, some at a time. */
class RowSplitter {
  /** The lines of a row that is not finished, because a quoted cell continues in the next lines. */
  #unfinished: string[] = [];
  #headerCells: number | undefined;

  constructor(
    readonly file: string,
    readonly delimiter: string,
    private nextLine: number,
  ) {}

  rowsOf(lines: string[]): Row[] {
    if (this.delimiter === " ")
      return lines.map((text) => ({ cells: this.#betweenBlanks(text), line: this.nextLine++ }));
    return lines.length === 0 ? [] : this.#delimited([...this.#unfinished, ...lines]);
  }

  end(): void {
    if (this.#unfinished.length > 0) this.#failOnQuotes(this.nextLine, "quoted field unterminated");
  }

  #delimited(lines: string[]): Row[] {
    const text = lines.join("\n");
    const firstLine = this.nextLine;
    const { data, errors } = Papa.parse<string[]>(`${text}\n`, { delimiter: this.delimiter, newline: "\n" });
    const hasQuotes = /["']/.test(text);
    // The last row is the empty one after the final line break, or else the one that is unfinished.
    const rows = data.slice(0, -1).map((cells) => {
      const line = this.nextLine++;
      if (hasQuotes) for (const cell of cells) if (cell.includes("\n")) this.nextLine += cell.split("\n").length - 1;
      return { line, cells: cells.map(hasQuotes ? unquoted : (cell) => cell.trim()) };
    });
    const error = errors.find(({ code }) => code !== "MissingQuotes");
    if (error) this.#failOnQuotes(rows[error.row ?? 0]?.line ?? this.nextLine, error.message.toLowerCase());
    this.#unfinished = lines.slice(this.nextLine - firstLine);
    if (text.length > 2 * LIMITS.lineCharacters) this.end();
    return rows;
  }

  /** Splits a line at its blanks. A time of day stays with its date, unless the header has a column for each. */
  #betweenBlanks(text: string): string[] {
    const cells = this.#headerCells === undefined ? namesBetweenBlanks(text) : text.trim().split(/\s+/);
    this.#headerCells ??= cells.length;
    const clock = cells.length > this.#headerCells ? cells.findIndex((cell) => /^\d\d?:\d\d/.test(cell)) : -1;
    if (clock > 0) cells.splice(clock - 1, 2, `${cells[clock - 1]} ${cells[clock]}`);
    return cells;
  }

  #failOnQuotes(line: number, problem: string): never {
    throw new InputError(this.file, `line ${line}: ${problem}. Fix the quotes.`);
  }
}

/** Removes the quotes that blanks hid from the parser, and the apostrophe that Excel and altirel put before text. */
function unquoted(cell: string): string {
  return cell
    .trim()
    .replace(/^(["'])(.*)\1$/, "$2")
    .replace(/^'/, "");
}
