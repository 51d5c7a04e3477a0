/** The receipts of an output folder: a small JSON file for each result, so that threads and shards share no file. */
import { readFileSync } from "node:fs";
import type { Block } from "../../src/compare/budget/blocks.ts";
import { withNaNs } from "../../src/compare/budget/budget.ts";
import { coarsened, sumColumns } from "../../src/compare/budget/pass-sums.ts";
import { InputError } from "../../src/errors.ts";
import { runsOf } from "../../src/pass/coverage.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { readBudgetColumns } from "../../src/write/read-back/budget-columns.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import { digestOf } from "./digest.ts";
import type { OutputFolder } from "./folder.ts";
import { RECEIPT_VERSION, type Receipt, type Result } from "./receipt.ts";
import { decodeBlocks, encodeBlocks } from "./stored-blocks.ts";
import { readStored } from "./stored-json.ts";
import { type ReceiptV1, Upgrader } from "./upgrade/version-1.ts";

const RECEIPTS_FOLDER = `${STATE_FOLDER}/receipts`;
/** mission/cycle/name, so that no receipt can point outside the folder. */
const OUTPUT_PATH = /^[a-z0-9][a-z0-9-]*\/c\w+\/[^/\\]+\.(csv|nc)$/;

export const receiptPath = (id: string): string => `${RECEIPTS_FOLDER}/${id[0]}/${id}.json`;

/** A result as a run holds it in memory: with one block of sums for each hour, or none yet. */
export interface LoadedResult extends Result {
  readonly blocks: readonly Block[] | null;
}

export class Receipts {
  /** The ids of those that were met and could not be understood. */
  readonly damaged = new Set<string>();
  /** What release 1 noted of inputs that it had no current result for. */
  readonly setbacksOfRelease1 = new Map<string, ReceiptV1>();
  readonly #folder: OutputFolder;
  readonly #held = new Map<string, LoadedResult | undefined>();
  readonly #digests = new Map<string, string>();
  readonly #upgrader = new Upgrader();

  constructor(folder: OutputFolder) {
    this.#folder = folder;
  }

  ids(): string[] {
    return this.#folder
      .list(RECEIPTS_FOLDER)
      .filter((group) => /^[0-9a-f]$/.test(group))
      .flatMap((group) => this.#folder.list(`${RECEIPTS_FOLDER}/${group}`))
      .flatMap((file) => /^([0-9a-f]+)\.json$/.exec(file)?.[1] ?? [])
      .sort();
  }

  /** From the disk. Undefined if it is absent or damaged: either way, its pass is done again. */
  read(id: string): Receipt | undefined {
    const text = this.#textOf(id);
    if (text === undefined) return undefined;
    const stored = readStored(this.#folder, receiptPath(id), "receipt", RECEIPT_VERSION, text);
    try {
      if (stored?.version !== 1) return checked(stored as Receipt, id);
      const old = stored as ReceiptV1;
      if (old.state !== "done" && typeof old.input.path === "string") this.setbacksOfRelease1.set(id, old);
      const upgraded = this.#upgrader.receiptOf(id, old);
      return upgraded && checked(upgraded, id);
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
      this.damaged.add(id);
      return undefined;
    }
  }

  /** Like `read`, but each is read only once. */
  get(id: string): LoadedResult | undefined {
    if (!this.#held.has(id)) this.#hold(id, this.read(id));
    return this.#held.get(id);
  }

  /** Call it when another thread may have written the receipt. */
  forget(id: string): void {
    this.#held.delete(id);
    this.#digests.delete(id);
    this.damaged.delete(id);
  }

  /** Of every receipt as it is stored. */
  digest(): string {
    const ids = this.ids();
    for (const id of ids) if (!this.#digests.has(id)) this.#textOf(id);
    return digestOf(ids.map((id) => `${id} ${this.#digests.get(id)}`).join());
  }

  /** Every block of a result's sums, for a fit of few passes or of a part of one. */
  fineBlocks({ id, blocks }: LoadedResult): readonly Block[] {
    const sums = this.read(id)?.sums;
    return (sums && decodeBlocks(sums)) || (blocks ?? []);
  }

  write(receipt: Omit<Receipt, "version">): void {
    // In one order of keys, so that the same receipt has the same bytes however it came about.
    const fields = Object.entries(receipt).sort(([a], [b]) => (a < b ? -1 : 1));
    this.#folder.write(
      receiptPath(receipt.id),
      `${JSON.stringify({ version: RECEIPT_VERSION, ...Object.fromEntries(fields) })}\n`,
    );
    this.forget(receipt.id);
  }

  /** In a folder that cannot be written, the change holds only in memory. */
  change(result: LoadedResult, changes: Partial<Omit<Result, "id">>): LoadedResult {
    const stored = this.#folder.access && this.read(result.id);
    if (stored) this.write({ ...stored, ...changes });
    const changed = { ...result, ...changes };
    this.#held.set(result.id, changed);
    return changed;
  }

  remove(id: string): void {
    this.#folder.remove(receiptPath(id));
    this.#folder.removeIfEmpty(`${RECEIPTS_FOLDER}/${id[0]}`);
    this.#held.set(id, undefined);
  }

  /** A result of release 1 gets its sums from its output, once. Undefined if that is not as it was written. */
  withSums(result: LoadedResult): LoadedResult | undefined {
    if (result.blocks) return result;
    const path = this.#folder.path(result.output);
    try {
      const { columns, flags } = readBudgetColumns(memorySource(path, readFileSync(path)), this.#upgrader.tables.leaps);
      const { blocks, lack } = sumColumns(result.pass.identity, columns, flags);
      const statistics = { ...result.statistics, finding: { ...result.statistics.finding, lack } };
      const { blocks: _, ...summed } = { ...result, statistics, runs: runsOf(columns.taiS) };
      this.write({ ...summed, sums: encodeBlocks(blocks) });
      // Without access nothing was written, so the fine blocks cannot be read again.
      return { ...summed, blocks: this.#folder.access ? coarsened(blocks) : blocks };
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  #textOf(id: string): string | undefined {
    const text = this.#folder.readText(receiptPath(id));
    if (text !== undefined) this.#digests.set(id, digestOf(text));
    return text;
  }

  #hold(id: string, receipt: Receipt | undefined): void {
    if (!receipt) return void this.#held.set(id, undefined);
    const { version: _, sums, ...result } = receipt;
    const blocks = sums === null ? null : decodeBlocks(sums);
    if (blocks === undefined) this.damaged.add(id);
    this.#held.set(id, blocks === undefined ? undefined : { ...result, blocks: blocks && coarsened(blocks) });
  }
}

/** Throws a `TypeError` if a part is lacking. */
function checked(receipt: Receipt, id: string): Receipt {
  const { version, input, pass, output, settings, mission, statistics, notes, runs, sums } = receipt;
  const texts = [input.path, pass.identity.mission, settings.gravity.name, mission.title, sums ?? ""];
  const isWhole = texts.every((text) => typeof text === "string") && [notes, runs].every(Array.isArray);
  if (!isWhole || version !== RECEIPT_VERSION || receipt.id !== id || !OUTPUT_PATH.test(output)) throw new TypeError();
  return { ...receipt, statistics: { ...statistics, finding: withNaNs(statistics.finding) } };
}
