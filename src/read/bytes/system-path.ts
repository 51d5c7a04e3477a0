/**
 * File names that are not UTF-8, as on an old Latin-1 disk. Node would change such a name when it turns it into a
 * string, and could then not open the file. So each byte above 127 is kept in the string as a lone surrogate, as Python
 * does (PEP 383).
 */
import { isUtf8 } from "node:buffer";

const ESCAPED_BYTE = /([\udc80-\udcff])/gu;
const ESCAPE = 0xdc00;

/** Turns the bytes of a file name into a string from which `systemPath` can restore them. */
export function nameOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)));
}

/** Returns a path in the form that the file system needs. */
export function systemPath(path: string): string | Buffer {
  const parts = path.split(ESCAPED_BYTE);
  if (parts.length === 1) return path;
  return Buffer.concat(parts.map((part, k) => (k % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))));
}

/** Returns a path as text for users to read. Bytes that are not UTF-8 are shown as Latin-1. */
export function readablePath(path: string): string {
  return path.replace(ESCAPED_BYTE, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE));
}
