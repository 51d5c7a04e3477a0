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

/** Milliseconds in each stage, added over all threads. */
export type StageTimes = Record<Stage, number>;

/** The plan is made. */
export interface StartEvent {
  readonly event: "start";
  readonly todo: number;
  readonly orbitFiles: number;
  /** 0 when the run is too small to be worth any. */
  readonly workers: number;
}

/** A dry run would process this input. */
export interface PlannedEvent {
  readonly event: "planned";
  readonly input: string;
  readonly reason: Reason;
}

/** An input was processed, or could not be. `unchanged`: it was read, and proved to have a current result. */
export interface PassEvent {
  readonly event: "pass";
  readonly input: string;
  readonly status: "ok" | "failed" | "pending" | "unselected" | "unchanged";
  readonly reason?: Reason;
  /** The cause of a failure, or warnings. */
  readonly message: string;
  /** Relative to the output folder. */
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

export interface WarningEvent {
  readonly event: "warning";
  readonly message: string;
  /** Set when the warning is of one. */
  readonly outlier?: Outlier;
}

export interface MissionFinding extends BudgetFinding {
  readonly mission: string;
  readonly sentence: string;
}

export interface RunCounts {
  written: number;
  /** Of those written, how many have states from a precise orbit. */
  fromOrbit: number;
  records: number;
  upToDate: number;
  pending: number;
  failed: number;
  unselected: number;
  /** Files that are neither passes nor orbits. */
  passedOver: number;
  /** Inputs with the same measurements as another, whose result they share. They are among the other counts too. */
  copies: number;
}

export interface EndEvent extends Readonly<RunCounts> {
  readonly event: "end";
  /** Over the whole output folder; none from a shard or a dry run. */
  readonly findings: readonly MissionFinding[];
  /** What is worth knowing, but calls for nothing. */
  readonly notes: readonly string[];
  readonly stageMs: StageTimes;
}

export type RunEvent = OrbitEvent | StartEvent | PlannedEvent | PassEvent | WarningEvent | EndEvent;
