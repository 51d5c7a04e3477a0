/** CSV that holds text, some of it from users' files. */
import Papa from "papaparse";

/** A spreadsheet would run a cell that starts so, unless it is a plain number. papaparse puts an apostrophe first. */
const FORMULA = /^(?!-\d+(\.\d+)?(e[+-]?\d+)?$)[=+\-@\t\r]/;

/** RFC 4180 quoting, with LF line ends. */
export function csvLines(rows: readonly (readonly string[])[]): string {
  return rows.length === 0 ? "" : `${Papa.unparse(rows as string[][], { newline: "\n", escapeFormulae: FORMULA })}\n`;
}
