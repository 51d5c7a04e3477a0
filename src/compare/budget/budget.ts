/** The one estimator, for a pass, a cycle or a mission. `model.ts` has the model. */
import { type Finding, verdictOf } from "../verdict.ts";
import { type Estimate, estimate } from "./estimate.ts";
import type { FittedBudget, PassLevel } from "./fitted.ts";
import type { Level, WaveTable } from "./model.ts";
import { type Screened, screen } from "./outliers.ts";
import { type BudgetSums, LACKS, type Lack } from "./pass-sums.ts";
import { windowsOf } from "./windows.ts";

/** The summaries print six decimals, and no error is nil. */
const LEAST_ERROR = 1e-6;

/** The numbers are NaN where nothing could be fitted. */
export interface BudgetFinding extends Finding {
  readonly dopplerSlopeSeMs: number;
  /** Whether k is the chirp's, because the data fix it to worse than 1%. */
  readonly dopplerHeld: boolean;
  readonly residualRmsMm: number;
  /** What the passes lack, if none has a usable record. */
  readonly lack: Lack | null;
}

export interface Budget {
  readonly finding: BudgetFinding;
  readonly levels: readonly Level[];
  readonly tables: readonly WaveTable[];
  /** For each pass given, in that order; undefined where there is no fit or it has no usable record. */
  readonly passes: readonly ((PassLevel & { readonly isOutlier: boolean }) | undefined)[];
}

export interface BudgetOptions {
  /** Carrier × pulse length / bandwidth. Give it only where it is known from the hardware. */
  readonly chirpSlopeMs?: number | undefined;
}

/** Fits passes of one mission, of any length and in any order. No instant should be in two of them. */
export function fitBudget(passes: readonly BudgetSums[], options: BudgetOptions = {}): Budget {
  const { fitted, outliers, found, finding } = solve(passes, options);
  if (!found) return { finding, levels: [], tables: [], passes: passes.map(() => undefined) };
  const passLevels = fitted.passLevels(found);
  return {
    finding,
    levels: fitted.levels(found),
    tables: fitted.tables(found),
    passes: passes.map((_, pass) => {
      const own = passLevels.get(pass);
      return own && { levelM: own.levelM, residualM: own.residualM, isOutlier: outliers.has(pass) };
    }),
  };
}

/** The finding of `fitBudget`, without the rest. */
export function budgetFinding(passes: readonly BudgetSums[], options: BudgetOptions = {}): BudgetFinding {
  return solve(passes, options).finding;
}

interface Solved extends Screened {
  readonly found: Estimate | undefined;
  readonly finding: BudgetFinding;
}

function solve(passes: readonly BudgetSums[], { chirpSlopeMs }: BudgetOptions): Solved {
  const { fitted, outliers } = screen(windowsOf(passes));
  const found = estimate(fitted, chirpSlopeMs === undefined ? undefined : chirpSlopeMs * 1e-3);
  const count = passes.filter(({ blocks }) => blocks.length > 0).length - outliers.size;
  if (found) return { fitted, outliers, found, finding: findingOf(fitted, found, count) };

  const { records, durationS } = fitted;
  const furthest = passes.reduce((most, { lack }) => Math.max(most, lack ? LACKS.indexOf(lack) : 0), 0);
  const finding = { ...NO_FINDING, passes: count, records, durationS, lack: records === 0 ? LACKS[furthest] : null };
  return { fitted, outliers, found, finding };
}

function findingOf(fitted: FittedBudget, found: Estimate, passes: number): BudgetFinding {
  const { records, durationS } = fitted;
  const residualRmsM = fitted.residualRmsM(found);
  const clockCoeffSe = Math.max(found.clockCoeffSe, LEAST_ERROR);
  const verdict = verdictOf(found.clockCoeff, clockCoeffSe, durationS);
  // An error that repeats with the ground track is the same in every stretch, and hidden from the jackknife. So the
  // term counts as present only if the part of it that nothing else can stand in for is larger than the residual.
  const standsOut = Math.abs(found.clockCoeff) * Math.sqrt(found.clockSquares / records) > residualRmsM;
  return {
    passes,
    records,
    durationS,
    dopplerSlopeMs: found.slopeS * 1e3,
    dopplerSlopeSeMs: found.slopeSeS * 1e3,
    dopplerHeld: found.isHeld,
    clockCoeff: found.clockCoeff,
    clockCoeffSe,
    verdict: verdict === "present" && !standsOut ? "undetermined" : verdict,
    residualRmsMm: residualRmsM * 1e3,
    lack: null,
  };
}

export const NO_FINDING: BudgetFinding = {
  passes: 0,
  records: 0,
  durationS: 0,
  dopplerSlopeMs: Number.NaN,
  dopplerSlopeSeMs: Number.NaN,
  dopplerHeld: false,
  clockCoeff: Number.NaN,
  clockCoeffSe: Number.NaN,
  verdict: "undetermined",
  residualRmsMm: Number.NaN,
  lack: null,
};

/** For a finding that has been through JSON, which has no NaN. */
export function withNaNs<Finding extends BudgetFinding>(stored: Finding): Finding {
  const finding: Record<string, unknown> = { ...(stored as object) };
  for (const [key, none] of NO_FINDING_ENTRIES) finding[key] ??= none;
  return finding as Finding;
}

const NO_FINDING_ENTRIES = Object.entries(NO_FINDING);
