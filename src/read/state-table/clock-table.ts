/** Reads a clock's offsets from a table of text. */
import { C_M_S } from "../../constants.ts";
import { quoted } from "../../errors.ts";
import { ascendingOrder, joinColumns, pickRows } from "../../numeric/arrays.ts";
import { isSupportedTime } from "../../time/calendar.ts";
import type { OrbitReadOptions } from "../orbit/orbit-file.ts";
import { type ColumnMeaning, lookUp, meaningOf, type TableKind, wordsOf } from "./column-names.ts";
import { rowTimes } from "./row-times.ts";
import { type Batches, decimalMarkOf, firstBatch, numbersOf, type TextTable } from "./text-table.ts";

/** The offsets of one clock over time, as `readClockFile` returns them. */
export interface ClockSeries {
  /** The times in ascending order, with no time repeated. */
  readonly taiS: Float64Array;
  /** The clock's reading minus true time, at each of those times. No value is NaN. */
  readonly offsetsS: Float64Array;
  /** Sentences for the user about what the reader assumed or skipped. */
  readonly notes: readonly string[];
}

const UNITS_S: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(ms|msecs?|millisec(ond)?s?)$/, 1e-3],
  [/^(us|usecs?|microsec(ond)?s?)$/, 1e-6],
  [/^(ns|nsecs?|nanosec(ond)?s?)$/, 1e-9],
  [/^(ps|psecs?|picosec(ond)?s?)$/, 1e-12],
  // Receivers give their clock offset as a distance.
  [/^(m|meters?|metres?)$/, 1 / C_M_S],
];
/** The names of an offset column. A "correction" has the opposite sign, and an "error" may be a standard deviation. */
const OFFSET_NAME = /^(sat|satellite|sv|receiver|rx)?((clock|clk)(offset|bias|phase)?|(time)?(offset|bias)|phase)$/;

function offsetMeaning(name: string): ColumnMeaning | undefined {
  const words = wordsOf(name.slice(0, 100).replace(/[µμ]/g, "u"));
  const units = words.flatMap((word) => lookUp(UNITS_S, word) ?? []);
  const core = words.filter((word) => !lookUp(UNITS_S, word) && word !== "in").join("");
  // A name with two units, such as ns/s, is that of a rate.
  return OFFSET_NAME.test(core) && new Set(units).size <= 1 ? { role: "clock", unitS: units[0] } : undefined;
}

export const CLOCK_TABLE: TableKind = {
  meaningOf: (name) => offsetMeaning(name) ?? meaningOf(name),
  required: ["clock"],
  quickTest: /cl|offset|bias|phase/i,
  wanted: "a time and a clock offset",
  example: "time_utc, offset_s",
};

export function clockOfTable(file: string, batches: Batches, options: OrbitReadOptions): ClockSeries {
  const first: TextTable = firstBatch(file, batches);
  const { name, unitS } = first.only("clock") ?? first.fail("there is no offset column. Name it offset_s.");
  const advice = "Put it in the name: offset_s, offset_us or offset_ns.";
  if (!unitS) first.fail(`nothing gives the unit of the column ${quoted(name)}. ${advice}`);
  const notes = new Set<string>();
  const mark = decimalMarkOf(batches, ["clock"]);
  const { taiOf } = rowTimes({ first, batches, mark, options, notes });
  const parts: Float64Array[][] = [];
  let satellite: string | undefined;
  for (const table of batches()) {
    satellite = table.constant("satellite", satellite);
    const offsetsS = numbersOf(table, table.all("clock")[0], mark).map((offset) => offset * unitS);
    parts.push([taiOf(table), offsetsS, Float64Array.from(table.places)]);
  }
  const [taiS, offsetsS, places] = [0, 1, 2].map((k) => joinColumns(parts.map((part) => part[k])));
  const failAt = (row: number, problem: string): never => first.fail(`${first.placeName} ${places[row]}: ${problem}`);

  const unsupported = taiS.findIndex((time) => !isSupportedTime(time));
  if (unsupported >= 0) failAt(unsupported, "the time is outside 1972 to 2100. Check it and its units.");
  const known = ascendingOrder(taiS).filter((row) => !Number.isNaN(offsetsS[row]));
  if (known.length === 0) first.fail("no row has an offset. Check how it was exported.");
  if (known.length < taiS.length) notes.add(`rows skipped because they have no offset: ${taiS.length - known.length}`);
  const rows = known.filter((row, k) => {
    const before = known[k - 1];
    if (k === 0 || taiS[row] > taiS[before]) return true;
    if (offsetsS[row] === offsetsS[before]) return false;
    const hint = "Were the seconds dropped from the times, or are two clocks mixed?";
    return failAt(row, `the time repeats that of ${first.placeName} ${places[before]}, with another offset. ${hint}`);
  });
  return { taiS: pickRows(taiS, rows), offsetsS: pickRows(offsetsS, rows), notes: [...notes] };
}
