/**
 * Reads zip archives in place. This file finds the archive's directory and unpacks members, and yauzl parses the
 * directory. Section numbers are those of PKWARE's APPNOTE.TXT.
 */
import { isUtf8 } from "node:buffer";
import * as zlib from "node:zlib";
import type { Entry } from "yauzl";
import { codeOf, cutOff, damaged, InputError, messageOf } from "../../errors.ts";
import { checkLimit, LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, viewOf } from "./byte-source.ts";
import { bufferOf } from "./text.ts";

const SIGNATURE = { member: "PK\x03\x04", entry: "PK\x01\x02", end: "PK\x05\x06", end64: "PK\x06\x06" } as const;
/** The sizes of the fixed parts of the records (4.3). The zip64 end record is counted with its locator. */
const BYTES = { member: 30, entry: 46, end: 22, end64: 56 + 20 } as const;
/** How far from the end of a file the end record may be: before the longest comment, or before padding. */
const TAIL_BYTES = { comment: BYTES.end + 0xffff, padding: 1 << 22 } as const;
const [STORED, DEFLATED] = [0, 8];
const OTHER_METHODS: Record<number, string> = { 9: "Deflate64", 12: "bzip2", 14: "LZMA", 93: "zstd", 95: "xz" };
/** The flag that says that a member's name is in UTF-8 (4.4.4). */
const UTF8_NAME = 0x800;
/** The number of bytes that are unpacked from the start of a member, to tell what kind of file it is. */
const HEAD_BYTES = 1 << 16;

export const SPLIT_ZIP =
  "this is one part of a split zip archive. Join the parts with `zip -s 0 NAME.zip --out whole.zip`, or unpack them with `7z x`.";

export interface ZipMember {
  /** The member's path inside the archive, with `/` between its steps. No file is ever written under this name. */
  readonly name: string;
  readonly headerAt: number;
  readonly size: number;
  readonly packedSize: number;
  readonly method: number;
  readonly crc: number;
  readonly isEncrypted: boolean;
}

const hasAt = (source: ByteSource, at: number, signature: string): boolean =>
  at >= 0 && bufferOf(source.read(at, 4)).toString("latin1") === signature;

/** A split archive starts with a marker of four bytes, also if it has only one part (8.5.3). */
const startsAsZip = (source: ByteSource): boolean =>
  hasAt(source, 0, SIGNATURE.member) || (hasAt(source, 4, SIGNATURE.member) && source.read(0, 1)[0] === 0x50);

/** Whether a file is a zip archive, whole or not. A self-extracting archive has a program before its first member. */
export function isZip(source: ByteSource): boolean {
  return startsAsZip(source) || findDirectory(source) !== undefined;
}

type ReadCallback = (error: Error | null, count?: number) => void;
interface ZipDirectory {
  /** Where the offsets in the archive count from. It is more than 0 if something was put before the archive. */
  readonly start: number;
  /** Where the end record ends. Only its comment and padding come after that. */
  readonly end: number;
  readonly size: number;
  readonly isSplit: boolean;
}

/** Finds the last end record (4.3.16) that fits the file. yauzl alone would refuse a file with padding or a prefix. */
function findDirectory(source: ByteSource): ZipDirectory | undefined {
  for (const tailBytes of startsAsZip(source) ? Object.values(TAIL_BYTES) : [TAIL_BYTES.comment]) {
    const tailAt = Math.max(0, source.size - tailBytes);
    const tail = bufferOf(source.read(tailAt, tailBytes));
    for (let k = tail.length - BYTES.end; k >= 0; k--) {
      k = tail.lastIndexOf(SIGNATURE.end, k, "latin1");
      if (k < 0) break;
      const end = tailAt + k + BYTES.end;
      const bytesAfterComment = source.size - end - tail.readUInt16LE(k + 20);
      const isZip64 = hasAt(source, tailAt + k - BYTES.end64, SIGNATURE.end64);
      const recordAt = tailAt + k - (isZip64 ? BYTES.end64 : 0);
      const record = bufferOf(source.read(recordAt, BYTES.end64));
      const [disk, size, statedAt] = isZip64
        ? [record.readUInt32LE(16), Number(record.readBigUInt64LE(40)), Number(record.readBigUInt64LE(48))]
        : [record.readUInt16LE(4), record.readUInt32LE(12), record.readUInt32LE(16)];
      // The directory stands just before the end record, whatever offset the record states for it.
      const hasDirectory = hasAt(source, recordAt - size, SIGNATURE.entry);
      if (bytesAfterComment === 0 || hasDirectory)
        return { start: hasDirectory ? recordAt - size - statedAt : 0, end, size, isSplit: disk > 0 };
    }
  }
  return undefined;
}

/** Finds the directory of a whole archive, or throws an error that says why there is none. */
function wholeDirectory(source: ByteSource): ZipDirectory {
  const { name } = source;
  const directory = findDirectory(source);
  if (directory ? directory.isSplit : !hasAt(source, 0, SIGNATURE.member) || /\.\d{3}$/.test(name))
    throw new InputError(name, SPLIT_ZIP);
  if (!directory) throw cutOff(name, "the zip archive has no directory at its end");
  if (directory.start > 0 && source.size > 2 ** 32) {
    const problem = "this zip archive is over 4 GiB but was written without zip64, so its offsets are wrong";
    throw new InputError(name, `${problem}. Unpack it with \`7z x\`, or repair it with \`zip -FF\`.`);
  }
  // The directory then describes only the last archive in the file, and the members before it would be lost.
  const misplaced = "its zip directory is not where it should be. It may be cut off, or be several archives joined";
  if (directory.start < 0 || (directory.start > 0 && startsAsZip(source))) throw damaged(name, misplaced);
  return directory;
}

/** Lists the files of an archive by name. */
export async function listZip(source: ByteSource): Promise<Map<string, ZipMember>> {
  const { start, end, size: directoryBytes } = wholeDirectory(source);
  const { default: yauzl } = await import("yauzl");
  /** Shows yauzl the archive alone, without a prefix, a comment or padding. */
  class ArchiveReader extends yauzl.RandomAccessReader {
    override read(into: Buffer, offset: number, length: number, position: number, done: ReadCallback): void {
      const bytes = source.read(start + position, length);
      into.set(bytes, offset);
      // The last two bytes of the end record are the length of the comment.
      if (start + position + length === end) into.fill(0, offset + length - 2, offset + length);
      queueMicrotask(() => done(null, bytes.length));
    }
  }
  const tooMany = overLimit(source.name, "the zip archive has too many members", LIMITS.headerEntries);
  const members = new Map<string, ZipMember>();
  let unlistedBytes = directoryBytes;
  try {
    // With its checks of names and sizes, yauzl would refuse a whole archive because of one member.
    const options = { decodeStrings: false, validateEntrySizes: false };
    const zip = await yauzl.fromRandomAccessReaderPromise(new ArchiveReader(), end - start, options);
    if (zip.entryCount > LIMITS.headerEntries) throw tooMany;
    for await (const entry of zip.eachEntry() as AsyncIterable<Entry>) {
      unlistedBytes -= BYTES.entry + entry.fileNameLength + entry.extraFieldLength + entry.fileCommentLength;
      // Some programs write UTF-8 names without the flag. A name in code page 437 is hardly ever valid UTF-8.
      const flags = entry.generalPurposeBitFlag | (isUtf8(entry.fileNameRaw) ? UTF8_NAME : 0);
      const written = yauzl.getFileNameLowLevel(flags, entry.fileNameRaw, entry.extraFields, false);
      if (written.endsWith("/")) continue;
      const name = unusedName(written, members);
      const { uncompressedSize: size, compressedSize: packedSize, compressionMethod: method, crc32: crc } = entry;
      const headerAt = start + entry.relativeOffsetOfLocalHeader;
      members.set(name, { name, headerAt, size, packedSize, method, crc, isEncrypted: entry.isEncrypted() });
    }
    // Without zip64, the count of members wraps around at 65,536.
    if (unlistedBytes >= BYTES.entry * 0x10000) throw tooMany;
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (/encryption/.test(messageOf(error))) throw new InputError(source.name, "it is encrypted. Unpack it first.");
    throw damaged(source.name, `its zip directory cannot be read (${messageOf(error)})`);
  }
  if (unlistedBytes >= BYTES.entry) throw damaged(source.name, "its zip directory holds more members than it counts");
  return members;
}

/** Drops the steps "." and ".." and a leading "/", as `unzip` does. A second member of one name gets "(2)/" before it. */
function unusedName(written: string, members: ReadonlyMap<string, ZipMember>): string {
  const plain = written.replace(/(?<=^|\/)\.{0,2}(\/|$)/g, "") || "unnamed";
  let name = plain;
  for (let copy = 2; members.has(name); copy++) name = `(${copy})/${plain}`;
  return name;
}

/** Opens a member. Reading only its first bytes does not unpack the rest, so its checksum is then not checked. */
export function memberSource(archive: ByteSource, member: ZipMember, name: string): ByteSource {
  const { headerAt, size, packedSize, method, crc, isEncrypted } = member;
  if (isEncrypted || (method !== STORED && method !== DEFLATED)) {
    const packing = `packed by ${OTHER_METHODS[method] ?? "a rare method"} (zip method ${method})`;
    const cause = `this member is ${isEncrypted ? "encrypted" : packing}, which altirel does not read`;
    throw new InputError(name, `${cause}. Unpack the archive with \`7z x\`.`);
  }
  checkLimit(name, "the file unpacks to too many bytes", Math.max(size, packedSize), LIMITS.unpackedBytes);
  const header = viewOf(archive.read(headerAt, BYTES.member));
  if (header.byteLength < BYTES.member) throw cutOff(name, "it starts past the end of its zip archive");
  if (!hasAt(archive, headerAt, SIGNATURE.member)) throw damaged(name, "it is not where its zip directory says");
  const start = headerAt + BYTES.member + header.getUint16(26, true) + header.getUint16(28, true);

  function unpack(packedBytes: number): Uint8Array {
    const packed = archive.read(start, Math.min(packedBytes, packedSize));
    if (method === STORED) return packed;
    try {
      // The stated size limits the memory, whatever the stream holds.
      const limits = { maxOutputLength: size || 1, chunkSize: Math.max(64, Math.min(size, 16 * packedBytes)) };
      return zlib.inflateRawSync(packed, { ...limits, finishFlush: zlib.constants.Z_SYNC_FLUSH });
    } catch (error) {
      const isLarger = codeOf(error) === "ERR_BUFFER_TOO_LARGE";
      const cause = isLarger ? `to more than the ${size} bytes stated` : `with an error (${messageOf(error)})`;
      throw damaged(name, `it unpacks from its zip archive ${cause}`);
    }
  }

  let content: Uint8Array = new Uint8Array(0);
  let isVerified = false;
  function verify(): void {
    if (isVerified) return;
    content = unpack(packedSize);
    isVerified = content.length === size && crc32(content) === crc;
    if (!isVerified) throw damaged(name, "its size or checksum is not the one that its zip archive states");
  }
  function read(offset: number, length: number): Uint8Array {
    const end = Math.min(offset + length, size);
    if (end > content.length && end <= HEAD_BYTES && packedSize > 2 * HEAD_BYTES)
      content = unpack(Math.max(2 * end, 4096));
    if (end > content.length) verify();
    return content.subarray(offset, offset + length);
  }
  return { name, size, read, verify };
}

/** `zlib.crc32` came with Node 20.15. In older versions, the end of a gzip stream gives the same number. */
function crc32(content: Uint8Array): number {
  return zlib.crc32?.(content) ?? zlib.gzipSync(content, { level: 0 }).subarray(-8).readUInt32LE();
}
