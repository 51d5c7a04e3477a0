/**
 * A fast path for netcdfjs. It builds each text of a header one character at a time, and a Jason header has 50,000: that is a
 * fifth of a pass's whole time. For the length of one call, its byte reader takes them in one piece.
 */
import { NetCDFReader } from "netcdfjs";
import { bufferOf } from "../bytes/text.ts";

type ByteReader = NetCDFReader["buffer"];

/** A file with no dimension, attribute or variable. Its reader shows which class netcdfjs uses. */
const EMPTY_FILE = Buffer.from("CDF\x01".padEnd(32, "\0"), "latin1");

/** The same as `new NetCDFReader(bytes)`, but that each character of a text is the byte's own value. */
export function readHeaderQuickly(bytes: Uint8Array): NetCDFReader {
  const reader: ByteReader = Object.getPrototypeOf(new NetCDFReader(EMPTY_FILE).buffer);
  const { readChars, readBytes } = reader;
  const text = bufferOf(bytes).toString("latin1");
  function stepOver(own: ByteReader, length: number): number {
    own.offset += length;
    if (own.offset > bytes.length) throw new RangeError("the header goes on past these bytes");
    return own.offset - length;
  }
  reader.readChars = function (length = 1) {
    return text.slice(stepOver(this, length), this.offset);
  };
  reader.readBytes = function (length = 1) {
    return bytes.subarray(stepOver(this, length), this.offset);
  };
  try {
    return new NetCDFReader(bytes);
  } finally {
    Object.assign(reader, { readChars, readBytes });
  }
}
