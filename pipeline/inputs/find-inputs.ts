/** From files, folders and globs to the files that they stand for. */
import type { Stats } from "node:fs";
import { realpath, stat } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import pLimit from "p-limit";
import { codeOf } from "../../src/errors.ts";
import { unreadable } from "../../src/read/bytes/file-source.ts";
import { nameOfBytes, systemPath } from "../../src/read/bytes/system-path.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import { type FileStamp, stampOf } from "./file-stamp.ts";
import { expandGlob, isGlob, listFolder } from "./globs.ts";
import { OwnFiles } from "./own-files.ts";

/** Enough calls in flight to hide a file server's latency. */
const CALLS_IN_FLIGHT = 16;
const BATCH = 512;
/** Hidden files, and what browsers, wget and rsync call a download that has not finished. */
const UNFINISHED = /^\.|\.(part|partial|filepart|crdownload|download|tmp|aria2)$/i;

export type Found =
  /** `named`: given by its own name, rather than met in a folder or by a glob. */
  | { readonly kind: "file"; readonly stamp: FileStamp; readonly named: boolean }
  | { readonly kind: "unreadable"; readonly path: string; readonly problem: string; readonly isAbsent: boolean }
  /** It comes after all that it holds. */
  | { readonly kind: "folder"; readonly path: string; readonly named: boolean; readonly isEmpty: boolean }
  | { readonly kind: "passed-over" }
  | { readonly kind: "no-match"; readonly pattern: string };

/** `realPath` is known for an entry of a folder that is no link. */
interface Place {
  readonly path: string;
  readonly realPath?: string | undefined;
}

/**
 * Every file under the inputs, once each however many links lead to it, in an order that depends on names alone.
 * altirel's own outputs are left out.
 */
export async function* findInputs(inputs: readonly string[]): AsyncGenerator<Found> {
  const limit = pLimit(CALLS_IN_FLIGHT);
  const own = new OwnFiles();
  const seen = new Set<string>();
  const isFirstVisit = (realPath: string): boolean => seen.size < seen.add(realPath).size;

  async function* visit(all: readonly Place[], named: boolean): AsyncGenerator<Found> {
    const places = all.filter(({ path }) => !own.surelyHas(path));
    for (let start = 0; start < places.length; start += BATCH) {
      const batch = places.slice(start, start + BATCH);
      for (const [k, looked] of (await limit.map(batch, look)).entries()) {
        const { path } = batch[k];
        if ("error" in looked) {
          // In a folder, a dangling link or a file purged a moment ago is nobody's fault.
          const vanished = !named && ["ENOENT", "ELOOP"].includes(codeOf(looked.error) ?? "");
          yield vanished ? { kind: "passed-over" } : failure(path, looked.error);
        } else if (!isFirstVisit(looked.realPath)) continue;
        else if (looked.stats.isDirectory()) yield* walk(path, looked.realPath, named);
        else if (!looked.stats.isFile() && !named) yield { kind: "passed-over" };
        else if (!(await own.hasNetcdf(path))) yield { kind: "file", named, stamp: stampOf(path, looked.stats) };
      }
    }
  }

  async function* walk(folder: string, realFolder: string, named: boolean): AsyncGenerator<Found> {
    const listing = await listFolder(folder).catch((error: unknown) => failure(folder, error));
    if (!Array.isArray(listing)) return yield listing;
    const places: Place[] = [];
    for (const { name, isLink } of listing) {
      if (name === STATE_FOLDER) continue;
      if (UNFINISHED.test(name) || name === "lost+found") yield { kind: "passed-over" };
      else places.push({ path: join(folder, name), realPath: isLink ? undefined : join(realFolder, name) });
    }
    yield* visit(places, false);
    yield { kind: "folder", path: folder, named, isEmpty: places.length === 0 };
  }

  const paths = new Set(inputs.filter((input) => !isGlob(input)).map((input) => resolve(input)));
  yield* visit(
    [...paths].sort().map((path) => ({ path })),
    true,
  );
  for (const pattern of inputs.filter(isGlob).sort()) {
    const matches = await expandGlob(pattern);
    if (matches.length === 0) yield { kind: "no-match", pattern };
    yield* visit(
      matches.filter((path) => !UNFINISHED.test(basename(path))).map((path) => ({ path })),
      false,
    );
  }
}

async function look({ path, realPath }: Place): Promise<{ stats: Stats; realPath: string } | { error: unknown }> {
  try {
    const stats = await stat(systemPath(path));
    return { stats, realPath: realPath ?? nameOfBytes(await realpath(systemPath(path), "buffer")) };
  } catch (error) {
    return { error };
  }
}

function failure(path: string, error: unknown): Found {
  const isAbsent = codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
  return { kind: "unreadable", path, problem: unreadable(path, error).problem, isAbsent };
}
