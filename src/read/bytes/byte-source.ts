import { checkLimit, LIMITS } from "../../limits.ts";

/** Bytes that can be read in pieces. Every reader takes one of these, so no reader touches the disk itself. */
export interface ByteSource {
  /** The name that error messages use for the source. */
  readonly name: string;
  readonly size: number;
  /** Returns `length` bytes from `offset` on, or fewer if the source ends before that. */
  read(offset: number, length: number): Uint8Array;
  /** Checks all the bytes against their checksum, and throws if they differ. Only the member of an archive has this. */
  verify?(): void;
}

export function memorySource(name: string, bytes: Uint8Array): ByteSource {
  return { name, size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function readWhole(source: ByteSource): Uint8Array {
  checkLimit(source.name, `the file has ${source.size} bytes`, source.size, LIMITS.wholeFileBytes);
  return source.read(0, source.size);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, i) => bytes[i] === byte);
}
