import { DAY_S } from "../constants.ts";
import { calendarSeconds, isCalendarDate } from "./calendar.ts";

/** A count of `unitS` from `epochS`, as the CF conventions (section 4.4) write it: "days since 1950-01-01". */
export interface TimeUnits {
  readonly unitS: number;
  readonly epochS: number;
}

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(nanosec(ond)?s?|ns)$/, 1e-9],
  [/^(microsec(ond)?s?|us|usecs?)$/, 1e-6],
  [/^(millisec(ond)?s?|ms|msecs?)$/, 1e-3],
  [/^(sec(ond)?s?|s)$/, 1],
  [/^min(ute)?s?$/, 60],
  [/^(hours?|hrs?|h)$/, 3600],
  [/^(days?|d)$/, DAY_S],
  [/^weeks?$/, 7 * DAY_S],
];

/** The patterns of a date and of a time of day. UDUNITS allows each without separators, as in `20000101T123000`. */
const DATE = /(\d{1,4})-(\d\d?)-(\d\d?)|(\d{4})(\d\d)(\d\d)/;
const CLOCK = /(\d\d)(\d\d)(\d\d(?:\.\d*)?)?|(\d\d?)(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?)?/;
/** An offset without a sign needs a space before it, or it could be the end of the clock. */
const ZONE = /(?:\s*(?:z|utc|gmt))?(?:(?:\s*([+-])|\s+)(\d\d?):?(\d\d)?)?/;
const FORM = new RegExp(
  `^(\\w+)\\s+(?:since|after|from)\\s+(?:${DATE.source})(?:(?:t|_|\\s+)(?:${CLOCK.source}))?${ZONE.source}$`,
);

/** Reads CF time units. The result is undefined for other text, and for a model calendar such as `360_day`. */
export function parseTimeUnits(text: string, calendar = "standard"): TimeUnits | undefined {
  const match = FORM.exec(text.trim().toLowerCase());
  const unitS = match && UNITS.find(([spelling]) => spelling.test(match[1]))?.[1];
  const kind = /^(standard|gregorian|proleptic_gregorian)$/.exec(calendar.trim().toLowerCase())?.[1];
  if (!match || !unitS || !kind) return undefined;
  // The date and the clock have three groups for each of their two spellings.
  const [year, month, day, hour, minute, second] = [2, 3, 4, 8, 9, 10].map((k) =>
    Number(match[k] ?? match[k + 3] ?? 0),
  );
  const [zoneHours, zoneMinutes] = [Number(match[15] ?? 0), Number(match[16] ?? 0)];
  if (!isCalendarDate(year, month, day) || hour > 24 || minute > 59 || second >= 61) return undefined;
  if (zoneHours > 14 || zoneMinutes > 59) return undefined;
  const zoneS = (match[14] === "-" ? -1 : 1) * (zoneHours * 3600 + zoneMinutes * 60);
  let epochS = calendarSeconds(year, month, day, hour, minute, second) - zoneS;
  // CF's standard calendar is the Julian one before 15 October 1582.
  if (kind !== "proleptic_gregorian" && epochS < calendarSeconds(1582, 10, 15)) {
    const century = Math.floor((month > 2 ? year : year - 1) / 100);
    epochS += (century - Math.floor(century / 4) - 2) * DAY_S;
  }
  return { unitS, epochS };
}

/** Converts a count to seconds since 2000. The epoch is shifted first, so that a distant one costs no precision. */
export function countToSeconds({ unitS, epochS }: TimeUnits, count: number): number {
  if (unitS < 1) {
    const perSecond = Math.round(1 / unitS);
    return (count + epochS * perSecond) / perSecond;
  }
  const wholeUnits = Math.round(epochS / unitS);
  return (count + wholeUnits) * unitS + (epochS - wholeUnits * unitS);
}
