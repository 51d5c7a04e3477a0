/** What the column names of a table mean, and which line of a file holds them. */
import { type Frame, frameNamed } from "../../orbit/frame-names.ts";
import { TIME_SCALES, type TimeScale } from "../../time/scales.ts";
import { splitLines } from "../bytes/text.ts";

export const POSITION_ROLES = ["x", "y", "z"] as const;
export const VELOCITY_ROLES = ["vx", "vy", "vz"] as const;
export const CALENDAR_ROLES = ["year", "month", "day", "hour", "minute", "second"] as const;
type ListedRole = (typeof POSITION_ROLES | typeof VELOCITY_ROLES | typeof CALENDAR_ROLES)[number];
export type ColumnRole = ListedRole | "time" | "date" | "satellite" | "timeScale" | "frame" | "clock";

export interface ColumnMeaning {
  readonly role: ColumnRole;
  /** The unit of length of a position or a velocity. */
  readonly unit?: "m" | "dm" | "km" | undefined;
  /** The unit of a clock offset, in seconds. */
  readonly unitS?: number | undefined;
  readonly frame?: Frame | undefined;
  readonly scale?: TimeScale | undefined;
  /** The CF units of a numeric time, or a word such as "mjd", if the column's name gives them. */
  readonly timeUnits?: string | undefined;
}

/** What differs between a table of states and a table of clock offsets. Everything else is read in the same way. */
export interface TableKind {
  readonly meaningOf: (name: string) => ColumnMeaning | undefined;
  /** The roles that the header must name, besides a time. */
  readonly required: readonly ColumnRole[];
  /** A pattern that every header of this kind matches. It rules out most other lines quickly. */
  readonly quickTest: RegExp;
  /** The required columns in words, for error messages. */
  readonly wanted: string;
  /** An example of a good header, for error messages. */
  readonly example: string;
}

export const STATE_TABLE: TableKind = {
  meaningOf,
  required: POSITION_ROLES,
  quickTest: /z/i,
  wanted: "x, y and z",
  example: "time, x, y, z, vx, vy, vz",
};

const NAMED: readonly (readonly [RegExp, ColumnRole])[] = [
  [/^(sat(ellite)?|spacecraft|sv|prn|object)( ?(id|name))?$/, "satellite"],
  [/^(time ?(scale|system)|scale)$/, "timeScale"],
  [/^(ref(erence)? ?)?frame$/, "frame"],
  [/^(year|yr|yyyy)$/, "year"],
  [/^(month|mon)$/, "month"],
  [/^day$/, "day"],
  [/^(hours?|hr)$/, "hour"],
  [/^(minutes?|min)$/, "minute"],
  [/^(seconds?|sec)$/, "second"],
];

const UNITS: readonly (readonly [RegExp, "m" | "dm" | "km"])[] = [
  [/^(m|ms|mps|meters?|metres?)$/, "m"],
  [/^(km|kms|kmps|kilomet(er|re)s?)$/, "km"],
  [/^(dm|dms)$/, "dm"],
];
/** Words that a name may hold without changing its meaning, such as what is left of "/s" or "s^-1". */
const FILLER = /^(s|sec|second|per|1|in|sat|satellite|state|sc)$/;
const TIME_FILLER = /^(s|ms|sec|seconds|iso|8601|iso8601|str|string|and)$/;

/** Returns the value of the first pattern in a table that matches a text. */
export function lookUp<Value>(table: readonly (readonly [RegExp, Value])[], text: string): Value | undefined {
  return table.find(([pattern]) => pattern.test(text))?.[1];
}

export function wordsOf(name: string): string[] {
  const spaced = name.replace(/([a-z]{2})([A-Z])/g, "$1 $2");
  return spaced.toLowerCase().match(/[a-z0-9]+/g) ?? [];
}

export function scaleNamed(word: string): TimeScale | undefined {
  const lower = word.trim().toLowerCase();
  const plain = lower.replace(/^gps ?t(ime)?$/, "gps").replace(/^utcg$/, "utc");
  return TIME_SCALES.find((scale) => scale === plain);
}

/** Returns what a column's name means, or undefined if altirel does not use the column. */
export function meaningOf(name: string): ColumnMeaning | undefined {
  if (name.length > 100) return undefined;
  const words = wordsOf(name);
  const role = lookUp(NAMED, words.join(" "));
  return role ? { role } : (coordinateMeaning(words) ?? timeMeaning(name, words));
}

function coordinateMeaning(words: string[]): ColumnMeaning | undefined {
  const core = words.filter((word) => !lookUp(UNITS, word) && !frameNamed(word) && !FILLER.test(word)).join("");
  const position = /^(?:r|p|pos|position)?([xyz])(?:pos|position)?$/.exec(core);
  const velocity = /^(?:v|vel|velocity)([xyz])$|^([xyz])(?:v|vel|velocity|dot)$|^d([xyz])dt$/.exec(core);
  const role = position?.[1] ?? (velocity && `v${velocity[1] ?? velocity[2] ?? velocity[3]}`);
  const unit = words.map((word) => lookUp(UNITS, word)).find(Boolean);
  return role ? { role: role as ColumnRole, unit, frame: words.map(frameNamed).find(Boolean) } : undefined;
}

function timeMeaning(name: string, words: string[]): ColumnMeaning | undefined {
  const scale = words.map(scaleNamed).find(Boolean);
  const since = /[a-z]+[ _]since[ _]\d{4}-\d\d?-\d\d?(?:[ t][\d:.]+)?/i.exec(name)?.[0].replaceAll("_", " ");
  const timeUnits = since ?? words.find((word) => /^(m?jd|datenum|unix|posix|posixtime)$/.test(word));
  const rest = words.filter((word) => !scaleNamed(word) && !TIME_FILLER.test(word)).join("");
  if (rest === "date") return { role: "date", scale };
  const isTime = /^(t|time|times|epoch|epochtime|datetime|timestamp)$/.test(rest) || (rest === "" && scale);
  return isTime || timeUnits ? { role: "time", scale, timeUnits } : undefined;
}

/** Whether this is the name of a whole vector, such as "position" in JSON. Adding x, y or z names one coordinate. */
export function isVectorName(name: string): boolean {
  const hasVectorWord = wordsOf(name).some((word) => /^(r|p|v|pos|vel|position|velocity)$/.test(word));
  return hasVectorWord && meaningOf(`${name} x`) !== undefined;
}

function namesAll(names: Iterable<string>, kind: TableKind): boolean {
  const roles = new Set(Array.from(names, (name) => kind.meaningOf(name)?.role));
  return kind.required.every((role) => roles.has(role));
}

export function isTimeRole(role: ColumnRole | undefined): boolean {
  return role === "time" || role === "date" || role === "year";
}

const DELIMITERS = [",", ";", "\t", "|"] as const;

/** Splits a header whose names are separated by blanks. A unit in brackets stays with its name. */
export function namesBetweenBlanks(line: string): string[] {
  const withoutCommentMark = line.replace(/^\s*[#%]/, "");
  return withoutCommentMark.replace(/\s+(?=[([])/g, "").match(/\S+/g) ?? [];
}

/** Returns a line's delimiter if it is the header of this kind of table. " " stands for any number of blanks. */
export function headerDelimiter(line: string, kind: TableKind): string | undefined {
  if (line.length > 8192 || !kind.quickTest.test(line)) return undefined;
  const isHeader = (names: string[]): boolean =>
    namesAll(names, kind) && names.some((name) => isTimeRole(kind.meaningOf(name)?.role));
  const marked = DELIMITERS.find((delimiter) => isHeader(line.split(delimiter)));
  const words = namesBetweenBlanks(line);
  // A sentence can mention x, y and z too, but most of its words are not column names.
  return marked ?? (isHeader(words) && words.filter(kind.meaningOf).length > 0.6 * words.length ? " " : undefined);
}

/** Whether some text has a header that names a time and a position, with numbers soon after it. */
export function hasStateHeader(text: string): boolean {
  const lines = text.includes("\0") ? [] : splitLines(text);
  const at = lines.findIndex((line) => headerDelimiter(line, STATE_TABLE));
  if (at < 0) return false;
  const below = lines.filter((line, index) => index > at && /\w/.test(line)).slice(0, 20);
  return below.length === 0 || below.some((line) => (line.match(/\d+/g)?.length ?? 0) >= 4);
}

/** Whether some JSON text has the names of a position's coordinates among its strings. */
export function jsonNamesPositions(text: string): boolean {
  const names = new Set(text.match(/(?<=")[a-z][^"]{0,99}(?=")/gi));
  const isPositionVector = (name: string): boolean => isVectorName(name) && meaningOf(`${name} x`)?.role === "x";
  return namesAll(names, STATE_TABLE) || [...names].some(isPositionVector);
}
