/** The fits of one mission and of its cycles, from the sums in the receipts. */

import { groupBy } from "../../src/collections.ts";
import { type Budget, type BudgetFinding, budgetFinding, fitBudget } from "../../src/compare/budget/budget.ts";
import { STRETCHES } from "../../src/compare/budget/estimate.ts";
import { seriesOf } from "../../src/compare/budget/model.ts";
import { type BudgetSums, hasParts } from "../../src/compare/budget/pass-sums.ts";
import { poolStatistics } from "../../src/compare/pass-statistics.ts";
import type { CycleRow, MissionRow, StepRow } from "../../src/write/summary-columns.ts";
import type { Receipts } from "../store/receipt-files.ts";
import { findingOfRelease1 } from "../store/upgrade/old-receipts.ts";
import { type CountedResult, countOnce } from "./count-once.ts";
import { joined, type ResultEntry } from "./summary-rows.ts";

/** Passes are kept in memory as one block for each hour. With fewer blocks than this, the jackknife needs finer ones. */
const FEWEST_COARSE_BLOCKS = 2 * STRETCHES;

export interface MissionSummary extends MissionRow {
  /** The mission's name as people write it, such as "Jason-3". */
  readonly title: string;
  readonly simulated: boolean;
  readonly budget: Budget;
  readonly cycles: readonly CycleRow[];
  /** The rows of steps.csv, in the order of `budget.steps`. */
  readonly steps: readonly StepRow[];
  /** What was fitted, if a config file named another variable than the net instrument correction. */
  readonly correctionVariable: string | undefined;
}

/** Fits the mission whose rows of summary.csv are given. It also fills in each row's counted records and level. */
export function summarizeMission(entries: readonly ResultEntry[], receipts: Receipts): MissionSummary {
  const counted = countOnce(entries, receipts);
  const { title, chirpSlopeMs } = counted[counted.length - 1].result.mission;
  const correctionVariable = correctionVariableOf(counted);
  // The chirp's k belongs to the net correction, so the k of another variable is never held at it.
  const options = correctionVariable ? {} : { chirpSlopeMs };
  const budget = fitBudget(sumsOf(counted, receipts), options);
  for (const [k, { entry, result, blocks }] of counted.entries()) {
    entry.level = budget.passes[k];
    if (blocks.length > 0) entry.series = seriesOf(result.pass.identity, blocks[0].knots.length > 0);
    if (entry.level?.isOutlier) entry.message = joined(entry.message, describeOutlier(entry.level.residualM));
  }

  const byCycle = groupBy(counted, ({ result }) => String(result.pass.identity.cycle));
  const findingOfCycle = (passes: readonly CountedResult[]): BudgetFinding => {
    const sound = passes.filter(({ entry }) => !entry.level?.isOutlier);
    return byCycle.length === 1 ? budget.finding : budgetFinding(sumsOf(sound, receipts), options, budget.steps);
  };
  const cycles = byCycle.map((passes): CycleRow => {
    const oldFits = passes.map(({ result }) => result.fitOfRelease1);
    const finding = oldFits.includes(undefined) ? findingOfCycle(passes) : findingOfRelease1(oldFits);
    const statistics = passes.map(({ result }) => result.statistics);
    return {
      identity: passes[0].result.pass.identity,
      passes: passes.length,
      orbitPasses: passes.filter(({ result }) => result.orbit).length,
      statistics: { ...poolStatistics(statistics, finding), records: recordsOf(passes) },
    };
  });
  const { mission } = counted[0].result.pass.identity;
  const steps = budget.steps.map((step): StepRow => {
    const [before, after] = [step.passBefore, step.passAfter].map((k) => counted[k].result.pass);
    return { ...step, mission, beforeUtc: before.endUtc, afterUtc: after.startUtc };
  });
  const times = counted.flatMap(({ result: { pass } }) => (pass.span ? [pass.startUtc, pass.endUtc] : [])).sort();
  return {
    mission,
    title,
    simulated: counted.some(({ result }) => result.pass.identity.simulated),
    passes: counted.length,
    records: recordsOf(counted),
    startUtc: times[0] ?? "",
    endUtc: times.at(-1) ?? "",
    budget,
    cycles,
    steps,
    correctionVariable,
  };
}

/** If the passes in the fit were made with different variables, all of them are named. */
function correctionVariableOf(counted: readonly CountedResult[]): string | undefined {
  const fitted = counted.filter(({ blocks }) => blocks.length > 0);
  const names = new Set(fitted.map(({ result }) => result.correctionVariable));
  if (![...names].some(Boolean)) return undefined;
  return [...names]
    .map((name) => name ?? "the net instrument correction")
    .sort()
    .join(" and ");
}

const recordsOf = (counted: readonly CountedResult[]): number => counted.reduce((sum, { records }) => sum + records, 0);

function sumsOf(counted: readonly CountedResult[], receipts: Receipts): BudgetSums[] {
  const isFew = counted.reduce((sum, { blocks }) => sum + blocks.length, 0) < FEWEST_COARSE_BLOCKS;
  return counted.map(({ result, blocks, rival }) => ({
    identity: result.pass.identity,
    blocks: isFew && !rival && blocks.some(hasParts) ? receipts.fineBlocks(result) : blocks,
    lack: result.statistics.finding.lack,
    // These sums cover a whole pass, so they cannot be used for a pass that counts only in part.
    boundSums: rival ? undefined : result.statistics.boundSums,
  }));
}

export function describeOutlier(residualM: number): string {
  return `its net correction lies ${Math.abs(residualM * 1e3).toFixed(1)} mm ${residualM > 0 ? "above" : "below"} the mission's fit, far outside the usual scatter, and is left out of it`;
}
