/** The time of each row of a table of state vectors. */
import { DAY_S } from "../../constants.ts";
import { quoted } from "../../errors.ts";
import { calendarSeconds, isCalendarDate, UNIX_AT_2000_S } from "../../time/calendar.ts";
import { countToSeconds, parseTimeUnits, type TimeUnits } from "../../time/cf-units.ts";
import { DATE_ORDERS, type DateOrder, type DateReading, parseDateText } from "../../time/date-text.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { OrbitReadOptions } from "../orbit/orbit-file.ts";
import { CALENDAR_ROLES, scaleNamed } from "./columns.ts";
import { type DecimalMark, isNumber, numbersOf } from "./numbers.ts";
import type { Column, StateTable } from "./table.ts";

type Reading = Pick<DateReading, "minuteS" | "second"> & Partial<DateReading>;

export interface RowTimes {
  readonly taiS: Float64Array;
  readonly timeScale: TimeScale;
}

/** Counts whose epoch CF cannot write. */
const NAMED_COUNTS: Readonly<Record<string, TimeUnits>> = {
  jd: { unitS: DAY_S, epochS: -2451544.5 * DAY_S },
  datenum: { unitS: DAY_S, epochS: -730486 * DAY_S },
};

export function rowTimes(
  table: StateTable,
  mark: DecimalMark,
  options: OrbitReadOptions,
  notes: Set<string>,
): RowTimes {
  const column = timeColumn(table);
  let readings: Reading[];
  if (!column) readings = calendarReadings(table, mark);
  else if (isNumber(column.cells[0], mark)) readings = countReadings(table, column, mark, options, notes);
  else readings = textReadings(table, column, options.dateOrder);

  const statedText = table.constant("timeScale");
  const stated =
    statedText === undefined
      ? undefined
      : (scaleNamed(statedText) ??
        options.timeScale ??
        table.fail(
          `its time scale is ${quoted(statedText)}, which altirel does not know. Convert the times to UTC, TAI or GPS time.`,
        ));
  const named = new Set(
    [column?.scale, stated, ...new Set(readings.map((reading) => reading.scale))].filter(
      (scale) => scale !== undefined,
    ),
  );
  // Exporters put a Z on every time, whatever its scale, so a header that names another one has the last word.
  if (
    (column?.scale ?? stated ?? "utc") !== "utc" &&
    (column?.scale ?? stated) === (stated ?? column?.scale) &&
    named.delete("utc")
  ) {
    notes.add(
      `times are read as ${[...named][0].toUpperCase()}, as the header says, though they are written with a time zone`,
    );
  }
  if (named.size > 1)
    table.fail(
      `its times are said to be both ${[...named].join(" and ").toUpperCase()}. Make the file name one scale.`,
    );
  const [timeScale = options.timeScale] = named;
  if (!timeScale)
    table.fail(
      "nothing says whether its times are UTC, TAI or GPS time, and one second is 7 km. Say which with --time-scale.",
    );
  if (options.timeScale && options.timeScale !== timeScale) {
    notes.add(
      `times are read as ${timeScale.toUpperCase()}, as the file says; --time-scale only settles what a file leaves open`,
    );
  }
  return {
    timeScale,
    taiS: Float64Array.from(readings, ({ minuteS, second }) => toTai(options.leaps, timeScale, minuteS, second)),
  };
}

/** The column that best gives the time, with a separate date joined to it. Undefined if there is none. */
function timeColumn(table: StateTable): Column | undefined {
  const isText = (column: Column): boolean => /\d:\d|\dT\d/i.test(column.cells[0]);
  const merit = (column: Column): number =>
    (isText(column) ? 4 : 0) + (column.timeUnits ? 2 : 0) + (column.scale ? 1 : 0);
  const [date] = table.all("date");
  const [time] = table.all("time").toSorted((a, b) => merit(b) - merit(a));
  if (date && time && /^\d\d?:\d\d/.test(time.cells[0])) {
    const cells = date.cells.map((day, row) => `${day.replace(/[ T]00:00(:00(\.0*)?)?$/, "")} ${time.cells[row]}`);
    return { ...time, name: `${date.name} + ${time.name}`, scale: time.scale ?? date.scale, cells };
  }
  return date && (!time || (isText(date) && !isText(time))) ? date : time;
}

function calendarReadings(table: StateTable, mark: DecimalMark): Reading[] {
  const missing = "there is no time column. Name it time or epoch, or give year, month, day, hour, minute and second.";
  const columns = CALENDAR_ROLES.map((role) => table.only(role) ?? table.fail(missing));
  const [year, month, day, hour, minute, second] = columns.map((column) => numbersOf(table, column, mark));
  return table.places.map((_, row) => {
    if (!isCalendarDate(year[row], month[row], day[row]))
      table.failAt(columns[2], row, "is no day of that month. Mend the row.");
    return { minuteS: calendarSeconds(year[row], month[row], day[row], hour[row], minute[row]), second: second[row] };
  });
}

function textReadings(table: StateTable, column: Column, given: DateOrder | undefined): Reading[] {
  const attempts = (given ? [given] : DATE_ORDERS).map((order) => {
    const readings = column.cells.map((cell) => parseDateText(cell, order));
    return { readings: readings as DateReading[], failedRow: readings.indexOf(undefined) };
  });
  const [first, second] = attempts.filter(({ failedRow }) => failedRow < 0);
  if (!first) {
    const row = Math.max(...attempts.map(({ failedRow }) => failedRow));
    table.failAt(
      column,
      row,
      "is not a date and time like the others, with a four-digit year. Write it as 2019-12-28T08:54:00.",
    );
  }
  const differing = second
    ? first.readings.findIndex((reading, row) => reading.minuteS !== second.readings[row].minuteS)
    : -1;
  if (differing >= 0)
    table.failAt(column, differing, "may have the day or the month first. Say which with --date-order dmy or mdy.");
  // MATLAB and Excel drop the clock at midnight, but no orbit has only midnights.
  if (first.readings.length > 1 && !first.readings.some((reading) => reading.hasClock)) {
    table.failAt(column, 0, "has no time of day. Export the column with hours, minutes and seconds.");
  }
  return first.readings;
}

function countReadings(
  table: StateTable,
  column: Column,
  mark: DecimalMark,
  options: OrbitReadOptions,
  notes: Set<string>,
): Reading[] {
  const counts = numbersOf(table, column, mark);
  const name = column.timeUnits ?? options.timeUnits ?? (counts[0] > 3e11 && counts[0] < 4e12 ? "unix" : undefined);
  const units = name === "unix" ? unixUnits(counts[0]) : name && (NAMED_COUNTS[name] ?? parseTimeUnits(name));
  if (!units)
    table.failAt(
      column,
      0,
      'is a number, with nothing to say what it counts. Give --time-units, such as "seconds since 2000-01-01".',
    );
  if (!column.timeUnits && !options.timeUnits)
    notes.add("times are read as milliseconds since 1970, as pandas writes them");
  // A count of days cannot hold a whole second exactly, and its rounding would otherwise move the satellite by metres.
  const resolutionS = units.unitS < DAY_S ? 1e-6 : 1e-3;
  return Array.from(counts, (count) => {
    const seconds = countToSeconds(units, count);
    const rounded = Math.round(seconds / resolutionS) / Math.round(1 / resolutionS);
    return { minuteS: Math.abs(rounded - seconds) < 5e-5 ? rounded : seconds, second: 0 };
  });
}

/** Seconds, or their thousandths down to nanoseconds, whichever puts the count before the year 2100. */
function unixUnits(count: number): TimeUnits {
  return { unitS: [1, 1e-3, 1e-6].find((unitS) => count * unitS < 4.1e9) ?? 1e-9, epochS: -UNIX_AT_2000_S };
}
