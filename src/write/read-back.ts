/** Reads a pass's output again: for the report, and for the fit of a result from release 1.0. */
import type { BudgetColumns } from "../compare/budget/blocks.ts";
import type { ByteSource } from "../read/bytes/byte-source.ts";
import { parseDateText } from "../time/date-text.ts";
import type { LeapTable } from "../time/leap-seconds.ts";
import { toTai } from "../time/scales.ts";
import { PASS_COLUMNS } from "./columns.ts";
import { FORMATS, formatOfOutput } from "./formats.ts";
import { changedOutput, type StoredRecords } from "./output.ts";

/** Some rows of an output's numeric columns, by column name. */
export interface OutputSample extends Pick<StoredRecords, "records" | "isFlagged"> {
  readonly utcS: Float64Array;
  readonly columns: Readonly<Record<string, Float64Array>>;
}

/** Turns a time as the outputs write it into UTC seconds since 2000. Any other text gives NaN. */
export function utcSecondsOf(text: string): number {
  const time = parseDateText(text, "dmy");
  return time ? time.minuteS + time.second : Number.NaN;
}

/** Chooses at most `most` evenly spaced rows, with the first and the last among them. */
export function evenRows(records: number, most: number): number[] {
  const count = Math.min(records, most);
  return Array.from({ length: count }, (_, k) => (count === 1 ? 0 : Math.round((k * (records - 1)) / (count - 1))));
}

/** Reads at most `most` evenly spaced rows. Throws an `InputError` if the output is not as it was written. */
export async function sampleOutput(source: ByteSource, most: number): Promise<OutputSample> {
  const { read } = FORMATS[formatOfOutput(source.name)];
  const { records, times, isFlagged, column } = await read(source, (count) => evenRows(count, most));
  const columns: Record<string, Float64Array> = {};
  for (const { name, type } of PASS_COLUMNS) {
    const values = type === "number" && column(name);
    if (values) columns[name] = values;
  }
  if (!columns.lat_deg || !columns.lon_deg) throw changedOutput(source);
  return { records, utcS: Float64Array.from(times, ({ minuteS, second }) => minuteS + second), isFlagged, columns };
}

/** Reads the columns that the fit needs. The receipts of release 1.0 have no sums, so they come from its outputs. */
export function readBudgetColumns(source: ByteSource, leaps: LeapTable): { columns: BudgetColumns; flags: Uint8Array } {
  // Release 1.0 wrote only these two formats.
  const { read } = formatOfOutput(source.name) === "netcdf" ? FORMATS.netcdf : FORMATS.csv;
  const { times, isFlagged, column } = read(source, (records) => [...Array(records).keys()]);
  const taiS = Float64Array.from(times, ({ minuteS, second }) => toTai(leaps, "utc", minuteS, second));
  const names = ["alt_m", "alt_rate_m_s", "clock_length_m", "net_corr_m"];
  const [altM, altRateMS, clockLengthM, netCorrM] = names.map(column);
  if (!altM || !altRateMS || !clockLengthM || !netCorrM) throw changedOutput(source);
  const columns = { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM: undefined };
  return { columns, flags: Uint8Array.from(isFlagged, Number) };
}
