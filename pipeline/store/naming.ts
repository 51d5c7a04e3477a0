/** Which output path and shard each input gets. */
import { basename, dirname, extname } from "node:path";
import type { PassIdentity } from "../../src/pass/identity.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import type { OutputFormat } from "../../src/write/formats.ts";
import type { Shard } from "../options.ts";
import { digestOf } from "./digest.ts";

const LONGEST_STEM_BYTES = 200;

/** The file's name without `.nc` or `.gz`. Sentinel files all share one, so theirs starts with their folder's. */
export function stemOf(path: string): string {
  const product = /^(.+)\.SEN\d(\.zip)?$/i.exec(basename(dirname(path)))?.[1];
  const own = basename(path)
    .replace(/\.(gz|z)$/i, "")
    .replace(/\.(nc4?|cdf|h5)$/i, "");
  const stem = readablePath(product ? `${product}_${own}` : own).replace(/[\p{Cc}\\]|^\./gu, "_") || "_";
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

/** The path that a result has when no other wants it. `output` gives its folder and ending. */
export function plainOutput(output: string, input: string): string {
  return `${dirname(output)}/${stemOf(input)}${extname(output)}`;
}

/** The path that a result has when another has the plain one. */
export function markedOutput(output: string, input: string, id: string): string {
  return `${dirname(output)}/${stemOf(input)}~${id.slice(0, 8)}${extname(output)}`;
}

/** Where an output waits while it is renamed, so that two can swap names and a kill loses neither. */
export function parkedOutput({ output, id }: { output: string; id: string }): string {
  return `${dirname(output)}/.${id}.moving`;
}
