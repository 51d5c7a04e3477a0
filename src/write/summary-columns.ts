/** The columns of summary.csv, cycles.csv, missions.csv, steps.csv and wave_table.csv. */

import type { BudgetFinding } from "../compare/budget/budget.ts";
import type { PassLevel } from "../compare/budget/fitted.ts";
import type { Step } from "../compare/budget/steps.ts";
import type { PooledStatistics } from "../compare/pass-statistics.ts";
import { VERDICTS } from "../compare/verdict.ts";
import type { PassIdentity } from "../pass/identity.ts";
import { STATE_SOURCES, type StateSource } from "../pass/locate.ts";
import { fixedCell } from "./cells.ts";
import type { Field } from "./columns.ts";

const STATUSES = ["ok", "failed", "pending", "superseded"] as const;
export type Status = (typeof STATUSES)[number];

export interface SummaryRow {
  readonly input: string;
  readonly output: string;
  readonly status: Status;
  readonly message: string;
  readonly identity: PassIdentity | undefined;
  readonly stateSource: StateSource | undefined;
  readonly statistics: PooledStatistics | undefined;
  readonly startUtc: string;
  readonly endUtc: string;
  readonly orbitFiles: readonly string[];
  readonly level: PassLevel | undefined;
  readonly countedRecords: number | undefined;
}

export interface CycleRow {
  readonly identity: Pick<PassIdentity, "mission" | "cycle">;
  readonly passes: number;
  readonly orbitPasses: number;
  readonly statistics: PooledStatistics;
}

export interface MissionRow {
  readonly mission: string;
  readonly passes: number;
  readonly records: number;
  readonly startUtc: string;
  readonly endUtc: string;
  readonly budget: { readonly finding: BudgetFinding };
}

export interface StepRow extends Step {
  readonly mission: string;
  /** The `end_utc` of the last pass at the old level, and the `start_utc` of the first pass at the new one. */
  readonly beforeUtc: string;
  readonly afterUtc: string;
}

export interface WaveRow {
  readonly mission: string;
  readonly series: string;
  readonly waveHeightM: number;
  readonly correctionM: number;
  readonly records: number;
}

export interface TextColumn<Row> extends Field {
  cell(row: Row): string;
}

/** A function that takes a column's value from a row. The cell is empty where it gives none. */
type Getter<Row, Value> = (row: Row) => Value | null | undefined;

function text<Row>(name: string, about: string, get: Getter<Row, string>, values?: Field["values"]): TextColumn<Row> {
  return { name, type: "string", description: about, cell: (row) => get(row) ?? "", ...(values && { values }) };
}

function count<Row>(name: string, description: string, get: Getter<Row, number>): TextColumn<Row> {
  return { name, type: "integer", description, cell: (row) => String(get(row) ?? "") };
}

function time<Row>(name: string, description: string, cell: (row: Row) => string): TextColumn<Row> {
  return { name, type: "datetime", description, cell };
}

function figure<Row>(
  name: string,
  unit: string,
  decimals: number,
  description: string,
  value: (row: Row) => number | undefined,
): TextColumn<Row> {
  return { name, type: "number", unit, description, cell: (row) => fixedCell(value(row), decimals) };
}

/** Turns a column that reads a part of a row into one that reads the row. The cell is empty if the part is missing. */
function within<Row, Part>(part: (row: Row) => Part | undefined): (column: TextColumn<Part>) => TextColumn<Row> {
  return (column) => ({
    ...column,
    cell(row) {
      const known = part(row);
      return known === undefined ? "" : column.cell(known);
    },
  });
}

const fitted = figure<BudgetFinding>;

/** The columns of a finding, in the order of missions.csv. */
const FINDING = {
  slope: fitted("doppler_slope_ms", "ms", 4, "k: net correction per unit of altitude rate", (f) => f.dopplerSlopeMs),
  slopeSe: fitted("doppler_slope_se_ms", "ms", 4, "whole error of k; 1% of k if it is held", (f) => f.dopplerSlopeSeMs),
  held: {
    name: "doppler_held",
    type: "boolean",
    description: "true if the data fix k to worse than 1%, so that it is held at the chirp's value",
    cell: (fit) => (Number.isNaN(fit.dopplerSlopeMs) ? "" : String(fit.dopplerHeld)),
  },
  coeff: fitted("clock_coeff", "1", 6, "fitted multiple of clock_length_m in the net correction", (f) => f.clockCoeff),
  coeffSe: fitted("clock_coeff_se", "1", 6, "whole standard error of clock_coeff", (f) => f.clockCoeffSe),
  verdict: text("verdict", "whether c times the clock term is in the net correction", (fit) => fit.verdict, VERDICTS),
  residual: fitted("residual_rms_mm", "mm", 4, "rms of the net correction less the fit", (f) => f.residualRmsMm),
  records: count("fit_records", "records in the fit", (fit) => fit.records),
  passes: count("fit_passes", "passes in the fit", (fit) => fit.passes),
  jackknife: fitted("clock_coeff_se_jackknife", "1", 6, "jackknife part of the error", (f) => f.clockCoeffSeJackknife),
  bound: fitted("clock_coeff_bound", "1", 6, "limit on the size of clock_coeff, with no fit", (f) => f.clockCoeffBound),
} satisfies Record<string, TextColumn<BudgetFinding>>;

type AnyRow = SummaryRow | CycleRow;
const ofStatistics = within<AnyRow, PooledStatistics>((row) => row.statistics);
const ofFinding = within<AnyRow, BudgetFinding>((row) => row.statistics?.finding);
const statistic = (...column: Parameters<typeof figure<PooledStatistics>>): TextColumn<AnyRow> =>
  ofStatistics(figure(...column));
const routesRms = (name: string, key: keyof PooledStatistics["rms"], difference: string): TextColumn<AnyRow> =>
  statistic(name, "ns", 6, `rms of ${difference}`, (all) => all.rms[key]);

const MISSION = text<AnyRow>("mission", "key of the mission table", (row) => row.identity?.mission);
const CYCLE = count<AnyRow>("cycle", "cycle number", (row) => row.identity?.cycle);
const COUNTED = "records that count: each instant once";

const STATISTIC_COLUMNS: readonly TextColumn<AnyRow>[] = [
  statistic("mean_a_m", "m", 1, "mean semi-major axis", (all) => all.elements.semiMajorAxisM),
  statistic("mean_e", "1", 8, "mean eccentricity", (all) => all.elements.eccentricity),
  statistic("mean_i_deg", "degree", 4, "mean inclination", (all) => all.elements.inclinationDeg),
  statistic("mean_perigee_deg", "degree", 2, "mean argument of perigee", (all) => all.elements.perigeeDeg),
  routesRms("rms_rv_kepler_ns", "rvMinusKeplerNs", "rv_ns - kepler_ns"),
  routesRms("rms_total_kepler_ns", "totalRvMinusTotalKeplerNs", "total_rv_ns - total_kepler_ns"),
  routesRms("rms_integrated_ns", "totalRvMinusIntegratedNs", "total_rv_ns - integrated_ns"),
  ...[FINDING.slope, FINDING.coeff, FINDING.coeffSe, FINDING.verdict, FINDING.records].map(ofFinding),
];

/** Columns that were added after the first release. New columns always go after the existing ones. */
const LATER_STATISTIC_COLUMNS: readonly TextColumn<AnyRow>[] = [
  routesRms("rms_total_integrated_ns", "totalMinusIntegratedNs", "total_ns - integrated_ns, less a straight line"),
  ...[FINDING.held, FINDING.residual, FINDING.jackknife, FINDING.bound].map(ofFinding),
];

export const SUMMARY_COLUMNS: readonly TextColumn<SummaryRow>[] = [
  text("input", "absolute path of the input file", (row) => row.input),
  text("output", "path of its output, relative to the output folder", (row) => row.output),
  text("status", "only ok passes count in cycles.csv and missions.csv", (row) => row.status, STATUSES),
  text("message", "the cause of a status other than ok, and any warnings", (row) => row.message),
  MISSION,
  CYCLE,
  count("pass", "pass number", (row) => row.identity?.pass),
  count("records", "records written", (row) => row.statistics?.records),
  text("state_source", "where positions and velocities come from", (row) => row.stateSource, STATE_SOURCES),
  ...STATISTIC_COLUMNS,
  time("start_utc", "time of the pass's first record", (row) => row.startUtc),
  time("end_utc", "time of its last record", (row) => row.endUtc),
  text("orbit", "names of the orbit files used, joined by ;", (row) => row.orbitFiles.join(";")),
  figure("level_m", "m", 5, "mean net correction less the fitted Doppler term and table", (row) => row.level?.levelM),
  figure(
    "residual_mm",
    "mm",
    3,
    "mean net correction less the mission's whole fit",
    ({ level }) => level && level.residualM * 1e3,
  ),
  count("counted_records", COUNTED, (row) => row.countedRecords),
  ...LATER_STATISTIC_COLUMNS,
  statistic("alt_minus_orbit_mm", "mm", 2, "mean of alt_m less the precise orbit's", (all) => all.altitude.meanM * 1e3),
  statistic("alt_minus_orbit_sd_mm", "mm", 2, "its scatter about that mean", (all) => all.altitude.scatterM * 1e3),
];

export const CYCLE_COLUMNS: readonly TextColumn<CycleRow>[] = [
  MISSION,
  CYCLE,
  count("passes", "passes with status ok", (row) => row.passes),
  count("records", COUNTED, (row) => row.statistics.records),
  count("orbit_passes", "passes whose states come from a precise orbit", (row) => row.orbitPasses),
  ...STATISTIC_COLUMNS,
  ofFinding(FINDING.passes),
  ...LATER_STATISTIC_COLUMNS,
];

export const MISSION_COLUMNS: readonly TextColumn<MissionRow>[] = [
  text("mission", MISSION.description, (row) => row.mission),
  count("passes", "passes with status ok", (row) => row.passes),
  count("records", COUNTED, (row) => row.records),
  time("start_utc", "time of their first record", (row) => row.startUtc),
  time("end_utc", "time of their last record", (row) => row.endUtc),
  ...Object.values(FINDING).map(within((row: MissionRow) => row.budget.finding)),
];

export const STEP_COLUMNS: readonly TextColumn<StepRow>[] = [
  text("mission", MISSION.description, (row) => row.mission),
  text("series", "the latency, baseline and mode whose level has the step", (row) => row.series),
  time("before_utc", "end_utc of the last pass at the old level", (row) => row.beforeUtc),
  time("after_utc", "start_utc of the first pass at the new level", (row) => row.afterUtc),
  figure("size_mm", "mm", 3, "the new level less the old one", (row) => row.sizeM * 1e3),
  figure("size_se_mm", "mm", 3, "standard error of size_mm", (row) => row.sizeSeM * 1e3),
];

export const WAVE_COLUMNS: readonly TextColumn<WaveRow>[] = [
  text("mission", MISSION.description, (row) => row.mission),
  text("series", "the latency, baseline and mode whose table it is", (row) => row.series),
  figure("wave_height_m", "m", 2, "a knot of the table, which is straight between them", (row) => row.waveHeightM),
  figure("correction_mm", "mm", 3, "the table at the knot, from its value at 2 m; empty under one record", (row) =>
    row.records >= 1 ? row.correctionM * 1e3 : undefined,
  ),
  figure("records", "1", 1, "records near the knot; two knots share those between them", (row) => row.records),
];
