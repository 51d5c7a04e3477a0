import { LIMITS, overLimit } from "../../limits.ts";

/** Bytes that can be read piecewise. Readers take one of these, and so never touch the disk themselves. */
export interface ByteSource {
  /** Names the source in errors. */
  readonly name: string;
  readonly size: number;
  /** Fewer bytes than asked for only at the end of the source. */
  read(offset: number, length: number): Uint8Array;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function readWhole(source: ByteSource): Uint8Array {
  if (source.size > LIMITS.wholeFileBytes)
    throw overLimit(source.name, `the file has ${source.size} bytes`, LIMITS.wholeFileBytes);
  return source.read(0, source.size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}
