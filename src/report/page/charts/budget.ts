/** The parts of the budget over a sample of records. Each shows the net correction less all the other parts. */
import { extremes } from "../../../numeric/statistics.ts";
import { type Chart, DASH_DOTTED, DASHED, dotSize, INK, numberText, RED, type Trace } from "../chart.ts";
import { type Mission, passColumns, passName, picked, rowsWhere, seriesColour } from "../mission.ts";

type Fit = NonNullable<Mission["fit"]>;

/** To the micrometre, as the records are stored. */
const rounded = (mm: number): number => Math.round(mm * 1e3) / 1e3;

/** A trace of dots for each series. */
function recordTraces(mission: Mission, x: number[], y: number[]): Trace[] {
  const { records, passes, series } = mission;
  return series.flatMap((name, own): Trace[] => {
    const rows = rowsWhere(records.pass, (pass, row) => passes.series[pass] === own && !Number.isNaN(x[row]));
    if (rows.length === 0) return [];
    return [
      {
        label: series.length > 1 ? name : "Records",
        x: picked(x, rows),
        y: picked(y, rows),
        style: "dots",
        size: Math.max(4, dotSize(x.length)),
        opacity: 0.6,
        colour: seriesColour(own),
        nameOf: (point) => passName(mission, records.pass[rows[point]]),
        onClick: (point) => mission.open(records.pass[rows[point]]),
      },
    ];
  });
}

function lineThroughZero(label: string, slope: number, x: number[]): Trace {
  const ends = extremes(Float64Array.from(x));
  return { label, x: ends, y: ends.map((end) => slope * end), style: "line", size: 1.2, colour: INK };
}

function subjectOf({ title, records }: Mission, fit: Fit): string {
  const [shown, all] = [records.pass.length, fit.records].map((count) => count.toLocaleString("en"));
  return `${title}: ${shown === all ? "all" : `${shown} of the`} ${all} fitted records`;
}

export function dopplerChart(mission: Mission): Chart | undefined {
  const { records, fit } = mission;
  if (!fit || records.pass.length === 0) return undefined;
  const x = records.altRateMS;
  const fitMm = x.map((rateMS) => rounded(fit.dopplerSlopeMs * rateMS));
  const y = fitMm.map((mm, i) => mm + records.residualMm[i]);
  const label = `k = ${numberText(Number(fit.dopplerSlopeMs.toFixed(3)))} ms, ${fit.dopplerHeld ? "held" : "fitted"}`;
  return {
    subject: subjectOf(mission, fit),
    x: { label: "Altitude rate (m/s)" },
    y: { label: "Doppler part (mm)" },
    traces: [...recordTraces(mission, x, y), lineThroughZero(label, fit.dopplerSlopeMs, x)],
    table: () => ({ ...passColumns(mission, records.pass), alt_rate_m_s: x, doppler_part_mm: y, fit_mm: fitMm }),
  };
}

export function waveTableChart(mission: Mission): Chart | undefined {
  const { records, fit, tables, series } = mission;
  const x = records.waveHeightM;
  if (!fit || !x.some(Number.isFinite)) return undefined;
  const y = records.tableMm.map((mm, i) => mm + records.residualMm[i]);
  const lines = tables.map(
    (table, k): Trace => ({
      label: tables.length > 1 ? `Table: ${series[table.series]}` : "Fitted table",
      x: table.waveHeightM,
      y: table.correctionMm,
      style: "line",
      size: 1.2,
      colour: INK,
      dash: [undefined, DASHED, DASH_DOTTED][k % 3],
    }),
  );
  const rows = rowsWhere(x, Number.isFinite);
  return {
    subject: subjectOf(mission, fit),
    x: { label: "Significant wave height (m)" },
    y: { label: "Table part (mm)" },
    traces: [...recordTraces(mission, x, y), ...lines],
    table: () => ({
      ...passColumns(mission, picked(records.pass, rows)),
      wave_height_m: picked(x, rows),
      table_part_mm: picked(y, rows),
      fit_mm: picked(records.tableMm, rows),
    }),
  };
}

export function remainderChart(mission: Mission): Chart | undefined {
  const { records, fit } = mission;
  if (!fit || records.pass.length === 0) return undefined;
  const x = records.clockLengthMm;
  const times = (coefficient: number): number[] => x.map((mm) => rounded(coefficient * mm));
  const y = times(fit.clockCoeff).map((mm, i) => mm + records.residualMm[i]);
  return {
    subject: subjectOf(mission, fit),
    x: { label: "c × clock term (mm)" },
    y: { label: "What is left (mm)" },
    traces: [
      ...recordTraces(mission, x, y),
      lineThroughZero(`Fit: ${fit.text.replace("-", "−")}`, fit.clockCoeff, x),
      { ...lineThroughZero("If 0.5", 0.5, x), colour: RED, dash: DASHED, size: 1.6 },
      { ...lineThroughZero("If 1", 1, x), colour: RED, size: 1.6 },
    ],
    table: () => ({
      ...passColumns(mission, records.pass),
      clock_length_mm: x,
      left_mm: y,
      fit_mm: times(fit.clockCoeff),
      if_half_mm: times(0.5),
      if_one_mm: x,
    }),
  };
}
