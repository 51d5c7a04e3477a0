/** What the figures of a folder's missions say of themselves. The page's script finds each by its id. */
import type { FigureText } from "../page-data.ts";

export const FINDINGS_FIGURE: FigureText = {
  id: "coefficients",
  title: "The coefficient of each mission",
  caption:
    "0 if the term is not in the correction, 0.5 if it is applied two ways, 1 if one way. A bar can be shorter than its dot. The figure beside it has one standard error.",
};

export const BUDGET_FIGURES: readonly FigureText[] = [
  {
    id: "level",
    title: "The level",
    caption:
      "Each pass's mean, after Doppler and the table: internal delays and the oscillator's ageing. The fit follows it with a straight line in each 30 days. An outlier beyond the axis stands at its edge.",
  },
  {
    id: "doppler",
    title: "The Doppler term",
    caption: "The correction less its other parts. A chirp turns the altitude rate into range, by the factor k.",
  },
  {
    id: "wave-table",
    title: "The wave height table",
    caption: "The correction less its other parts: the producer's look-up table, taken as zero at 2 m.",
  },
  {
    id: "remainder",
    title: "What is left, against the clock term",
    caption:
      "The correction less the level, Doppler and the table. If it held the clock term, the records would follow a red line.",
  },
];

export const PASS_RESIDUALS_FIGURE: FigureText = {
  id: "pass-residuals",
  title: "Each pass's residual",
  caption:
    "Its mean distance from the mission's fit. An outlier is over 1 mm away, and far outside the usual scatter. A click on a pass opens it below.",
};

export const COEFFICIENT_FIGURES: readonly FigureText[] = [
  {
    id: "cycle-coefficients",
    title: "The coefficient of each cycle",
    caption: "Each fitted alone, as in cycles.csv. The lines mark 0, 0.5 and 1.",
  },
  {
    id: "pass-coefficients",
    title: "The coefficient of each pass",
    caption: "Each fitted alone, as in summary.csv; a short pass has none. The lines mark 0, 0.5 and 1.",
  },
];

export const MAP_FIGURE: FigureText = {
  id: "map",
  title: "Ground tracks",
  caption:
    "The clock term is total_rv_ns. A record without the chosen value is not drawn. Where tracks repeat, the values furthest from zero lie on top. A click on a track opens its pass.",
};
