/** Tells archives by their first bytes. */
import { type ByteSource, startsWith } from "../bytes/byte-source.ts";
import { compressionOf, unpackedHead } from "../bytes/compression.ts";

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
