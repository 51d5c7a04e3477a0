import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { codeOf, InputError } from "../../errors.ts";
import { type ByteSource, readWhole } from "./byte-source.ts";
import { unpacked } from "./compression.ts";
import { decodeText } from "./text.ts";

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder. Check the path.",
  ENOTDIR: "there is no such file or folder. Check the path.",
  EACCES: "permission to read it is denied. Check its owner and mode.",
  ELOOP: "it is a loop of symbolic links. Mend or remove the link.",
};

/** A system error met while reading an input, in plain words. */
export function unreadable(path: string, error: unknown): InputError {
  const code = codeOf(error) ?? "unknown error";
  return new InputError(path, CAUSES[code] ?? `the system could not read it (${code}).`);
}

/** Lends a file as it is stored, compressed or not. */
export async function withStoredFile<Result>(
  path: string,
  use: (source: ByteSource) => Result | Promise<Result>,
): Promise<Result> {
  const attempt = <Value>(call: () => Value): Value => {
    try {
      return call();
    } catch (error) {
      throw unreadable(path, error);
    }
  };
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const descriptor = attempt(() => openSync(path, constants.O_RDONLY | constants.O_NONBLOCK));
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
  } finally {
    closeSync(descriptor);
  }
}

/** Lends a file's content, unpacked if it is gzip or .Z. */
export function withFile<Result>(path: string, use: (source: ByteSource) => Result | Promise<Result>): Promise<Result> {
  return withStoredFile(path, async (source) => use(await unpacked(source)));
}

export function readTextFile(path: string): Promise<string> {
  return withFile(path, (source) => decodeText(readWhole(source)));
}
