/** An output folder with its receipts and its ledger. docs/store.md has the rules that they keep. */
import type { PassEntry } from "./entry.ts";
import type { OutputFolder } from "./folder.ts";
import { Ledger } from "./ledger.ts";
import { parkedOutput } from "./naming.ts";
import { isFromRelease1, type Result } from "./receipt.ts";
import { type HeldResult, Receipts } from "./receipts.ts";

export interface Store {
  readonly folder: OutputFolder;
  readonly receipts: Receipts;
  readonly ledger: Ledger;
  /** The results that are not yet known by their measurements. */
  readonly ofRelease1: readonly HeldResult[];
}

/** A result, as it stands in the folder now. */
export interface Standing {
  readonly result: HeldResult;
  /** The entries of the files that hold its measurements; its own comes first. None if it is purged. */
  readonly holders: readonly PassEntry[];
  readonly isIntact: boolean;
}

export function openStore(folder: OutputFolder): Store {
  const receipts = new Receipts(folder);
  const ledger = new Ledger(folder);
  const ofRelease1 = receipts
    .ids()
    .filter(isFromRelease1)
    .flatMap((id) => receipts.get(id) ?? []);
  for (const { state, input, message, pass } of receipts.setbacksOfRelease1.values())
    if (state === "failed" || state === "pending") ledger.inherit({ kind: state, input, message, pass });
  return { folder, receipts, ledger, ofRelease1 };
}

/** Whether a result's output is there, with the size that it was written with. */
export function isIntact(folder: OutputFolder, result: Result): boolean {
  return [result.output, parkedOutput(result)].some((path) => folder.sizeOf(path) === result.outputBytes);
}
