/** Reads the times of a table, however they are written, and converts them to TAI. */
import { DAY_S } from "../../constants.ts";
import { quoted } from "../../errors.ts";
import { calendarSeconds, isCalendarDate, UNIX_AT_2000_S } from "../../time/calendar.ts";
import { countToSeconds, parseTimeUnits, type TimeUnits } from "../../time/cf-units.ts";
import { DATE_ORDERS, type DateOrder, type DateReading, parseDateText } from "../../time/date-text.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { OrbitReadOptions } from "../orbit/orbit-file.ts";
import { CALENDAR_ROLES, scaleNamed } from "./column-names.ts";
import type { Batches, DecimalMark, TextColumn, TextTable } from "./text-table.ts";
import { numbersOf, readNumber } from "./text-table.ts";

/** What is known about a table when its times are read. */
interface TimeContext {
  readonly first: TextTable;
  readonly batches: Batches;
  readonly mark: DecimalMark;
  readonly options: OrbitReadOptions;
  readonly notes: Set<string>;
}

/** Decides the time scale from the first batch of rows. All later rows must agree with it. */
export function rowTimes(context: TimeContext): { timeScale: TimeScale; taiOf(table: TextTable): Float64Array } {
  const { first, options, notes } = context;
  const { scale: ofColumn, readingsOf } = timeSpelling(context);
  let statedText: string | undefined;

  function namedScale(table: TextTable, readings: readonly Reading[], above?: TimeScale): TimeScale | undefined {
    statedText = table.constant("timeScale", statedText);
    const text = statedText ?? table.stated.timeScale;
    const stated = text === undefined ? undefined : (scaleNamed(text) ?? options.timeScale);
    const advice = "Convert the times to UTC, TAI or GPS time.";
    if (text !== undefined && !stated)
      table.fail(`its time scale is ${quoted(text)}, which altirel does not know. ${advice}`);
    const named = new Set([ofColumn, stated, above, ...readings.map((reading) => reading.scale)]);
    named.delete(undefined);
    // Many programs write a Z after every time, whatever its scale. So a scale that the header names wins over a Z.
    const ofHeader = ofColumn ?? stated ?? "utc";
    if (ofHeader !== "utc" && ofHeader === (stated ?? ofColumn) && above !== "utc" && named.delete("utc"))
      notes.add(`times are read as ${ofHeader.toUpperCase()}, as the header says, though they have a time zone`);
    const both = Array.from(named, (scale) => scale?.toUpperCase()).join(" and ");
    if (named.size > 1) table.fail(`its times are said to be both ${both}. Make the file name one scale.`);
    return [...named][0];
  }

  const unnamed = "nothing says whether its times are UTC, TAI or GPS time, and one second is 7 km";
  const timeScale =
    namedScale(first, readingsOf(first)) ?? options.timeScale ?? first.fail(`${unnamed}. Say which with --time-scale.`);
  if (options.timeScale && options.timeScale !== timeScale)
    notes.add(`times are read as ${timeScale.toUpperCase()}, as the file says; --time-scale does not override that`);

  function taiOf(table: TextTable): Float64Array {
    const readings = readingsOf(table);
    namedScale(table, readings, timeScale);
    return new Float64Array(readings.map(({ minuteS, second }) => toTai(options.leaps, timeScale, minuteS, second)));
  }
  return { timeScale, taiOf };
}

type Reading = Pick<DateReading, "minuteS" | "second"> & Partial<DateReading>;
type ColumnOf = (table: TextTable) => TextColumn;
type ReadingsOf = (table: TextTable) => Reading[];

/** The counts of days that have a name. */
const NAMED_COUNTS: Readonly<Record<string, TimeUnits>> = {
  mjd: { unitS: DAY_S, epochS: -51544 * DAY_S },
  jd: { unitS: DAY_S, epochS: -2451544.5 * DAY_S },
  datenum: { unitS: DAY_S, epochS: -730486 * DAY_S },
};

/** Decides from the first rows how to read all times. `scale` is the time scale in the column's name, if any. */
function timeSpelling(context: TimeContext): { scale: TimeScale | undefined; readingsOf: ReadingsOf } {
  const { first, batches, mark, options } = context;
  const columnOf = timeColumn(first);
  if (!columnOf) return { scale: undefined, readingsOf: (table) => calendarReadings(table, mark) };
  const { scale, cells } = columnOf(first);
  if (!Number.isNaN(readNumber(cells[0], mark))) return { scale, readingsOf: countReader(context, columnOf) };
  const readingsOf = textReader(batches, columnOf, options.dateOrder);
  // MATLAB and Excel leave out the time of day at midnight, but no orbit has all its epochs at midnight.
  if (cells.length > 1 && !readingsOf(first).some((reading) => reading.hasClock))
    first.failAt(columnOf(first), 0, "has no time of day. Export the column with hours, minutes and seconds.");
  return { scale, readingsOf };
}

/** Chooses the time column, and joins a separate date column to it. Returns undefined if there is no such column. */
function timeColumn(first: TextTable): ColumnOf | undefined {
  const isText = (column: TextColumn): boolean => /\d:\d|\dT\d/i.test(column.cells[0]);
  const merit = (column: TextColumn): number =>
    (isText(column) ? 4 : 0) + (column.timeUnits ? 2 : 0) + (column.scale ? 1 : 0);
  const same = (table: TextTable, column: TextColumn): TextColumn => table.columns[first.columns.indexOf(column)];
  const [date] = first.all("date");
  const [time] = first.all("time").toSorted((a, b) => merit(b) - merit(a));
  if (date && time && /^\d\d?:\d\d/.test(time.cells[0])) {
    return (table) => {
      const days = same(table, date).cells.map((day) => day.replace(/[ T]00:00(:00(\.0*)?)?$/, ""));
      const cells = same(table, time).cells.map((clock, row) => `${days[row]} ${clock}`);
      return { ...time, name: `${date.name} + ${time.name}`, scale: time.scale ?? date.scale, cells };
    };
  }
  const best = date && (!time || (isText(date) && !isText(time))) ? date : time;
  return best && ((table) => same(table, best));
}

function calendarReadings(table: TextTable, mark: DecimalMark): Reading[] {
  const missing = "there is no time column. Name it time or epoch, or give year, month, day, hour, minute and second.";
  const columns = CALENDAR_ROLES.map((role) => table.only(role) ?? table.fail(missing));
  const [year, month, day, hour, minute, second] = columns.map((column) => numbersOf(table, column, mark));
  return table.places.map((_, row) => {
    if (!isCalendarDate(year[row], month[row], day[row]))
      table.failAt(columns[2], row, "is not a day of that month. Fix the row.");
    return { minuteS: calendarSeconds(year[row], month[row], day[row], hour[row], minute[row]), second: second[row] };
  });
}

const NO_DATE = "is not a date and time like the others, with a four-digit year. Write it as 2019-12-28T08:54:00.";
const UNKNOWN_ORDER = "may have the day or the month first. Say which with --date-order dmy or mdy.";

function textReader(batches: Batches, columnOf: ColumnOf, given: DateOrder | undefined): ReadingsOf {
  let order = given;
  return (table) => {
    const column = columnOf(table);
    return column.cells.map((cell, row) => {
      const yearIsFirst = /^\d{4}/.test(cell);
      if (!order && !yearIsFirst && parseDateText(cell, "dmy")?.minuteS !== parseDateText(cell, "mdy")?.minuteS)
        order = provenOrder(batches, columnOf) ?? table.failAt(column, row, UNKNOWN_ORDER);
      return parseDateText(cell, order ?? "dmy") ?? table.failAt(column, row, NO_DATE);
    });
  };
}

/** Searches the whole table for a date that is valid in only one order of day and month, and returns that order. */
function provenOrder(batches: Batches, columnOf: ColumnOf): DateOrder | undefined {
  const ordersOf = (cell: string): DateOrder[] => DATE_ORDERS.filter((order) => parseDateText(cell, order));
  for (const table of batches()) {
    const proof = columnOf(table).cells.find((cell) => ordersOf(cell).length === 1);
    if (proof) return ordersOf(proof)[0];
  }
  return undefined;
}

function countReader({ first, mark, options, notes }: TimeContext, columnOf: ColumnOf): ReadingsOf {
  const column = columnOf(first);
  const [firstCount] = numbersOf(first, column, mark);
  const name = column.timeUnits ?? options.timeUnits ?? (firstCount > 3e11 && firstCount < 4e12 ? "unix" : undefined);
  const units =
    name && (/^(unix|posix)/.test(name) ? unixUnits(firstCount) : (NAMED_COUNTS[name] ?? parseTimeUnits(name)));
  const advice = 'Give --time-units, such as "seconds since 2000-01-01".';
  if (!units) return first.failAt(column, 0, `is a number, and nothing says what it counts. ${advice}`);
  if (!column.timeUnits && !options.timeUnits)
    notes.add("times are read as milliseconds since 1970, as pandas writes them");
  // A count of days cannot hold a whole second exactly. Without rounding, its error would move the satellite by metres.
  const resolutionS = units.unitS < DAY_S ? 1e-6 : 1e-3;
  return (table) =>
    Array.from(numbersOf(table, columnOf(table), mark), (count) => {
      const seconds = countToSeconds(units, count);
      const rounded = Math.round(seconds / resolutionS) / Math.round(1 / resolutionS);
      return { minuteS: Math.abs(rounded - seconds) < 5e-5 ? rounded : seconds, second: 0 };
    });
}

/** Chooses the unit of a Unix time: the largest of s, ms, µs and ns that puts the time before the year 2100. */
function unixUnits(count: number): TimeUnits {
  return { unitS: [1, 1e-3, 1e-6].find((unitS) => count * unitS < 4.1e9) ?? 1e-9, epochS: -UNIX_AT_2000_S };
}
