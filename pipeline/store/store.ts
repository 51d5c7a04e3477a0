/** An output folder with its receipts and its inputIndex. docs/store.md has the rules that they keep. */

import type { OutputFolder } from "./folder.ts";
import type { PassEntry } from "./index-entries.ts";
import { InputIndex } from "./input-index.ts";
import { parkedOutput } from "./naming.ts";
import { isFromRelease1, type Result } from "./receipt.ts";
import { type LoadedResult, Receipts } from "./receipt-files.ts";

export interface Store {
  readonly folder: OutputFolder;
  readonly receipts: Receipts;
  readonly inputIndex: InputIndex;
  /** The results that are not yet known by their measurements. */
  readonly ofRelease1: readonly LoadedResult[];
}

/** A result, as it stands in the folder now. */
export interface Standing {
  readonly result: LoadedResult;
  /** The entries of the files that hold its measurements; its own comes first. None if it is purged. */
  readonly holders: readonly PassEntry[];
  readonly isIntact: boolean;
}

export function openStore(folder: OutputFolder): Store {
  const receipts = new Receipts(folder);
  const inputIndex = new InputIndex(folder);
  const ofRelease1 = receipts
    .ids()
    .filter(isFromRelease1)
    .flatMap((id) => receipts.get(id) ?? []);
  for (const { state, input, message, pass } of receipts.setbacksOfRelease1.values())
    if (state === "failed" || state === "pending") inputIndex.inherit({ kind: state, input, message, pass });
  return { folder, receipts, inputIndex, ofRelease1 };
}

/** Whether a result's output is there, with the size that it was written with. */
export function isIntact(folder: OutputFolder, result: Result): boolean {
  return [result.output, parkedOutput(result)].some((path) => folder.sizeOf(path) === result.outputBytes);
}
