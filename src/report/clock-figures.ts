/** The pages of `clocks --plot`. */
import type { FittedDay } from "../clocks/gnss-days.ts";
import { poolGnssDays } from "../clocks/gnss-pool.ts";
import type { RawFit } from "../clocks/raw-fit.ts";
import { groupBy } from "../collections.ts";
import { scaled, shifted } from "../numeric/arrays.ts";
import { isoDate } from "../time/calendar.ts";
import { type LeapTable, taiMinusUtc } from "../time/leap-seconds.ts";
import { curvesOf } from "./curves.ts";
import type { Html } from "./html.ts";
import type { CoefficientFigure, LineFigure } from "./page-data.ts";
import { renderPlotPage } from "./plot-page.ts";

const RATE_FIGURE: LineFigure = {
  kind: "lines",
  id: "clock-rate",
  title: "The clock's rate against the argument of latitude",
  caption:
    "All revolutions, laid over the first from one ascending node to the next, and weighted as in the fit. Each rate is less its mean, and positive when the clock runs slow. Without its J2 term, 2r·v/c² misses the clock twice per revolution.",
  yLabel: "Rate (ps/s)",
  against: { column: "arg_lat_deg", label: "Argument of latitude (°)" },
  lines: [
    { column: "measured_ps_s", label: "Measured" },
    { column: "predicted_ps_s", label: "Predicted: Keplerian + J2" },
    { column: "rv_ps_s", label: "2r·v/c² alone", dashed: true },
  ],
};

const DAY_FIGURE: LineFigure = {
  kind: "lines",
  id: "clock-day",
  title: "The J2 term in one day of a clock",
  caption:
    "The satellite's last day, less the tides and the fitted quadratic, cos u, sin u and cos 2u. The satellites are listed from the quietest on that day to the noisiest.",
  yLabel: "Clock correction (ps)",
  lines: [
    { column: "measured_ps", label: "Measured" },
    { column: "predicted_ps", label: "Predicted: (3/2)·K·sin 2u" },
  ],
};

const utcOf = (leaps: LeapTable, taiS: Float64Array): Float64Array => shifted(taiS, -taiMinusUtc(leaps, taiS[0]));

export function rawClockPage(fits: readonly RawFit[], leaps: LeapTable, after: Html): string {
  const curves = fits.map(({ satellite, profile }) => {
    const columns = {
      measured_ps_s: profile.measuredPsS,
      predicted_ps_s: profile.predictedPsS,
      rv_ps_s: profile.rvPsS,
      arg_lat_deg: profile.argLatDeg,
    };
    return curvesOf({ label: satellite, group: satellite }, utcOf(leaps, profile.taiS), true, columns, [RATE_FIGURE]);
  });
  return renderPlotPage("Relativity in a free-running clock", curves, [RATE_FIGURE], after);
}

/** Makes the page of GNSS clocks. `days` must be in order of satellite and day. */
export function gnssClockPage(days: readonly FittedDay[], leaps: LeapTable, after: Html): string {
  const curves = groupBy(days, (day) => day.satellite)
    .map((daysOfSatellite) => daysOfSatellite[daysOfSatellite.length - 1])
    .sort((a, b) => a.residualRmsNs - b.residualRmsNs)
    .map(({ satellite, midnightS, curve }) => {
      const columns = { measured_ps: scaled(curve.measuredNs, 1e3), predicted_ps: scaled(curve.predictedNs, 1e3) };
      const names = { label: `${satellite}, ${isoDate(midnightS)}`, group: satellite };
      return curvesOf(names, utcOf(leaps, curve.taiS), true, columns, [DAY_FIGURE]);
    });
  const coefficients = groupBy(days, (day) => day.constellation).map(coefficientFigure);
  return renderPlotPage("The J2 term in GNSS clocks", curves, [DAY_FIGURE, ...coefficients], after);
}

function coefficientFigure(days: readonly FittedDay[]): CoefficientFigure {
  const [{ constellation }] = days;
  const dates = groupBy(
    days.toSorted((a, b) => a.midnightS - b.midnightS),
    (day) => String(day.midnightS),
  );
  const pooled = dates.map(poolGnssDays);
  return {
    kind: "coefficients",
    id: `j2-${constellation.toLowerCase()}`,
    title: `${constellation}: j2_coeff of each day`,
    caption:
      "The weighted mean of that day's satellites; theory says 1. The error comes from their scatter alone, so it is too small. A day with one satellite has no error bar.",
    constellation,
    days: dates.map(([{ midnightS }]) => isoDate(midnightS)),
    values: pooled.map(({ j2Coefficient }) => j2Coefficient),
    errors: pooled.map(({ standardError }) => standardError || 0),
  };
}
