/** Reads a pass's output again, for the report. */
import Papa from "papaparse";
import { InputError } from "../../errors.ts";
import { pickRows } from "../../numeric/arrays.ts";
import { type ByteSource, readWhole } from "../../read/bytes/byte-source.ts";
import { decodeText, parseDecimal } from "../../read/bytes/text.ts";
import { openClassic } from "../../read/netcdf/classic.ts";
import { unpack } from "../../read/netcdf/packing.ts";
import { parseDateText } from "../../time/date-text.ts";
import { passColumns } from "../columns.ts";

/** Some rows of an output's numeric columns, by column name. */
export interface OutputSample {
  readonly records: number;
  readonly utcS: Float64Array;
  readonly isFlagged: readonly boolean[];
  readonly columns: Readonly<Record<string, Float64Array>>;
}

const NUMERIC_NAMES = passColumns(true).flatMap((column) => (column.type === "number" ? [column.name] : []));

/** Every release has written these. */
const ALWAYS = ["lat_deg", "lon_deg", "flags"];

/** UTC seconds since 2000 of a time as the outputs write it; NaN for any other text. */
export function utcSecondsOf(text: string): number {
  const reading = parseDateText(text, "dmy");
  return reading ? reading.minuteS + reading.second : Number.NaN;
}

/** At most `most` rows, evenly spaced, with the first and the last. */
export function evenRows(records: number, most: number): number[] {
  const count = Math.min(records, most);
  return Array.from({ length: count }, (_, k) => (count === 1 ? 0 : Math.round((k * (records - 1)) / (count - 1))));
}

export function sampleOutput(source: ByteSource, most: number): OutputSample {
  return source.name.endsWith(".nc") ? sampleNetcdf(source, most) : sampleCsv(source, most);
}

function sampleCsv(source: ByteSource, most: number): OutputSample {
  // No cell of a pass's CSV holds a line break, so only the chosen lines need parsing.
  const [header, ...lines] = decodeText(readWhole(source)).trimEnd().split("\n");
  const chosen = evenRows(lines.length, most).map((row) => lines[row]);
  const [names = [], ...rows] = Papa.parse<string[]>([header, ...chosen].join("\n"), { delimiter: "," }).data;
  const utcS = Float64Array.from(rows, ([text]) => utcSecondsOf(text));
  const isWhole = rows.every((cells) => cells.length === names.length) && ALWAYS.every((name) => names.includes(name));
  if (names[0] !== "time_utc" || !isWhole || utcS.some(Number.isNaN)) throw changed(source);
  const isFlagged = rows.map((cells) => cells[names.indexOf("flags")] !== "");
  const present = NUMERIC_NAMES.filter((name) => names.includes(name)).map(
    (name) => [name, names.indexOf(name)] as const,
  );
  const columns = present.map(([name, index]) => [
    name,
    Float64Array.from(rows, (cells) => parseDecimal(cells[index])),
  ]);
  return { records: lines.length, utcS, isFlagged, columns: Object.fromEntries(columns) };
}

function sampleNetcdf(source: ByteSource, most: number): OutputSample {
  const dataset = openClassic(source);
  const times = dataset.variable("time")?.read();
  const flags = dataset.variable("flags")?.read();
  if (!times || !flags || !ALWAYS.every((name) => dataset.variable(name))) throw changed(source);
  const rows = evenRows(times.length, most);
  const columns = NUMERIC_NAMES.flatMap((name) => {
    const variable = dataset.variable(name);
    return variable ? [[name, pickRows(unpack(source.name, variable), rows)]] : [];
  });
  const isFlagged = rows.map((row) => flags[row] !== 0);
  return { records: times.length, utcS: pickRows(times, rows), isFlagged, columns: Object.fromEntries(columns) };
}

function changed(source: ByteSource): InputError {
  return new InputError(source.name, "it is not as altirel wrote it. Run again to restore it.");
}
