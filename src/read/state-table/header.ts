/** Tells the line that names a table's columns from titles and prose. */
import { isVectorName, meaningOf, type Role, STATE_TABLE, type TableKind } from "./column-names.ts";

function namesAll(names: Iterable<string>, kind: TableKind): boolean {
  const roles = new Set(Array.from(names, (name) => kind.meaningOf(name)?.role));
  return kind.required.every((role) => roles.has(role));
}

export function isTimeRole(role: Role | undefined): boolean {
  return role === "time" || role === "date" || role === "year";
}

const DELIMITERS = [",", ";", "\t", "|"] as const;

/** Splits a header whose names are separated by blanks. A unit in brackets stays with its name. */
export function namesBetweenBlanks(line: string): string[] {
  return line
    .replace(/^\s*[#%]/, "")
    .replace(/\s+([([])/g, "$1")
    .trim()
    .split(/\s+/);
}

/**
 * Returns the delimiter of a line if the line is the header of this kind of table. " " stands for any number of blanks.
 */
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
export function hasStateHeader(lines: readonly string[]): boolean {
  const at = lines.findIndex((line) => headerDelimiter(line, STATE_TABLE));
  if (at < 0) return false;
  const below = lines
    .slice(at + 1)
    .filter((line) => /\w/.test(line))
    .slice(0, 20);
  return below.length === 0 || below.some((line) => (line.match(/\d+/g)?.length ?? 0) >= 4);
}

/** Whether some JSON text has the names of a position's coordinates among its strings. */
export function jsonNamesPositions(text: string): boolean {
  const names = new Set(text.match(/(?<=")[a-z][^"]{0,99}(?=")/gi));
  return (
    namesAll(names, STATE_TABLE) ||
    [...names].some((name) => isVectorName(name) && meaningOf(`${name} x`)?.role === "x")
  );
}
