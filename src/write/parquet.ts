/**
 * Writes and reads the Parquet file of a pass. Every file has the same schema, whatever its product, so that a whole
 * results folder opens as one table. The libraries are loaded only when this format is used.
 */
import type { ColumnSource, ParquetWriteOptions } from "hyparquet-writer";
import type { PassTable } from "../compare/pass-table.ts";
import { DAY_S } from "../constants.ts";
import { type ByteSource, readWhole } from "../read/bytes/byte-source.ts";
import { UNIX_AT_2000_S } from "../time/calendar.ts";
import { type LeapTable, utcReading } from "../time/leap-seconds.ts";
import { roundFixed } from "./cells.ts";
import { type Field, flagWords, PASS_COLUMNS, type RecordColumn } from "./columns.ts";
import type { RowChoice, StoredRecords, WriteContext } from "./output.ts";
import { changedOutput, provenanceAttributes } from "./output.ts";

/** The columns that follow those of the CSV. */
export const PARQUET_COLUMNS = [
  { name: "mission", type: "string", description: "key of the mission table" },
  { name: "leap_second", type: "boolean", description: "true in second 60, where time_utc repeats second 59" },
] as const satisfies readonly Field[];

const COLUMNS = [...PASS_COLUMNS, ...PARQUET_COLUMNS];

type SchemaElement = NonNullable<ParquetWriteOptions["schema"]>[number];

const TYPES = {
  datetime: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: true, unit: "MICROS" } },
  integer: { type: "INT32" },
  number: { type: "DOUBLE" },
  string: { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } },
  boolean: { type: "BOOLEAN" },
} as const satisfies Record<Field["type"], Partial<SchemaElement>>;

/** Readers use the least and the greatest value of these columns to skip files. Finding them for all would be slow. */
const WITH_STATISTICS = ["time_utc", "cycle", "pass", "lat_deg", "lon_deg", "mission"];

/**
 * A number is stored as the multiple of 2⁻²⁴ that is nearest to the CSV's value, so it is at most 3e-8 away. Its last
 * bytes are then zero, and compress to almost nothing. A float32 would be as small, but loses digits of large values.
 */
const STEPS_PER_UNIT = 2 ** 24;

export async function passParquet(table: PassTable, context: WriteContext): Promise<Uint8Array[]> {
  const { parquetWriteBuffer } = await import("hyparquet-writer");
  const times = timestampsOf(table.taiS, context.leaps);
  const { length } = table.taiS;
  const constant = <Value>(value: Value): Value[] => Array(length).fill(value);

  function contentOf(column: RecordColumn | (typeof PARQUET_COLUMNS)[number]): Omit<ColumnSource, "name"> {
    if (column.type === "number") {
      const values = table.columns[column.key];
      const data = values ? withNulls(storedNumbers(values, column.decimals)) : constant(null);
      return { data, encoding: "BYTE_STREAM_SPLIT" };
    }
    if (column.name === "time_utc") return { data: times.unixMicroseconds, encoding: "DELTA_BINARY_PACKED" };
    if (column.name === "leap_second") return { data: times.isLeapSecond };
    if (column.name === "flags")
      return { data: Array.from(table.flags, (bits) => (bits === 0 ? null : flagWords(bits))) };
    if (column.name !== "cycle" && column.name !== "pass")
      return { data: constant(column.name === "mission" ? table.identity.mission : table.stateSource) };
    const numbers = table.numbers?.[column.name];
    return { data: numbers ? withNulls(numbers) : constant(table.identity[column.name]) };
  }

  const described = (key: "unit" | "description"): string =>
    JSON.stringify(Object.fromEntries(COLUMNS.map((column: Field) => [column.name, column[key]])));
  const metadata = { ...provenanceAttributes(context), units: described("unit"), meanings: described("description") };
  const bytes = parquetWriteBuffer({
    schema: [
      { name: "pass", num_children: COLUMNS.length },
      ...COLUMNS.map(({ name, type }): SchemaElement => ({ name, repetition_type: "OPTIONAL", ...TYPES[type] })),
    ],
    columnData: COLUMNS.map((column) => ({
      name: column.name,
      statistics: WITH_STATISTICS.includes(column.name),
      ...contentOf(column),
    })),
    kvMetadata: Object.entries(metadata).flatMap(([key, value]) => (value ? [{ key, value }] : [])),
    // A pass is one row group, with one page for each column.
    rowGroupSize: Math.max(1, length),
    pageSize: 0,
  });
  return [new Uint8Array(bytes)];
}

/** A timestamp has no second 60, so the records of a leap second repeat second 59. */
function timestampsOf(taiS: Float64Array, leaps: LeapTable): { unixMicroseconds: bigint[]; isLeapSecond: boolean[] } {
  const times = { unixMicroseconds: [] as bigint[], isLeapSecond: [] as boolean[] };
  for (let row = 0; row < taiS.length; row++) {
    const { midnightUtcS, secondOfDay, microsecond } = utcReading(leaps, taiS[row]);
    const unixS = UNIX_AT_2000_S + midnightUtcS + Math.min(secondOfDay, DAY_S - 1);
    times.unixMicroseconds.push(BigInt(unixS * 1e6 + microsecond));
    times.isLeapSecond.push(secondOfDay >= DAY_S);
  }
  return times;
}

function storedNumbers(values: Float64Array, decimals: number): Float64Array {
  const stored = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) {
    const printed = Number.isFinite(values[row]) ? roundFixed(values[row], decimals) : Number.NaN;
    stored[row] = Math.floor(printed * STEPS_PER_UNIT + 0.5) / STEPS_PER_UNIT;
  }
  return stored;
}

/** Turns NaN into null. A column without any stays a typed array, which is written faster. */
function withNulls(values: Float64Array): ColumnSource["data"] {
  if (!values.includes(Number.NaN)) return values;
  const cells = Array<number | null>(values.length).fill(null);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) cells[row] = values[row];
  return cells;
}

export async function readPassParquet(source: ByteSource, chooseRows: RowChoice): Promise<StoredRecords> {
  const { parquetMetadata, parquetRead } = await import("hyparquet");
  const file = new Uint8Array(readWhole(source)).buffer;
  const columns = new Map<string, ArrayLike<unknown>>();
  let records: number;
  try {
    records = Number(parquetMetadata(file).num_rows);
    // A JavaScript date would lose the microseconds.
    const parsers = { timestampFromMicroseconds: Number };
    await parquetRead({ file, parsers, onChunk: (chunk) => columns.set(chunk.columnName, chunk.columnData) });
  } catch {
    throw changedOutput(source);
  }
  const rows = chooseRows(records);
  const cellsOf = (name: string): unknown[] => {
    const cells = columns.get(name) ?? [];
    if (cells.length !== records) throw changedOutput(source);
    return rows.map((row) => cells[row]);
  };
  const isLeapSecond = cellsOf("leap_second");
  return {
    records,
    times: cellsOf("time_utc").map((unixMicroseconds, k) => {
      const microseconds = Number(unixMicroseconds) - UNIX_AT_2000_S * 1e6;
      const minuteS = 60 * Math.floor(microseconds / 60e6);
      return { minuteS, second: (microseconds - minuteS * 1e6) / 1e6 + (isLeapSecond[k] ? 1 : 0) };
    }),
    isFlagged: cellsOf("flags").map(Boolean),
    column(name) {
      const column = PASS_COLUMNS.find((known) => known.name === name);
      if (column?.type !== "number") return undefined;
      return Float64Array.from(cellsOf(name), (cell) => roundFixed(Number(cell ?? Number.NaN), column.decimals));
    },
  };
}
