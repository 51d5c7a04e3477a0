/** The charts of one mission's budget. A point is a pass, a cycle, or one record of a sample. */
import { SIGMAS } from "../../../compare/verdict.ts";
import { extremes } from "../../../numeric/statistics.ts";
import { counted, countText } from "../../../wording.ts";
import type { Chart, Trace } from "../chart.ts";
import { BLUE, DASH_DOTTED, DASHED, dotSize, INK, RED, SERIES_COLOURS, TIME_AXIS } from "../chart.ts";
import { passCells, passesText, passName, picked, rowsWhere, type UnpackedMission } from "../unpacked-mission.ts";
import { BARS_TEXT, COEFFICIENT_AXIS } from "./named-charts.ts";

const FIT_LINE = { style: "line", size: 1.2, colour: INK } as const;

/** Rounds to the micrometre, as the records are stored. */
const rounded = (mm: number): number => Math.round(mm * 1e3) / 1e3;

/** Makes dots of some rows of `x` and `y`. `passOf` gives the pass of each row, which a click on its dot opens. */
function dots(
  mission: UnpackedMission,
  x: number[],
  y: number[],
  rows: number[],
  passOf = (row: number) => row,
): Trace {
  return {
    x: picked(x, rows),
    y: picked(y, rows),
    style: "dots",
    size: dotSize(y.filter(Number.isFinite).length),
    colour: SERIES_COLOURS[mission.passes.series[passOf(rows[0])] % SERIES_COLOURS.length],
    nameOf: (point) => passName(mission, passOf(rows[point])),
    onClick: (point) => mission.open(passOf(rows[point])),
  };
}

/** Plots one value of each pass over time: dots in the colour of their series, and a ring for each outlier. */
function passChart(mission: UnpackedMission, name: string, values: number[], y: Chart["y"]): Chart | undefined {
  const { passes, series, title } = mission;
  const known = rowsWhere(values, Number.isFinite);
  if (known.length === 0) return undefined;
  const traces = series.map((label, index): Trace => {
    const rows = known.filter((pass) => passes.series[pass] === index && !passes.outlier[pass]);
    return { ...dots(mission, passes.unixS, values, rows), label };
  });
  const outliers = known.filter((pass) => passes.outlier[pass]);
  const label = `${counted(outliers.length, "outlier")}, left out of the fit`;
  const rings = { label, style: "rings", size: 1.8, colour: RED, isHeldInView: values === passes.levelMm } as const;
  traces.push({ ...dots(mission, passes.unixS, values, outliers), ...rings });
  return {
    subject: `${title}: ${passesText(known.length)}`,
    x: TIME_AXIS,
    y,
    traces: traces.filter(({ x }) => x.length > 0),
    table: () => ({
      ...passCells(mission, known),
      [name]: picked(values, known),
      outlier: picked(passes.outlier, known),
    }),
  };
}

/** Plots the level of each pass. A step is a line from the old level to the new one, under a label with its size. */
function levelChart(mission: UnpackedMission): Chart | undefined {
  const { passes, steps } = mission;
  const chart = passChart(mission, "level_mm", passes.levelMm, { label: "Level (mm)" });
  if (!chart || steps.length === 0) return chart;
  const guides = steps.map(({ before, after, text }) => ({
    at: (passes.unixS[before] + passes.unixS[after]) / 2,
    label: text,
  }));
  const stepAt = (point: number) => steps[Math.floor(point / 3)];
  const lines: Trace = {
    ...FIT_LINE,
    size: 2,
    label: `${counted(steps.length, "step")} in the level`,
    x: guides.flatMap(({ at }) => [at, at, Number.NaN]),
    y: steps.flatMap(({ before, after }) => [passes.levelMm[before], passes.levelMm[after], Number.NaN]),
    nameOf: (point) => `Step of ${stepAt(point).text} (standard error ${stepAt(point).sizeSeMm} mm)`,
    onClick: (point) => mission.open(stepAt(point).after),
  };
  const stepColumn = (key: "sizeMm" | "sizeSeMm"): number[] =>
    rowsWhere(passes.levelMm, Number.isFinite).map(
      (pass) => steps.find(({ after }) => after === pass)?.[key] ?? Number.NaN,
    );
  const table = () => ({ ...chart.table(), step_mm: stepColumn("sizeMm"), step_se_mm: stepColumn("sizeSeMm") });
  return { ...chart, x: { ...TIME_AXIS, guides }, traces: [...chart.traces, lines], table };
}

function passCoefficientChart(mission: UnpackedMission): Chart | undefined {
  const { unixS, clockCoeff, clockCoeffSe } = mission.passes;
  const rows = rowsWhere(clockCoeff, Number.isFinite);
  if (rows.length < 2) return undefined;
  const errors = picked(clockCoeffSe, rows);
  return {
    subject: `${mission.title}: ${passesText(rows.length)}; ${BARS_TEXT}`,
    x: TIME_AXIS,
    y: COEFFICIENT_AXIS,
    traces: [{ ...dots(mission, unixS, clockCoeff, rows), colour: BLUE, bars: errors.map((error) => SIGMAS * error) }],
    table: () => ({ ...passCells(mission, rows), clock_coeff: picked(clockCoeff, rows), clock_coeff_se: errors }),
  };
}

function cycleCoefficientChart({ title, cycles }: UnpackedMission): Chart | undefined {
  const { cycle, clockCoeff, clockCoeffSe } = cycles;
  if (cycle.length < 2) return undefined;
  const bars = clockCoeffSe.map((error) => SIGMAS * error);
  return {
    subject: `${title}: ${counted(cycle.length, "cycle")}; ${BARS_TEXT}`,
    x: { label: "Cycle", kind: "whole" },
    y: COEFFICIENT_AXIS,
    traces: [{ x: cycle, y: clockCoeff, bars, style: "dots", size: dotSize(cycle.length), colour: BLUE }],
    table: () => ({ mission: cycle.map(() => title), cycle, clock_coeff: clockCoeff, clock_coeff_se: clockCoeffSe }),
  };
}

/** One part of the budget, at each record of the sample. */
interface BudgetPart {
  /** The label of the axis, and the name of the CSV column. */
  readonly xNames: readonly [label: string, column: string];
  readonly yNames: readonly [label: string, column: string];
  readonly x: number[];
  readonly fitMm: number[];
  readonly lines: readonly Trace[];
  readonly moreColumns?: Readonly<Record<string, number[]>>;
}

/** Plots one part of the budget. The dots are the net correction less all the other parts. */
function partChart(mission: UnpackedMission, { xNames, yNames, x, fitMm, ...part }: BudgetPart): Chart | undefined {
  const { title, records, passes, series, fit } = mission;
  const known = rowsWhere(x, Number.isFinite);
  if (!fit || known.length === 0) return undefined;
  const y = fitMm.map((mm, i) => mm + records.residualMm[i]);
  const traces = series.flatMap((name, index) => {
    const rows = known.filter((row) => passes.series[records.pass[row]] === index);
    const look = { label: series.length > 1 ? name : "Records", size: Math.max(4, dotSize(x.length)), opacity: 0.6 };
    return rows.length > 0 ? { ...dots(mission, x, y, rows, (row) => records.pass[row]), ...look } : [];
  });
  const share = x.length === fit.records ? "all" : `${countText(x.length)} of the`;
  const columns = Object.entries({ [xNames[1]]: x, [yNames[1]]: y, fit_mm: fitMm, ...part.moreColumns });
  return {
    subject: `${title}: ${share} ${countText(fit.records)} fitted records`,
    x: { label: xNames[0] },
    y: { label: yNames[0] },
    traces: [...traces, ...part.lines],
    table: () => ({
      ...passCells(mission, picked(records.pass, known)),
      ...Object.fromEntries(columns.map(([name, values]) => [name, picked(values, known)])),
    }),
  };
}

function lineThroughZero(label: string, slope: number, x: number[], look: Partial<Trace> = {}): Trace {
  const ends = extremes(Float64Array.from(x));
  return { label, x: ends, y: ends.map((end) => slope * end), ...FIT_LINE, ...look };
}

function dopplerChart(mission: UnpackedMission): Chart | undefined {
  if (!mission.fit) return undefined;
  const [x, { dopplerSlopeMs, dopplerHeld }] = [mission.records.altRateMS, mission.fit];
  const label = `k = ${Number(dopplerSlopeMs.toFixed(3))} ms, ${dopplerHeld ? "held" : "fitted"}`.replace("-", "−");
  return partChart(mission, {
    xNames: ["Altitude rate (m/s)", "alt_rate_m_s"],
    yNames: ["Doppler part (mm)", "doppler_part_mm"],
    x,
    fitMm: x.map((rateMS) => rounded(dopplerSlopeMs * rateMS)),
    lines: [lineThroughZero(label, dopplerSlopeMs, x)],
  });
}

function waveTableChart(mission: UnpackedMission): Chart | undefined {
  const { records, tables } = mission;
  return partChart(mission, {
    xNames: ["Significant wave height (m)", "wave_height_m"],
    yNames: ["Table part (mm)", "table_part_mm"],
    x: records.waveHeightM,
    fitMm: records.tableMm,
    lines: tables.map(({ series, waveHeightM: x, correctionMm: y }, k) => {
      const label = tables.length > 1 ? `Table: ${series}` : "Fitted table";
      return { label, x, y, ...FIT_LINE, dash: [undefined, DASHED, DASH_DOTTED][k % 3] };
    }),
  });
}

function remainderChart(mission: UnpackedMission): Chart | undefined {
  if (!mission.fit) return undefined;
  const [x, { clockCoeff, text }] = [mission.records.clockLengthMm, mission.fit];
  return partChart(mission, {
    xNames: ["c × clock term (mm)", "clock_length_mm"],
    yNames: ["What is left (mm)", "left_mm"],
    x,
    fitMm: x.map((mm) => rounded(clockCoeff * mm)),
    lines: [
      lineThroughZero(`Fit: ${text}`, clockCoeff, x),
      lineThroughZero("If 0.5", 0.5, x, { colour: RED, size: 1.6, dash: DASHED }),
      lineThroughZero("If 1", 1, x, { colour: RED, size: 1.6 }),
    ],
    moreColumns: { if_half_mm: x.map((mm) => rounded(0.5 * mm)), if_one_mm: x },
  });
}

/** Products round the correction to 0.1 mm. That much is always in view, so that rounding does not look like scatter. */
const RESIDUAL_AXIS = { label: "Mean residual (mm)", guides: [{ at: 0 }], includes: [-0.1, 0.1] };

/** The charts, by the id of their figure on the page. Each gives undefined if the mission has nothing to show there. */
export const MISSION_CHARTS: Readonly<Record<string, (mission: UnpackedMission) => Chart | undefined>> = {
  level: levelChart,
  doppler: dopplerChart,
  "wave-table": waveTableChart,
  remainder: remainderChart,
  "pass-residuals": (mission) => passChart(mission, "residual_mm", mission.passes.residualMm, RESIDUAL_AXIS),
  "cycle-coefficients": cycleCoefficientChart,
  "pass-coefficients": passCoefficientChart,
};
