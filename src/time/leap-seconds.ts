/** The table of leap seconds, and the conversion from TAI to UTC. */
import { DAY_S } from "../constants.ts";
import { isoDate } from "./calendar.ts";

export interface LeapStep {
  /** The midnight from which the offset holds. */
  readonly utcS: number;
  readonly taiMinusUtcS: number;
}

/** The leap seconds, which relate UTC to TAI. `loadTables().leaps` is the built-in table. */
export interface LeapTable {
  /** Each change of TAI − UTC, in time order. */
  readonly steps: readonly LeapStep[];
  /** A leap second after this time may be missing from the table. */
  readonly expiresUtcS: number;
}

export function taiMinusUtc(leaps: LeapTable, utcS: number): number {
  let index = leaps.steps.length - 1;
  while (index > 0 && leaps.steps[index].utcS > utcS) index--;
  return leaps.steps[index].taiMinusUtcS;
}

type UtcReading = Readonly<Record<"midnightUtcS" | "secondOfDay" | "microsecond", number>>;

/** Gives what a UTC clock shows at a TAI time, to the nearest microsecond. In a leap second, `secondOfDay` is 86400. */
export function utcReading(leaps: LeapTable, taiS: number): UtcReading {
  let wholeTaiS = Math.floor(taiS);
  let microsecond = Math.round((taiS - wholeTaiS) * 1e6);
  if (microsecond === 1e6) {
    wholeTaiS++;
    microsecond = 0;
  }
  const { steps } = leaps;
  let index = steps.length - 1;
  while (index > 0 && steps[index].utcS + steps[index].taiMinusUtcS > wholeTaiS) index--;
  const utcS = wholeTaiS - steps[index].taiMinusUtcS;
  const inLeapSecond = index + 1 < steps.length && utcS >= steps[index + 1].utcS;
  const midnightUtcS = (Math.floor(utcS / DAY_S) - (inLeapSecond ? 1 : 0)) * DAY_S;
  return { midnightUtcS, secondOfDay: utcS - midnightUtcS, microsecond };
}

/** Writes TAI seconds since 2000 as UTC in ISO 8601, with microseconds and `Z`. A leap second reads 23:59:60. */
export function formatUtc(leaps: LeapTable, taiS: number): string {
  const { midnightUtcS, secondOfDay, microsecond } = utcReading(leaps, taiS);
  const minutes = Math.min(Math.floor(secondOfDay / 60), 1439);
  const clock = [Math.floor(minutes / 60), minutes % 60, secondOfDay - minutes * 60];
  const hms = clock.map((field) => String(field).padStart(2, "0")).join(":");
  return `${isoDate(midnightUtcS)}T${hms}.${String(microsecond).padStart(6, "0")}Z`;
}

/** Gives a warning if a time lies after the table expires, so that a leap second may be missing. */
export function expiryWarning(leaps: LeapTable, taiS: number): string | undefined {
  if (!(taiS > leaps.expiresUtcS + taiMinusUtc(leaps, leaps.expiresUtcS))) return undefined;
  return `the data is later than the leap-second table, which expires on ${isoDate(leaps.expiresUtcS)}; give a newer Leap_Second.dat or leap-seconds.list with --leap-seconds`;
}
