/** A mission over time, with a point for each pass or cycle. */
import { SIGMAS } from "../../../compare/verdict.ts";
import { BLUE, type Chart, dotSize, RED, type Trace } from "../chart.ts";
import { counted, type Mission, passColumns, passName, picked, rowsWhere, seriesColour } from "../mission.ts";
import { BARS_TEXT, COEFFICIENT_AXIS } from "./named.ts";

const TIME_AXIS = { label: "Time (UTC)", kind: "time" } as const;

function passTrace(mission: Mission, values: number[], rows: number[]): Trace {
  return {
    x: picked(mission.passes.unixS, rows),
    y: picked(values, rows),
    style: "dots",
    size: dotSize(values.filter(Number.isFinite).length),
    colour: BLUE,
    nameOf: (point) => passName(mission, rows[point]),
    onClick: (point) => mission.open(rows[point]),
  };
}

/** Dots by series, and a ring for each outlier. */
function passChart(mission: Mission, values: number[], name: string, y: Chart["y"], aside: boolean): Chart | undefined {
  const { passes, series, title } = mission;
  const known = rowsWhere(values, Number.isFinite);
  if (known.length === 0) return undefined;
  const outliers = known.filter((pass) => passes.outlier[pass]);
  const traces = series.map((label, own): Trace => {
    const rows = known.filter((pass) => passes.series[pass] === own && !passes.outlier[pass]);
    return { ...passTrace(mission, values, rows), label, colour: seriesColour(own) };
  });
  const label = `${counted(outliers.length, "outlier", "outliers")}, left out of the fit`;
  traces.push({ ...passTrace(mission, values, outliers), label, style: "rings", size: 1.8, colour: RED, aside });
  return {
    subject: `${title}: ${counted(known.length, "pass", "passes")}`,
    x: TIME_AXIS,
    y,
    traces: traces.filter(({ x }) => x.length > 0),
    table: () => ({
      ...passColumns(mission, known),
      [name]: picked(values, known),
      outlier: picked(passes.outlier, known),
    }),
  };
}

export function levelChart(mission: Mission): Chart | undefined {
  return passChart(mission, mission.passes.levelMm, "level_mm", { label: "Level (mm)" }, true);
}

export function passResidualChart(mission: Mission): Chart | undefined {
  // The products' step is always in view, so that rounding does not look like scatter.
  const axis = { label: "Mean residual (mm)", guides: [{ at: 0 }], includes: [-0.1, 0.1] };
  return passChart(mission, mission.passes.residualMm, "residual_mm", axis, false);
}

export function passCoefficientChart(mission: Mission): Chart | undefined {
  const { clockCoeff, clockCoeffSe } = mission.passes;
  const rows = rowsWhere(clockCoeff, Number.isFinite);
  if (rows.length < 2) return undefined;
  const errors = picked(clockCoeffSe, rows);
  return {
    subject: `${mission.title}: ${counted(rows.length, "pass", "passes")}; ${BARS_TEXT}`,
    x: TIME_AXIS,
    y: COEFFICIENT_AXIS,
    traces: [{ ...passTrace(mission, clockCoeff, rows), bars: errors.map((error) => SIGMAS * error) }],
    table: () => ({ ...passColumns(mission, rows), clock_coeff: picked(clockCoeff, rows), clock_coeff_se: errors }),
  };
}

export function cycleCoefficientChart({ title, cycles }: Mission): Chart | undefined {
  const { cycle, clockCoeff, clockCoeffSe } = cycles;
  if (cycle.length < 2) return undefined;
  const bars = clockCoeffSe.map((error) => SIGMAS * error);
  return {
    subject: `${title}: ${counted(cycle.length, "cycle", "cycles")}; ${BARS_TEXT}`,
    x: { label: "Cycle", kind: "whole" },
    y: COEFFICIENT_AXIS,
    traces: [{ x: cycle, y: clockCoeff, bars, style: "dots", size: dotSize(cycle.length), colour: BLUE }],
    table: () => ({ mission: cycle.map(() => title), cycle, clock_coeff: clockCoeff, clock_coeff_se: clockCoeffSe }),
  };
}
