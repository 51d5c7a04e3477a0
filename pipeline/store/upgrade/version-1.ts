/** Receipts of release 1: one for each input, named for its output. They are read where they lie. */
import { type BudgetFinding, NO_FINDING } from "../../../src/compare/budget/budget.ts";
import type { PassStatistics } from "../../../src/compare/pass-statistics.ts";
import type { Tables } from "../../../src/config/tables.ts";
import type { NetFit } from "../../../src/legacy/net-fit.ts";
import { poolFits } from "../../../src/legacy/net-fit.ts";
import type { PassFacts } from "../../../src/pass/pass.ts";
import { loadTables } from "../../../src/read/config/load.ts";
import type { FileStamp } from "../../inputs/file-stamp.ts";
import { RECEIPT_VERSION, type Receipt, type Result, UNFINISHED } from "../receipt.ts";
import { missionFactsOf } from "../settings.ts";

export interface ReceiptV1 {
  readonly version: 1;
  readonly input: FileStamp;
  readonly state: "done" | "failed" | "pending" | "unselected" | "writing";
  readonly message: string;
  readonly pass: PassFacts | null;
  /** The last output written, which outlived a later failure. */
  readonly result:
    | (Omit<Result, "id" | "mission" | "runs" | "statistics"> & {
        readonly statistics: Omit<PassStatistics, "finding"> & { readonly fit: NetFit | null };
      })
    | null;
}

export function findingOfRelease1(fits: readonly (NetFit | null | undefined)[]): BudgetFinding {
  return { ...NO_FINDING, ...poolFits(fits.flatMap((fit) => fit ?? [])) };
}

/** Turns receipts of version 1 into today's. Release 1 kept nothing of a mission's entry, so the built-in one serves. */
export class Upgrader {
  #tables: Tables | undefined;

  get tables(): Tables {
    this.#tables ??= loadTables();
    return this.#tables;
  }

  /** Its runs are a guess, and its sums are lacking, until its output is read. */
  receiptOf(id: string, { state, input, result }: ReceiptV1): Receipt | undefined {
    if (!result) return undefined;
    const { fit, ...statistics } = result.statistics;
    const { identity, span } = result.pass;
    return {
      ...result,
      version: RECEIPT_VERSION,
      id,
      input: state === "done" ? input : result.input,
      outputBytes: state === "writing" ? UNFINISHED : result.outputBytes,
      mission: missionFactsOf(this.tables, identity.mission),
      statistics: { ...statistics, finding: findingOfRelease1([fit]) },
      fitOfRelease1: fit,
      runs: span && statistics.records > 0 ? [[...span, statistics.records]] : [],
      sums: null,
    };
  }
}
