/** Numbers as spreadsheets write them, with either decimal mark and with or without grouping. */
import { parseDecimal } from "../bytes/text.ts";
import type { Column, StateTable } from "./table.ts";

const MISSING = /^(|nan|na|n\/a|#n\/a|null|none|-)$/i;
const GROUPED = { ".": /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, ",": /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/ };
export type DecimalMark = keyof typeof GROUPED;

function readNumber(cell: string, mark: DecimalMark): number {
  let text = cell
    .replace("−", "-")
    .replace(/(?<=\d)[\s'’](?=\d{3}(\D|$))/g, "")
    .replace(/(?<=[\d.])[dD](?=[+-]?\d)/, "e");
  const grouping = mark === "." ? "," : ".";
  if (GROUPED[mark].test(text)) text = text.replaceAll(grouping, "");
  return text.includes(grouping) ? Number.NaN : parseDecimal(text.replace(",", "."));
}

/**
 * The mark under which the columns' cells read as numbers. "1.234" and "1,234" read under both, and a table with
 * nothing but such cells is refused if any has a comma.
 */
export function decimalMarkOf(table: StateTable, columns: readonly Column[]): DecimalMark {
  let doubtful: [Column, number] | undefined;
  for (let row = 0; row < table.places.length; row++) {
    for (const column of columns) {
      const [withPoint, withComma] = [readNumber(column.cells[row], "."), readNumber(column.cells[row], ",")];
      if (Number.isNaN(withPoint) !== Number.isNaN(withComma)) return Number.isNaN(withPoint) ? "," : ".";
      if (column.cells[row].includes(",") && !Number.isNaN(withPoint)) doubtful ??= [column, row];
    }
  }
  if (doubtful)
    table.failAt(
      ...doubtful,
      "may have a decimal comma or a thousands separator. Save the file without grouping, with decimal points.",
    );
  return ".";
}

export function isNumber(cell: string, mark: DecimalMark): boolean {
  return !Number.isNaN(readNumber(cell, mark));
}

/** NaN for an empty cell or a usual word for "missing". */
export function numbersOf(table: StateTable, column: Column, mark: DecimalMark): Float64Array {
  return Float64Array.from(column.cells, (cell, row) => {
    const value = readNumber(cell, mark);
    if (Number.isNaN(value) && !MISSING.test(cell))
      table.failAt(
        column,
        row,
        `is not a number with a decimal ${mark === "." ? "point" : "comma"}, as the others are. Mend the cell.`,
      );
    return value;
  });
}
