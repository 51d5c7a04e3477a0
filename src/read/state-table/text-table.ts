/** The form in which the CSV and JSON readers hand over a table: batches of rows, whose cells are still text. */
import { InputError, quoted } from "../../errors.ts";
import { parseDecimal, parseFortran } from "../bytes/text.ts";
import type { ColumnMeaning, ColumnRole } from "./column-names.ts";

export interface TextColumn extends ColumnMeaning {
  readonly name: string;
  /** The trimmed text of each cell. It is empty where there is no value. */
  readonly cells: readonly string[];
}

/** Reads a file's rows from the top, in batches, so that its whole text is never in memory. No batch is empty. */
export type Batches = () => Iterable<TextTable>;

/** One batch of rows from a CSV or JSON file. It has only the columns that altirel uses. */
export class TextTable {
  constructor(
    readonly file: string,
    readonly columns: readonly TextColumn[],
    /** The line or record number of each row. */
    readonly places: readonly number[],
    readonly placeName: "line" | "record",
    /** The `timeScale`, `frame` or `satellite` that the title or a metadata field gives. */
    readonly stated: Partial<Record<ColumnRole, string>>,
  ) {}

  all(role: ColumnRole): TextColumn[] {
    return this.columns.filter((column) => column.role === role);
  }

  /** Returns the column with this role, if there is one. A table with two such columns is refused. */
  only(role: ColumnRole): TextColumn | undefined {
    const [first, second] = this.all(role);
    if (second)
      this.fail(`the columns ${quoted(first.name)} and ${quoted(second.name)} both mean ${role}. Keep one of them.`);
    return first;
  }

  /** Returns the value of a column that must be the same in every row. `above` is its value in earlier batches. */
  constant(role: "timeScale" | "frame" | "satellite", above?: string): string | undefined {
    const values = [...new Set([above ?? "", ...(this.only(role)?.cells ?? [])])].filter(Boolean);
    if (values.length > 1)
      this.fail(`rows differ in ${role}: ${quoted(values[0])} and ${quoted(values[1])}. Give each its own file.`);
    return values[0];
  }

  fail(problem: string): never {
    throw new InputError(this.file, problem);
  }

  failAt(column: TextColumn, row: number, problem: string): never {
    const place = `${this.placeName} ${this.places[row]}, column ${quoted(column.name)}`;
    this.fail(`${place}: ${quoted(column.cells[row])} ${problem}`);
  }
}

export function firstBatch(file: string, batches: Batches): TextTable {
  const [first] = batches();
  if (!first) throw new InputError(file, "it has a header but no rows. Check how it was exported.");
  return first;
}

const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
export type DecimalMark = keyof typeof GROUPED;

/** Reads a number that may have thousands separators, a typographic minus or Fortran's D, or returns NaN. */
export function readNumber(cell: string, mark: DecimalMark): number {
  const plain =
    mark === "." ? parseDecimal(cell) : cell.includes(".") ? Number.NaN : parseDecimal(cell.replace(",", "."));
  if (!Number.isNaN(plain)) return plain;
  let text = cell.replace("−", "-").replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "");
  const grouping = mark === "." ? "," : ".";
  if (GROUPED[mark].test(text)) text = text.replaceAll(grouping, "");
  return text.includes(grouping) ? Number.NaN : parseFortran(text.replace(",", "."));
}

/**
 * Finds the decimal mark of the columns with these roles. "1.234" and "1,234" are numbers with either mark. A table
 * that has only such cells is refused if one of them has a comma.
 */
export function decimalMarkOf(batches: Batches, roles: readonly ColumnRole[]): DecimalMark {
  let doubtful: [TextTable, TextColumn, number] | undefined;
  for (const table of batches()) {
    const columns = roles.flatMap((role) => table.all(role));
    for (let row = 0; row < table.places.length; row++) {
      for (const column of columns) {
        const [withPoint, withComma] = [readNumber(column.cells[row], "."), readNumber(column.cells[row], ",")];
        if (Number.isNaN(withPoint) !== Number.isNaN(withComma)) return Number.isNaN(withPoint) ? "," : ".";
        if (column.cells[row].includes(",") && !Number.isNaN(withPoint)) doubtful ??= [table, column, row];
      }
    }
  }
  if (!doubtful) return ".";
  const [table, column, row] = doubtful;
  const advice = "Save the file with decimal points and without thousands separators.";
  return table.failAt(column, row, `may have a decimal comma or a thousands separator. ${advice}`);
}

/** Reads a column as numbers. An empty cell, or a usual word for a missing value, gives NaN. */
export function numbersOf(table: TextTable, column: TextColumn, mark: DecimalMark): Float64Array {
  const markName = mark === "." ? "point" : "comma";
  const values = new Float64Array(column.cells.length);
  for (let row = 0; row < values.length; row++) {
    values[row] = readNumber(column.cells[row], mark);
    if (Number.isNaN(values[row]) && !MISSING.test(column.cells[row]))
      table.failAt(column, row, `is not a number with a decimal ${markName}, as the others are. Fix the cell.`);
  }
  return values;
}
