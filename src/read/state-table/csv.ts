/** Reads a table from text in which commas, semicolons, tabs or blanks separate the cells. */
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks } from "../bytes/text.ts";
import { type ColumnMeaning, scaleNamed, type TableKind } from "./column-names.ts";
import { type Row, RowSplitter } from "./csv-rows.ts";
import { headerDelimiter } from "./header.ts";
import { StateTable } from "./table.ts";

const TITLE_LINES_KEPT = 1000;

/**
 * Yields a table in batches. The header is the first line that names the required columns. The lines above it are the
 * title.
 */
export function* csvBatches(source: ByteSource, kind: TableKind): Generator<StateTable> {
  const title: string[] = [];
  let names: string[] | undefined;
  let columns: NamedColumn[] | undefined;
  let stated: StateTable["stated"] | undefined;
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
    if (data.length > 0) yield new StateTable(source.name, filled, places, "line", stated);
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
    throw new InputError(
      file,
      `line ${line}: it has ${cells.length} cells, and the header has ${names.length}. ${advice}`,
    );
  });
}

/**
 * Reads the time scale and the frame from the title. They must be labelled: "exported at 10:00 UTC" says nothing about
 * the rows.
 */
function statedAbove(lines: string[], names: string[]): StateTable["stated"] {
  const title = lines.join("\n");
  const timeScale = /time[ _]?(?:scale|system)\W{1,4}(\w+)/i.exec(title)?.[1];
  // A table that altirel wrote is Earth-fixed, even if it has too few rows for its motion to show that.
  const isAltirelOutput = names.includes("rv_ns") && names.includes("x_m");
  const frame = isAltirelOutput ? "earth-fixed" : /frame\W{1,4}([\w-]+)/i.exec(title)?.[1];
  return { ...(timeScale && scaleNamed(timeScale) && { timeScale }), ...(frame && frameNamed(frame) && { frame }) };
}
