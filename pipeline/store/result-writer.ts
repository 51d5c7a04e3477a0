/** How a thread puts a result into the folder, in steps that leave it true wherever a kill falls. */

import { dirname } from "node:path";
import type { Block } from "../../src/compare/budget/blocks.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { sameContent } from "../inputs/file-stamp.ts";
import type { Task } from "../plan/task.ts";
import type { FileContent } from "./atomic-write.ts";
import type { OutputFolder } from "./folder.ts";
import { markedOutput, outputPath, parkedOutput, stemOf } from "./naming.ts";
import { likenessOf, type Receipt, type Result, UNFINISHED, type UsedOrbit } from "./receipt.ts";
import { Receipts, receiptPath } from "./receipt-files.ts";
import { isIntact } from "./store.ts";
import { encodeBlocks } from "./stored-blocks.ts";

/** A result that has no place in the folder yet. */
export interface Draft extends Omit<Result, "output" | "outputBytes"> {
  readonly content: FileContent;
  readonly blocks: readonly Block[];
}

/** The result that a new one would replace. */
export interface Earlier {
  readonly receipt: Receipt;
  /** Whether it is of the same measurements, and so may still serve. */
  readonly isSame: boolean;
  /** Whether no other pass can have a claim on its output. */
  readonly mayOverwrite: boolean;
}

export class ResultWriter {
  readonly #folder: OutputFolder;
  readonly #receipts: Receipts;
  readonly #ofRelease1: ReadonlyMap<string, readonly string[]>;

  constructor(folder: OutputFolder, ofRelease1: ReadonlyMap<string, readonly string[]>) {
    this.#folder = folder;
    this.#receipts = new Receipts(folder);
    this.#ofRelease1 = ofRelease1;
  }

  findEarlier(id: string, pass: PassFacts, mayHaveNet: boolean, { input, before }: Task): Earlier | undefined {
    // Looking costs less than failing to open.
    const own = this.#folder.sizeOf(receiptPath(id)) === undefined ? undefined : this.#receipts.read(id);
    if (own) return { receipt: own, isSame: true, mayOverwrite: true };

    // Release 1 may have written one pass twice, once from its orbit and once from its track.
    const merit = (old: Receipt): number =>
      (isIntact(this.#folder, old) ? 4 : 0) + (old.orbit ? 2 : 0) + (old.input.path === input.path ? 1 : 0);
    const [old] = (this.#ofRelease1.get(likenessOf(pass)) ?? [])
      .flatMap((oldId) => this.#receipts.read(oldId) ?? [])
      .filter(({ statistics }) => mayHaveNet || !statistics.hasNetCorrection)
      .sort((a, b) => merit(b) - merit(a));
    if (old) {
      const isOwn = old.input.path === input.path;
      return { receipt: old, isSame: isOwn || old.statistics.hasNetCorrection === mayHaveNet, mayOverwrite: isOwn };
    }

    // The same file, read under other tables, holds other measurements.
    const reread = before && sameContent(before.input, input) ? this.#receipts.read(before.id) : undefined;
    return reread?.input.path === input.path ? { receipt: reread, isSame: false, mayOverwrite: true } : undefined;
  }

  /** Keeps a result as that of these measurements, and notes its orbit's present name. */
  keep(receipt: Receipt, id: string, orbit: UsedOrbit | undefined): void {
    const isRenamed = orbit?.key === receipt.orbit?.key && String(orbit?.files) !== String(receipt.orbit?.files);
    if (receipt.id !== id || isRenamed)
      this.#receipts.write({ ...receipt, id, orbit: (isRenamed && orbit) || receipt.orbit });
  }

  /** Gives the output's path. It is provisional if it is not the plain one: `renameOutputs` has the last word. */
  write({ content, blocks, ...result }: Draft, earlier: Earlier | undefined, { isNameShared }: Task): string {
    const old = earlier?.mayOverwrite ? earlier.receipt : undefined;
    const plain = outputPath(result.pass.identity, stemOf(result.input.path), result.settings.format);
    const isInPlace = old?.settings.format === result.settings.format && dirname(old.output) === dirname(plain);
    const isFree = !isNameShared && this.#folder.sizeOf(plain) === undefined;
    const output = isInPlace ? old.output : isFree ? plain : markedOutput(plain, result.input.path, result.id);
    const receipt = { ...result, output, sums: encodeBlocks(blocks) };

    // A first receipt may come before its output, which is then seen to be missing. An old one must not vouch for a new file.
    const outputBytes = this.#folder.write(output, content, (size) =>
      this.#receipts.write(old ? { ...old, outputBytes: UNFINISHED } : { ...receipt, outputBytes: size }),
    );
    if (!old) return output;
    for (const stale of [old.output, parkedOutput(old)]) if (stale !== output) this.#folder.remove(stale);
    this.#receipts.write({ ...receipt, outputBytes });
    return output;
  }
}
