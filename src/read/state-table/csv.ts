import Papa from "papaparse";
import { InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { frameNamed } from "../../orbit/frame-names.ts";
import { LINE_BREAK } from "../bytes/text.ts";
import type { OrbitFile, OrbitReadOptions } from "../orbit/orbit-file.ts";
import { headerDelimiter, isUnitName, meaningOf, scaleNamed } from "./columns.ts";
import { orbitOfTable } from "./states.ts";
import { StateTable } from "./table.ts";

/** State vectors as delimited text. The header is the first line that names x, y and z; what is above it is a title. */
export function parseStateCsv(name: string, text: string, options: OrbitReadOptions): OrbitFile {
  const lines = text.split(LINE_BREAK);
  if (lines.length > LIMITS.orbitStates)
    throw overLimit(name, `the file has ${lines.length} lines`, LIMITS.orbitStates);
  const headerIndex = lines.findIndex(headerDelimiter);
  const delimiter = headerDelimiter(lines[headerIndex] ?? "");
  if (!delimiter)
    throw new InputError(name, "no line names x, y and z columns. Add a header: time, x, y, z, vx, vy, vz.");

  const body = lines.slice(headerIndex);
  const [header, ...rows] =
    delimiter === " " ? splitOnBlanks(body) : splitOnDelimiter(name, body, delimiter, headerIndex);
  // Spreadsheets often have the units in a row of their own, under the names.
  const units =
    rows[0]?.cells.some(isUnitName) && !rows[0].cells.some((cell) => /\d\d/.test(cell))
      ? rows.shift()?.cells
      : undefined;
  const names = header.cells;
  const columns = names.flatMap((cell, index) => {
    const meaning = meaningOf(`${cell} ${units?.[index] ?? ""}`) ?? meaningOf(cell);
    return meaning ? [{ ...meaning, name: cell, index, cells: [] as string[] }] : [];
  });
  const places: number[] = [];
  for (const { cells, line } of rows) {
    if (cells.every((cell) => cell === "") || /^[#%]/.test(cells[0]) || cells.every((cell, k) => cell === names[k]))
      continue;
    const place = headerIndex + line + 1;
    if (cells.slice(names.length).some(Boolean) || columns.some(({ index }) => index >= cells.length)) {
      const advice = "The file may be cut off, or have a note among its rows or unquoted decimal commas.";
      throw new InputError(
        name,
        `line ${place}: it has ${cells.length} cells, and the header has ${names.length}. ${advice}`,
      );
    }
    places.push(place);
    for (const column of columns) column.cells.push(cells[column.index]);
  }
  // altirel's own output is Earth-fixed, however few its rows.
  const own = names.includes("rv_ns") && names.includes("x_m") ? { frame: "earth-fixed" } : {};
  const stated = { ...statedInTitle(lines.slice(0, headerIndex)), ...own };
  return orbitOfTable(new StateTable(name, columns, places, "line", stated), "state-csv", options);
}

interface Row {
  readonly cells: string[];
  /** Counted from the header's. */
  readonly line: number;
}

function splitOnDelimiter(name: string, lines: string[], delimiter: string, linesAbove: number): Row[] {
  const { data, errors } = Papa.parse<string[]>(lines.join("\n"), { delimiter, newline: "\n" });
  let next = 0;
  const rows = data.map((cells) => {
    const line = next;
    next += cells.reduce((breaks, cell) => breaks + (cell.includes("\n") ? cell.split("\n").length - 1 : 0), 1);
    // Excel marks text with a leading apostrophe, and so does altirel's own output; spaces can hide quotes.
    return {
      line,
      cells: cells.map((cell) =>
        cell
          .trim()
          .replace(/^(["'])(.*)\1$/, "$2")
          .replace(/^'/, ""),
      ),
    };
  });
  const [error] = errors;
  if (error)
    throw new InputError(
      name,
      `line ${linesAbove + (rows[error.row ?? 0]?.line ?? 0) + 1}: ${error.message.toLowerCase()}. Mend the quotes.`,
    );
  return rows;
}

/** A unit in brackets stays with its name, and a clock time with its date unless the header has both. */
function splitOnBlanks(lines: string[]): Row[] {
  const names = lines[0]
    .replace(/^\s*[#%]/, "")
    .replace(/\s+([([])/g, "$1")
    .trim()
    .split(/\s+/);
  return lines.map((text, line) => {
    const cells = line === 0 ? names : text.trim().split(/\s+/);
    const clock = cells.findIndex((cell) => /^\d\d?:\d\d/.test(cell));
    if (cells.length > names.length && clock > 0) cells.splice(clock - 1, 2, `${cells[clock - 1]} ${cells[clock]}`);
    return { cells, line };
  });
}

/** Only a labelled statement counts: a title's "exported at 10:00 UTC" says nothing of the rows. */
function statedInTitle(lines: string[]): StateTable["stated"] {
  const title = lines.join("\n");
  const timeScale = /time[ _]?(?:scale|system)\W{1,4}(\w+)/i.exec(title)?.[1];
  const frame = /frame\W{1,4}([\w-]+)/i.exec(title)?.[1];
  return { ...(timeScale && scaleNamed(timeScale) && { timeScale }), ...(frame && frameNamed(frame) && { frame }) };
}
