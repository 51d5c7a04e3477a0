/** A receipt is what an output folder remembers of one result. docs/store.md describes the stored form. */

import type { PassStatistics } from "../../src/compare/pass-statistics.ts";
import type { NetFit } from "../../src/legacy/net-fit.ts";
import type { RecordRun } from "../../src/pass/coverage.ts";
import type { StateSource } from "../../src/pass/locate.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import { RESULT_ID_LENGTH } from "./digest.ts";
import type { PassSettings } from "./settings.ts";

export const RECEIPT_VERSION = 2;
/** Stands for the size of an output that is being replaced, and so may be either the old one or the new. */
export const UNFINISHED = -1;

export interface UsedOrbit {
  /** Stands for its content. */
  readonly key: string;
  readonly files: readonly string[];
  /** What the user should know of it. */
  readonly note?: string | undefined;
}

/** All of a receipt but the budget's sums, which are most of its size. */
export interface Result {
  /** From `resultIdOf`. A result of release 1 has a shorter one, which says nothing of its records. */
  readonly id: string;
  /** The file that last held these measurements. It may be gone. */
  readonly input: FileStamp;
  readonly pass: PassFacts;
  /** Relative to the output folder. */
  readonly output: string;
  readonly outputBytes: number;
  readonly hasComponents: boolean;
  readonly altirel: string;
  readonly settings: PassSettings;
  /** From the run's tables, which `summarize` is not given. */
  readonly mission: { readonly title: string; readonly chirpSlopeMs?: number | undefined };
  readonly stateSource: StateSource;
  readonly orbit: UsedOrbit | null;
  readonly notes: readonly string[];
  readonly statistics: PassStatistics;
  /** Of the records written. */
  readonly runs: readonly RecordRun[];
  /** Release 1's own fit, which stays in its rows of summary.csv and cycles.csv until the pass is redone. */
  readonly fitOfRelease1?: NetFit | null;
}

export interface Receipt extends Result {
  readonly version: typeof RECEIPT_VERSION;
  /** From `encodeBlocks`. Null for a result of release 1, until they are summed from its output. */
  readonly sums: string | null;
}

export const isFromRelease1 = (id: string): boolean => id.length < RESULT_ID_LENGTH;

/** All that release 1 knew of which measurements a result belongs to. */
export function likenessOf({ identity, span }: PassFacts): string {
  return [identity.mission, identity.cycle, identity.pass, identity.latency, span?.map((taiS) => taiS.toFixed(3))].join(
    " ",
  );
}
