/** Writes files so that nobody ever sees an incomplete one. */
import {
  closeSync,
  copyFileSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { codeOf, OutputError } from "../../src/errors.ts";

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "the disk is full. Free some space and run again",
  EDQUOT: "the disk quota is used up. Free some space and run again",
  EFBIG: "the file is larger than the system allows. Raise the limit and run again",
  EACCES: "permission is denied. Choose a place that you may write to",
  EROFS: "the file system is read-only. Choose another place",
  ENOENT: "its folder does not exist. Is it a link to a disk that is not mounted? Mount it, or choose another place",
  ENOTDIR: "a file stands where a folder is needed. Move it away",
  EEXIST: "a file stands where a folder is needed. Move it away",
  EISDIR: "a folder has that name. Move it away",
};

/** Explains in plain words a system error that was met while writing. Any other error is returned as it is. */
export function unwritable(path: string, error: unknown): unknown {
  const code = codeOf(error);
  return code
    ? new OutputError(`cannot write ${path}: ${CAUSES[code] ?? `the system reports ${code}`}.`, { cause: error })
    : error;
}

function writeAll(descriptor: number, content: string | Uint8Array): number {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
  return bytes.length;
}

/** Makes a folder and its parents. Node's own recursive form reports a read-only disk as a missing folder. */
export function makeFolder(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path);
  } catch (error) {
    // Another thread may just have made it. Anything else of that name is in the way, and `statSync` says how.
    if (codeOf(error) !== "EEXIST" || !statSync(path).isDirectory()) throw error;
  }
}

/** Waits until a file's content, or a folder's list of names, is on the disk. */
function syncToDisk(path: string): void {
  // Windows cannot sync a folder, and syncs a file only if it is open for writing.
  const isWindows = process.platform === "win32";
  if (isWindows && statSync(path).isDirectory()) return;
  const descriptor = openSync(path, isWindows ? "r+" : "r");
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

export interface WriteOptions {
  /** Whether the file must survive a power cut. */
  readonly sync?: boolean | undefined;
  /** This is called with the file's size, once all is written and before the file takes its name. */
  readonly beforeRename?: ((size: number) => void) | undefined;
}

/** Writes a file under a temporary name, renames it, and gives its size. */
export function writeAtomically(
  path: string,
  temporaryPath: string,
  content: FileContent,
  options: WriteOptions = {},
): number {
  try {
    const descriptor = openSync(temporaryPath, "w");
    let size = 0;
    try {
      for (const chunk of typeof content === "string" || content instanceof Uint8Array ? [content] : content)
        size += writeAll(descriptor, chunk);
    } finally {
      closeSync(descriptor);
    }
    options.beforeRename?.(size);
    moveInto(path, temporaryPath, options.sync);
    return size;
  } catch (error) {
    if (existsSync(temporaryPath)) rmSync(temporaryPath, { force: true });
    throw unwritable(path, error);
  }
}

/** Renames a file, also into a folder that is a link to another disk. */
export function moveInto(path: string, from: string, sync = false): void {
  if (sync) syncToDisk(from);
  try {
    renameSync(from, path);
  } catch (error) {
    if (codeOf(error) !== "EXDEV") throw error;
    // The name is always the same, so that the next attempt clears what a kill leaves.
    const beside = join(dirname(path), `.${basename(path)}.tmp`);
    try {
      copyFileSync(from, beside);
      moveInto(path, beside, sync);
    } finally {
      rmSync(beside, { force: true });
    }
    rmSync(from);
  }
  if (sync) syncToDisk(dirname(path));
}
