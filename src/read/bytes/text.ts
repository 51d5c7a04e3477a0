/** Turns the bytes of a text file into characters, lines and numbers. */
import { isAscii } from "node:buffer";
import { setImmediate as nextTurn } from "node:timers/promises";
import { checkLimit, LIMITS } from "../../limits.ts";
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
      checkLimit(source.name, "it has too many lines", ++count, LIMITS.textLines);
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

/** Splits text at the line breaks of Unix, Windows or the old Mac OS. */
export function splitLines(text: string): string[] {
  return text.split(text.includes("\r") ? /\r\n|\n|\r/ : "\n");
}

/** Yields a source's lines in batches. The last line is the text after the last line break, and may be empty. */
export function* lineChunks(source: ByteSource): Generator<string[]> {
  let unfinished = "";
  let endedInReturn = false;
  let count = 0;
  for (const chunk of decodeTextChunks(source)) {
    const lines = splitLines(endedInReturn && chunk.startsWith("\n") ? chunk.slice(1) : chunk);
    endedInReturn = chunk.endsWith("\r");
    lines[0] = unfinished + lines[0];
    checkLimit(source.name, `line ${count + 1} has too many characters`, lines[0].length, LIMITS.lineCharacters);
    unfinished = lines.pop() as string;
    count += lines.length;
    yield lines;
  }
  yield [unfinished];
}

/** Reads a decimal number, or returns NaN. `Number` alone would also accept an empty text, `0x10` and `Infinity`. */
export function parseDecimal(text: string): number {
  const value = Number(text);
  // Only a decimal number can have a fraction, so most numbers need no test of their text.
  if (value !== Math.floor(value)) return value;
  return Number.isFinite(value) && !/^\s*(0[box]|$)/i.test(text) ? value : Number.NaN;
}

/** Reads a decimal number that may have Fortran's D in place of E, or returns NaN. */
export function parseFortran(text = ""): number {
  return parseDecimal(text.replace(/d/i, "e"));
}
