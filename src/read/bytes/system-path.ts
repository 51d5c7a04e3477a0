/**
 * Names that are not UTF-8, as from an old Latin-1 disk. Node would spoil them on the way to a string and back, so each
 * of their high bytes is kept as a lone surrogate, as Python does (PEP 383).
 */
import { isUtf8 } from "node:buffer";

const ESCAPED_BYTE = /([\udc80-\udcff])/gu;
const ESCAPE = 0xdc00;

export function nameOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)));
}

/** The path as the file system takes it. */
export function systemPath(path: string): string | Buffer {
  const parts = path.split(ESCAPED_BYTE);
  if (parts.length === 1) return path;
  return Buffer.concat(parts.map((part, k) => (k % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))));
}

/** The path as text to show, with such bytes read as Latin-1. */
export function readablePath(path: string): string {
  return path.replace(ESCAPED_BYTE, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE));
}
