/**
 * Matches the results of release 1.0 with today's. That release named a result for its output and not for its
 * measurements, so such a result can be recognised only by its mission, numbers and times, once its pass is read again.
 */
import { groupsByKey } from "../../../src/collections.ts";
import type { PassFacts } from "../../../src/pass/pass.ts";
import { STATE_FOLDER } from "../../folder-layout.ts";
import { RESULT_ID_LENGTH } from "../digest.ts";
import type { OutputFolder } from "../folder.ts";
import type { InputIndex } from "../input-index.ts";
import { stemOf } from "../naming.ts";
import { isIntact, isOutdated, labelOf, type Receipt, type Result } from "../receipt.ts";
import { type Receipts, receiptPath } from "../receipt-files.ts";
import type { ReceiptVersion1 } from "./old-receipts.ts";

/** The ids of release 1.0's results, by the label of their pass. This is plain data, which is sent to each worker. */
export type OldResultIds = ReadonlyMap<string, readonly string[]>;

const isOfRelease1 = (id: string): boolean => id.length < RESULT_ID_LENGTH;

export class FolderUpgrade {
  readonly oldIds: OldResultIds;
  /** The inputs of release 1.0's results. */
  readonly oldPaths: ReadonlySet<string>;
  /** The files of release 1.0 that the input index replaces. */
  readonly #obsolete = [`${STATE_FOLDER}/orbits`];
  readonly #folder: OutputFolder;

  /** The failures that release 1.0 kept in receipts are entered in the input index. */
  constructor(folder: OutputFolder, receipts: Receipts, inputIndex: InputIndex) {
    this.#folder = folder;
    const ids = receipts.ids().filter(isOfRelease1);
    const results = ids.flatMap((id) => receipts.get(id) ?? []);
    const groups = groupsByKey(results, ({ pass }) => labelOf(pass));
    this.oldIds = new Map([...groups].map(([label, group]) => [label, group.map(({ id }) => id)]));
    this.oldPaths = new Set(results.map(({ input }) => input.path));
    for (const id of ids.filter((id) => !receipts.damaged.has(id))) {
      const stored = folder.readStored(receiptPath(id), "receipt", Infinity) as ReceiptVersion1 | undefined;
      if (stored?.version !== 1) continue;
      const { state, input, message, pass, result } = stored;
      if (state === "failed" || state === "pending") inputIndex.inherit({ kind: state, input, message, pass });
      if (!result) this.#obsolete.push(receiptPath(id));
    }
  }

  /** Removes the obsolete files. Call this once the input index is saved. */
  finish(): void {
    for (const path of this.#obsolete) {
      this.#folder.remove(path);
      this.#folder.removeIfEmpty(path.slice(0, path.lastIndexOf("/")));
    }
  }
}

/** Finds release 1.0's result of a pass that has just been read from `path`. */
export function findOldResult(
  { folder, receipts, oldIds }: { folder: OutputFolder; receipts: Receipts; oldIds: OldResultIds },
  path: string,
  pass: PassFacts,
  hasNetVariable: boolean,
): { receipt: Receipt; isSame: boolean; mayOverwrite: boolean } | undefined {
  // Release 1.0 may have written one pass twice, once from its orbit and once from its track.
  const merit = (old: Receipt): number =>
    (isIntact(folder, old) ? 4 : 0) + (old.orbit ? 2 : 0) + (old.input.path === path ? 1 : 0);
  const [receipt] = (oldIds.get(labelOf(pass)) ?? [])
    .flatMap((id) => receipts.read(id) ?? [])
    .filter(({ statistics }) => hasNetVariable || !statistics.hasNetCorrection)
    .sort((a, b) => merit(b) - merit(a));
  if (!receipt) return undefined;
  const isSamePath = receipt.input.path === path;
  const isSame = isSamePath || receipt.statistics.hasNetCorrection === hasNetVariable;
  return { receipt, isSame, mayOverwrite: isSamePath };
}

/**
 * Gives those of the results that an earlier release made, and that have since been made again under another id. An id of
 * release 1.1 changes only where a later release reads other values, such as Sentinel-6's altitude rate. The file must then
 * be recognised by its name, or by its size and time.
 */
export function redoneOldResults(
  all: readonly { result: Result; inputs: readonly unknown[]; isIntact: boolean }[],
): Set<Result> {
  const old = all.flatMap(({ result, inputs }) => (inputs.length === 0 && isOutdated(result) ? [result] : []));
  if (old.length === 0) return new Set();
  const kindOf = ({ pass, statistics }: Result): string => `${labelOf(pass)} ${statistics.hasNetCorrection}`;
  const intact = all.flatMap(({ result, isIntact }) => (isIntact && !isOfRelease1(result.id) ? [result] : []));
  const byKind = groupsByKey(intact, kindOf);
  const replaces = (now: Result, { id, input, orbit }: Result): boolean => {
    if (isOfRelease1(id)) return true;
    const isSameFile =
      stemOf(now.input.path) === stemOf(input.path) ||
      (now.input.size === input.size && now.input.modifiedMs === input.modifiedMs);
    return isSameFile && !isOutdated(now) && (now.orbit !== null || orbit === null);
  };
  return new Set(old.filter((result) => byKind.get(kindOf(result))?.some((now) => replaces(now, result))));
}
