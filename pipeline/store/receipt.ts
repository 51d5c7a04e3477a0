/** A receipt is the file in which a results folder remembers one result. docs/store.md describes the stored form. */
import type { PassStatistics } from "../../src/compare/pass-statistics.ts";
import type { NetFit } from "../../src/legacy/net-fit.ts";
import type { RecordRun } from "../../src/pass/coverage.ts";
import type { StateSource } from "../../src/pass/locate.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { ALGORITHM_VERSION } from "../../src/write/columns.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import type { UsedOrbit } from "../stages/orbit-index.ts";
import type { OutputFolder } from "./folder.ts";
import { movingOutput } from "./naming.ts";
import type { MissionDetails, PassSettings } from "./settings.ts";

export const RECEIPT_VERSION = 3;
/** This stands for the size of an output that is being replaced, which may be either the old file or the new one. */
export const UNFINISHED = -1;

/** What a run made of one pass: all of its receipt but the budget's sums. */
export interface Result {
  /** The id comes from the measurements, through `resultIdOf`. */
  readonly id: string;
  /** The digest from `detailsDigestOf`. Releases before 1.2 stored none. */
  readonly details?: string | undefined;
  /** The file that last held these measurements. It may have been deleted. */
  readonly input: FileStamp;
  readonly pass: PassFacts;
  /** The output's path, relative to the results folder. It is empty if the format is `none`. */
  readonly output: string;
  readonly outputBytes: number;
  /** The number of rows of a high-rate output. Any other has `statistics.records` rows. */
  readonly highRateRows?: number | undefined;
  /** The variable that was fitted, if a config file named another than the net correction. */
  readonly correctionVariable?: string | undefined;
  readonly hasComponents: boolean;
  /** The version of altirel that made the result. */
  readonly altirel: string;
  readonly settings: PassSettings;
  readonly mission: MissionDetails;
  readonly stateSource: StateSource;
  readonly orbit: UsedOrbit | null;
  readonly notes: readonly string[];
  readonly statistics: PassStatistics;
  /** The times that the selected records cover. */
  readonly runs: readonly RecordRun[];
  /** The fit of release 1.0, which stays in summary.csv and cycles.csv until the pass is redone. */
  readonly fitOfRelease1?: NetFit | null;
}

export interface Receipt extends Result {
  readonly version: number;
  /** The budget's sums, from `encodeBlocks`. They are null until a result of release 1.0 has been upgraded. */
  readonly sums: string | null;
}

/** Says whether a result's output is there, with the size that it was written with. */
export function isIntact(folder: OutputFolder, result: Result): boolean {
  const { output, outputBytes } = result;
  if (!output) return outputBytes !== UNFINISHED;
  return folder.sizeOf(output) === outputBytes || folder.sizeOf(movingOutput(result)) === outputBytes;
}

/** Says whether an earlier release made a result, with an algorithm that has changed since. */
export const isOutdated = ({ settings }: Result): boolean => settings.algorithm !== ALGORITHM_VERSION;

/** Gives a pass's mission, numbers, latency and times as one text. Two versions of a pass usually share it. */
export function labelOf({ identity: { mission, cycle, pass, latency }, span }: PassFacts): string {
  return [mission, cycle, pass, latency, span?.map((taiS) => taiS.toFixed(3))].join(" ");
}
