/** What a file is, by its content, and what to make of one that is no data. */
import { basename } from "node:path";
import { InputError } from "../../src/errors.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { isZip, listZip, unreadArchive } from "../../src/read/bytes/zip.ts";
import { type Content, sniff } from "../../src/read/sniff.ts";

/** A file so named is meant as data, so if it is not, that is a failure rather than a stray. */
const DATA_NAME = /\.(nc4?|cdf|h5|sp3|eef|eof|oem|zip)(\.\d{3})?(\.gz|\.z)?$|^(JA\d|SRL|DOR)_[A-Z]{3}_\w+(\.gz|\.z)?$/i;
/** What download tools leave beside the data. A shell's `*` names these too. */
const SIDECAR_NAME =
  /\.(md5|sha\d*|cksum|xml|md|hdr|dmrpp|cmr\.json|citation\.txt)$|\.(md5|sha\d*)(sums?)?(\.txt)?$|^(md5|sha\d*)sums?\b|^(readme|manifest|checksums?|licen[cs]e|citation|wget-log|thumbs\.db|desktop\.ini)\b/i;
/** Hidden files and the resource forks of macOS, inside an archive. */
const HIDDEN_MEMBER = /(^|\/)(\.[^/.][^/]*$|__MACOSX\/)/;
/** An archive can hold itself. */
const MOST_NESTING = 2;

export type FileKind =
  | Content
  /** Its members' names, with those of any zip inside it. */
  | { readonly kind: "zip"; readonly members: readonly string[] }
  /** An archive that must be unpacked first. */
  | { readonly kind: "packed"; readonly error: InputError };

export const fileKindOf = (path: string): Promise<FileKind> => kindAt(path, 0);

async function kindAt(path: string, depth: number): Promise<FileKind> {
  try {
    return await withStoredFile(path, async (source): Promise<FileKind> => {
      const content = sniff(source);
      if (content.kind !== "other") return content;
      if (depth < MOST_NESTING && isZip(source))
        return await zipKind(path, [...(await listZip(source)).keys()], depth, content);
      const problem = unreadArchive(source);
      return problem ? { kind: "packed", error: new InputError(path, problem) } : content;
    });
  } catch (error) {
    if (error instanceof InputError) return { kind: "other", error };
    throw error;
  }
}

async function zipKind(path: string, names: readonly string[], depth: number, asText: Content): Promise<FileKind> {
  if (names.includes("[Content_Types].xml") || names.includes("mimetype")) return asText;
  const members: string[] = [];
  for (const name of names.filter((one) => !HIDDEN_MEMBER.test(one)).sort()) {
    const inner = /\.zip$/i.test(name) ? await kindAt(`${path}/${name}`, depth + 1) : undefined;
    members.push(...(inner?.kind === "zip" ? inner.members.map((member) => `${name}/${member}`) : [name]));
  }
  return { kind: "zip", members };
}

/** Whether a file that is no pass or orbit is just passed over. */
export function isStray(path: string, content: Extract<Content, { kind: "other" }>, named: boolean): boolean {
  if (content.isData || content.sidecar) return !content.isData;
  return named ? SIDECAR_NAME.test(basename(path)) : !DATA_NAME.test(basename(path));
}

export function mustBeUnpacked({ file, problem }: InputError): string {
  return `${file} is skipped: ${problem}`;
}
