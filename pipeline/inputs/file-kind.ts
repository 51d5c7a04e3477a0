/** Tells what a file is from its content, and whether a file that holds no data is a failure or is just unrelated. */
import { basename } from "node:path";
import { InputError } from "../../src/errors.ts";
import type { ByteSource } from "../../src/read/bytes/byte-source.ts";
import { unpackedHead } from "../../src/read/bytes/compression.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { memberPath } from "../../src/read/bytes/system-path.ts";
import { bufferOf } from "../../src/read/bytes/text.ts";
import { isZip, listZip, SPLIT_ZIP } from "../../src/read/bytes/zip.ts";
import { findOrbitFormat } from "../../src/read/orbit-formats.ts";
import { type Content, sniff } from "../../src/read/sniff.ts";
import { outputTest, type Skipped, skipRuleAmong } from "./skip-rules.ts";

/** The names of passes and of zip archives. The table of orbit formats has the names of orbits. */
const DATA_NAME = /\.(nc4?|cdf|h5|zip)$|^(JA\d|SRL|DOR)_[A-Z]{3}_\w+$/i;
/** What may follow a data file's name: the endings of compression, and the replacement number of the DORIS archives. */
const ADDED_ENDINGS = /(\.\d{3})?(\.gz|\.z)*$/i;
/** The files that download tools leave beside the data. A shell's `*` names these too. */
const SIDECAR_NAME =
  /\.(md5|sha\d*|cksum|xml|md|hdr|dmrpp|cmr\.json|citation\.txt)$|\.(md5|sha\d*)(sums?)?(\.txt)?$|^(md5|sha\d*)sums?\b|^(readme|manifest|checksums?|licen[cs]e|citation|wget-log|thumbs\.db|desktop\.ini)\b/i;
const DOCUMENT_NAME = /\.(pdf|png|jpe?g|gif|tiff?|html?|xsd|log|docx?|pptx?)$/i;
/** A later part of a split archive may start with any bytes, so only its name shows what it is. */
const LATER_ZIP_PART = /\.(z\d\d+|zip\.(?!001)\d{3})$/i;

/** The archives that altirel does not read: how each starts, what it is, and the command that unpacks it. */
const UNREAD_ARCHIVES: readonly (readonly [start: RegExp, kind: string, command: string])[] = [
  [/^.{257}ustar/s, "a tar archive", "tar -xf"],
  [/^BZh/, "a bzip2 file", "bunzip2 -k"],
  [/^\xfd7zXZ/, "an xz file", "unxz -k"],
  [/^\]\0\0/, "an LZMA file", "unlzma -k"],
  [/^LZIP/, "an lzip file", "lzip -dk"],
  [/^."M\cX/, "an LZ4 file", "unlz4"],
  [/^\(\xb5\/\xfd/, "a zstd file", "unzstd"],
  [/^7z\xbc\xaf'/, "a 7-Zip archive", "7z x"],
  [/^Rar!\cZ/, "a RAR archive", "unrar x"],
];

export type FileKind =
  | Content
  /** `members` has the names of the members to read. Those that the rules of skip-rules.ts leave out are in `skipped`. */
  | { readonly kind: "zip"; readonly members: readonly string[]; readonly skipped: readonly Skipped[] }
  /** An archive that the user must unpack first. */
  | { readonly kind: "packed"; readonly error: InputError };

export async function fileKindOf(path: string): Promise<FileKind> {
  try {
    return await withStoredFile(path, async (source): Promise<FileKind> => {
      if (LATER_ZIP_PART.test(path)) return { kind: "packed", error: new InputError(path, SPLIT_ZIP) };
      const content = sniff(source);
      if (content.kind !== "other" || content.sidecar) return content;
      const problem = unreadArchive(source);
      if (problem) return { kind: "packed", error: new InputError(path, problem) };
      const names = isZip(source) ? [...(await listZip(source)).keys()] : undefined;
      // Spreadsheets and other office documents are zip archives too.
      const isDocument = names?.includes("[Content_Types].xml") || names?.includes("mimetype");
      return names && !isDocument ? { kind: "zip", ...(await chooseMembers(path, names)) } : content;
    });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Nobody knows what a file holds if it cannot be opened or unpacked. Only its name can show that it is not data.
    const isUnrelated = SIDECAR_NAME.test(basename(path)) || DOCUMENT_NAME.test(path);
    return isUnrelated ? { kind: "other", error } : { kind: "other", error, isData: true };
  }
}

/** Returns a message for the user if a file is an archive that altirel does not read. */
function unreadArchive(source: ByteSource): string | undefined {
  const start = bufferOf(unpackedHead(source, 4096)).toString("latin1");
  let found = UNREAD_ARCHIVES.find(([signature]) => signature.test(start))?.slice(1);
  if (found && /\.(tar\.\w+|t[bx]z2?)$/i.test(source.name)) found = UNREAD_ARCHIVES[0].slice(1);
  if (start.startsWith("PK\x03\x04") && source.read(0, 1)[0] !== 0x50)
    found = ["a compressed zip archive", "gunzip -k"];
  return found && `this is ${found[0]}, which altirel does not read. Unpack it with \`${found[1]} FILE\`.`;
}

/** Applies the rules for a folder to the members of an archive, one step of each member's path at a time. */
async function chooseMembers(archive: string, names: string[]): Promise<{ members: string[]; skipped: Skipped[] }> {
  const stepsOf = (name: string): string[] => Array.from(name.matchAll(/\/|$/g), ({ index }) => name.slice(0, index));
  const present = new Set(names.flatMap(stepsOf).map((step) => memberPath(archive, step)));
  const isOutput = outputTest((path) => present.has(path));
  const reasonOf = skipRuleAmong(names);
  const members: string[] = [];
  const skipped = new Map<string, Skipped>();
  for (const name of names.sort()) {
    let isLeftOut = false;
    for (const step of stepsOf(name)) {
      const path = memberPath(archive, step);
      isLeftOut ||= await isOutput(path);
      const reason = isLeftOut ? undefined : reasonOf(step, basename(path));
      if (reason) skipped.set(path, { path, reason });
      if (reason) isLeftOut = true;
    }
    if (!isLeftOut) members.push(name);
  }
  return { members, skipped: [...skipped.values()] };
}

/** Whether a file that is neither a pass nor an orbit is unrelated, so that it is skipped and does not fail. */
export function isUnrelated(path: string, content: Extract<Content, { kind: "other" }>, named: boolean): boolean {
  if (content.isData) return false;
  if (content.sidecar) return true;
  if (named) return SIDECAR_NAME.test(basename(path));
  const name = basename(path).replace(ADDED_ENDINGS, "");
  return !DATA_NAME.test(name) && !findOrbitFormat(({ fileName }) => fileName?.test(name));
}

/** Returns the warning for an archive that is met in a folder and that altirel does not read. */
export function mustBeUnpacked({ file, problem }: InputError): string {
  return `${file} is skipped: ${problem}`;
}
