/** Turns the receipts of earlier releases into today's. Release 1.0 wrote one for each input, named for its output. */
import { readFileSync } from "node:fs";
import { type BudgetFinding, budgetFinding, NO_FINDING } from "../../../src/compare/budget/budget.ts";
import { coarsened, sumColumns } from "../../../src/compare/budget/pass-sums.ts";
import type { PassStatistics } from "../../../src/compare/pass-statistics.ts";
import { InputError } from "../../../src/errors.ts";
import { type NetFit, poolFits } from "../../../src/legacy/net-fit.ts";
import { runsOf } from "../../../src/pass/coverage.ts";
import type { PassFacts } from "../../../src/pass/pass.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { loadTables } from "../../../src/read/config/load.ts";
import { readBudgetColumns } from "../../../src/write/read-back.ts";
import type { FileStamp } from "../../inputs/file-stamp.ts";
import type { OutputFolder } from "../folder.ts";
import { RECEIPT_VERSION, type Receipt, type Result, UNFINISHED } from "../receipt.ts";
import type { LoadedResult, Receipts } from "../receipt-files.ts";
import { missionDetailsOf } from "../settings.ts";
import { encodeBlocks } from "../stored-blocks.ts";

export interface ReceiptVersion1 {
  readonly version: 1;
  readonly input: FileStamp;
  readonly state: "done" | "failed" | "pending" | "unselected" | "writing";
  readonly message: string;
  readonly pass: PassFacts | null;
  /** The last result of the input, which stayed also after a later failure. */
  readonly result:
    | (Omit<Result, "id" | "mission" | "runs" | "statistics"> & {
        readonly statistics: Omit<PassStatistics, "finding"> & { readonly fit: NetFit | null };
      })
    | null;
}

/** Release 1.0 stored nothing of a mission's entry or of the leap seconds, so the built-in tables stand in. */
let builtInTables: ReturnType<typeof loadTables> | undefined;

/** Pools the fits of release 1.0 as that release did. */
export function findingOfRelease1(fits: readonly (NetFit | null | undefined)[]): BudgetFinding {
  return { ...NO_FINDING, ...poolFits(fits.flatMap((fit) => fit ?? [])) };
}

/** Gives a stored receipt today's fields. What needs the result's output waits for `completeResult`. */
export function upgradeReceipt(id: string, stored: unknown): Receipt | undefined {
  const { version } = stored as Receipt;
  if (version !== 1)
    return version === 2 ? Object.assign(stored as Receipt, { version: RECEIPT_VERSION }) : (stored as Receipt);
  const { state, input, result } = stored as ReceiptVersion1;
  if (typeof input.path !== "string") throw new TypeError();
  if (!result) return undefined;
  const { fit, ...statistics } = result.statistics;
  const { identity, span } = result.pass;
  builtInTables ??= loadTables();
  return {
    ...result,
    version: RECEIPT_VERSION,
    id,
    input: state === "done" ? input : result.input,
    outputBytes: state === "writing" ? UNFINISHED : result.outputBytes,
    mission: missionDetailsOf(builtInTables, identity.mission),
    statistics: { ...statistics, finding: findingOfRelease1([fit]) },
    fitOfRelease1: fit,
    runs: span && statistics.records > 0 ? [[...span, statistics.records]] : [],
    sums: null,
  };
}

/**
 * Completes the result of an earlier release, once. One of release 1.1 is fitted again from its sums, for today's
 * errors. One of release 1.0 gets its sums from its output; the answer is undefined if that output has been changed.
 */
export function completeResult(
  folder: OutputFolder,
  receipts: Receipts,
  result: LoadedResult,
): LoadedResult | undefined {
  const { pass, statistics, mission } = result;
  if (result.blocks) {
    const { clockCoeff, clockCoeffSeJackknife, lack } = statistics.finding;
    if ("fitOfRelease1" in result || Number.isNaN(clockCoeff) || !Number.isNaN(clockCoeffSeJackknife)) return result;
    const finding = budgetFinding([{ identity: pass.identity, blocks: receipts.fineBlocks(result), lack }], mission);
    return receipts.change(result, { statistics: { ...statistics, finding } });
  }
  const path = folder.path(result.output);
  builtInTables ??= loadTables();
  try {
    const { columns, flags } = readBudgetColumns(memorySource(path, readFileSync(path)), builtInTables.leaps);
    const { blocks, lack } = sumColumns(pass.identity, columns, flags);
    const summed = receipts.change(result, {
      statistics: { ...statistics, finding: { ...statistics.finding, lack } },
      runs: runsOf(columns.taiS),
      sums: encodeBlocks(blocks),
    });
    // In a folder that is only read, the blocks were not stored, and so must stay in memory whole.
    return { ...summed, blocks: folder.access ? coarsened(blocks) : blocks };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
