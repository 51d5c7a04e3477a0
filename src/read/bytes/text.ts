/** Turns the bytes of a text file into characters, lines and numbers. */
import { isAscii } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, memorySource, readWhole, startsWith } from "./byte-source.ts";

/** Returns the same bytes as a Buffer, which converts to text quickly. They are not copied. */
export function bufferOf(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function utf16Order(bytes: Uint8Array): "le" | "be" | undefined {
  if (startsWith(bytes, [0xff, 0xfe])) return "le";
  if (startsWith(bytes, [0xfe, 0xff])) return "be";
  // Without a byte-order mark, Latin text in UTF-16 is recognised because every second byte is zero.
  const zeros = Array.from(bytes.subarray(0, 8), (byte) => (byte === 0 ? "0" : "x")).join("");
  return zeros === "x0x0x0x0" ? "le" : zeros === "0x0x0x0x" ? "be" : undefined;
}

/**
 * Decodes UTF-8 or UTF-16, and drops the byte-order mark. Bytes that are not valid UTF-8 are read as Windows-1252.
 * Every number, date and column name that altirel reads is ASCII, so a wrong code page can only change a comment or a
 * name.
 */
export function decodeText(bytes: Uint8Array): string {
  return [...decodeTextChunks(memorySource("text", bytes), bytes.length)].join("");
}

/** Reads a whole source as text. */
export function wholeText(source: ByteSource): string {
  const bytes = bufferOf(readWhole(source));
  for (const lineBreak of bytes.length > LIMITS.textLines ? [0x0a, 0x0d] : []) {
    for (let at = bytes.indexOf(lineBreak), count = 0; at >= 0; at = bytes.indexOf(lineBreak, at + 1))
      if (++count > LIMITS.textLines) throw overLimit(source.name, "it has too many lines", LIMITS.textLines);
  }
  return decodeText(bytes);
}

/** Yields each piece of a file after a turn of the event loop, so that timers and signals need not wait for a large file. */
export async function* withPauses<Piece>(pieces: Iterable<Piece>): AsyncGenerator<Piece> {
  for (const piece of pieces) {
    await nextTurn();
    yield piece;
  }
}

/** Decodes a source as `decodeText` does, but one piece at a time. */
export function* decodeTextChunks(source: ByteSource, chunkBytes = 1 << 16): Generator<string> {
  const order = utf16Order(source.read(0, 8));
  let decoder = order ? new TextDecoder(`utf-16${order}`) : new TextDecoder("utf-8", { fatal: true });
  let asciiSoFar = !order;
  for (let at = 0; at < source.size; at += chunkBytes) {
    const bytes = source.read(at, chunkBytes);
    // Nearly every orbit is plain ASCII, which needs no decoder.
    asciiSoFar &&= isAscii(bytes);
    let text: string;
    try {
      text = asciiSoFar ? bufferOf(bytes).toString("latin1") : decoder.decode(bytes, { stream: true });
    } catch {
      decoder = new TextDecoder("windows-1252");
      text = decoder.decode(bytes).replace(/^ï»¿/, "");
    }
    yield text;
  }
}

export const JSON_START = /^(\{\s*"|\[\s*[[{])/;

export const LINE_BREAK = /\r\n|\n|\r/;

export function splitLines(text: string): string[] {
  return text.split(text.includes("\r") ? LINE_BREAK : "\n");
}

/**
 * Yields a source's lines, some hundreds at a time. The last is the text after the last line break, and may be empty.
 */
export function* lineChunks(source: ByteSource): Generator<string[]> {
  let unfinished = "";
  let endedInReturn = false;
  let count = 0;
  for (const chunk of decodeTextChunks(source)) {
    const lines = splitLines(endedInReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk);
    endedInReturn = chunk.endsWith("\r");
    lines[0] = unfinished + lines[0];
    if (lines[0].length > LIMITS.lineCharacters)
      throw overLimit(source.name, `line ${count + 1} has too many characters`, LIMITS.lineCharacters);
    unfinished = lines.pop() as string;
    count += lines.length;
    yield lines;
  }
  yield [unfinished];
}

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/;

/** Reads a decimal number, or returns NaN. `Number` alone would also accept an empty text, `0x10` and `Infinity`. */
export function parseDecimal(text: string): number {
  const trimmed = text.trim();
  const value = DECIMAL.test(trimmed) ? Number(trimmed) : Number.NaN;
  return Number.isFinite(value) ? value : Number.NaN;
}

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
