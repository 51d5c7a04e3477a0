import { codeOf } from "../../src/errors.ts";
import { enclosingFile, statOrError } from "../../src/read/bytes/system-path.ts";

/** A path, and enough to notice a change of its file without reading it. A zip's member has the archive's values. */
export interface FileStamp {
  readonly path: string;
  readonly size: number;
  readonly modifiedMs: number;
  /** The inode tells two files apart that have swapped names. */
  readonly inode?: number;
}

export function stampOf(path: string, { size, mtimeMs, ino }: Record<"size" | "mtimeMs" | "ino", number>): FileStamp {
  return { path, size, modifiedMs: mtimeMs, inode: ino };
}

export function sameContent(a: FileStamp, b: FileStamp): boolean {
  return a.size === b.size && a.modifiedMs === b.modifiedMs && a.inode === b.inode;
}

/** Whether a file is certainly deleted or replaced. One in a folder that cannot be read is not. */
export function isGone(stamp: FileStamp): boolean {
  const stats = statOrError(stamp.path);
  if (!(stats instanceof Error)) return stats.isFile() && !sameContent(stampOf(stamp.path, stats), stamp);
  const archive = enclosingFile(stamp.path);
  return archive ? !sameContent(stampOf(archive.path, archive.stats), stamp) : codeOf(stats) === "ENOENT";
}
