/** Sorts the inputs into passes, orbits and the rest, by their content. */
import { existsSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../src/errors.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { type Content, sniff } from "../../src/read/sniff.ts";
import type { Shard } from "../options.ts";
import { type FileStamp, sameContent } from "../store/file-stamp.ts";
import { isInShard, type Names } from "../store/naming.ts";
import type { Claim } from "../store/receipt.ts";
import type { Found } from "./find-inputs.ts";

/** A file so named is meant as data, so if it is not, that is a failure rather than a stray. */
const DATA_NAME = /\.(nc4?|cdf|h5|sp3)(\.\d{3})?(\.gz|\.z)?$|^(JA\d|SRL|DOR)_[A-Z]{3}_\w+(\.gz|\.z)?$/i;
/** A shell's `*` names these along with the data. */
const SIDECAR_NAME = /\.(md5|sha\d*|cksum|xml|md)$|^(md5|sha\d*)sums?\b|^(readme|manifest|checksums?)\b/i;

export type Surveyed =
  | { readonly kind: "pass"; readonly claim: Claim }
  /** Every shard needs every orbit. `claim` is set for the one that reports its failure. */
  | { readonly kind: "orbit"; readonly input: FileStamp; readonly claim: Claim | undefined }
  | { readonly kind: "bad"; readonly claim: Claim; readonly problem: string }
  | { readonly kind: "warning"; readonly message: string }
  | { readonly kind: "passed-over" };

export async function contentOf(path: string): Promise<Content> {
  try {
    return await withStoredFile(path, sniff);
  } catch (error) {
    if (error instanceof InputError) return { kind: "other", error };
    throw error;
  }
}

/** Whether a file that is no pass or orbit is just passed over. */
export function isStray(path: string, named: boolean): boolean {
  return named ? SIDECAR_NAME.test(basename(path)) : !DATA_NAME.test(basename(path));
}

export async function* survey(
  found: AsyncIterable<Found>,
  names: Names,
  shard: Shard | undefined,
): AsyncGenerator<Surveyed> {
  for await (const item of found) {
    if (item.kind === "passed-over" || item.kind === "no-match") {
      yield item.kind === "no-match" ? { kind: "warning", message: `nothing matches ${item.pattern}` } : item;
      continue;
    }
    const { stamp } = item;
    const claim = isInShard(stamp.path, shard) ? names.find(stamp) : undefined;
    if (item.kind === "unreadable" && claim?.previous?.result && !existsSync(stamp.path)) {
      yield { kind: "warning", message: `${stamp.path} is gone; its result stays` };
      continue;
    }
    const isKnownPass = claim?.previous?.pass && sameContent(claim.previous.input, stamp);
    const content: Pick<Content, "kind"> & { error?: InputError } =
      item.kind === "unreadable"
        ? { kind: "other", error: new InputError(stamp.path, item.problem) }
        : isKnownPass
          ? { kind: "pass" }
          : await contentOf(stamp.path);

    if (
      content.kind === "other" &&
      item.kind === "file" &&
      !claim?.previous?.result &&
      isStray(stamp.path, item.named)
    ) {
      yield { kind: "passed-over" };
      continue;
    }
    if (claim) names.take(claim);
    if (content.kind === "orbit") yield { kind: "orbit", input: stamp, claim };
    else if (claim)
      yield content.error ? { kind: "bad", claim, problem: content.error.problem } : { kind: "pass", claim };
  }
}
