import { existsSync, type Stats } from "node:fs";
import { readdir, realpath, stat } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import pLimit from "p-limit";
import { codeOf } from "../../src/errors.ts";
import { unreadable } from "../../src/read/bytes/file-source.ts";
import type { FileStamp } from "../store/file-stamp.ts";
import { STATE_FOLDER } from "../store/folder.ts";

/** Enough calls in flight to hide a file server's latency. */
const CALLS_IN_FLIGHT = 16;
const BATCH = 512;
/** Hidden files, and what browsers, wget and rsync call a download that has not finished. */
const UNFINISHED = /^\.|\.(part|partial|filepart|crdownload|download|tmp|aria2)$/i;

export type Found =
  /** `named`: given by its own name, rather than met in a folder or by a glob. */
  | { readonly kind: "file"; readonly stamp: FileStamp; readonly named: boolean }
  | { readonly kind: "unreadable"; readonly stamp: FileStamp; readonly problem: string }
  | { readonly kind: "passed-over" }
  | { readonly kind: "no-match"; readonly pattern: string };

export function isGlob(input: string): boolean {
  return /[*?[{]/.test(input) && !existsSync(input);
}

/**
 * Every file under the inputs, once each however many links lead to it, in an order that depends on names alone.
 * Output folders are not entered.
 */
export async function* discover(inputs: readonly string[]): AsyncGenerator<Found> {
  const limit = pLimit(CALLS_IN_FLIGHT);
  const seen = new Set<string>();
  const isFirstVisit = (realPath: string): boolean => seen.size < seen.add(realPath).size;
  const failure = (path: string, error: unknown): Found => ({
    kind: "unreadable",
    stamp: { path, size: 0, modifiedMs: 0 },
    problem: unreadable(path, error).problem,
  });

  /** `realPath` is known for an entry of a folder that is no link. */
  interface Entry {
    readonly path: string;
    readonly realPath?: string | undefined;
  }
  const look = async ({ path, realPath }: Entry): Promise<{ stats: Stats; realPath: string } | { error: unknown }> => {
    try {
      return { stats: await stat(path), realPath: realPath ?? (await realpath(path)) };
    } catch (error) {
      return { error };
    }
  };

  async function* visit(entries: readonly Entry[], named: boolean): AsyncGenerator<Found> {
    for (let start = 0; start < entries.length; start += BATCH) {
      const batch = entries.slice(start, start + BATCH);
      for (const [k, looked] of (await limit.map(batch, look)).entries()) {
        const { path } = batch[k];
        if ("error" in looked) {
          // In a folder, a dangling link or a file purged a moment ago is nobody's fault.
          const vanished = !named && ["ENOENT", "ELOOP"].includes(codeOf(looked.error) ?? "");
          yield vanished ? { kind: "passed-over" } : failure(path, looked.error);
        } else if (!isFirstVisit(looked.realPath)) continue;
        else if (looked.stats.isDirectory()) yield* walk(path, looked.realPath);
        else if (looked.stats.isFile() || named)
          yield { kind: "file", named, stamp: { path, size: looked.stats.size, modifiedMs: looked.stats.mtimeMs } };
        else yield { kind: "passed-over" };
      }
    }
  }

  async function* walk(folder: string, realFolder: string): AsyncGenerator<Found> {
    const listing = await readdir(folder, { withFileTypes: true }).catch((error: unknown) => failure(folder, error));
    if (!Array.isArray(listing)) return yield listing;
    if (listing.some(({ name }) => name === STATE_FOLDER)) return;
    const entries: Entry[] = [];
    for (const entry of listing.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (UNFINISHED.test(entry.name) || entry.name === "lost+found") yield { kind: "passed-over" };
      else
        entries.push({
          path: join(folder, entry.name),
          realPath: entry.isSymbolicLink() ? undefined : join(realFolder, entry.name),
        });
    }
    yield* visit(entries, false);
  }

  const paths = inputs.filter((input) => !isGlob(input)).map((input) => resolve(input));
  yield* visit(
    [...new Set(paths)].sort().map((path) => ({ path })),
    true,
  );
  const isInOutput = outputFolderTest();
  for (const pattern of inputs.filter(isGlob).sort()) {
    const { glob } = await import("tinyglobby");
    const matches = await glob(pattern, { absolute: true, onlyFiles: false, expandDirectories: false });
    if (matches.length === 0) yield { kind: "no-match", pattern };
    yield* visit(
      matches
        .filter((path) => !UNFINISHED.test(basename(path)) && !isInOutput(resolve(path)))
        .sort()
        .map((path) => ({ path: resolve(path) })),
      false,
    );
  }
}

/** Whether a path lies in some output folder. Each folder is looked at once. */
function outputFolderTest(): (path: string) => boolean {
  const known = new Map<string, boolean>();
  return function isInOutput(path) {
    const folder = dirname(path);
    if (!known.has(folder))
      known.set(folder, existsSync(join(folder, STATE_FOLDER)) || (folder !== path && isInOutput(folder)));
    return known.get(folder) === true;
  };
}
