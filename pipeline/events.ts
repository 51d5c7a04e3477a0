/** The events that `run` yields, which `--log json` prints. */
import type { BudgetFinding } from "../src/compare/budget/budget.ts";
import type { StateSource } from "../src/pass/locate.ts";

/** Why a pass is processed. */
export type Reason =
  | "new"
  | "forced"
  | "input changed"
  | "orbit changed"
  | "options changed"
  | "algorithm changed"
  | "output missing"
  | "failed before"
  | "interrupted before";

type Stage = "discover" | "plan" | "read" | "locate" | "compute" | "compare" | "write" | "summarize";

/** The milliseconds spent in each stage, added over all threads. */
export type StageTimes = Record<Stage, number>;

/** The plan is made, and `todo` inputs will be read. */
export interface StartEvent {
  readonly event: "start";
  readonly todo: number;
  readonly orbitFiles: number;
  /** The number of worker threads. It is 0 when the run is too small to gain from any. */
  readonly workers: number;
}

/** A dry run would process this input. */
export interface PlannedEvent {
  readonly event: "planned";
  readonly input: string;
  readonly reason: Reason;
}

/** An input was processed, or could not be. The status `unchanged` means that it was read, and its result is current. */
export interface PassEvent {
  readonly event: "pass";
  readonly input: string;
  readonly status: "ok" | "failed" | "pending" | "unselected" | "unchanged";
  readonly reason?: Reason;
  /** The cause of a failure, or warnings. */
  readonly message: string;
  /** The output's path, relative to the results folder. */
  readonly output?: string;
  readonly records?: number;
  readonly stateSource?: StateSource;
}

/** An orbit file was read for the first time. `notes` say what the reader had to work out for itself. */
export interface OrbitEvent {
  readonly event: "orbit";
  readonly input: string;
  readonly satellites: readonly string[];
  readonly notes: readonly string[];
}

/** A pass whose net correction is far from its mission's fit. */
export interface Outlier {
  readonly input: string;
  readonly output: string;
  readonly mission: string;
  readonly cycle: number | null;
  readonly pass: number | null;
  readonly levelM: number;
  readonly residualMm: number;
}

/** A lasting step in the level of a mission's net correction, as in steps.csv. */
export interface LevelStep {
  readonly mission: string;
  readonly series: string;
  /** The end of the last pass before the step, and the start of the first pass after it. */
  readonly beforeUtc: string;
  readonly afterUtc: string;
  readonly sizeMm: number;
  readonly sizeSeMm: number;
}

/** Something calls for the user's attention. The run goes on. */
export interface WarningEvent {
  readonly event: "warning";
  readonly message: string;
  /** The outlier that the warning is about, if it is about one. */
  readonly outlier?: Outlier;
  /** The step that the warning is about, if it is about one. */
  readonly step?: LevelStep;
}

/** The fit and the verdict of one mission, with a sentence that states them. */
export interface MissionFinding extends BudgetFinding {
  readonly mission: string;
  readonly sentence: string;
}

/** How many inputs of a run came to each end. */
export interface RunCounts {
  written: number;
  /** How many of the written passes have states from a precise orbit. */
  fromOrbit: number;
  records: number;
  upToDate: number;
  pending: number;
  failed: number;
  unselected: number;
  /** How many files were skipped because they are neither passes nor orbits. */
  passedOver: number;
  /** How many inputs share the result of another with the same measurements. They are in the other counts too. */
  copies: number;
}

/** The run has ended. This is always its last event. */
export interface EndEvent extends Readonly<RunCounts> {
  readonly event: "end";
  /** The findings cover the whole results folder. A shard and a dry run have none. */
  readonly findings: readonly MissionFinding[];
  /** Notes are worth knowing, but need no action. */
  readonly notes: readonly string[];
  readonly stageMs: StageTimes;
  /** The report's path, and whether this run had to draw it. It is set if the run has the option `report`. */
  readonly report?: { readonly path: string; readonly drawn: boolean };
}

/** Any event of a run. The field `event` says which kind it is. */
export type RunEvent = OrbitEvent | StartEvent | PlannedEvent | PassEvent | WarningEvent | EndEvent;
