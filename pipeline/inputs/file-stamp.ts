import { statSync } from "node:fs";
import { codeOf } from "../../src/errors.ts";
import { systemPath } from "../../src/read/bytes/system-path.ts";

/** A file, and enough of its state to notice a change without reading it. A zip's member has the archive's state. */
export interface FileStamp {
  readonly path: string;
  readonly size: number;
  readonly modifiedMs: number;
  /** Tells files apart that have swapped names. */
  readonly inode?: number;
}

export function stampOf(path: string, { size, mtimeMs, ino }: Record<"size" | "mtimeMs" | "ino", number>): FileStamp {
  return { path, size, modifiedMs: mtimeMs, inode: ino };
}

export function sameContent(a: FileStamp, b: FileStamp): boolean {
  return a.size === b.size && a.modifiedMs === b.modifiedMs && a.inode === b.inode;
}

/** Whether a file is known to be there no more. One behind a denied folder is not, nor a member of an unchanged zip. */
export function isGone(stamp: FileStamp): boolean {
  for (let path = stamp.path; path !== ""; path = path.slice(0, Math.max(path.lastIndexOf("/"), 0))) {
    try {
      const stats = statSync(systemPath(path));
      return path !== stamp.path && !sameContent(stampOf(path, stats), stamp);
    } catch (error) {
      if (codeOf(error) !== "ENOTDIR") return codeOf(error) === "ENOENT";
    }
  }
  return true;
}
