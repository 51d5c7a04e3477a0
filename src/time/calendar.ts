import { DAY_S } from "../constants.ts";

/**
 * Every time in altirel counts seconds from 2000-01-01 00:00 of its own scale, 86400 to a day. The name gives the
 * scale (`taiS`, `utcS`). A double resolves 0.12 µs until 2034.
 */
export const UNIX_AT_2000_S = 946684800;

/** Counts the seconds from 2000 to a date. Fields past their range carry over, as minute 60 and day 0 do. */
export function calendarSeconds(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  // Date.UTC reads years below 100 as 19xx; the calendar repeats every 400 years, or 146097 days.
  const days = Date.UTC(year + 400, month - 1, day) / (DAY_S * 1000) - 146097;
  return days * DAY_S - UNIX_AT_2000_S + hour * 3600 + minute * 60 + second;
}

export function isCalendarDate(year: number, month: number, day: number): boolean {
  return (
    month >= 1 && month <= 12 && day >= 1 && calendarSeconds(year, month, day) < calendarSeconds(year, month + 1, 1)
  );
}

/** The last date is remembered, because the same day is asked for many times and `toISOString` is slow. */
let lastDate = { day: Number.NaN, text: "" };

/** The date of a time, as `YYYY-MM-DD`. */
export function isoDate(seconds: number): string {
  const day = Math.floor(Math.floor(seconds) / DAY_S);
  if (day !== lastDate.day)
    lastDate = { day, text: new Date((day * DAY_S + UNIX_AT_2000_S) * 1000).toISOString().slice(0, 10) };
  return lastDate.text;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** The number of a month, from its English name or at least its first three letters. It is 0 for any other text. */
export function monthNumber(name: string): number {
  const lower = name.toLowerCase();
  return lower.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(lower)) + 1;
}

/** Whether a time lies between 1972, when whole leap seconds began, and 2100. */
export function isSupportedTime(seconds: number): boolean {
  return seconds >= -883612800 && seconds < 3155760000;
}
