/** Sorts the inputs into passes, orbits and the rest. A file that the ledger knows unchanged is not opened. */
import type { Shard } from "../options.ts";
import type { OrbitEntry, PassEntry, SetbackEntry } from "../store/entry.ts";
import { type FileStamp, sameContent } from "../store/file-stamp.ts";
import type { Ledger } from "../store/ledger.ts";
import { isInShard } from "../store/naming.ts";
import { type FileKind, isStray, kindOf, mustBeUnpacked } from "./file-kind.ts";
import type { Found } from "./find-inputs.ts";

export type Classified =
  | { readonly kind: "pass"; readonly input: FileStamp }
  /** Every shard needs every orbit. `isOwn` is set for the one that reports on it. */
  | { readonly kind: "orbit"; readonly input: FileStamp; readonly named: boolean; readonly isOwn: boolean }
  | (SetbackEntry & { readonly kind: "failed" })
  /** A path that was given by name, and is not there. */
  | { readonly kind: "absent"; readonly path: string; readonly problem: string }
  | { readonly kind: "empty-folder"; readonly path: string; readonly named: boolean }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "passed-over" }
  /** A pass of another shard. */
  | { readonly kind: "elsewhere" };

export async function* classifyInputs(
  found: AsyncIterable<Found>,
  ledger: Ledger,
  shard: Shard | undefined,
): AsyncGenerator<Classified> {
  async function recall(input: FileStamp): Promise<FileKind | PassEntry | OrbitEntry> {
    const entry = ledger.get(input.path);
    if (!entry || !sameContent(entry.input, input)) return kindOf(input.path);
    if (entry.kind === "archive") return { kind: "zip", members: entry.members };
    return entry.kind === "pass" || entry.kind === "orbit" ? entry : kindOf(input.path);
  }

  /** Gives whether the file was of any interest. */
  async function* classify(input: FileStamp, named: boolean): AsyncGenerator<Classified, boolean> {
    const { path } = input;
    const isOwn = isInShard(path, shard);
    const file = await recall(input);
    if (file.kind === "pass") yield isOwn ? { kind: "pass", input } : { kind: "elsewhere" };
    else if (file.kind === "orbit") yield { kind: "orbit", input, named, isOwn };
    else if (file.kind === "zip") yield* classifyMembers(input, file.members, named);
    else if (file.kind === "packed" && !named) {
      if (isOwn) ledger.clear(path);
      if (isOwn) yield { kind: "warning", message: mustBeUnpacked(file.error) };
    } else if (file.kind === "other" && isStray(path, file, named) && !wasData(path)) {
      if (isOwn) ledger.clear(path);
      yield { kind: "passed-over" };
      return false;
    } else if (isOwn) {
      const onlyIfNamed = file.kind === "packed" || (isStray(path, file, false) && !wasData(path));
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
    if (members.length > 0 || !named) ledger.note({ kind: "archive", input: archive, members });
    else if (isInShard(archive.path, shard)) yield { kind: "failed", input: archive, message, onlyIfNamed: true };
    if (all.length === 0 && !named) yield { kind: "passed-over" };
  }

  /** What a pass or an orbit is overwritten with is a failure, whatever its name. */
  function wasData(path: string): boolean {
    const entry = ledger.get(path);
    return entry !== undefined && !(entry.kind === "failed" && entry.onlyIfNamed);
  }

  for await (const item of found) {
    if (item.kind === "file") yield* classify(item.stamp, item.named);
    else if (item.kind === "passed-over") yield item;
    else if (item.kind === "no-match") yield { kind: "warning", message: `nothing matches ${item.pattern}` };
    else if (item.kind === "folder") {
      ledger.clear(item.path);
      if (item.isEmpty) yield { kind: "empty-folder", path: item.path, named: item.named };
    } else if (!isInShard(item.path, shard)) continue;
    else if (item.isAbsent) yield { kind: "absent", path: item.path, problem: item.problem };
    else yield { kind: "failed", input: { path: item.path, size: 0, modifiedMs: 0 }, message: item.problem };
  }
}
