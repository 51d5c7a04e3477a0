/** The figures of a pass, an orbit and a prediction: which columns each one draws, and what its caption says. */
import { DAY_S } from "../constants.ts";
import type { Prediction } from "../relativity/predict.ts";
import type { ComparisonFigure, LineFigure } from "./page-data.ts";

const inPs = (name: string, less?: string) => ({ name: `${name}_ps`, factor: 1e3, ...(less && { less }) });

const NET_FIGURES: readonly LineFigure[] = [
  {
    kind: "lines",
    id: "net-correction",
    title: "Net instrument correction and latitude",
    caption:
      "The chosen pass and those next to it. The correction is mostly a constant plus the Doppler term, which follows the altitude rate and so the Earth's flattening.",
    yLabel: "Net correction (m)",
    rightLabel: "Latitude (°)",
    consecutive: true,
    lines: [
      { column: "net_corr_m", label: "Net correction" },
      { column: "lat_deg", label: "Latitude", right: true, dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "components",
    title: "Components of the net correction",
    caption: "The components that the product gives, each less its mean over the plot.",
    yLabel: "Variation (m)",
    consecutive: true,
    lines: [
      { column: "doppler_corr_m", label: "Doppler", without: "mean" },
      { column: "model_corr_m", label: "Modelled error", without: "mean" },
      { column: "uso_corr_m", label: "Oscillator drift", without: "mean" },
      { column: "internal_path_corr_m", label: "Internal path", without: "mean", dashed: true },
      { column: "cog_corr_m", label: "Centre of gravity", without: "mean", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "after-doppler",
    title: "What is left after Doppler, beside c × the clock term",
    caption:
      "Each curve is less its mean over the plot. If the clock term were in the correction, what is left would follow it, at full or half size and with either sign.",
    yLabel: "Length (m)",
    consecutive: true,
    lines: [
      { column: "net_minus_doppler_m", label: "Net correction − Doppler", without: "mean" },
      { column: "clock_length_m", label: "c × clock term", without: "mean", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "pass-residual",
    title: "What the budget leaves of this pass",
    caption: "The net correction less the mission's whole fit. Records that the fit cannot use are left out.",
    yLabel: "Residual (mm)",
    lines: [{ column: "residual_mm", label: "Net correction − budget" }],
  },
];

export const ROUTE_FIGURES: readonly LineFigure[] = [
  {
    kind: "lines",
    id: "eccentricity-terms",
    title: "2r·v/c² against the Keplerian prediction",
    caption:
      "They differ by K·sin 2u: the Earth's flattening bends the real orbit away from an ellipse, and the state vector shows it.",
    yLabel: "Clock correction (ns)",
    lines: [
      { column: "rv_ns", label: "2r·v/c²" },
      { column: "kepler_ns", label: "Keplerian, mean elements" },
      { column: "kepler_nominal_ns", label: "Keplerian, catalogue elements", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "totals",
    title: "Both with their J2 terms, beside the integral",
    caption:
      "With the J2 term that belongs to each, the closed forms lie on the integral of the clock's rate. A straight line was added to the integral, to tie it to 2r·v/c² + J2. The curve with the field term is not tied in that way.",
    yLabel: "Clock correction (ns)",
    lines: [
      { column: "total_rv_ns", label: "2r·v/c² + J2" },
      { column: "total_kepler_ns", label: "Keplerian + J2", dashed: true },
      { column: "integrated_ns", label: "Integral", dashed: true },
      { column: "total_ns", label: "With the field term", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "residuals",
    title: "What J2 leaves, and the field term",
    caption:
      "The integral departs from 2r·v/c² + J2 by the rest of the gravity field and, in high orbits, the tides. The integral and the closed forms of those two are each drawn less a straight line.",
    yLabel: "Less 2r·v/c² + J2 (ps)",
    lines: [
      { column: "integrated_ns", label: "Integral", derived: inPs("integral", "total_rv_ns"), without: "trend" },
      { column: "field_ns", label: "Field term", derived: inPs("field"), without: "trend", dashed: true },
      { column: "total_kepler_ns", label: "Keplerian + J2", derived: inPs("kepler", "total_rv_ns"), dashed: true },
      { column: "tide_ns", label: "Sun and Moon", derived: inPs("tide"), without: "trend", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "field-residual",
    title: "What the best closed form leaves",
    caption: "The integral less total_ns, which has the field term in it, and less a straight line.",
    yLabel: "Residual (ps)",
    lines: [
      {
        column: "integrated_ns",
        label: "Integral − total_ns",
        derived: inPs("residual", "total_ns"),
        without: "trend",
      },
    ],
  },
];

/** The figures that the report draws for the chosen pass. */
export const PASS_FIGURES = [...NET_FIGURES, ...ROUTE_FIGURES];

export const PREDICTION_FIGURES: readonly LineFigure[] = [
  {
    kind: "lines",
    id: "prediction",
    title: "Predicted periodic term over one revolution",
    caption: "From perigee to perigee, by Kepler's equation.",
    yLabel: "Clock correction (ns)",
    lines: [
      { column: "kepler_ns", label: "Eccentricity term" },
      { column: "j2_kepler_ns", label: "J2 term" },
      { column: "total_kepler_ns", label: "Their sum", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "prediction-length",
    title: "The same as a length",
    caption:
      "c·Δt is the error of a one-way range timed by this clock. An altimeter times both ends of its echo with one clock, so neither curve is its range error.",
    yLabel: "Length (m)",
    lines: [
      { column: "c_dt_m", label: "c·Δt" },
      { column: "half_c_dt_m", label: "c·Δt/2", dashed: true },
    ],
  },
];

export function comparisonFigures(satellites: readonly (Prediction & { readonly name: string })[]): ComparisonFigure[] {
  const common = { kind: "comparison", names: satellites.map(({ name }) => name) } as const;
  const series = (label: string, value: (one: Prediction) => number) => ({ label, values: satellites.map(value) });
  return [
    {
      ...common,
      id: "amplitudes",
      title: "Periodic terms compared",
      caption:
        "In low orbit the J2 term is as large as the eccentricity term; for navigation satellites it is far smaller.",
      yLabel: "Amplitude (ns)",
      logarithmic: true,
      series: [
        series("Eccentricity term", (one) => one.eccentricityAmplitudeNs),
        series("J2 term, Keplerian route", (one) => one.j2KeplerAmplitudeNs),
      ],
    },
    {
      ...common,
      id: "drifts",
      title: "Daily drift compared",
      caption: "Against a clock on the equator. Positive when the clock runs slow.",
      yLabel: "Clock correction (µs/day)",
      logarithmic: false,
      series: [
        series("Gravity", (one) => one.gravityRate * DAY_S * 1e6),
        series("Velocity", (one) => one.velocityRate * DAY_S * 1e6),
        series("Net", (one) => one.rate * DAY_S * 1e6),
      ],
    },
  ];
}
