/** Sorts the files that were found into passes, orbits and the rest. An unchanged file is not opened again. */

import { addIfNew, groupsByKey } from "../../src/collections.ts";
import { memberPath, readablePath } from "../../src/read/bytes/system-path.ts";
import { listed } from "../../src/wording.ts";
import { fileKindOf, isUnrelated, mustBeUnpacked } from "./file-kind.ts";
import type { FileStamp } from "./file-stamp.ts";
import type { Found } from "./find-inputs.ts";
import type { Skipped } from "./skip-rules.ts";

/** What earlier runs found at each path. The results folder's input index provides it. */
export interface KnownInputs {
  /** Returns what a file was when it was last seen, or undefined if it is new or has changed. */
  recall(input: FileStamp): { kind: "pass" } | { kind: "orbit" } | ZipListing | undefined;
  /** Whether the path held a pass or an orbit, or a file that failed as one. If so, a wrong file there is a failure. */
  wasData(path: string): boolean;
  /** Records which members of an archive may hold data, so that it need not be opened again. */
  noteArchive(archive: FileStamp, members: readonly string[]): void;
  /** Records that the path is now a folder, or an unrelated file. */
  clear(path: string): void;
}

type ZipListing = { kind: "zip"; members: readonly string[]; skipped?: readonly Skipped[] };
export type Classified =
  | { readonly kind: "pass"; readonly input: FileStamp }
  /** Every shard needs every orbit. `isOfThisShard` is true in the one shard that reports on this orbit. */
  | { readonly kind: "orbit"; readonly input: FileStamp; readonly named: boolean; readonly isOfThisShard: boolean }
  /** An input that cannot be used. `onlyIfNamed` means that it fails only in a run that is given its name. */
  | { readonly kind: "failed"; readonly input: FileStamp; readonly message: string; readonly onlyIfNamed?: boolean }
  /** A path that was given by name, and is not there. */
  | { readonly kind: "absent"; readonly path: string; readonly problem: string }
  | { readonly kind: "empty-folder"; readonly path: string; readonly named: boolean }
  | { readonly kind: "warning"; readonly message: string }
  /** A sentence for the end of the run, which says what was skipped because of its name. */
  | { readonly kind: "note"; readonly message: string }
  | { readonly kind: "ignored" }
  /** A pass of another shard. */
  | { readonly kind: "elsewhere" };

export async function* classifyInputs(
  found: AsyncIterable<Found>,
  known: KnownInputs,
  isInShard: (path: string) => boolean,
): AsyncGenerator<Classified> {
  const skipped: Skipped[] = [];
  /** The members that the user named, and those that were met in their archive. Each is taken only once. */
  const takenMembers = new Set<string>();
  const passAt = (input: FileStamp): Classified =>
    isInShard(input.path) ? { kind: "pass", input } : { kind: "elsewhere" };

  /** Returns false if the file is unrelated. */
  async function* classify(input: FileStamp, named: boolean): AsyncGenerator<Classified, boolean> {
    const { path } = input;
    const isOfThisShard = isInShard(path);
    const file = known.recall(input) ?? (await fileKindOf(path));
    if (file.kind === "pass") yield passAt(input);
    else if (file.kind === "orbit") yield { kind: "orbit", input, named, isOfThisShard };
    else if (file.kind === "zip") yield* classifyMembers(input, file, named);
    else if (file.kind === "packed" && !named) {
      if (isOfThisShard) known.clear(path);
      if (isOfThisShard) yield { kind: "warning", message: mustBeUnpacked(file.error) };
    } else if (file.kind === "other" && isUnrelated(path, file, named) && (file.sidecar || !known.wasData(path))) {
      if (isOfThisShard) known.clear(path);
      yield { kind: "ignored" };
      return false;
    } else if (isOfThisShard) {
      const onlyIfNamed = file.kind === "packed" || (isUnrelated(path, file, false) && !known.wasData(path));
      yield { kind: "failed", input, message: file.error.problem, onlyIfNamed };
    }
    return true;
  }

  async function* classifyMembers(archive: FileStamp, listing: ZipListing, named: boolean): AsyncGenerator<Classified> {
    for (const member of listing.skipped ?? []) {
      skipped.push(member);
      yield { kind: "ignored" };
    }
    const members: string[] = [];
    for (const name of listing.members) {
      const path = memberPath(archive.path, name);
      if (!addIfNew(takenMembers, path) || (yield* classify({ ...archive, path }, false))) members.push(name);
    }
    const message = "the zip archive holds no pass or orbit. Check what it holds.";
    if (members.length > 0 || !named) known.noteArchive(archive, members);
    else if (isInShard(archive.path)) yield { kind: "failed", input: archive, message, onlyIfNamed: true };
    if (listing.members.length === 0 && !listing.skipped?.length && !named) yield { kind: "ignored" };
  }

  for await (const item of found) {
    if (item.kind === "file") {
      if (item.named && !addIfNew(takenMembers, item.stamp.path)) continue;
      // Nearly every file of an hourly run is a known pass, and a generator for each would cost more than its `stat`.
      if (known.recall(item.stamp)?.kind === "pass") yield passAt(item.stamp);
      else yield* classify(item.stamp, item.named);
    } else if (item.kind === "ignored") {
      if (item.skipped) skipped.push(item.skipped);
      yield item;
    } else if (item.kind === "no-match") yield { kind: "warning", message: `nothing matches ${item.pattern}` };
    else if (item.kind === "folder") {
      known.clear(item.path);
      if (item.isEmpty) yield { kind: "empty-folder", path: item.path, named: item.named };
    } else if (!isInShard(item.path)) continue;
    else if (item.isAbsent) yield { kind: "absent", path: item.path, problem: item.problem };
    else yield { kind: "failed", input: { path: item.path, size: 0, modifiedMs: 0 }, message: item.problem };
  }
  for (const [reason, group] of groupsByKey(skipped, ({ reason }) => reason)) {
    const paths = [...new Set(group.map(({ path }) => readablePath(path)))];
    yield { kind: "note", message: `skipped as ${reason}: ${listed(paths, 3)}` };
  }
}
