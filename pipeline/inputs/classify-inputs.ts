/** Sorts the inputs into passes, orbits and the rest. A file that the inputIndex knows unchanged is not opened. */

import { fileKindOf, isStray, mustBeUnpacked } from "./file-kind.ts";
import type { FileStamp } from "./file-stamp.ts";
import type { Found } from "./find-inputs.ts";

/** What earlier runs found at each path. The results folder's input index provides it. */
export interface KnownInputs {
  /** What a file was when it was last seen, if it has not changed since. */
  recall(
    input: FileStamp,
  ): { kind: "pass" } | { kind: "orbit" } | { kind: "zip"; members: readonly string[] } | undefined;
  /** Whether the path held a pass or an orbit, or failed as one. */
  wasData(path: string): boolean;
  /** Records which members of an archive are of interest, so that it need not be opened again. */
  noteArchive(archive: FileStamp, members: readonly string[]): void;
  /** Records that the path is now a folder, or a file of no interest. */
  clear(path: string): void;
}

export type Classified =
  | { readonly kind: "pass"; readonly input: FileStamp }
  /** Every shard needs every orbit. `isOwn` is set for the one that reports on it. */
  | { readonly kind: "orbit"; readonly input: FileStamp; readonly named: boolean; readonly isOwn: boolean }
  | { readonly kind: "failed"; readonly input: FileStamp; readonly message: string; readonly onlyIfNamed?: boolean }
  /** A path that was given by name, and is not there. */
  | { readonly kind: "absent"; readonly path: string; readonly problem: string }
  | { readonly kind: "empty-folder"; readonly path: string; readonly named: boolean }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "passed-over" }
  /** A pass of another shard. */
  | { readonly kind: "elsewhere" };

export async function* classifyInputs(
  found: AsyncIterable<Found>,
  known: KnownInputs,
  isInShard: (path: string) => boolean,
): AsyncGenerator<Classified> {
  /** Gives whether the file was of any interest. */
  async function* classify(input: FileStamp, named: boolean): AsyncGenerator<Classified, boolean> {
    const { path } = input;
    const isOwn = isInShard(path);
    const file = known.recall(input) ?? (await fileKindOf(path));
    if (file.kind === "pass") yield isOwn ? { kind: "pass", input } : { kind: "elsewhere" };
    else if (file.kind === "orbit") yield { kind: "orbit", input, named, isOwn };
    else if (file.kind === "zip") yield* classifyMembers(input, file.members, named);
    else if (file.kind === "packed" && !named) {
      if (isOwn) known.clear(path);
      if (isOwn) yield { kind: "warning", message: mustBeUnpacked(file.error) };
    } else if (file.kind === "other" && isStray(path, file, named) && !known.wasData(path)) {
      if (isOwn) known.clear(path);
      yield { kind: "passed-over" };
      return false;
    } else if (isOwn) {
      const onlyIfNamed = file.kind === "packed" || (isStray(path, file, false) && !known.wasData(path));
      yield { kind: "failed", input, message: file.error.problem, onlyIfNamed };
    }
    return true;
  }

  async function* classifyMembers(
    archive: FileStamp,
    all: readonly string[],
    named: boolean,
  ): AsyncGenerator<Classified> {
    const members: string[] = [];
    for (const name of all)
      if (yield* classify({ ...archive, path: `${archive.path}/${name}` }, false)) members.push(name);
    const message = "the zip archive holds no pass or orbit. Check what it holds.";
    if (members.length > 0 || !named) known.noteArchive(archive, members);
    else if (isInShard(archive.path)) yield { kind: "failed", input: archive, message, onlyIfNamed: true };
    if (all.length === 0 && !named) yield { kind: "passed-over" };
  }

  for await (const item of found) {
    if (item.kind === "file") yield* classify(item.stamp, item.named);
    else if (item.kind === "passed-over") yield item;
    else if (item.kind === "no-match") yield { kind: "warning", message: `nothing matches ${item.pattern}` };
    else if (item.kind === "folder") {
      known.clear(item.path);
      if (item.isEmpty) yield { kind: "empty-folder", path: item.path, named: item.named };
    } else if (!isInShard(item.path)) continue;
    else if (item.isAbsent) yield { kind: "absent", path: item.path, problem: item.problem };
    else yield { kind: "failed", input: { path: item.path, size: 0, modifiedMs: 0 }, message: item.problem };
  }
}
