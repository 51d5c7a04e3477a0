/** Writes and reads the NetCDF file of a pass. */
import type { PassTable } from "../../compare/pass-table.ts";
import { pickRows } from "../../numeric/arrays.ts";
import { FLAG_NAMES, flagBit } from "../../pass/flags.ts";
import { STATE_SOURCES } from "../../pass/locate.ts";
import type { ByteSource } from "../../read/bytes/byte-source.ts";
import { decodeText } from "../../read/bytes/text.ts";
import { openClassic } from "../../read/netcdf/classic.ts";
import { NUMERIC_TYPES } from "../../read/netcdf/dataset.ts";
import { unpack } from "../../read/netcdf/packing.ts";
import { formatUtc, type LeapTable, utcReading } from "../../time/leap-seconds.ts";
import { roundFixed } from "../cells.ts";
import { hasComponents, passColumns, type RecordColumn } from "../columns.ts";
import { changedOutput, type RowChoice, type StoredRecords, storedTime } from "../output.ts";
import { type Attributes, encodeClassic, type NewVariable, type TypedValues } from "./classic-writer.ts";

const TIME_CHARACTERS = 27;
/** The smallest step that a double of seconds since 2000 can hold until 2068, which is about 0.24 µs. */
const LEAST_STEP_S = 2 ** -22;
const TIME_ATTRIBUTES = {
  standard_name: "time",
  long_name: "UTC, without leap seconds: time_utc shows them",
  units: "seconds since 2000-01-01 00:00:00",
  calendar: "standard",
  axis: "T",
};
const ID_ATTRIBUTES = { cf_role: "trajectory_id", long_name: "the pass" };
const SOURCE_ATTRIBUTES: Attributes = {
  flag_values: { type: "int8", values: [...STATE_SOURCES.keys()] },
  flag_meanings: STATE_SOURCES.join(" "),
};
const FLAG_ATTRIBUTES: Attributes = {
  long_name: "why the record is left out of the fit",
  flag_masks: { type: "int16", values: FLAG_NAMES.map(flagBit) },
  flag_meanings: FLAG_NAMES.join(" "),
};
const { float64, int32 } = NUMERIC_TYPES;

/** Writes a pass as a CF trajectory. It has the CSV's columns, with exactly the values that the CSV prints. */
export function passNetcdf(table: PassTable, leaps: LeapTable, provenance: Attributes): Uint8Array {
  const utcS = timeCoordinate(table.taiS, leaps);
  const { mission, cycle, pass } = table.identity;
  const others = table.numbers ? " and others" : "";
  const id = new TextEncoder().encode(`${mission} cycle ${cycle ?? "unknown"} pass ${pass ?? "unknown"}${others}`);
  const attributes = {
    Conventions: "CF-1.8",
    featureType: "trajectory",
    title: "Relativistic clock terms beside the net instrument correction",
    comment: "Every clock term is a correction: add it to the clock's reading to get coordinate time.",
    mission_name: mission,
    ...provenance,
  };
  const variables: NewVariable[] = [
    { name: "trajectory", type: "char", dimensions: ["id_length"], values: id, attributes: ID_ATTRIBUTES },
    { name: "time", type: "float64", dimensions: ["time"], values: utcS, attributes: TIME_ATTRIBUTES },
  ];
  for (const column of passColumns(hasComponents(table))) {
    const { name, description: long_name, unit: units } = column;
    const content = contentOf(column, table, leaps);
    const coordinates = name === "lat_deg" || name === "lon_deg" ? undefined : "time lat_deg lon_deg";
    const dimensions = content.type === "char" ? ["time", "time_length"] : ["time"];
    variables.push({
      name,
      dimensions,
      ...content,
      attributes: { long_name, units, coordinates, ...content.attributes },
    });
  }
  const dimensions = { time: utcS.length, time_length: TIME_CHARACTERS, id_length: id.length };
  return encodeClassic({ dimensions, attributes, variables });
}

/**
 * Gives UTC seconds since 2000 that strictly increase, as CF requires of a coordinate. A time that is not before the
 * next one, because it is repeated or lies in a leap second, is moved to just before the next one.
 */
function timeCoordinate(taiS: Float64Array, leaps: LeapTable): Float64Array {
  const utcS = taiS.map((time) => {
    const { midnightUtcS, secondOfDay, microsecond } = utcReading(leaps, time);
    return midnightUtcS + secondOfDay + microsecond / 1e6;
  });
  for (let i = utcS.length - 2; i >= 0; i--) utcS[i] = Math.min(utcS[i], utcS[i + 1] - LEAST_STEP_S);
  return utcS;
}

function contentOf(column: RecordColumn, table: PassTable, leaps: LeapTable): TypedValues & { attributes: Attributes } {
  const constant = (value: number): Float64Array => new Float64Array(table.taiS.length).fill(value);
  if (column.type === "number") {
    const values = (table.columns[column.key] ?? constant(Number.NaN)).map((value) =>
      Number.isFinite(value) ? roundFixed(value, column.decimals) : float64.defaultFill,
    );
    const attributes = { standard_name: column.standardName, _FillValue: float64.defaultFill };
    return { type: "float64", values, attributes };
  }
  if (column.name === "cycle" || column.name === "pass") {
    const numbers = table.numbers?.[column.name] ?? constant(table.identity[column.name] ?? Number.NaN);
    const values = numbers.map((number) => (Number.isNaN(number) ? int32.defaultFill : number));
    // Readers turn a variable with a fill value into floating point, so it gets one only if a number is missing.
    const isAnyMissing = table.identity[column.name] === null || numbers.includes(Number.NaN);
    const fill: TypedValues = { type: "int32", values: [int32.defaultFill] };
    return { type: "int32", values, attributes: isAnyMissing ? { _FillValue: fill } : {} };
  }
  if (column.name === "state_source")
    return { type: "int8", values: constant(STATE_SOURCES.indexOf(table.stateSource)), attributes: SOURCE_ATTRIBUTES };
  if (column.name === "flags") return { type: "int16", values: table.flags, attributes: FLAG_ATTRIBUTES };
  const text = Array.from(table.taiS, (taiS) => formatUtc(leaps, taiS)).join("");
  return { type: "char", values: new TextEncoder().encode(text), attributes: { _Encoding: "utf-8" } };
}

export function readPassNetcdf(source: ByteSource, chooseRows: RowChoice): StoredRecords {
  const dataset = openClassic(source);
  const [characters, flags] = ["time_utc", "flags"].map((name) => dataset.variable(name)?.read());
  if (!characters || !flags) throw changedOutput(source);
  const text = decodeText(new Uint8Array(characters));
  const rows = chooseRows(flags.length);
  return {
    records: flags.length,
    times: rows.map((row) => storedTime(source, text.slice(row * TIME_CHARACTERS, (row + 1) * TIME_CHARACTERS))),
    isFlagged: rows.map((row) => flags[row] !== 0),
    column(name) {
      const variable = dataset.variable(name);
      return variable && pickRows(unpack(source.name, variable), rows);
    },
  };
}
