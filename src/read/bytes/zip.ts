/** Zip archives, read in place. yauzl reads the directory; a member is unpacked only as far as it is needed. */
import * as zlib from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { codeOf, cutOff, damaged, InputError, messageOf } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, startsWith, viewOf } from "./byte-source.ts";
import { compressionOf, unpackedHead } from "./compression.ts";

const METHOD = { stored: 0, deflated: 8 } as const;
const LOCAL_HEADER_BYTES = 30;
/** Telling what a member is takes no more than this of it. */
const HEAD_BYTES = 1 << 16;

export interface ZipMember {
  /** As the archive has it. It is only ever a label: nothing is written under it. */
  readonly name: string;
  readonly size: number;
  readonly packedSize: number;
  readonly headerAt: number;
  readonly method: number;
  readonly crc: number;
  readonly isEncrypted: boolean;
}

/** The files of an archive, by name. */
export async function listZip(source: ByteSource): Promise<Map<string, ZipMember>> {
  const { default: yauzl } = await import("yauzl");
  class SourceReader extends yauzl.RandomAccessReader {
    override read(
      buffer: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null, count?: number) => void,
    ): void {
      const bytes = source.read(position, length);
      buffer.set(bytes, offset);
      queueMicrotask(() => done(null, bytes.length));
    }
  }
  const entries: Entry[] = [];
  await new Promise<void>((resolve, reject) => {
    // Left to decode names, yauzl would refuse a whole archive for one that starts with / or has "..".
    yauzl.fromRandomAccessReader(new SourceReader(), source.size, { decodeStrings: false }, (error, zip: ZipFile) => {
      if (error) reject(error);
      else if (zip.entryCount > LIMITS.headerEntries)
        reject(overLimit(source.name, `the archive has ${zip.entryCount} members`, LIMITS.headerEntries));
      else
        zip
          .on("entry", (entry) => entries.push(entry))
          .on("end", resolve)
          .on("error", reject);
    });
  }).catch((error: unknown) => {
    if (error instanceof InputError) throw error;
    throw /end of central directory/i.test(messageOf(error))
      ? cutOff(source.name, "the zip archive has no directory at its end")
      : damaged(source.name, `its zip directory cannot be read (${messageOf(error)})`);
  });

  const members = new Map<string, ZipMember>();
  for (const entry of entries) {
    const given = yauzl.getFileNameLowLevel(entry.generalPurposeBitFlag, entry.fileNameRaw, entry.extraFields, false);
    if (given.endsWith("/")) continue;
    // Two members may have one name, and neither must hide the other.
    let name = given;
    for (let copy = 2; members.has(name); copy++) name = `(${copy})/${given}`;
    members.set(name, {
      name,
      size: entry.uncompressedSize,
      packedSize: entry.compressedSize,
      headerAt: entry.relativeOffsetOfLocalHeader,
      method: entry.compressionMethod,
      crc: entry.crc32,
      isEncrypted: entry.isEncrypted(),
    });
  }
  return members;
}

export function memberSource(archive: ByteSource, member: ZipMember): ByteSource {
  const name = `${archive.name}/${member.name}`;
  const { size, packedSize, method } = member;
  if (member.isEncrypted || (method !== METHOD.stored && method !== METHOD.deflated)) {
    const cause = member.isEncrypted ? "is encrypted" : `is packed by zip method ${method}, not by deflate`;
    throw new InputError(name, `this member ${cause}. Unpack the archive with \`unzip\` or \`7z x\`.`);
  }
  if (Math.max(size, packedSize) > LIMITS.unpackedBytes)
    throw overLimit(name, "the file unpacks to too many bytes", LIMITS.unpackedBytes);
  const header = archive.read(member.headerAt, LOCAL_HEADER_BYTES);
  if (header.length < LOCAL_HEADER_BYTES) throw cutOff(name, "it starts past the end of its zip archive");
  const start =
    member.headerAt + LOCAL_HEADER_BYTES + viewOf(header).getUint16(26, true) + viewOf(header).getUint16(28, true);

  function unpack(packedBytes: number): Uint8Array {
    const packed = archive.read(start, Math.min(packedBytes, packedSize));
    if (method === METHOD.stored) return packed;
    try {
      // The stated size bounds the memory, whatever the stream holds.
      const chunkSize = Math.max(64, Math.min(size, 16 * packedBytes));
      return zlib.inflateRawSync(packed, {
        finishFlush: zlib.constants.Z_SYNC_FLUSH,
        maxOutputLength: size || 1,
        chunkSize,
      });
    } catch (error) {
      const cause =
        codeOf(error) === "ERR_BUFFER_TOO_LARGE"
          ? `to more than the ${size} bytes stated`
          : `with an error (${messageOf(error)})`;
      throw damaged(name, `it unpacks from its zip archive ${cause}`);
    }
  }

  let content: Uint8Array = new Uint8Array(0);
  return {
    name,
    size,
    read(offset, length) {
      const end = Math.min(offset + length, size);
      if (end > content.length && end <= HEAD_BYTES && packedSize > 2 * HEAD_BYTES)
        content = unpack(Math.max(2 * end, 4096));
      if (end > content.length) {
        content = unpack(packedSize);
        if (content.length !== size || !hasChecksum(content, member.crc))
          throw damaged(name, "its size or checksum is not the one that its zip archive states");
      }
      return content.subarray(offset, offset + length);
    },
  };
}

/** `zlib.crc32` came with Node 20.15. Before it, gzip's trailer gives the same number. */
function hasChecksum(content: Uint8Array, crc: number): boolean {
  if (zlib.crc32) return zlib.crc32(content) === crc;
  const wrapped = zlib.gzipSync(content, { level: 0 });
  return wrapped.readUInt32LE(wrapped.length - 8) === crc;
}

const magic = (text: string): number[] => Array.from(text, (character) => character.charCodeAt(0));

/** The archives that altirel does not read, with the command that unpacks each. */
const UNREAD = [
  { kind: "a bzip2 file", magic: magic("BZh"), command: "bunzip2 -k" },
  { kind: "an xz file", magic: magic("\xfd7zXZ\0"), command: "unxz -k" },
  { kind: "a zstd file", magic: magic("\x28\xb5\x2f\xfd"), command: "unzstd" },
  { kind: "a 7-Zip archive", magic: magic("7z\xbc\xaf\x27\x1c"), command: "7z x" },
  { kind: "a RAR archive", magic: magic("Rar!\x1a\x07"), command: "unrar x" },
] as const;
const TAR = { kind: "a tar archive", command: "tar -xf" } as const;
const TAR_MAGIC_AT = 257;

export function isZip(source: ByteSource): boolean {
  const head = source.read(0, 4);
  return startsWith(head, magic("PK\x03\x04")) || startsWith(head, magic("PK\x05\x06"));
}

/** What to tell the user of an archive that must be unpacked first. Undefined for any other file. */
export function unreadArchive(source: ByteSource): string | undefined {
  const head = unpackedHead(source, 4096);
  const packed = UNREAD.find((archive) => startsWith(head, archive.magic));
  const isTar =
    startsWith(head.subarray(TAR_MAGIC_AT), magic("ustar")) || (packed && /\.(tar\.\w+|t[bx]z2?)$/i.test(source.name));
  const isPackedZip = compressionOf(source) && startsWith(head, magic("PK\x03\x04"));
  const found = isTar ? TAR : isPackedZip ? { kind: "a compressed zip archive", command: "gunzip -k" } : packed;
  return found && `this is ${found.kind}, which altirel does not read. Unpack it with \`${found.command} FILE\`.`;
}
