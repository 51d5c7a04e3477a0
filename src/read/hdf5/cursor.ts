/** Basic tools for reading the structures of the HDF5 File Format Specification, version 3, with 8-byte addresses and lengths. */
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";

/** Thrown when the direct reader meets a structure that it does not know, or a damaged one. */
export class NotDirectlyReadable extends Error {}

export function demand(condition: unknown): asserts condition {
  if (!condition) throw new NotDirectlyReadable();
}

/** No metadata block, chunk or 1 Hz variable is larger. */
const MOST_BYTES = 1 << 25;
/** An address of all ones, as a double. */
export const UNDEFINED_ADDRESS = 2 ** 64;

export class Cursor {
  at = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** Makes a cursor over `length` bytes of the file, or over fewer if the file ends sooner. */
  static over(source: ByteSource, address: number, length: number): Cursor {
    demand(address < source.size && length <= MOST_BYTES);
    return new Cursor(source.read(address, length));
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  skip(length: number): this {
    this.at += length;
    demand(length >= 0 && this.at <= this.bytes.length);
    return this;
  }

  /** Reads a little-endian unsigned integer of any width. */
  uint(width: number): number {
    this.skip(width);
    let value = 0;
    for (let i = 1; i <= width; i++) value = value * 256 + this.bytes[this.at - i];
    return value;
  }

  take(length: number): Uint8Array {
    return this.skip(length).bytes.subarray(this.at - length, this.at);
  }

  signature(expected: string): this {
    for (let i = 0; i < expected.length; i++) demand(this.uint(1) === expected.charCodeAt(i));
    return this;
  }

  /** Checks the checksum that comes next against all that came before. */
  checksum(): void {
    demand(lookup3(viewOf(this.bytes), this.at) === this.uint(4));
  }
}

const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
const MIX_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

/** Bob Jenkins's lookup3 hash of the first `length` bytes, which HDF5 uses as its checksum. */
export function lookup3(view: DataView, length: number): number {
  let a = (0xdeadbeef + length) | 0;
  let b = a;
  let c = a;
  let at = 0;
  for (; length - at > 12; at += 12) {
    a = (a + view.getInt32(at, true)) | 0;
    b = (b + view.getInt32(at + 4, true)) | 0;
    c = (c + view.getInt32(at + 8, true)) | 0;
    // Each round is the same, with the three words' roles moved on by one.
    for (let round = 0; round < 6; round++) {
      const mixed = (a - c) ^ rotated(c, MIX_ROTATIONS[round]);
      a = b;
      b = (c + b) | 0;
      c = mixed;
    }
  }
  for (let i = 0; at + i < length; i++) {
    const shifted = view.getUint8(at + i) << (8 * (i & 3));
    if (i < 4) a = (a + shifted) | 0;
    else if (i < 8) b = (b + shifted) | 0;
    else c = (c + shifted) | 0;
  }
  for (let round = 0; round < 7; round++) {
    const mixed = ((c ^ b) - rotated(b, FINAL_ROTATIONS[round])) | 0;
    c = a;
    a = b;
    b = mixed;
  }
  return b >>> 0;
}
