import { RAD_PER_DEG } from "../constants.ts";
import { knownRows } from "../numeric/arrays.ts";
import { angleDeg, type MeanElements } from "../orbit/elements.ts";
import { type RouteDifferences, routeDifferences } from "../relativity/clock-terms.ts";
import type { BudgetFinding } from "./budget/budget.ts";
import type { PassTable } from "./pass-table.ts";

/** What is kept of a pass once its records are written. Null where it has too few to say. */
export interface PassStatistics {
  readonly records: number;
  readonly recordsWithState: number;
  readonly hasNetCorrection: boolean;
  readonly elements: MeanElements | null;
  readonly rms: RouteDifferences | null;
  /** Of this pass alone. */
  readonly finding: BudgetFinding;
}

export function passStatistics({ taiS, columns, elements }: PassTable, finding: BudgetFinding): PassStatistics {
  const recordsWithState = knownRows(columns.rvNs).length;
  const rms = routeDifferences(taiS, columns);
  return {
    records: taiS.length,
    recordsWithState,
    hasNetCorrection: columns.netCorrM.some((value) => !Number.isNaN(value)),
    elements: Number.isFinite(elements.semiMajorAxisM + elements.eccentricity) ? elements : null,
    rms: Object.values(rms).every(Number.isFinite) ? rms : null,
    finding,
  };
}

/** The statistics of one pass or of many. NaN where none of them has the figure. */
export interface PooledStatistics {
  readonly records: number;
  readonly elements: Required<MeanElements>;
  readonly rms: RouteDifferences;
  readonly finding: BudgetFinding;
}

/** Passes weigh by their records. Eccentricity and perigee are averaged as a vector. */
export function poolStatistics(passes: readonly PassStatistics[], finding: BudgetFinding): PooledStatistics {
  function average<Part>(part: (pass: PassStatistics) => Part | null, value: (part: Part) => number): number {
    let sum = 0;
    let weight = 0;
    for (const pass of passes) {
      const known = part(pass);
      if (known === null) continue;
      sum += pass.recordsWithState * value(known);
      weight += pass.recordsWithState;
    }
    return sum / weight;
  }
  const element = (value: (elements: MeanElements) => number): number => average((pass) => pass.elements, value);
  const rms = (key: keyof RouteDifferences): number =>
    Math.sqrt(
      average(
        // A receipt of the first release lacks the later figures.
        (pass) => pass.rms?.[key] ?? null,
        (ns) => ns ** 2,
      ),
    );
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
    finding,
  };
}
