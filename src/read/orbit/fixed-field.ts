import { parseDecimal } from "../bytes/text.ts";

const SPACE = 0x20;
const PLUS = 0x2b;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * Reads the number in a range of columns. The result is that of `parseDecimal(line.slice(start, end))`, but no string
 * is made. A double holds an integer of up to 15 digits exactly, so one division gives the correctly rounded value.
 */
export function fixedField(line: string, start: number, end: number): number {
  const stop = Math.min(end, line.length);
  let at = start;
  while (at < stop && line.charCodeAt(at) === SPACE) at++;
  const sign = at < stop ? line.charCodeAt(at) : 0;
  if (sign === MINUS || sign === PLUS) at++;
  let whole = 0;
  let digits = 0;
  let pointAfter = -1;
  for (; at < stop; at++) {
    const code = line.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = whole * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && pointAfter < 0) pointAfter = digits;
    else break;
  }
  if (at < stop || digits === 0 || digits > 15) return parseDecimal(line.slice(start, end));
  const value = pointAfter < 0 ? whole : whole / POWERS_OF_TEN[digits - pointAfter];
  return sign === MINUS ? -value : value;
}
