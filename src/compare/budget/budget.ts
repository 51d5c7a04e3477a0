/** Fits the budget to a pass, a cycle or a mission, and gives the verdict. `model.ts` describes the budget. */
import { type Finding, verdictOf } from "../verdict.ts";
import { type Estimate, estimate } from "./estimate.ts";
import type { FittedBudget, PassLevel } from "./fitted.ts";
import type { Level, WaveTable } from "./model.ts";
import { type BoundSums, type BudgetSums, LACKS, type Lack } from "./pass-sums.ts";
import { fitWith, screen } from "./screening.ts";
import type { Step } from "./steps.ts";

/** The summaries print six decimals, and an error must never be printed as zero. */
const LEAST_ERROR = 1e-6;

/** The result of fitting the budget: k, β, their errors and the verdict. The numbers are NaN if there is no fit. */
export interface BudgetFinding extends Finding {
  /** The whole standard error of k. It is 1% of k where k is held. */
  readonly dopplerSlopeSeMs: number;
  /** True if the data give k less well than 1%, so that k is held at the chirp's value. */
  readonly dopplerHeld: boolean;
  /** The part of `clockCoeffSe` that the jackknife gives. The rest stands for errors that more data do not reduce. */
  readonly clockCoeffSeJackknife: number;
  /** A limit on |β| that needs no fit. It is NaN unless the product publishes its Doppler and modelled terms. */
  readonly clockCoeffBound: number;
  /** The rms of the net correction less the whole fit. */
  readonly residualRmsMm: number;
  /** What is missing from the passes if none has a usable record, and otherwise null. */
  readonly lack: Lack | null;
}

/** A mission's net instrument correction, split into its fitted parts. */
export interface Budget {
  readonly finding: BudgetFinding;
  readonly levels: readonly Level[];
  readonly tables: readonly WaveTable[];
  /** The lasting changes in the level, by series and then in time order. */
  readonly steps: readonly Step[];
  /** The level of each pass, in the order given. It is undefined without a fit, or for a pass with no usable record. */
  readonly passes: readonly ((PassLevel & { readonly isOutlier: boolean }) | undefined)[];
}

/** What `fitBudget` may be told about the altimeter. */
export interface BudgetOptions {
  /** The k of the radar's chirp: carrier × pulse length / bandwidth. Give it only if it is known from the hardware. */
  readonly chirpSlopeMs?: number | undefined;
}

/**
 * Explains the net instrument correction of a mission by its parts, and says whether the clock term is one of them.
 *
 * @param passes The `budgetSums` of passes of one mission, of any length and in any order. They must not overlap in time.
 * @example
 * ```js
 * import * as altirel from "altirel";
 *
 * const pass = await altirel.readPassFile("data-samples/jason-2/JA2_SIMULATED_999_001_20150314_012325.nc");
 * const field = new altirel.Geopotential(altirel.builtInGravity());
 * const table = altirel.comparePass(pass, altirel.locateOnTrack(pass), field);
 * const { finding } = altirel.fitBudget([altirel.budgetSums(pass, table)], { chirpSlopeMs: 4.48 });
 * console.log(altirel.describeFinding("Jason-2", finding));
 * ```
 */
export function fitBudget(passes: readonly BudgetSums[], options: BudgetOptions = {}): Budget {
  const { fitted, steps } = screen(passes);
  const found = estimate(fitted, options.chirpSlopeMs);
  const finding = findingOf(passes, fitted, found);
  const levels: Budget["passes"][number][] = passes.map(() => undefined);
  if (!found) return { finding, levels: [], tables: [], steps: [], passes: levels };
  for (const { pass, levelM, residualM } of fitted.fittedPasses(found))
    levels[pass] = { levelM, residualM, isOutlier: fitted.leftOut.has(pass) };
  return { finding, levels: fitted.levels(found), tables: fitted.tables(found), steps, passes: levels };
}

/** Gives the finding for a part of a mission, such as a pass or a cycle, whose steps are known and outliers removed. */
export function budgetFinding(
  passes: readonly BudgetSums[],
  options: BudgetOptions,
  steps: Budget["steps"] = [],
): BudgetFinding {
  const fitted = fitWith(passes, steps, []);
  return findingOf(passes, fitted, estimate(fitted, options.chirpSlopeMs));
}

/** The clock term cannot be larger than what the published terms leave: |β| ≤ rms(rest) / rms(clock term). */
function boundWithoutFit(passes: readonly BudgetSums[]): number {
  // Sorted, the values add up to the same last digit in any order of the passes.
  const total = (key: keyof BoundSums): number =>
    Float64Array.from(passes, ({ boundSums }) => boundSums?.[key] ?? 0)
      .sort()
      .reduce((sum, value) => sum + value, 0);
  return Math.sqrt(total("restSquaresM2") / total("clockSquaresM2"));
}

function findingOf(given: readonly BudgetSums[], fitted: FittedBudget, found: Estimate | undefined): BudgetFinding {
  const { passes, records, durationS } = fitted;
  const clockCoeffBound = boundWithoutFit(given);
  if (!found) {
    // The pass that is nearest to being usable says what is missing.
    const furthest = given.reduce((most, { lack }) => Math.max(most, lack ? LACKS.indexOf(lack) : 0), 0);
    return { ...NO_FINDING, passes, records, durationS, clockCoeffBound, lack: records === 0 ? LACKS[furthest] : null };
  }
  const residualRmsM = fitted.residualRmsM(found);
  const clockCoeffSe = Math.max(found.clockCoeffSe, LEAST_ERROR);
  const verdict = verdictOf(found.clockCoeff, clockCoeffSe, durationS);
  // The jackknife cannot see an error that repeats with the ground track, because every stretch has it. So the term
  // counts as present only if the part of it that no other term can imitate is larger than the residual.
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
    clockCoeffSeJackknife: Math.max(found.jackknifeSe, LEAST_ERROR),
    clockCoeffBound,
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
  clockCoeffSeJackknife: Number.NaN,
  clockCoeffBound: Number.NaN,
  verdict: "undetermined",
  residualRmsMm: Number.NaN,
  lack: null,
};

const NO_FINDING_ENTRIES = Object.entries(NO_FINDING);

/** Repairs, in place, a finding that was read from JSON. JSON has null for NaN, and an old finding lacks newer fields. */
export function withNaNs<Finding extends BudgetFinding>(stored: Finding): Finding {
  for (const [key, none] of NO_FINDING_ENTRIES) (stored as Record<string, unknown>)[key] ??= none;
  return stored;
}
