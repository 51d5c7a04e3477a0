/** Puts one result into the folder, in an order that leaves the folder true wherever a crash falls. */
import { dirname } from "node:path";
import type { Block } from "../../src/compare/budget/blocks.ts";
import { type FileStamp, sameContent } from "../inputs/file-stamp.ts";
import type { OpenedPass } from "../stages/process-pass.ts";
import type { FileContent } from "./atomic-write.ts";
import type { OutputFolder } from "./folder.ts";
import type { PassEntry } from "./index-entries.ts";
import { markedOutput, movingOutput, outputPath, stemOf } from "./naming.ts";
import { isOutdated, RECEIPT_VERSION, type Receipt, type Result, UNFINISHED } from "./receipt.ts";
import { type Receipts, receiptPath } from "./receipt-files.ts";
import { openReceipts } from "./store.ts";
import { encodeBlocks } from "./stored-blocks.ts";
import { findOldResult, type OldResultIds } from "./upgrade/folder-upgrade.ts";

/** A result that has no place in the folder yet. */
export interface NewResult extends Omit<Result, "output" | "outputBytes"> {
  readonly content: FileContent;
  readonly blocks: readonly Block[];
}

/** The result that a new one would replace. */
export interface EarlierResult {
  readonly receipt: Receipt;
  /** Whether it comes from the same measurements, and so may be kept. */
  readonly isSame: boolean;
  /** Whether its output surely belongs to no other pass. */
  readonly mayOverwrite: boolean;
}

export class ResultWriter {
  readonly receipts: Receipts;

  constructor(
    readonly folder: OutputFolder,
    readonly oldIds: OldResultIds,
  ) {
    this.receipts = openReceipts(folder);
  }

  /** `before` is what the input index knew of this path. */
  findEarlier(
    id: string,
    { pass, facts }: OpenedPass,
    input: FileStamp,
    before?: PassEntry,
  ): EarlierResult | undefined {
    // Asking for a file's size costs less than failing to open it.
    const same = this.folder.sizeOf(receiptPath(id)) === undefined ? undefined : this.receipts.read(id);
    if (same) return { receipt: same, isSame: true, mayOverwrite: true };
    const old = findOldResult(this, input.path, facts, pass.netCorrM !== undefined);
    if (old) return old;
    // An unchanged file gives other measurements when it is read with another layout, or by a later release.
    const reread = before && sameContent(before.input, input) ? this.receipts.read(before.id) : undefined;
    if (reread?.input.path !== input.path) return undefined;
    return { receipt: reread, isSame: isOutdated(reread), mayOverwrite: true };
  }

  /** Keeps an earlier result, with these fields as they are now. */
  keep(receipt: Receipt, changes: Partial<Result>): void {
    const kept = { ...receipt, ...changes };
    if (JSON.stringify(kept) !== JSON.stringify(receipt)) this.receipts.write(kept);
  }

  /** Writes the output and its receipt, and gives the output's path. `renameOutputs` may still change that path. */
  write({ content, blocks, ...result }: NewResult, earlier: EarlierResult | undefined, isNameShared = false): string {
    const old = earlier?.mayOverwrite ? earlier.receipt : undefined;
    const plain = outputPath(result.pass.identity, stemOf(result.input.path), result.settings.format);
    const isInPlace = old?.settings.format === result.settings.format && dirname(old.output) === dirname(plain);
    const isFree = !isNameShared && this.folder.sizeOf(plain) === undefined;
    const named = isInPlace ? old.output : isFree ? plain : markedOutput(plain, result.input.path, result.id);
    const output = result.settings.format === "none" ? "" : named;
    const receipt = { ...result, version: RECEIPT_VERSION, output, sums: encodeBlocks(blocks) };

    // An existing receipt is marked as unfinished first, so that a crash cannot leave it describing the new output.
    // A first receipt can be written at once: after a crash, the next run sees that its output is missing.
    const writeFirst = (size: number): void =>
      this.receipts.write(old ? { ...old, outputBytes: UNFINISHED } : { ...receipt, outputBytes: size });
    if (!output) writeFirst(0);
    const outputBytes = output ? this.folder.write(output, content, writeFirst) : 0;
    if (!old) return output;
    for (const stale of old.output ? [old.output, movingOutput(old)] : [])
      if (stale !== output) this.folder.remove(stale);
    this.receipts.write({ ...receipt, outputBytes });
    return output;
  }
}
