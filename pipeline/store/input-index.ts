/**
 * The input index says what each input path held when it was last seen. With it, an unchanged file need not be read
 * again. No result depends on it: a file that it does not know is read, and its receipt is found by its measurements.
 *
 * Each shard writes what it saw to a separate file. The next whole run, or `summarize`, merges those into the index.
 */
import { isDeepStrictEqual } from "node:util";
import { ascending } from "../../src/collections.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import type { KnownInputs } from "../inputs/classify-inputs.ts";
import { type FileStamp, isGone, sameContent } from "../inputs/file-stamp.ts";
import type { Shard } from "../options.ts";
import { digestOf } from "./digest.ts";
import type { OutputFolder } from "./folder.ts";
import type { IndexEntry, PassEntry } from "./index-entries.ts";

const INDEX_VERSION = 2;
const INDEX_FILE = `${STATE_FOLDER}/inputs.json`;
const SHARDS = `${STATE_FOLDER}/shards`;
const ENTRIES_AT_A_TIME = 200;

/** The outliers and steps that the last summary showed. A warning is given only of those that are not here. */
export interface Reported {
  /** The ids of the outliers' results. */
  readonly outliers: readonly string[];
  readonly steps: readonly { mission: string; series: string; beforeS: number; afterS: number }[];
}

interface StoredIndex extends Partial<Reported> {
  readonly entries: readonly IndexEntry[];
}

interface StoredShard extends Shard {
  readonly isFinished: boolean;
  readonly settingsDigest?: string | undefined;
  readonly entries: readonly IndexEntry[];
  /** The entries from the shard's earlier runs on other inputs. */
  readonly earlier: readonly IndexEntry[];
  readonly cleared: readonly string[];
}

const shardPath = ({ index, count }: Shard): string => `${SHARDS}/${index}of${count}.json`;

export class InputIndex implements KnownInputs {
  reported: Reported;
  /** A digest of the settings of this run, or of the shards that are summarized. */
  settingsDigest: string | undefined;
  readonly #folder: OutputFolder;
  readonly #stored: Reported | undefined;
  /** The entries as the last whole run left them. */
  readonly #before = new Map<string, IndexEntry>();
  readonly #entries: Map<string, IndexEntry>;
  /** The paths that this run saw. For `summarize`, they are those that the shards saw. */
  readonly #seen = new Set<string>();
  readonly #cleared = new Set<string>();
  readonly #shards: StoredShard[];

  constructor(folder: OutputFolder) {
    this.#folder = folder;
    const stored = this.#read<StoredIndex>(INDEX_FILE);
    this.reported = { outliers: stored?.outliers ?? [], steps: stored?.steps ?? [] };
    this.#stored = stored?.steps && this.reported;
    for (const entry of stored?.entries ?? []) this.#before.set(entry.input.path, entry);
    this.#entries = new Map(this.#before);
    this.#shards = folder
      .list(SHARDS)
      .map((name) => ({ name, modifiedMs: folder.stat(`${SHARDS}/${name}`)?.mtimeMs ?? 0 }))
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
    return [...this.#entries.values()].sort((a, b) => ascending(a.input.path, b.input.path));
  }

  isSeen(path: string): boolean {
    return this.#seen.has(path);
  }

  /** Gives the passes that this run was given. */
  seenPasses(): PassEntry[] {
    return this.entries().filter((entry): entry is PassEntry => entry.kind === "pass" && this.isSeen(entry.input.path));
  }

  /** Gives a digest of the run's settings, and of the paths of its passes and orbits. `more` are not yet noted as seen. */
  digestOfRun(more: readonly PassEntry[] = []): string | undefined {
    const seen = [...this.#seen].filter((path) => ["pass", "orbit"].includes(this.get(path)?.kind ?? ""));
    const paths = [...seen, ...more.map(({ input }) => input.path)].sort();
    return this.settingsDigest && digestOf([this.settingsDigest, ...paths]);
  }

  /** Whether the index differs from the stored one. */
  get hasChanged(): boolean {
    if (this.hasShards || this.#entries.size !== this.#before.size) return true;
    for (const [path, entry] of this.#entries) if (entry !== this.#before.get(path)) return true;
    return !isDeepStrictEqual(this.reported, this.#stored);
  }

  /** Records what this run finds at a path. */
  note(entry: IndexEntry): void {
    const old = this.get(entry.input.path);
    this.#seen.add(old?.input.path ?? entry.input.path);
    if (old !== entry && JSON.stringify(old) !== JSON.stringify(entry)) this.#entries.set(entry.input.path, entry);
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
    const digests = new Set(this.#shards.map(({ settingsDigest }) => settingsDigest));
    if (digests.size === 1) [this.settingsDigest] = digests;
  }

  /** Gives the shards of the latest split that have not finished since the last whole summary. */
  missingShards(): Shard[] {
    const count = this.#shards.at(-1)?.count ?? 0;
    const finished = new Set(
      this.#shards.flatMap((shard) => (shard.count === count && shard.isFinished ? shard.index : [])),
    );
    return Array.from({ length: count }, (_, k) => ({ index: k + 1, count })).filter(
      ({ index }) => !finished.has(index),
    );
  }

  get hasShards(): boolean {
    return this.#shards.length > 0;
  }

  /** Forgets the unseen paths whose files are gone, replaced or seen through a link, and failures that nobody asks for. */
  prune(): void {
    const stale = [...this.#entries.values()].filter(({ input }) => !this.isSeen(input.path));
    if (stale.length === 0) return;
    const fileOf = ({ input }: IndexEntry): string => `${input.inode} ${input.size} ${input.modifiedMs}`;
    const seen = new Set(
      [...this.#entries.values()].filter(({ input }) => input.inode && this.isSeen(input.path)).map(fileOf),
    );
    for (const entry of stale) {
      if ((entry.kind === "failed" && entry.onlyIfNamed) || seen.has(fileOf(entry)) || isGone(entry.input))
        this.#entries.delete(entry.input.path);
    }
  }

  /** Saves the index with all that the shards saw. Their files are removed unless `keepShards` is set. */
  save(keepShards = false): void {
    if (this.hasChanged) this.#write(INDEX_FILE, { ...this.reported, entries: this.entries() });
    if (!keepShards) this.#folder.remove(SHARDS);
  }

  saveShard(shard: Shard, isFinished: boolean): void {
    const previous = this.#shards.find(({ index, count }) => index === shard.index && count === shard.count);
    const isCurrent = (entry: IndexEntry): boolean =>
      this.get(entry.input.path) === entry && !this.isSeen(entry.input.path);
    this.#write(shardPath(shard), {
      ...shard,
      isFinished,
      settingsDigest: this.settingsDigest,
      cleared: [...new Set([...(previous?.cleared ?? []), ...this.#cleared])],
      earlier: [...(previous?.earlier ?? []), ...(previous?.entries ?? [])].filter(isCurrent),
      entries: this.entries().filter(({ input }) => this.isSeen(input.path)),
    });
  }

  /** The file is written in pieces, since that of a whole mission has tens of megabytes. */
  #write(relative: string, { entries, ...head }: StoredIndex | StoredShard): void {
    function* pieces(): Generator<string> {
      yield JSON.stringify({ version: INDEX_VERSION, ...head, entries: [] }).slice(0, -2);
      for (let start = 0; start < entries.length; start += ENTRIES_AT_A_TIME)
        yield (start > 0 ? "," : "") + JSON.stringify(entries.slice(start, start + ENTRIES_AT_A_TIME)).slice(1, -1);
      yield "]}\n";
    }
    this.#folder.write(relative, pieces());
  }

  /** A damaged file counts as absent, and its inputs are then read again. */
  #read<Stored extends StoredIndex | StoredShard>(relative: string): Stored | undefined {
    const stored = this.#folder.readStored(relative, "input index", INDEX_VERSION) as
      | (Stored & { version: number })
      | null;
    if (!Array.isArray(stored?.entries) || !stored.entries.every((entry) => entry?.input?.path)) return undefined;
    // Release 1.1 chose the members of an archive by other rules, so its lists of them are not used.
    return stored.version > 1
      ? stored
      : { ...stored, entries: stored.entries.filter(({ kind }) => kind !== "archive") };
  }
}
