/** Opens a results folder with its receipts and its input index. docs/store.md has the rules that they keep. */
import type { OutputFolder } from "./folder.ts";
import { InputIndex } from "./input-index.ts";
import { Receipts } from "./receipt-files.ts";
import { FolderUpgrade } from "./upgrade/folder-upgrade.ts";
import { upgradeReceipt } from "./upgrade/old-receipts.ts";

export interface Store {
  readonly folder: OutputFolder;
  readonly receipts: Receipts;
  readonly inputIndex: InputIndex;
  /** What the folder still holds from earlier releases. */
  readonly upgrade: FolderUpgrade;
}

export const openReceipts = (folder: OutputFolder): Receipts => new Receipts(folder, upgradeReceipt);

export function openStore(folder: OutputFolder): Store {
  const receipts = openReceipts(folder);
  const inputIndex = new InputIndex(folder);
  return { folder, receipts, inputIndex, upgrade: new FolderUpgrade(folder, receipts, inputIndex) };
}
