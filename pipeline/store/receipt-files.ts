/** Reads and writes the receipts. Each is a small JSON file, so that threads and shards share no file. */
import { ascending } from "../../src/collections.ts";
import type { Block } from "../../src/compare/budget/blocks.ts";
import { withNaNs } from "../../src/compare/budget/budget.ts";
import { coarsened } from "../../src/compare/budget/pass-sums.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import type { OutputFolder } from "./folder.ts";
import type { PassEntry } from "./index-entries.ts";
import { RECEIPT_VERSION, type Receipt, type Result } from "./receipt.ts";
import { decodeBlocks } from "./stored-blocks.ts";

const RECEIPTS_FOLDER = `${STATE_FOLDER}/receipts`;
/** An output's path must be mission/cycle/name or empty, so that no receipt can point outside the folder. */
const OUTPUT_PATH = /^([a-z0-9][a-z0-9-]*\/c\w+\/[^/\\]+\.\w+)?$/;

export const RECEIPT_FOLDERS = [..."0123456789abcdef"].map((digit) => `${RECEIPTS_FOLDER}/${digit}`);
export const receiptPath = (id: string): string => `${RECEIPTS_FOLDER}/${id[0]}/${id}.json`;

/** A result as a run keeps it in memory, with one block of sums for each hour. */
export interface LoadedResult extends Result {
  readonly blocks: readonly Block[] | null;
}

/** Gives today's form of a stored receipt of any version, or undefined if it describes no result. */
export type ReceiptUpgrade = (id: string, stored: unknown) => Receipt | undefined;

export class Receipts {
  /** The ids of the receipts that were read and could not be understood. */
  readonly damaged = new Set<string>();
  /** Whether this thread has changed a stored receipt. */
  hasChanged = false;
  readonly #folder: OutputFolder;
  readonly #upgrade: ReceiptUpgrade;
  readonly #loaded = new Map<string, LoadedResult | undefined>();
  readonly #parts = new Map<string, unknown>();

  constructor(folder: OutputFolder, upgrade: ReceiptUpgrade) {
    this.#folder = folder;
    this.#upgrade = upgrade;
  }

  ids(): string[] {
    return RECEIPT_FOLDERS.flatMap((path) => this.#folder.list(path))
      .flatMap((file) => /^([0-9a-f]+)\.json$/.exec(file)?.[1] ?? [])
      .sort();
  }

  /** Reads a receipt from the disk. An absent or damaged one gives undefined, and its pass is then done again. */
  read(id: string): Receipt | undefined {
    const text = this.#folder.readText(receiptPath(id));
    if (text === undefined) return undefined;
    try {
      const receipt = this.#upgrade(id, this.#folder.readStored(receiptPath(id), "receipt", RECEIPT_VERSION, text));
      return receipt && checked(receipt, id);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      this.damaged.add(id);
      return undefined;
    }
  }

  /** Gives a result from memory, and reads its receipt only the first time. `entry` is that of its input, if known. */
  get(id: string, entry?: PassEntry): LoadedResult | undefined {
    if (!this.#loaded.has(id)) this.#loaded.set(id, this.#load(id, entry));
    return this.#loaded.get(id);
  }

  /** Drops a result from memory. Call this when another thread may have written its receipt. */
  forget(id: string): void {
    this.#loaded.delete(id);
    this.damaged.delete(id);
  }

  /** Gives every stored block of a result's sums, for a fit of few passes or of a part of one. */
  fineBlocks({ id, blocks }: LoadedResult): readonly Block[] {
    const sums = this.read(id)?.sums;
    return (sums && decodeBlocks(sums)) || (blocks ?? []);
  }

  write(receipt: Receipt): void {
    // The keys are sorted, so that the same receipt has the same bytes however it came about.
    const fields = Object.entries(receipt).sort(([a], [b]) => ascending(a, b));
    const text = JSON.stringify({ version: receipt.version, ...Object.fromEntries(fields) });
    this.#folder.write(receiptPath(receipt.id), `${text}\n`);
    this.hasChanged = true;
    this.forget(receipt.id);
  }

  /** Changes some fields of a result. In a folder that is open only to be read, the change stays in memory. */
  change(result: LoadedResult, changes: Partial<Omit<Receipt, "id">>): LoadedResult {
    const stored = this.#folder.access && this.read(result.id);
    if (stored) this.write({ ...stored, ...changes });
    const changed = { ...result, ...changes };
    this.#loaded.set(result.id, changed);
    return changed;
  }

  remove(id: string): void {
    this.#folder.remove(receiptPath(id));
    this.#folder.removeIfEmpty(`${RECEIPTS_FOLDER}/${id[0]}`);
    this.#loaded.set(id, undefined);
  }

  #load(id: string, entry: PassEntry | undefined): LoadedResult | undefined {
    const receipt = this.read(id);
    if (!receipt) return undefined;
    const { sums, input, pass, settings, mission, orbit } = receipt;
    const blocks = sums === null ? null : decodeBlocks(sums);
    if (blocks === undefined) return void this.damaged.add(id);
    // A whole mission's results are in memory at once, so they share the parts that are equal, and drop the sums' text.
    const isEntrys = entry && JSON.stringify([input, pass]) === JSON.stringify([entry.input, entry.pass]);
    return Object.assign(receipt, {
      input: isEntrys ? entry.input : input,
      pass: isEntrys ? entry.pass : pass,
      settings: this.#shared(settings),
      mission: this.#shared(mission),
      orbit: this.#shared(orbit),
      sums: null,
      blocks: blocks && coarsened(blocks),
    });
  }

  #shared<Part>(part: Part): Part {
    const text = JSON.stringify(part);
    if (!this.#parts.has(text)) this.#parts.set(text, part);
    return this.#parts.get(text) as Part;
  }
}

/** Throws a `TypeError` if a part of the receipt is missing. */
function checked(receipt: Receipt, id: string): Receipt {
  const { version, input, pass, output, settings, mission, statistics, notes, runs, sums } = receipt;
  const texts = [input.path, pass.identity.mission, settings.gravity.name, mission.title, sums ?? ""];
  const isWhole = texts.every((text) => typeof text === "string") && [notes, runs].every(Array.isArray);
  if (!isWhole || version !== RECEIPT_VERSION || receipt.id !== id || !OUTPUT_PATH.test(output)) throw new TypeError();
  withNaNs(statistics.finding);
  return receipt;
}
