import { DAY_S } from "../constants.ts";
import { calendarSeconds } from "./calendar.ts";
import { type LeapTable, taiMinusUtc } from "./leap-seconds.ts";

/** TAI minus each scale that keeps a fixed distance from it. Galileo, QZSS and NavIC time follow GPS time. */
export const TAI_MINUS_SCALE_S = { tai: 0, gps: 19, bdt: 33, tt: -32.184 } as const;

export const WEEK_S = 7 * DAY_S;
/** The start of GPS week 0. The weeks of every navigation system start on Sunday at midnight of its own time scale. */
export const GPS_WEEK_0_S = calendarSeconds(1980, 1, 6);

export const TIME_SCALES = ["utc", "tai", "gps", "bdt", "tt"] as const;
export type TimeScale = (typeof TIME_SCALES)[number];

/**
 * Converts a time in any scale to TAI. The minute and its seconds are given apart, because a single count of UTC
 * seconds cannot tell 23:59:60 from the midnight after it.
 */
export function toTai(leaps: LeapTable, scale: TimeScale, minuteS: number, second = 0): number {
  return minuteS + (scale === "utc" ? taiMinusUtc(leaps, minuteS) : TAI_MINUS_SCALE_S[scale]) + second;
}
