/** Turns the files, folders and globs that the user gave into a list of files. */
import { type Stats, stat } from "node:fs";
import { basename, dirname, resolve, sep } from "node:path";
import { addIfNew, groupsByKey } from "../../src/collections.ts";
import { codeOf } from "../../src/errors.ts";
import { unreadable } from "../../src/read/bytes/file-source.ts";
import { enclosingFile, statOrError, systemPath } from "../../src/read/bytes/system-path.ts";
import { type FileStamp, stampOf } from "./file-stamp.ts";
import { exists, expandGlob, isGlob, listFolder, type Place, realPathOf } from "./globs.ts";
import { outputTest, type Skipped, skipReasonOf } from "./skip-rules.ts";

const BATCH = 512;
/** A local disk answers a `stat` in some microseconds. A file server that takes longer than this is asked in parallel. */
const SLOW_STAT_MS = 0.1;

/** `named` means that the user gave this very path, and not a folder or a glob that leads to it. */
export type Found =
  | { readonly kind: "file"; readonly stamp: FileStamp; readonly named: boolean }
  | { readonly kind: "unreadable"; readonly path: string; readonly problem: string; readonly isAbsent: boolean }
  /** A folder comes after everything that it holds. */
  | { readonly kind: "folder"; readonly path: string; readonly named: boolean; readonly isEmpty: boolean }
  /** Something that is skipped because of its name, or else a pipe, a device or a link to nothing. */
  | { readonly kind: "ignored"; readonly skipped?: Skipped }
  | { readonly kind: "no-match"; readonly pattern: string };

/**
 * Yields every file under the inputs, except those that altirel wrote. A file comes once, however many links lead to
 * it, and the order depends only on the names.
 */
export async function* findInputs(inputs: readonly string[]): AsyncGenerator<Found> {
  const isOutput = outputTest(exists);
  const visited = new Set<string>();

  /** Returns whether any place was left after the skip rules. */
  async function* visit(places: readonly Place[], named: boolean): AsyncGenerator<Found, boolean> {
    const kept: Place[] = [];
    for (const place of places) {
      const { path, skipReason: reason } = place;
      const answer = isOutput(path);
      if (answer && (await answer)) continue;
      if (reason) yield { kind: "ignored", skipped: { path, reason } };
      else kept.push(place);
    }
    for (let start = 0; start < kept.length; start += BATCH) {
      const batch = kept.slice(start, start + BATCH);
      const allStats = await statAll(batch);
      for (let k = 0; k < batch.length; k++) {
        const { path, realPath = realPathOf(path) } = batch[k];
        const stats = allStats[k];
        if (stats instanceof Error) yield notOnDisk(path, stats, named);
        else if (!addIfNew(visited, realPath)) continue;
        else if (stats.isDirectory()) yield* walk(path, realPath, named);
        else if (stats.isFile() || named) yield { kind: "file", named, stamp: stampOf(path, stats) };
        else yield { kind: "ignored" };
      }
    }
    return places.some(({ skipReason }) => !skipReason);
  }

  async function* walk(folder: string, realFolder: string, named: boolean): AsyncGenerator<Found> {
    const listing = await listFolder(folder).catch((error: unknown) => failure(folder, error));
    if (!Array.isArray(listing)) return yield listing;
    const [prefix, realPrefix] = [folder, realFolder].map((path) => (path.endsWith(sep) ? path : path + sep));
    const places = listing.map(({ name, entry, skipReason }): Place => {
      const path = prefix + name;
      const realPath = entry.isSymbolicLink() ? undefined : prefix === realPrefix ? path : realPrefix + name;
      return { path, realPath, skipReason };
    });
    const holdsAnything = yield* visit(places, false);
    yield { kind: "folder", path: folder, named, isEmpty: !holdsAnything };
  }

  yield* visit(namedPlaces(inputs.filter((input) => !isGlob(input))), true);
  for (const pattern of inputs.filter(isGlob).sort()) {
    const { matches, unentered } = await expandGlob(pattern);
    if (matches.length === 0) yield { kind: "no-match", pattern };
    yield* visit([...unentered, ...matches], false);
  }
}

/** Whatever the user names is read, except a system folder that is named with its neighbours, as a shell's `*` does. */
function namedPlaces(inputs: readonly string[]): Place[] {
  const paths = [...new Set(inputs.map((input) => resolve(input)))].sort();
  const byFolder = groupsByKey(paths, dirname);
  return paths.map((path) => {
    const reason = skipReasonOf(basename(path));
    const isSkipped = reason === "a recycle bin or system folder" && byFolder.get(dirname(path))?.length !== 1;
    return { path, skipReason: isSkipped ? reason : undefined };
  });
}

/** Calls `stat` directly while that is quick, which takes a third of the CPU time. The rest is asked in parallel. */
async function statAll(places: readonly Place[]): Promise<(Stats | Error)[]> {
  const deadlineMs = performance.now() + SLOW_STAT_MS * places.length;
  const direct: (Stats | Error)[] = [];
  while (direct.length < places.length && performance.now() < deadlineMs)
    direct.push(statOrError(places[direct.length].path));
  const statLater = ({ path }: Place): Promise<Stats | Error> =>
    new Promise((settle) => stat(systemPath(path), (error, stats) => settle(error ?? stats)));
  return direct.concat(await Promise.all(places.slice(direct.length).map(statLater)));
}

/** Decides what a path is that the file system does not know. It may be the member of an archive. */
function notOnDisk(path: string, error: Error, named: boolean): Found {
  const archive = named && enclosingFile(path);
  if (archive) return { kind: "file", named, stamp: stampOf(path, archive.stats) };
  // A folder may hold a link to nothing, or a file that was deleted a moment ago.
  return !named && ["ENOENT", "ELOOP"].includes(codeOf(error) ?? "") ? { kind: "ignored" } : failure(path, error);
}

function failure(path: string, error: unknown): Found {
  const isAbsent = codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR";
  return { kind: "unreadable", path, problem: unreadable(path, error).problem, isAbsent };
}
