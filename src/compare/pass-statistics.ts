/** The figures that summarize a pass, and their means over many passes. */
import { RAD_PER_DEG } from "../constants.ts";
import { knownRows } from "../numeric/arrays.ts";
import { angleDeg, type MeanElements } from "../orbit/elements.ts";
import type { Located } from "../pass/locate.ts";
import type { Pass } from "../pass/pass.ts";
import { type RouteDifferences, routeDifferences } from "../relativity/clock-terms.ts";
import { counted } from "../wording.ts";
import { type AltitudeCheck, checkAltitude } from "./altitude-check.ts";
import type { Block } from "./budget/blocks.ts";
import { type BudgetFinding, type BudgetOptions, budgetFinding } from "./budget/budget.ts";
import { type BoundSums, budgetSums, GROSS_ERROR_M } from "./budget/pass-sums.ts";
import type { PassTable } from "./pass-table.ts";

/** The figures that a receipt keeps of a pass. A part is null if the pass has too few records for it. */
export interface PassStatistics {
  readonly records: number;
  readonly recordsWithState: number;
  readonly hasNetCorrection: boolean;
  readonly elements: MeanElements | null;
  readonly rms: RouteDifferences | null;
  /** The finding of the budget when it is fitted to this pass alone. */
  readonly finding: BudgetFinding;
  /** Receipts of releases before 1.2 have neither of these two. */
  readonly boundSums?: BoundSums | undefined;
  readonly altitude?: AltitudeCheck | null;
}

/** Gives a pass's statistics, its sums for the mission's fit, and warnings. `table` has the records that were selected. */
export function summarizePass(
  pass: Pass,
  located: Located,
  table: PassTable,
  options: BudgetOptions,
): { statistics: PassStatistics; blocks: readonly Block[]; notes: string[] } {
  const { taiS, columns, elements } = table;
  const sums = budgetSums(pass, table);
  const rms = routeDifferences(taiS, columns);
  const statistics = {
    records: taiS.length,
    recordsWithState: knownRows(columns.rvNs).length,
    hasNetCorrection: columns.netCorrM.some((value) => !Number.isNaN(value)),
    elements: Number.isFinite(elements.semiMajorAxisM + elements.eccentricity) ? elements : null,
    rms: Object.values(rms).every(Number.isFinite) ? rms : null,
    // The chirp's k belongs to the net correction. Another variable, such as the C band's, may have another k.
    finding: budgetFinding([sums], pass.correctionVariable ? {} : options),
    boundSums: sums.boundSums,
    altitude: checkAltitude(pass, located),
  };
  const gross = `the fit leaves out ${counted(sums.grossRecords ?? 0, "record")} with a net correction over ${GROSS_ERROR_M * 1e3} mm from that of the neighbouring records`;
  return { statistics, blocks: sums.blocks, notes: sums.grossRecords ? [gross] : [] };
}

/** The statistics of one pass or of many. A figure is NaN if no pass has it. */
export interface PooledStatistics {
  readonly records: number;
  readonly elements: Required<MeanElements>;
  readonly rms: RouteDifferences;
  readonly altitude: AltitudeCheck;
  readonly finding: BudgetFinding;
}

/** Averages passes, each weighted by its number of records. Eccentricity and perigee are averaged as one vector. */
export function poolStatistics(passes: readonly PassStatistics[], finding: BudgetFinding): PooledStatistics {
  function average(figureOf: (pass: PassStatistics) => number | null | undefined): number {
    let [sum, weight] = [0, 0];
    for (const pass of passes) {
      const value = figureOf(pass);
      if (typeof value !== "number") continue;
      sum += pass.recordsWithState * value;
      weight += pass.recordsWithState;
    }
    return sum / weight;
  }
  const element = (figureOf: (elements: MeanElements) => number): number =>
    average(({ elements }) => elements && figureOf(elements));
  // A receipt of release 1.0 lacks the figures that were added later.
  const rms = (key: keyof RouteDifferences): number =>
    Math.sqrt(average((pass) => pass.rms?.[key] && pass.rms[key] ** 2));
  const [eCos, eSin] = [Math.cos, Math.sin].map((wave) =>
    element(({ eccentricity, perigeeDeg = 0 }) => eccentricity * wave(perigeeDeg * RAD_PER_DEG)),
  );
  return {
    records: passes.reduce((sum, pass) => sum + pass.records, 0),
    elements: {
      semiMajorAxisM: element((elements) => elements.semiMajorAxisM),
      eccentricity: Math.hypot(eCos, eSin),
      inclinationDeg: element((elements) => elements.inclinationDeg),
      perigeeDeg: angleDeg(eCos, eSin),
    },
    rms: {
      rvMinusKeplerNs: rms("rvMinusKeplerNs"),
      totalRvMinusTotalKeplerNs: rms("totalRvMinusTotalKeplerNs"),
      totalRvMinusIntegratedNs: rms("totalRvMinusIntegratedNs"),
      totalMinusIntegratedNs: rms("totalMinusIntegratedNs"),
    },
    altitude: { meanM: average((pass) => pass.altitude?.meanM), scatterM: average((pass) => pass.altitude?.scatterM) },
    finding,
  };
}
