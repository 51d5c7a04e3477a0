/** A receipt is what an output folder remembers of one input. docs/operations.md describes the stored form. */
import { readdirSync, readFileSync } from "node:fs";
import type { PassStatistics } from "../../src/compare/pass-statistics.ts";
import { codeOf, OutputError } from "../../src/errors.ts";
import type { PassFacts } from "../../src/pass/facts.ts";
import type { StateSource } from "../../src/pass/locate.ts";
import { digestOf } from "./digest.ts";
import type { FileStamp } from "./file-stamp.ts";
import { type OutputFolder, STATE_FOLDER } from "./folder.ts";
import type { Settings } from "./settings.ts";

const RECEIPT_VERSION = 1;
const RECEIPTS_FOLDER = `${STATE_FOLDER}/receipts`;

export interface PassResult {
  /** The input as it was when this was made. */
  readonly input: FileStamp;
  readonly pass: PassFacts;
  /** Relative to the output folder. */
  readonly output: string;
  readonly outputBytes: number;
  readonly hasComponents: boolean;
  readonly altirel: string;
  readonly settings: Settings;
  readonly stateSource: StateSource;
  readonly orbit: { readonly key: string; readonly files: readonly string[] } | null;
  readonly notes: readonly string[];
  readonly statistics: PassStatistics;
}

export interface Receipt {
  readonly version: typeof RECEIPT_VERSION;
  /** The output's name without its ending. No two inputs of a folder share one. */
  readonly name: string;
  readonly input: FileStamp;
  /** `writing`: the output is being replaced, and may no longer be the one that `result` describes. */
  readonly state: "done" | "failed" | "pending" | "unselected" | "writing";
  /** The cause of a failure, or what was wrong with the orbits tried. */
  readonly message: string;
  /** Null if the input could not be read. */
  readonly pass: PassFacts | null;
  /** Keys of the orbits that cover the pass in time but are not its own. */
  readonly rejectedOrbits: readonly string[];
  /** The last output written, which outlives a later failure. */
  readonly result: PassResult | null;
}

/** Names that differ only in case share a receipt, since some file systems would give them one file. */
function receiptPath(name: string): string {
  const digest = digestOf(name.toLowerCase());
  return `${RECEIPTS_FOLDER}/${digest[0]}/${digest}.json`;
}

/** mission/cycle/name, so that no receipt can point outside the folder. */
const OUTPUT_PATH = /^[a-z0-9][a-z0-9-]*\/c\w+\/[^/\\]+\.(csv|nc)$/;

function isWhole(receipt: Partial<Receipt> | null): receipt is Receipt {
  if (
    receipt?.version !== RECEIPT_VERSION ||
    typeof receipt.name !== "string" ||
    typeof receipt.input?.path !== "string"
  )
    return false;
  const { result, rejectedOrbits, state } = receipt;
  if (!Array.isArray(rejectedOrbits) || result === undefined) return false;
  return result === null
    ? state !== "done"
    : OUTPUT_PATH.test(result.output) && Boolean(result.pass?.identity && result.settings && result.statistics);
}

/** Undefined if it is absent or damaged: either way, the pass is done again. */
function readReceiptAt(folder: OutputFolder, relative: string): Receipt | undefined {
  let receipt: Partial<Receipt> | null;
  try {
    receipt = JSON.parse(readFileSync(folder.path(relative), "utf8"));
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === "ENOENT") return undefined;
    throw new OutputError(`cannot read ${folder.path(relative)}: the system reports ${codeOf(error)}.`);
  }
  if (Number(receipt?.version) > RECEIPT_VERSION) {
    throw new OutputError(
      `${folder.path(relative)} has receipt version ${receipt?.version}, from a later altirel. Upgrade altirel, or use another folder.`,
    );
  }
  return isWhole(receipt) ? receipt : undefined;
}

export function hasReceipts(folder: OutputFolder): boolean {
  return folder.sizeOf(RECEIPTS_FOLDER) !== undefined;
}

export function readReceipt(folder: OutputFolder, name: string): Receipt | undefined {
  const path = receiptPath(name);
  return folder.sizeOf(path) === undefined ? undefined : readReceiptAt(folder, path);
}

export function writeReceipt(folder: OutputFolder, receipt: Receipt): void {
  folder.write(receiptPath(receipt.name), `${JSON.stringify(receipt)}\n`);
}

export function removeReceipt(folder: OutputFolder, name: string): void {
  folder.remove(receiptPath(name));
}

/** Every receipt of the folder, one at a time and in no set order. */
export function* allReceipts(folder: OutputFolder, onDamaged: (path: string) => void): Generator<Receipt> {
  if (!hasReceipts(folder)) return;
  for (const group of readdirSync(folder.path(RECEIPTS_FOLDER)).filter((name) => /^[0-9a-f]$/.test(name))) {
    for (const file of readdirSync(folder.path(`${RECEIPTS_FOLDER}/${group}`)).filter((name) =>
      /^[0-9a-f]+\.json$/.test(name),
    )) {
      const relative = `${RECEIPTS_FOLDER}/${group}/${file}`;
      const receipt = readReceiptAt(folder, relative);
      if (receipt) yield receipt;
      else if (folder.sizeOf(relative) !== undefined) onDamaged(folder.path(relative));
    }
  }
}

/** The input whose receipt is being made: its name in the folder, and its receipt so far. */
export interface Claim {
  readonly input: FileStamp;
  readonly name: string;
  readonly previous: Receipt | undefined;
}

/** A claim's next receipt. Its last result is carried over unless `changes` has a new one. */
export function nextReceipt(
  { input, name, previous }: Claim,
  state: Receipt["state"],
  changes: Partial<Receipt>,
): Receipt {
  // An output that was being replaced is no longer known to match its result, which must never count as current again.
  const result =
    previous?.state === "writing" && previous.result
      ? { ...previous.result, outputBytes: -1 }
      : (previous?.result ?? null);
  return {
    version: RECEIPT_VERSION,
    name,
    input,
    state,
    message: "",
    pass: null,
    rejectedOrbits: [],
    result,
    ...changes,
  };
}
