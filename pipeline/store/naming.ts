/** Which name, output path and shard each input gets. */
import { existsSync } from "node:fs";
import { basename, dirname } from "node:path";
import type { PassIdentity } from "../../src/pass/identity.ts";
import type { OutputFormat, Shard } from "../options.ts";
import { digestOf } from "./digest.ts";
import { type FileStamp, sameContent } from "./file-stamp.ts";
import type { OutputFolder } from "./folder.ts";
import { type Claim, hasReceipts, readReceipt } from "./receipt.ts";

const LONGEST_STEM_BYTES = 200;

/** The file's name without `.nc` or `.gz`. Sentinel files all share one, so theirs starts with their folder's. */
export function stemOf(path: string): string {
  const product = /^(.+)\.SEN\d$/i.exec(basename(dirname(path)))?.[1];
  const own = basename(path)
    .replace(/\.(gz|z)$/i, "")
    .replace(/\.(nc4?|cdf|h5)$/i, "");
  const stem = (product ? `${product}_${own}` : own).replace(/[\p{Cc}\\]|^\./gu, "_") || "_";
  return Buffer.byteLength(stem) > LONGEST_STEM_BYTES
    ? Buffer.from(stem).subarray(0, LONGEST_STEM_BYTES).toString()
    : stem;
}

export function outputPath({ mission, cycle }: PassIdentity, name: string, format: OutputFormat): string {
  return `${mission}/c${cycle === null ? "none" : String(cycle).padStart(3, "0")}/${name}.${format === "csv" ? "csv" : "nc"}`;
}

/** By stem alone: so on every host alike, and inputs that compete for a name are never in different shards. */
export function isInShard(path: string, shard: Shard | undefined): boolean {
  return (
    !shard || Number.parseInt(digestOf(stemOf(path).toLowerCase()).slice(0, 8), 16) % shard.count === shard.index - 1
  );
}

/** The first input with a stem has it as its name for good. Any other gets a digest of its path after it. */
export class Names {
  readonly #folder: OutputFolder;
  readonly #isNewFolder: boolean;
  readonly #taken = new Set<string>();

  constructor(folder: OutputFolder) {
    this.#folder = folder;
    this.#isNewFolder = !hasReceipts(folder);
  }

  /** The name that the input has or would get. `take` makes it unavailable to the rest of this run. */
  find(input: FileStamp): Claim {
    const stem = stemOf(input.path);
    if (this.#isNewFolder && !this.#taken.has(stem.toLowerCase())) return { input, name: stem, previous: undefined };
    const holder = readReceipt(this.#folder, stem);
    if (holder?.input.path === input.path) return { input, name: holder.name, previous: holder };
    const longName = `${stem}~${digestOf(input.path).slice(0, 8)}`;
    const own = readReceipt(this.#folder, longName);
    if (own || this.#taken.has(stem.toLowerCase())) return { input, name: longName, previous: own };
    if (!holder) return { input, name: stem, previous: undefined };
    // A file that was moved takes its receipt along; one that left no output has nothing to protect.
    const isHeir = (!holder.result || sameContent(holder.input, input)) && !existsSync(holder.input.path);
    return isHeir ? { input, name: holder.name, previous: holder } : { input, name: longName, previous: undefined };
  }

  take({ name, previous, input }: Claim): void {
    if (previous?.input.path !== input.path) this.#taken.add(name.toLowerCase());
  }
}
