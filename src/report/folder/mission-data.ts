/** What the page is given of one mission. */
import type { Budget } from "../../compare/budget/budget.ts";
import { KNOTS_M } from "../../compare/budget/model.ts";
import { coefficientText } from "../../compare/budget/sentence.ts";
import type { Finding } from "../../compare/verdict.ts";
import { joinColumns, knownRows, pickRows } from "../../numeric/arrays.ts";
import type { PassFacts } from "../../pass/pass.ts";
import { UNIX_AT_2000_S } from "../../time/calendar.ts";
import { evenRows, type OutputSample, utcSecondsOf } from "../../write/read-back/sample.ts";
import { curvesOf } from "../curves.ts";
import { NET_FIGURES, ROUTE_FIGURES } from "../figures.ts";
import { type Packed, pack } from "../packed.ts";
import { type Curves, MAP_COLUMNS, type MissionData, type Region } from "../page-data.ts";
import { regionAround } from "../region.ts";
import { type RecordParts, recordParts } from "./record-parts.ts";
import { MOST_BUDGET_RECORDS } from "./thinning.ts";

/** A knot with less weight than this just repeats its neighbour. */
const LEAST_KNOT_RECORDS = 0.5;

type Coefficient = Pick<Finding, "clockCoeff" | "clockCoeffSe">;

export interface ReportedPass {
  readonly facts: PassFacts;
  readonly stateSource: string;
  readonly records: number;
  /** Whether no better product has any of them. */
  readonly countsWhole: boolean;
  /** Of the pass fitted alone. */
  readonly finding: Coefficient;
  /** These two are set if it has a place in the mission's fit. */
  readonly series: string | undefined;
  readonly level: Budget["passes"][number];
}

export interface ReportedMission {
  readonly title: string;
  readonly sentence: string;
  readonly budget: Budget;
  readonly passes: readonly ReportedPass[];
  readonly cycles: readonly (Coefficient & { readonly cycle: number | null })[];
}

interface Drawn {
  /** Its index among the mission's passes. */
  readonly pass: number;
  readonly sample: OutputSample;
  readonly parts: RecordParts | undefined;
}

function packed<Row>(
  rows: readonly Row[],
  value: (row: Row, k: number) => number | null | undefined,
  decimals: number,
): Packed {
  const values = rows.map((row, k) => value(row, k) ?? Number.NaN);
  return pack(values, decimals);
}

function curvesOfPass({ title, passes }: ReportedMission, { pass, sample, parts }: Drawn): Curves {
  const { facts, stateSource } = passes[pass];
  const label = `${title}, cycle ${facts.identity.cycle ?? "?"}, pass ${facts.identity.pass ?? "?"} (${stateSource})`;
  const columns = { ...sample.columns, residual_mm: parts?.residualMm };
  const onMap = ["lat_deg", "lon_deg", ...MAP_COLUMNS.map(({ column }) => column)];
  return curvesOf({ label, group: title }, sample.utcS, true, columns, [...NET_FIGURES, ...ROUTE_FIGURES], onMap);
}

/** Evenly spaced among those drawn that are in the fit. */
function recordsOf({ passes }: ReportedMission, drawn: readonly Drawn[]): MissionData["records"] {
  const usable = drawn.flatMap(({ pass, sample: { columns }, parts }) =>
    parts && passes[pass].countsWhole && !passes[pass].level?.isOutlier
      ? Array.from(knownRows(parts.residualMm), (row) => ({ pass, columns, parts, row }))
      : [],
  );
  const kept = evenRows(usable.length, MOST_BUDGET_RECORDS).map((k) => usable[k]);
  return {
    pass: packed(kept, ({ pass }) => pass, 0),
    altRateMS: packed(kept, ({ columns, row }) => columns.alt_rate_m_s[row], 4),
    clockLengthMm: packed(kept, ({ columns, row }) => 1e3 * columns.clock_length_m[row], 3),
    waveHeightM: packed(kept, ({ parts, row }) => parts.waveHeightM[row], 4),
    tableMm: packed(kept, ({ parts, row }) => parts.tableMm[row], 3),
    residualMm: packed(kept, ({ parts, row }) => parts.residualMm[row], 3),
  };
}

function regionOf(drawn: readonly Drawn[]): Region | undefined {
  const [lonDeg, latDeg] = ["lon_deg", "lat_deg"].map((name) =>
    joinColumns(drawn.map(({ sample }) => sample.columns[name])),
  );
  const rows = knownRows(lonDeg, latDeg);
  return rows.length > 0 ? regionAround(pickRows(lonDeg, rows), pickRows(latDeg, rows)) : undefined;
}

function tablesOf({ tables }: Budget, series: readonly string[]): MissionData["tables"] {
  return tables.map((table) => {
    const knots = [...KNOTS_M.keys()].filter((knot) => table.records[knot] >= LEAST_KNOT_RECORDS);
    return {
      series: series.indexOf(table.series),
      waveHeightM: knots.map((knot) => KNOTS_M[knot]),
      correctionMm: knots.map((knot) => Number((1e3 * table.correctionM[knot]).toFixed(3))),
    };
  });
}

/** The pass that shows the most: the longest, to within a tenth, of those in the fit, or else with a clock term. */
function firstPassOf({ passes }: ReportedMission, drawn: readonly Drawn[]): number {
  const fitted = drawn.filter(({ pass, parts }) => parts && !passes[pass].level?.isOutlier);
  const located = drawn.filter(({ sample }) => sample.columns.rv_ns?.some(Number.isFinite));
  const eligible = ([fitted, located].find(({ length }) => length > 0) ?? drawn).map(({ pass }) => pass);
  const most = Math.max(...eligible.map((pass) => passes[pass].records));
  return eligible.find((pass) => passes[pass].records >= 0.9 * most) ?? 0;
}

/** `firstCurves` is how many curves come before this mission's. */
export function missionData(
  mission: ReportedMission,
  samples: ReadonlyMap<ReportedPass, OutputSample>,
  firstCurves: number,
): { data: MissionData; curves: Curves[] } {
  const { title, sentence, budget, passes } = mission;
  const drawn = passes.flatMap((own, pass): Drawn[] => {
    const { series, level, facts } = own;
    const sample = samples.get(own);
    if (!sample) return [];
    const taiMinusUtcS = (facts.span?.[0] ?? Number.NaN) - utcSecondsOf(facts.startUtc);
    return [{ pass, sample, parts: level && series ? recordParts(budget, series, sample, taiMinusUtcS) : undefined }];
  });
  const curvesIndex = new Map(drawn.map(({ pass }, k) => [pass, firstCurves + k]));
  const series = [...new Set(budget.levels.map((level) => level.series))];
  const cycles = mission.cycles.filter(({ cycle, clockCoeff }) => cycle !== null && Number.isFinite(clockCoeff));
  const { verdict, clockCoeff, clockCoeffSe, dopplerSlopeMs, dopplerHeld, records } = budget.finding;
  const fit = { clockCoeff, clockCoeffSe, dopplerSlopeMs, dopplerHeld, records };
  const region = regionOf(drawn);
  const data: MissionData = {
    title,
    verdict,
    sentence,
    ...(Number.isFinite(clockCoeff) && { fit: { ...fit, text: coefficientText(budget.finding) } }),
    series,
    passes: {
      cycle: packed(passes, ({ facts }) => facts.identity.cycle, 0),
      number: packed(passes, ({ facts }) => facts.identity.pass, 0),
      unixS: packed(passes, ({ facts }) => Math.floor(utcSecondsOf(facts.startUtc)) + UNIX_AT_2000_S, 0),
      series: packed(passes, (own) => own.level && series.indexOf(own.series ?? ""), 0),
      levelMm: packed(passes, ({ level }) => level && 1e3 * level.levelM, 3),
      residualMm: packed(passes, ({ level }) => level && 1e3 * level.residualM, 3),
      outlier: packed(passes, ({ level }) => (level?.isOutlier ? 1 : 0), 0),
      clockCoeff: packed(passes, ({ finding }) => finding.clockCoeff, 6),
      clockCoeffSe: packed(passes, ({ finding }) => finding.clockCoeffSe, 6),
      curves: packed(passes, (_, pass) => curvesIndex.get(pass), 0),
    },
    records: recordsOf(mission, drawn),
    cycles: {
      cycle: packed(cycles, ({ cycle }) => cycle, 0),
      clockCoeff: packed(cycles, (cycle) => cycle.clockCoeff, 6),
      clockCoeffSe: packed(cycles, (cycle) => cycle.clockCoeffSe, 6),
    },
    tables: tablesOf(budget, series),
    ...(region && { region }),
    firstPass: firstPassOf(mission, drawn),
  };
  return { data, curves: drawn.map((own) => curvesOfPass(mission, own)) };
}
