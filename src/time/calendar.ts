import { DAY_S } from "../constants.ts";

/**
 * Every time in altirel counts seconds from 2000-01-01 00:00 of its own scale, 86400 to a day. The name gives the
 * scale (`taiS`, `utcS`). A double resolves 0.12 µs until 2034.
 */
export const UNIX_AT_2000_S = 946684800;

/** Fields past their range carry over, so minute 60 and day 0 have their arithmetic meaning. */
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

/** Dates come in runs, and `toISOString` is slow. */
let lastDate = { day: Number.NaN, text: "" };

/** `YYYY-MM-DD` of the day that holds this time. */
export function isoDate(seconds: number): string {
  const day = Math.floor(Math.floor(seconds) / DAY_S);
  if (day !== lastDate.day)
    lastDate = { day, text: new Date((day * DAY_S + UNIX_AT_2000_S) * 1000).toISOString().slice(0, 10) };
  return lastDate.text;
}

const MONTHS = "january february march april may june july august september october november december".split(" ");

/** 1 to 12 for an English month name or its first three letters or more; otherwise 0. */
export function monthNumber(name: string): number {
  const lower = name.toLowerCase();
  return lower.length < 3 ? 0 : MONTHS.findIndex((month) => month.startsWith(lower)) + 1;
}

/** Whole leap seconds begin in 1972, and no orbit or pass is dated after 2100. */
export function isSupportedTime(seconds: number): boolean {
  return seconds >= -883612800 && seconds < 3155760000;
}
