/**
 * Reads numbers as spreadsheets write them: with a decimal point or comma, and with or without thousands separators.
 */
import { parseDecimal } from "../bytes/text.ts";
import type { Role } from "./column-names.ts";
import type { Batches, Column, StateTable } from "./table.ts";

const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
export type DecimalMark = keyof typeof GROUPED;

function readNumber(cell: string, mark: DecimalMark): number {
  const plain =
    mark === "." ? parseDecimal(cell) : cell.includes(".") ? Number.NaN : parseDecimal(cell.replace(",", "."));
  if (!Number.isNaN(plain)) return plain;
  let text = cell
    .replace("−", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
    .replace(/(?<=[\d.])[dD](?=[+-]?\d)/, "e");
  const grouping = mark === "." ? "," : ".";
  if (GROUPED[mark].test(text)) text = text.replaceAll(grouping, "");
  return text.includes(grouping) ? Number.NaN : parseDecimal(text.replace(",", "."));
}

/**
 * Finds the decimal mark of the columns with these roles. "1.234" and "1,234" are numbers with either mark. A table
 * that has only such cells is refused if one of them has a comma.
 */
export function decimalMarkOf(batches: Batches, roles: readonly Role[]): DecimalMark {
  let doubtful: [StateTable, Column, number] | undefined;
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
  return table.failAt(
    column,
    row,
    "may have a decimal comma or a thousands separator. Save the file without grouping, with decimal points.",
  );
}

export function isNumber(cell: string, mark: DecimalMark): boolean {
  return !Number.isNaN(readNumber(cell, mark));
}

/** Reads a column as numbers. An empty cell, or a usual word for a missing value, gives NaN. */
export function numbersOf(table: StateTable, column: Column, mark: DecimalMark): Float64Array {
  const values = new Float64Array(column.cells.length);
  for (let row = 0; row < values.length; row++) {
    values[row] = readNumber(column.cells[row], mark);
    if (Number.isNaN(values[row]) && !MISSING.test(column.cells[row]))
      table.failAt(
        column,
        row,
        `is not a number with a decimal ${mark === "." ? "point" : "comma"}, as the others are. Fix the cell.`,
      );
  }
  return values;
}
