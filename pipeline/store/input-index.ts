/**
 * The input index says what each input path held when it was last seen. With it, an unchanged file need not be read
 * again. No result depends on it: a file that it does not know is read, and its receipt is found by its measurements.
 *
 * Each shard writes what it saw to a separate file. The next whole run, or `summarize`, merges those into the index.
 */

import { STATE_FOLDER } from "../folder-layout.ts";
import type { KnownInputs } from "../inputs/classify-inputs.ts";
import { type FileStamp, isGone, sameContent } from "../inputs/file-stamp.ts";
import type { Shard } from "../options.ts";
import { digestOf } from "./digest.ts";
import type { OutputFolder } from "./folder.ts";
import type { IndexEntry, PassEntry } from "./index-entries.ts";

const INDEX_VERSION = 1;
const INDEX_FILE = `${STATE_FOLDER}/inputs.json`;
const SHARDS = `${STATE_FOLDER}/shards`;

interface Stored {
  readonly entries: readonly IndexEntry[];
  /** The ids of the results that were outliers in the last summary. */
  readonly outliers: readonly string[];
}

interface StoredShard extends Shard {
  readonly isFinished: boolean;
  readonly entries: readonly IndexEntry[];
  /** The entries from the shard's earlier runs on other inputs. */
  readonly earlier: readonly IndexEntry[];
  readonly cleared: readonly string[];
}

const shardPath = ({ index, count }: Shard): string => `${SHARDS}/${index}of${count}.json`;

export class InputIndex implements KnownInputs {
  outliers: readonly string[];
  readonly #folder: OutputFolder;
  /** The entries as the last whole run left them. */
  readonly #before: ReadonlyMap<string, IndexEntry>;
  readonly #entries: Map<string, IndexEntry>;
  /** The paths that this run saw. For `summarize`, they are those that the shards saw. */
  readonly #seen = new Set<string>();
  readonly #cleared = new Set<string>();
  readonly #shards: StoredShard[];

  constructor(folder: OutputFolder) {
    this.#folder = folder;
    const stored = this.#read<Stored>(INDEX_FILE);
    this.outliers = stored?.outliers ?? [];
    this.#before = new Map(stored?.entries.map((entry) => [entry.input.path, entry]));
    this.#entries = new Map(this.#before);
    this.#shards = folder
      .list(SHARDS)
      .map((name) => ({ name, modifiedMs: folder.modifiedMs(`${SHARDS}/${name}`) ?? 0 }))
      .sort((a, b) => a.modifiedMs - b.modifiedMs)
      .flatMap(({ name }) => this.#read<StoredShard>(`${SHARDS}/${name}`) ?? []);
    for (const { earlier, entries, cleared } of this.#shards) {
      for (const path of cleared) this.#entries.delete(path);
      for (const entry of [...earlier, ...entries]) this.#entries.set(entry.input.path, entry);
    }
  }

  get(path: string): IndexEntry | undefined {
    return this.#entries.get(path);
  }

  recall(input: FileStamp): ReturnType<KnownInputs["recall"]> {
    const entry = this.get(input.path);
    if (!entry || !sameContent(entry.input, input)) return undefined;
    if (entry.kind === "archive") return { kind: "zip", members: entry.members };
    return entry.kind === "pass" || entry.kind === "orbit" ? entry : undefined;
  }

  wasData(path: string): boolean {
    const entry = this.get(path);
    return entry !== undefined && !(entry.kind === "failed" && entry.onlyIfNamed);
  }

  noteArchive(input: FileStamp, members: readonly string[]): void {
    this.note({ kind: "archive", input, members });
  }

  /** Gives what a path held before this run, or before the shards ran. */
  before(path: string): IndexEntry | undefined {
    return this.#before.get(path);
  }

  /** Gives all entries, sorted by path. */
  entries(): IndexEntry[] {
    return [...this.#entries.values()].sort((a, b) => (a.input.path < b.input.path ? -1 : 1));
  }

  isSeen(path: string): boolean {
    return this.#seen.has(path);
  }

  /** Gives the passes that this run was given. */
  seenPasses(): PassEntry[] {
    return this.entries().filter((entry): entry is PassEntry => entry.kind === "pass" && this.isSeen(entry.input.path));
  }

  /** Gives a digest of the whole index, and of which paths this run saw. */
  digest(): string {
    const entries = this.entries();
    return digestOf(JSON.stringify([this.outliers, entries, entries.map(({ input }) => this.isSeen(input.path))]));
  }

  /** Records what this run finds at a path. */
  note(entry: IndexEntry): void {
    this.#entries.set(entry.input.path, entry);
    this.#seen.add(entry.input.path);
  }

  /** Adds an entry from an earlier release's records, unless the path has been seen since. */
  inherit(entry: IndexEntry): void {
    const { path } = entry.input;
    if (!this.#entries.has(path) && !this.#shards.some(({ cleared }) => cleared.includes(path)))
      this.#entries.set(path, entry);
  }

  /** Forgets a path that is now a folder, or a file of no interest. */
  clear(path: string): void {
    if (this.#entries.delete(path)) this.#cleared.add(path);
  }

  /** Counts the paths that the shards saw as seen by this process. `summarize` calls it. */
  adoptShards(): void {
    for (const { entries } of this.#shards) for (const { input } of entries) this.#seen.add(input.path);
  }

  /** Gives the shards of the latest split that have not finished since the last whole summary. */
  missingShards(): Shard[] {
    const count = this.#shards.at(-1)?.count ?? 0;
    const ended = this.#shards.filter((shard) => shard.count === count && shard.isFinished);
    const finished = new Set(ended.map(({ index }) => index));
    return Array.from({ length: count }, (_, k) => ({ index: k + 1, count })).filter(
      ({ index }) => !finished.has(index),
    );
  }

  get hasShards(): boolean {
    return this.#shards.length > 0;
  }

  /** Forgets the paths that are gone or are links to files just seen, and the failures that nobody asks for any more. */
  prune(): void {
    const stale = [...this.#entries.values()].filter(({ input }) => !this.isSeen(input.path));
    const fileOf = ({ input }: IndexEntry): string => `${input.inode} ${input.size} ${input.modifiedMs}`;
    const seen = new Set(
      stale.length > 0
        ? [...this.#entries.values()].filter(({ input }) => input.inode && this.isSeen(input.path)).map(fileOf)
        : [],
    );
    for (const entry of stale) {
      if ((entry.kind === "failed" && entry.onlyIfNamed) || seen.has(fileOf(entry)) || isGone(entry.input))
        this.#entries.delete(entry.input.path);
    }
  }

  /** Saves the index with all that the shards saw. Their files are removed unless `keepShards` is set. */
  save(keepShards = false): void {
    this.#write(INDEX_FILE, { outliers: this.outliers, entries: this.entries() });
    if (!keepShards) this.#folder.remove(SHARDS);
  }

  saveShard(shard: Shard, isFinished: boolean): void {
    const previous = this.#shards.find(({ index, count }) => index === shard.index && count === shard.count);
    const isCurrent = (entry: IndexEntry): boolean =>
      this.get(entry.input.path) === entry && !this.isSeen(entry.input.path);
    this.#write(shardPath(shard), {
      ...shard,
      isFinished,
      cleared: [...new Set([...(previous?.cleared ?? []), ...this.#cleared])],
      earlier: [...(previous?.earlier ?? []), ...(previous?.entries ?? [])].filter(isCurrent),
      entries: this.entries().filter(({ input }) => this.isSeen(input.path)),
    });
  }

  #write(relative: string, content: Stored | StoredShard): void {
    this.#folder.update(relative, `${JSON.stringify({ version: INDEX_VERSION, ...content })}\n`);
  }

  /** A damaged file counts as absent, and its inputs are then read again. */
  #read<FileContent extends Stored | StoredShard>(relative: string): FileContent | undefined {
    const stored = this.#folder.readStored(relative, "input index", INDEX_VERSION) as FileContent | null | undefined;
    return Array.isArray(stored?.entries) && stored.entries.every((entry) => entry?.input?.path) ? stored : undefined;
  }
}
