/** Charts in which each point has a name: that of a mission, a day or a satellite. */

import { groupBy } from "../../../collections.ts";
import { SIGMAS } from "../../../compare/verdict.ts";
import type { CoefficientFigure, ComparisonFigure, MissionData } from "../../page-data.ts";
import { type Axis, BLUE, type Chart, COLOURS, dotSize, GREY, RED } from "../chart.ts";

export const BARS_TEXT = `bars are ±${SIGMAS} standard errors`;
const VERDICT_COLOURS: Readonly<Record<string, string>> = { absent: BLUE, present: RED };

/** One wild value must not flatten all the others, so the axis stops at ±2. */
export const COEFFICIENT_AXIS: Axis = {
  label: "Coefficient",
  limits: [-2, 2],
  includes: [-0.15, 1.15],
  guides: [
    { at: 0, label: "not applied" },
    { at: 0.5, label: "two ways" },
    { at: 1, label: "one way" },
  ],
};

export function findingsChart(missions: readonly MissionData[], onClick: (mission: number) => void): Chart | undefined {
  const fitted = missions.flatMap(({ title, verdict, fit }, index) => (fit ? [{ title, verdict, index, ...fit }] : []));
  if (fitted.length === 0) return undefined;
  const names = fitted.map(({ title }) => title);
  return {
    subject: `All missions; ${BARS_TEXT}`,
    x: { ...COEFFICIENT_AXIS, label: "Coefficient of c × the clock term" },
    y: { label: "", names },
    traces: groupBy(fitted, ({ verdict }) => verdict).map((group) => ({
      label: group[0].verdict,
      x: group.map(({ clockCoeff }) => clockCoeff),
      y: group.map((mission) => fitted.indexOf(mission)),
      bars: group.map(({ clockCoeffSe }) => SIGMAS * clockCoeffSe),
      notes: group.map(({ text }) => text),
      style: "dots",
      size: 8,
      colour: VERDICT_COLOURS[group[0].verdict] ?? GREY,
      onClick: (point) => onClick(group[point].index),
    })),
    table: () => ({
      mission: names,
      clock_coeff: fitted.map(({ clockCoeff }) => clockCoeff),
      clock_coeff_se: fitted.map(({ clockCoeffSe }) => clockCoeffSe),
      verdict: fitted.map(({ verdict }) => verdict),
    }),
  };
}

export function coefficientChart({ constellation, days, values, errors }: CoefficientFigure): Chart {
  const bars = errors.map((error) => SIGMAS * error);
  const dots = { label: constellation, style: "dots", size: dotSize(days.length), colour: BLUE } as const;
  return {
    subject: `${constellation}; ${BARS_TEXT}`,
    x: { label: "Day", names: days },
    y: { label: "Coefficient of the J2 term", limits: [-2, 4], includes: [-0.15, 2], guides: [{ at: 0 }, { at: 1 }] },
    traces: [{ ...dots, x: [...days.keys()], y: values, bars }],
    table: () => ({ day: days, j2_coeff: values, standard_error: errors.map((error) => error || Number.NaN) }),
  };
}

export function comparisonChart({ names, series, yLabel, logarithmic }: ComparisonFigure): Chart {
  const x = [...names.keys()];
  return {
    subject: "",
    x: { label: "Satellite", names },
    y: { label: yLabel, ...(logarithmic && { kind: "logarithmic" }) },
    traces: series.map(({ label, values: y }, k) => ({
      label,
      x,
      y,
      style: "dots",
      colour: COLOURS[k % COLOURS.length],
    })),
    table: () => ({
      satellite: names,
      ...Object.fromEntries(series.map(({ label, values }) => [`${label}: ${yLabel}`, values])),
    }),
  };
}
