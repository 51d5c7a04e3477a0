/**
 * The two kinds of path that the file system does not take as they are.
 *
 * A file name may not be UTF-8, as on an old Latin-1 disk. Node would change it when it turns it into a string, and
 * could then not open the file. So each byte above 127 is kept as a lone surrogate, as Python does (PEP 383).
 *
 * The path of a zip archive's member continues from the archive's path, as if the archive were a folder.
 */
import { isUtf8 } from "node:buffer";
import { type Stats, statSync } from "node:fs";
import paths, { type PlatformPath } from "node:path";

const ESCAPED_BYTE = /([\udc80-\udcff])/gu;
const ESCAPE = 0xdc00;

/** Turns the bytes of a file name into a string from which `systemPath` can restore them. */
export function nameOfBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return String.fromCharCode(...Array.from(bytes, (byte) => (byte < 0x80 ? byte : ESCAPE + byte)));
}

/** Returns a path in the form that the file system needs. */
export function systemPath(path: string): string | Buffer {
  if (path.search(ESCAPED_BYTE) < 0) return path;
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(parts.map((part, k) => (k % 2 ? Buffer.of(part.charCodeAt(0) - ESCAPE) : Buffer.from(part))));
}

/** Returns a path as text for users to read. Bytes that are not UTF-8 are shown as Latin-1. */
export function readablePath(path: string): string {
  return path.replace(ESCAPED_BYTE, (escaped) => String.fromCharCode(escaped.charCodeAt(0) - ESCAPE));
}

/** Returns what is at a path, or the system's error. Links are followed. */
export function statOrError(path: string): Stats | Error {
  try {
    return statSync(systemPath(path));
  } catch (error) {
    return error as Error;
  }
}

/** Returns a member's path. Names in an archive always have `/` between their steps, and the path has the platform's. */
export function memberPath(archive: string, name: string, platform: PlatformPath = paths): string {
  return archive + platform.sep + name.replaceAll("/", platform.sep);
}

/** Returns the name that a member has in its archive. It is the inverse of `memberPath`. */
export function memberName(archive: string, path: string, platform: PlatformPath = paths): string {
  return platform.relative(archive, path).replaceAll(platform.sep, "/");
}

/**
 * Returns the file that a path goes through as if it were a folder, if there is one. The error for the path itself
 * cannot tell this, because Windows gives the same error as for a missing file.
 */
export function enclosingFile(path: string, platform = paths, stat = statOrError): EnclosingFile | undefined {
  const above = platform.dirname(path);
  if (above === path) return undefined;
  const stats = stat(above);
  if (stats instanceof Error) return enclosingFile(above, platform, stat);
  return stats.isFile() ? { path: above, stats } : undefined;
}

type EnclosingFile = { readonly path: string; readonly stats: Stats };
