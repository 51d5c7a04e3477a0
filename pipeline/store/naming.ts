/** Says which output path and which shard each input gets. */
import { basename, dirname, extname } from "node:path";
import type { PassIdentity } from "../../src/pass/identity.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import { FORMATS, type OutputFormat } from "../../src/write/formats.ts";
import type { Shard } from "../options.ts";
import { digestOf } from "./digest.ts";

const LONGEST_STEM_BYTES = 200;

/** Gives a file's name without `.nc` or `.gz`. Sentinel files all have the same name, so their folder's is put first. */
export function stemOf(path: string): string {
  const product = /^(.+)\.SEN\d(\.zip)?$/i.exec(basename(dirname(path)))?.[1];
  const name = basename(path)
    .replace(/(\.(gz|z))+$/i, "")
    .replace(/\.(nc4?|cdf|h5)$/i, "");
  const stem = readablePath(product ? `${product}_${name}` : name).replace(/[\p{Cc}\\]|^\./gu, "_") || "_";
  return Buffer.byteLength(stem) > LONGEST_STEM_BYTES
    ? Buffer.from(stem).subarray(0, LONGEST_STEM_BYTES).toString()
    : stem;
}

export function outputPath({ mission, cycle }: PassIdentity, name: string, format: OutputFormat): string {
  return `${mission}/c${cycle === null ? "none" : String(cycle).padStart(3, "0")}/${name}${FORMATS[format].ending}`;
}

/** The shard depends only on the file's name. So all hosts agree, and inputs that want one output name share a shard. */
export function isInShard(path: string, shard: Shard | undefined): boolean {
  return (
    !shard || Number.parseInt(digestOf(stemOf(path).toLowerCase()).slice(0, 8), 16) % shard.count === shard.index - 1
  );
}

/** Gives the path of an output when no other result wants it. The folder and the ending are taken from `output`. */
export function plainOutput(output: string, input: string): string {
  return `${dirname(output)}/${stemOf(input)}${extname(output)}`;
}

/** Gives the path of an output when another result has the plain path. */
export function markedOutput(output: string, input: string, id: string): string {
  return `${dirname(output)}/${stemOf(input)}~${id.slice(0, 8)}${extname(output)}`;
}

/** Gives the temporary path of an output that is being renamed. */
export function movingOutput({ output, id }: { output: string; id: string }): string {
  return `${dirname(output)}/.${id}.moving`;
}
