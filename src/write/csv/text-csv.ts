/** Writes CSV that holds text, some of it from users' files. */
import Papa from "papaparse";

/** The start of a cell that a spreadsheet would run as a formula. papaparse puts an apostrophe before such a cell. */
const FORMULA = /^(?!-\d+(\.\d+)?(e[+-]?\d+)?$)[=+\-@\t\r]/;

/** Writes rows with the quoting of RFC 4180 and with LF line ends. */
export function csvLines(rows: readonly (readonly string[])[]): string {
  return rows.length === 0 ? "" : `${Papa.unparse(rows as string[][], { newline: "\n", escapeFormulae: FORMULA })}\n`;
}
