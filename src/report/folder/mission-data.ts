/** Turns one mission's fit, and samples of its outputs, into what the report shows of it. */
import type { Budget } from "../../compare/budget/budget.ts";
import { KNOTS_M, levelAtM, tableAtM } from "../../compare/budget/model.ts";
import { GROSS_ERROR_M } from "../../compare/budget/pass-sums.ts";
import { coefficientText } from "../../compare/budget/sentence.ts";
import type { Finding } from "../../compare/verdict.ts";
import { knownRows, missingColumn } from "../../numeric/arrays.ts";
import type { PassFacts } from "../../pass/pass.ts";
import { UNIX_AT_2000_S } from "../../time/calendar.ts";
import { counted, listed } from "../../wording.ts";
import { evenRows, type OutputSample, utcSecondsOf } from "../../write/read-back.ts";
import { curvesOf } from "../curves.ts";
import { PASS_FIGURES } from "../figures.ts";
import { type Packed, packNumbers } from "../packed.ts";
import { type Curves, MAP_COLUMNS, type MissionData } from "../page-data.ts";
import type { MissionReport } from "./folder-page.ts";
import { regionAround } from "./region.ts";
import { MOST_BUDGET_RECORDS, type PassToThin } from "./thinning.ts";

/** A knot of the wave height table that has less weight than this many records only repeats its neighbour. */
const LEAST_KNOT_RECORDS = 0.5;

/** This many points of each track are enough to choose the map's region. */
const TRACK_POINTS = 20;

type Coefficient = Pick<Finding, "clockCoeff" | "clockCoeffSe">;

export interface ReportedPass extends PassToThin {
  readonly facts: PassFacts;
  /** The path of the pass's output in the results folder. It is empty if the pass was run with `--format none`. */
  readonly output: string;
  readonly stateSource: string;
  readonly records: number;
  /** Whether all its records count, because no better product replaces any of them. */
  readonly countsWhole: boolean;
  /** The result of fitting this pass alone. */
  readonly finding: Coefficient;
  /** The series and the level are set if the pass has a place in the mission's fit. */
  readonly series: string | undefined;
  readonly level: Budget["passes"][number];
}

export interface ReportedMission {
  readonly title: string;
  readonly sentence: string;
  /** The variable that a config file chose in place of the net instrument correction, if any. */
  readonly correctionVariable: string | undefined;
  readonly budget: Budget;
  readonly passes: readonly ReportedPass[];
  readonly cycles: readonly (Coefficient & { readonly cycle: number | null })[];
}

/** What is kept of a pass whose records are in the report. */
type DrawnPass = ReturnType<typeof drawnPass>;

const isFitted = ({ level }: ReportedPass): boolean => level?.isOutlier === false;

function packed<Row>(rows: readonly Row[], decimals: number, value: (row: Row) => number | null | undefined): Packed {
  const values = rows.map((row) => value(row) ?? Number.NaN);
  return packNumbers(values, decimals);
}

/** Applies the mission's fit to the records of one pass. The residual is NaN for a record that the fit cannot use. */
function partsOfRecords({ finding, levels, tables }: Budget, pass: ReportedPass, sample: OutputSample) {
  const [{ series, level, facts }, { utcS, isFlagged, columns }] = [pass, sample];
  if (!level || !series || pass.isHighRate) return undefined;
  const taiMinusUtcS = (facts.span?.[0] ?? Number.NaN) - utcSecondsOf(facts.startUtc);
  const column = (name: string): Float64Array => columns[name] ?? missingColumn(utcS.length);
  const [netM, altM, rateMS, clockM] = ["net_corr_m", "alt_m", "alt_rate_m_s", "clock_length_m"].map(column);
  const table = tables.find((candidate) => candidate.series === series);
  const waveHeightM = table ? column("wave_height_m") : missingColumn(utcS.length);
  const tableMm = waveHeightM.map((heightM) => (table ? 1e3 * tableAtM(table, heightM) : 0));
  const residualMm = utcS.map((timeS, i) => {
    const restM = netM[i] - levelAtM(levels, series, timeS + taiMinusUtcS, altM[i]) - finding.clockCoeff * clockM[i];
    const mm = 1e3 * restM - finding.dopplerSlopeMs * rateMS[i] - tableMm[i];
    // The fit leaves out gross errors, but the output has no flag for them.
    const isGross = Math.abs(mm - 1e3 * level.residualM) > 1e3 * GROSS_ERROR_M;
    return isFlagged[i] || isGross ? Number.NaN : Math.round(mm * 1e3) / 1e3;
  });
  return { rateMS, clockM, waveHeightM, tableMm, residualMm };
}

/** Packs the sample of a pass at once, so that the samples of thousands of passes are never in memory together. */
function drawnPass({ title, budget, passes }: ReportedMission, index: number, sample: OutputSample) {
  const [pass, { utcS, columns }] = [passes[index], sample];
  const { identity } = pass.facts;
  const label = `${title}, cycle ${identity.cycle ?? "?"}, pass ${identity.pass ?? "?"} (${pass.stateSource})`;
  const parts = partsOfRecords(budget, pass, sample);
  const all = { ...columns, residual_mm: parts?.residualMm };
  const onMap = ["lat_deg", "lon_deg", ...MAP_COLUMNS.map(({ column }) => column)];
  const rows = knownRows(columns.lon_deg, columns.lat_deg);
  const track = evenRows(rows.length, TRACK_POINTS).map(
    (k) => [columns.lon_deg[rows[k]], columns.lat_deg[rows[k]]] as const,
  );
  return { index, pass, parts, track, curves: curvesOf({ label, group: title }, utcS, true, all, PASS_FIGURES, onMap) };
}

/** Takes evenly spaced records from the drawn records that are in the fit. */
function fittedRecords(drawn: readonly DrawnPass[]): MissionData["records"] {
  const usable = drawn.flatMap(({ index, pass, parts }) =>
    parts && pass.countsWhole && isFitted(pass)
      ? Array.from(knownRows(parts.residualMm), (row) => ({ index, parts, row }))
      : [],
  );
  const kept = evenRows(usable.length, MOST_BUDGET_RECORDS).map((k) => usable[k]);
  return {
    pass: packed(kept, 0, ({ index }) => index),
    altRateMS: packed(kept, 4, ({ parts, row }) => parts.rateMS[row]),
    clockLengthMm: packed(kept, 3, ({ parts, row }) => 1e3 * parts.clockM[row]),
    waveHeightM: packed(kept, 4, ({ parts, row }) => parts.waveHeightM[row]),
    tableMm: packed(kept, 3, ({ parts, row }) => parts.tableMm[row]),
    residualMm: packed(kept, 3, ({ parts, row }) => parts.residualMm[row]),
  };
}

/** Chooses the pass that shows the most: one of the longest in the fit, or else one of the longest with a clock term. */
function firstPassOf(drawn: readonly DrawnPass[]): number {
  const fitted = drawn.filter(({ pass }) => isFitted(pass));
  const located = drawn.filter(({ curves }) => curves.columns.rv_ns);
  const eligible = [fitted, located].find(({ length }) => length > 0) ?? drawn;
  const most = Math.max(...eligible.map(({ pass }) => pass.records));
  return eligible.find(({ pass }) => pass.records >= 0.9 * most)?.index ?? 0;
}

function spanOf(passes: readonly ReportedPass[]): string {
  const inSpan = passes.some(isFitted) ? passes.filter(isFitted) : passes;
  const times = inSpan.flatMap(({ facts }) => (facts.startUtc ? [facts.startUtc, facts.endUtc] : [])).sort();
  return [...new Set([times[0], times.at(-1)].map((utc) => utc?.slice(0, 10)))].join(" to ");
}

/** Says which figures need records that the outputs do not have. */
function missingFiguresOf(passes: readonly ReportedPass[]): string {
  const budget = 'the Doppler term, the wave height table, "What is left"';
  const leaveOut = (some: readonly ReportedPass[], all: readonly ReportedPass[]): string =>
    some.length === all.length ? "cannot be drawn" : `leave out ${counted(some.length, "pass", "passes")}`;
  const [unwritten, fitted] = [passes.filter(({ output }) => !output), passes.filter(isFitted)];
  const highRate = fitted.filter(({ output, isHighRate }) => output && isHighRate);
  const sentences = [
    unwritten.length > 0 &&
      `These figures ${leaveOut(unwritten, passes)}, because --format none writes no records: ${budget}, the ground tracks, and all the figures of one pass. Run again with another format to get them.`,
    highRate.length > 0 &&
      `These figures ${leaveOut(highRate, fitted)}, because --rate high does not write the 1 Hz records of the fit: ${budget}, the residuals along a pass and on the map, and the net correction of a pass if the product has it at 1 Hz only. Run again without --rate high to get them.`,
  ];
  return sentences.filter(Boolean).join(" ");
}

/**
 * Makes a mission's part of the report, and appends the curves of its drawn passes to `curves`.
 * `sampleOf` reads some records of a pass, or gives undefined if the pass is not to be drawn.
 */
export async function reportMission(
  mission: ReportedMission,
  sampleOf: (pass: ReportedPass) => Promise<OutputSample | undefined>,
  curves: Curves[],
): Promise<MissionReport> {
  const { title, sentence, correctionVariable, budget, passes } = mission;
  const drawn: DrawnPass[] = [];
  for (const [index, pass] of passes.entries()) {
    const sample = await sampleOf(pass);
    if (sample?.records) drawn.push(drawnPass(mission, index, sample));
  }
  const curvesIndex = new Map(drawn.map(({ pass }, k) => [pass, curves.length + k]));
  curves.push(...drawn.map((pass) => pass.curves));
  const tracks = drawn.map(({ track }) => track).filter(({ length }) => length > 0);
  const series = [...new Set(budget.levels.map((level) => level.series))];
  const cycles = mission.cycles.filter(({ cycle, clockCoeff }) => cycle !== null && Number.isFinite(clockCoeff));
  const { verdict, clockCoeff, clockCoeffSe, dopplerSlopeMs, dopplerHeld, records } = budget.finding;
  const fit = { clockCoeff, clockCoeffSe, dopplerSlopeMs, dopplerHeld, records };
  const steps = budget.steps.map(({ passBefore: before, passAfter: after, sizeM, sizeSeM }) => {
    const [sizeMm, sizeSeMm] = [sizeM, sizeSeM].map((metres) => Number((1e3 * metres).toFixed(3)));
    return { before, after, sizeMm, sizeSeMm, text: `${sizeMm > 0 ? "+" : "−"}${Math.abs(sizeMm).toFixed(1)} mm` };
  });
  const datedSteps = steps.map(({ text, after }) => `${text} on ${passes[after].facts.startUtc.slice(0, 10)}`);
  const notices = [
    steps.length > 0 &&
      `${title}: the level has ${counted(steps.length, "step")}: ${listed(datedSteps, 5)}. The fit allows for that; see steps.csv.`,
    correctionVariable &&
      `${title}: a config file chose the variable ${correctionVariable} as the correction. Wherever this report says "net correction" for this mission, it means that variable.`,
  ].filter((text): text is string => Boolean(text));
  const data: MissionData = {
    title,
    verdict,
    sentence,
    missingFigures: missingFiguresOf(passes),
    steps,
    ...(Number.isFinite(clockCoeff) && { fit: { ...fit, text: coefficientText(budget.finding).replace("-", "−") } }),
    series,
    passes: {
      cycle: packed(passes, 0, ({ facts }) => facts.identity.cycle),
      number: packed(passes, 0, ({ facts }) => facts.identity.pass),
      unixS: packed(passes, 0, ({ facts }) => Math.floor(utcSecondsOf(facts.startUtc)) + UNIX_AT_2000_S),
      series: packed(passes, 0, (pass) => pass.level && series.indexOf(pass.series ?? "")),
      levelMm: packed(passes, 3, ({ level }) => level && 1e3 * level.levelM),
      residualMm: packed(passes, 3, ({ level }) => level && 1e3 * level.residualM),
      outlier: packed(passes, 0, ({ level }) => (level?.isOutlier ? 1 : 0)),
      clockCoeff: packed(passes, 6, ({ finding }) => finding.clockCoeff),
      clockCoeffSe: packed(passes, 6, ({ finding }) => finding.clockCoeffSe),
      curves: packed(passes, 0, (pass) => curvesIndex.get(pass)),
    },
    records: fittedRecords(drawn),
    cycles: {
      cycle: packed(cycles, 0, ({ cycle }) => cycle),
      clockCoeff: packed(cycles, 6, (cycle) => cycle.clockCoeff),
      clockCoeffSe: packed(cycles, 6, (cycle) => cycle.clockCoeffSe),
    },
    tables: budget.tables.map((table) => {
      const knots = [...KNOTS_M.keys()].filter((knot) => table.records[knot] >= LEAST_KNOT_RECORDS);
      const correctionMm = knots.map((knot) => Number((1e3 * table.correctionM[knot]).toFixed(3)));
      return { series: table.series, waveHeightM: knots.map((knot) => KNOTS_M[knot]), correctionMm };
    }),
    ...(tracks.length > 0 && { region: regionAround(tracks) }),
    firstPass: firstPassOf(drawn),
  };
  return { finding: budget.finding, passes: passes.length, span: spanOf(passes), notices, data };
}
