/** Opens files on disk, and members of zip archives, as sources of bytes. */
import { closeSync, constants, fstatSync, openSync, readSync, type Stats } from "node:fs";
import { codeOf, InputError } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import type { ByteSource } from "./byte-source.ts";
import { unpacked } from "./compression.ts";
import { enclosingFile, memberName, memberPath, systemPath } from "./system-path.ts";
import { wholeText } from "./text.ts";
import { isZip, listZip, memberSource, type ZipMember } from "./zip.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "there is no such file or folder. Check the path.",
  EACCES: "permission to read it is denied. Check its owner and mode.",
  ELOOP: "it is a loop of symbolic links. Fix or remove the link.",
};

/** Turns a system error from reading an input into an error in plain words. */
export function unreadable(path: string, error: unknown): InputError {
  const code = codeOf(error) ?? "unknown error";
  return new InputError(path, CAUSES[code] ?? `the system could not read it (${code}).`);
}

type Use<Result> = (source: ByteSource) => Result | Promise<Result>;

/**
 * Opens a file as it is stored, without unpacking it, and closes it when `use` has finished. The path may continue
 * into a zip archive as if that were a folder. To read data, use `withFile`, which also checks a member's checksum.
 */
export async function withStoredFile<Result>(path: string, use: Use<Result>): Promise<Result> {
  let descriptor: number;
  try {
    // Without O_NONBLOCK, opening a named pipe would wait for ever.
    descriptor = openSync(systemPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    const archive = enclosingFile(path);
    if (!archive) throw unreadable(path, error);
    return withStoredFile(archive.path, async (source) => use(await memberAt(source, path, archive.stats)));
  }
  const attempt = <Value>(call: () => Value): Value => {
    try {
      return call();
    } catch (error) {
      throw unreadable(path, error);
    }
  };
  try {
    const stats = attempt(() => fstatSync(descriptor));
    if (!stats.isFile())
      throw new InputError(path, `it is ${stats.isDirectory() ? "a folder" : "a pipe or device"}. Give a file.`);
    const read = (offset: number, length: number): Uint8Array => {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, stats.size - offset)));
      let filled = 0;
      for (let count = -1; count !== 0 && filled < bytes.length; filled += count) {
        count = attempt(() => readSync(descriptor, bytes, filled, bytes.length - filled, offset + filled));
      }
      return filled < bytes.length ? bytes.subarray(0, filled) : bytes;
    };
    return await use({ name: path, size: stats.size, read });
  } catch (error) {
    // JavaScript throws this when it cannot get the memory for an array. That must cost only this file, not the run.
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(path, `reading it failed (${error.message}). It is damaged, or too large for the memory.`);
  } finally {
    closeSync(descriptor);
  }
}

/** The last archive's members. The passes of a zipped cycle are read in turn, and listing it for each would be slow. */
let lastListing: { key: string; members: Map<string, ZipMember> } | undefined;

/** Opens a member of an archive, or of an archive inside it. `stats` are those of the outermost archive. */
async function memberAt(archive: ByteSource, path: string, stats: Stats, depth = 1): Promise<ByteSource> {
  checkLimit(path, "it lies in too many archives", depth, LIMITS.packingDepth);
  const key = `${stats.size} ${stats.mtimeMs} ${stats.ino} ${archive.name}`;
  if (lastListing?.key !== key && !isZip(archive)) throw new InputError(path, CAUSES.ENOTDIR);
  const members = lastListing?.key === key ? lastListing.members : await listZip(archive);
  if (depth === 1) lastListing = { key, members };
  const inner = memberName(archive.name, path);
  const member = members.get(inner) ?? [...members.values()].find(({ name }) => inner.startsWith(`${name}/`));
  if (!member) throw new InputError(path, "its zip archive has no such member. Check the path.");
  const source = memberSource(archive, member, memberPath(archive.name, member.name));
  return member.name === inner ? source : memberAt(source, path, stats, depth + 1);
}

/** Opens a file as `withStoredFile` does, checks its checksum if it has one, and unpacks it if it is gzip or .Z. */
export function withFile<Result>(path: string, use: Use<Result>): Promise<Result> {
  return withStoredFile(path, async (source) => {
    source.verify?.();
    return use(await unpacked(source));
  });
}

export function readTextFile(path: string): Promise<string> {
  return withFile(path, wholeText);
}
