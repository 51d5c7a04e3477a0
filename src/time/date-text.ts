import { calendarSeconds, isCalendarDate, monthNumber } from "./calendar.ts";

export const DATE_ORDERS = ["dmy", "mdy"] as const;
/** How to read 01/02/2024. */
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface DateReading {
  /** The start of the minute, with any zone offset removed. */
  readonly minuteS: number;
  /** The second of that minute. It reaches 60 in a leap second. */
  readonly second: number;
  /** The scale that the text names; a zone offset or `Z` means UTC. */
  readonly scale: "utc" | "tai" | "gps" | undefined;
  readonly hasClock: boolean;
}

const CLOCK =
  /(?:t|_|,?\s+)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*([ap]\.?m\.?)?\s*(z|utc|gmt|tai|gpst?)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/;
const ISO = /^(\d{4})-(\d\d)-(\d\d)[T ]([01]\d|2[0-3]):([0-5]\d):([0-5]\d(?:\.\d+)?)(Z?)$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)[t_ ](\d\d)(\d\d)(\d\d)/;
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/;

/** Reads the usual spellings of a date and time. The result is undefined if the text is no date in this order. */
export function parseDateText(text: string, order: DateOrder): DateReading | undefined {
  // Orbits have millions of times, nearly always in this one spelling.
  const iso = ISO.exec(text);
  if (iso) {
    const [year, month, day] = [Number(iso[1]), Number(iso[2]), Number(iso[3])];
    if (!isCalendarDate(year, month, day)) return undefined;
    const minuteS = calendarSeconds(year, month, day, Number(iso[4]), Number(iso[5]));
    return { minuteS, second: Number(iso[6]), scale: iso[7] ? "utc" : undefined, hasClock: true };
  }
  const plain = text.trim().toLowerCase().replace(WEEKDAY, "").replace(COMPACT, "$1-$2-$3t$4:$5:$6");
  if (plain.length > 64) return undefined;
  const clock = CLOCK.exec(plain);
  const midnightS = parseDay(clock ? plain.slice(0, clock.index) : plain, order);
  if (midnightS === undefined) return undefined;
  if (!clock) return { minuteS: midnightS, second: 0, scale: undefined, hasClock: false };

  const [, hourText, minuteText, secondText = "0", half, name, sign, zoneHours, zoneMinutes = "0"] = clock;
  const minute = Number(minuteText);
  const second = Number(secondText.replace(",", "."));
  let hour = Number(hourText);
  if (hour > (half ? 12 : 24) || minute > 59 || second >= 61 || (hour === 24 && minute + second > 0)) return undefined;
  if (half) hour = (hour % 12) + (half.startsWith("p") ? 12 : 0);
  const zoneS = sign ? Number(`${sign}1`) * (Number(zoneHours) * 3600 + Number(zoneMinutes) * 60) : 0;
  const scale = name === "tai" ? "tai" : name?.startsWith("gps") ? "gps" : name || sign ? "utc" : undefined;
  return { minuteS: midnightS + hour * 3600 + minute * 60 - zoneS, second, scale, hasClock: true };
}

function parseDay(text: string, order: DateOrder): number | undefined {
  const ordinal = /^(\d{4})[-/:](\d{3})$/.exec(text);
  if (ordinal) {
    const year = Number(ordinal[1]);
    const seconds = calendarSeconds(year, 1, Number(ordinal[2]));
    return seconds >= calendarSeconds(year, 1, 1) && seconds < calendarSeconds(year + 1, 1, 1) ? seconds : undefined;
  }
  const fields = (/^(\d{4})(\d\d)(\d\d)$/.exec(text)?.slice(1) ?? text.split(/[-/.,\s]+/)).filter(Boolean);
  if (fields.length !== 3) return undefined;
  const [first, second, third] = fields;
  const monthFirst = monthNumber(first) > 0 || (order === "mdy" && monthNumber(second) === 0);
  const [year, month, day] = /^\d{4}$/.test(first)
    ? fields
    : monthFirst
      ? [third, first, second]
      : [third, second, first];
  const dayMatch = /^(\d\d?)(st|nd|rd|th)?$/.exec(day);
  const monthValue = /^\d\d?$/.test(month) ? Number(month) : monthNumber(month);
  // A two-digit year could stand first or last, so it is not read.
  if (!/^\d{4}$/.test(year) || !dayMatch) return undefined;
  const date = [Number(year), monthValue, Number(dayMatch[1])] as const;
  return isCalendarDate(...date) ? calendarSeconds(...date) : undefined;
}
