/** The columns of summary.csv and cycles.csv. */

import type { PooledStatistics } from "../compare/pass-statistics.ts";
import { VERDICTS } from "../compare/verdict.ts";
import type { PassIdentity } from "../pass/identity.ts";
import type { StateSource } from "../pass/locate.ts";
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
}

export interface CycleRow {
  readonly identity: Pick<PassIdentity, "mission" | "cycle">;
  readonly passes: number;
  readonly orbitPasses: number;
  readonly statistics: PooledStatistics;
}

export interface TextColumn<Row> extends Field {
  cell(row: Row): string;
}

function text<Row>(
  name: string,
  description: string,
  cell: (row: Row) => string | undefined,
  values?: readonly string[],
): TextColumn<Row> {
  return { name, type: "string", description, cell: (row) => cell(row) ?? "", ...(values && { values }) };
}

function count<Row>(
  name: string,
  description: string,
  value: (row: Row) => number | null | undefined,
): TextColumn<Row> {
  return { name, type: "integer", description, cell: (row) => String(value(row) ?? "") };
}

type AnyRow = SummaryRow | CycleRow;

function statistic(
  name: string,
  unit: string,
  decimals: number,
  description: string,
  value: (all: PooledStatistics) => number | undefined,
): TextColumn<AnyRow> {
  return {
    name,
    type: "number",
    unit,
    description,
    cell: ({ statistics }) => fixedCell(statistics && value(statistics), decimals),
  };
}

const MISSION = text<AnyRow>("mission", "key of the mission table", (row) => row.identity?.mission);
const CYCLE = count<AnyRow>("cycle", "cycle number", (row) => row.identity?.cycle);
const RECORDS = count<AnyRow>("records", "records written", (row) => row.statistics?.records);

const STATISTIC_COLUMNS: readonly TextColumn<AnyRow>[] = [
  statistic("mean_a_m", "m", 1, "mean semi-major axis", (all) => all.elements.semiMajorAxisM),
  statistic("mean_e", "1", 8, "mean eccentricity", (all) => all.elements.eccentricity),
  statistic("mean_i_deg", "degree", 4, "mean inclination", (all) => all.elements.inclinationDeg),
  statistic("mean_perigee_deg", "degree", 2, "mean argument of perigee", (all) => all.elements.perigeeDeg),
  statistic("rms_rv_kepler_ns", "ns", 6, "rms of rv_ns - kepler_ns", (all) => all.rms.rvMinusKeplerNs),
  statistic(
    "rms_total_kepler_ns",
    "ns",
    6,
    "rms of total_rv_ns - total_kepler_ns",
    (all) => all.rms.totalRvMinusTotalKeplerNs,
  ),
  statistic(
    "rms_integrated_ns",
    "ns",
    6,
    "rms of total_rv_ns - integrated_ns",
    (all) => all.rms.totalRvMinusIntegratedNs,
  ),
  statistic(
    "doppler_slope_ms",
    "ms",
    4,
    "fitted k: net correction per unit of altitude rate",
    (all) => all.finding.dopplerSlopeMs,
  ),
  statistic(
    "clock_coeff",
    "1",
    6,
    "fitted multiple of clock_length_m in the net correction",
    (all) => all.finding.clockCoeff,
  ),
  statistic("clock_coeff_se", "1", 6, "jackknife standard error of clock_coeff", (all) => all.finding.clockCoeffSe),
  text(
    "verdict",
    "whether c times the clock term is in the net correction",
    (row) => row.statistics?.finding.verdict,
    VERDICTS,
  ),
  count("fit_records", "records in the fit", (row) => row.statistics?.finding.records),
];

export const SUMMARY_COLUMNS: readonly TextColumn<SummaryRow>[] = [
  text("input", "absolute path of the input file", (row) => row.input),
  text("output", "path of its output, relative to the output folder", (row) => row.output),
  text("status", "only ok passes count in cycles.csv", (row) => row.status, STATUSES),
  text("message", "the cause of a status other than ok, and any warnings", (row) => row.message),
  MISSION,
  CYCLE,
  count("pass", "pass number", (row) => row.identity?.pass),
  RECORDS,
  text("state_source", "where positions and velocities come from", (row) => row.stateSource, ["track", "orbit"]),
  ...STATISTIC_COLUMNS,
  { ...text("start_utc", "time of the pass's first record", (row) => row.startUtc), type: "datetime" },
  { ...text("end_utc", "time of its last record", (row) => row.endUtc), type: "datetime" },
  text("orbit", "names of the orbit files used, joined by ;", (row) => row.orbitFiles.join(";")),
];

export const CYCLE_COLUMNS: readonly TextColumn<CycleRow>[] = [
  MISSION,
  CYCLE,
  count("passes", "passes with status ok", (row) => row.passes),
  RECORDS,
  count("orbit_passes", "passes whose states come from a precise orbit", (row) => row.orbitPasses),
  ...STATISTIC_COLUMNS,
  count("fit_passes", "passes in the fit", (row) => row.statistics.finding.passes),
];
