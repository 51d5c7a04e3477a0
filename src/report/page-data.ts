/** What a page is given to draw. It is written as JSON into the page, and read there by the page's script. */
import type { Packed } from "./packed.ts";

/** The columns of one pass, one satellite or one revolution. The reader chooses which of these to see. */
export interface Curves {
  readonly label: string;
  /** Curves that have the same group, and follow each other in time, can be drawn together. */
  readonly group: string;
  /** The time at which x is 0, in seconds since 1970. It is absent if the curves have no date. */
  readonly originUnixS?: number;
  readonly xS: Packed;
  readonly columns: Readonly<Record<string, Packed>>;
}

/** The id of a figure on the page, and the text around it. */
export interface FigureText {
  readonly id: string;
  readonly title: string;
  readonly caption: string;
}

export interface LineSpec {
  readonly column: string;
  readonly label: string;
  readonly dashed?: boolean;
  /** Whether the line belongs to the right-hand axis. */
  readonly right?: boolean;
  /** If given, the line shows factor × (column − less), and has this name in the CSV file. */
  readonly derived?: { readonly name: string; readonly factor: number; readonly less?: string };
  /** What to subtract from the line: its mean or its linear trend over the plot. */
  readonly without?: "mean" | "trend";
}

export interface LineFigure extends FigureText {
  readonly kind: "lines";
  readonly yLabel: string;
  readonly rightLabel?: string;
  readonly lines: readonly LineSpec[];
  /** The column along the x axis. Without it, the x axis is time. */
  readonly against?: { readonly column: string; readonly label: string };
  /** Whether the chosen pass is drawn together with those that follow it. */
  readonly consecutive?: boolean;
}

/** The coefficient of the J2 term in one constellation, day by day. */
export interface CoefficientFigure extends FigureText {
  readonly kind: "coefficients";
  readonly constellation: string;
  readonly days: readonly string[];
  readonly values: readonly number[];
  /** The standard errors, with 0 for a day that has none. */
  readonly errors: readonly number[];
}

/** Some quantities of several satellites, side by side. */
export interface ComparisonFigure extends FigureText {
  readonly kind: "comparison";
  readonly yLabel: string;
  readonly logarithmic: boolean;
  readonly names: readonly string[];
  readonly series: readonly { readonly label: string; readonly values: readonly number[] }[];
}

export type Figure = LineFigure | CoefficientFigure | ComparisonFigure;

type PackedColumns<Name extends string> = Readonly<Record<Name, Packed>>;
type CoefficientColumn = "cycle" | "clockCoeff" | "clockCoeffSe";
type PassColumn = CoefficientColumn | "number" | "unixS" | "series" | "levelMm" | "residualMm" | "outlier" | "curves";

/** A map's extent and its land. `eastDeg` exceeds 180 where the map spans the date line. */
export interface Region {
  readonly westDeg: number;
  readonly eastDeg: number;
  readonly southDeg: number;
  readonly northDeg: number;
  /** The outlines of the land, with a missing value after each. */
  readonly land: PackedColumns<"lonDeg" | "latDeg">;
}

export interface MissionData {
  /** The mission's proper name, which also says whether its data are simulated. */
  readonly title: string;
  readonly verdict: string;
  /** The fit, which is absent if nothing could be fitted. */
  readonly fit?: {
    readonly clockCoeff: number;
    readonly clockCoeffSe: number;
    /** The coefficient and its error, as they are quoted. */
    readonly text: string;
    readonly dopplerSlopeMs: number;
    readonly dopplerHeld: boolean;
    readonly records: number;
  };
  /** The finding as a sentence. */
  readonly sentence: string;
  /** Says which figures cannot be drawn, and why. It is empty if there is nothing to say. */
  readonly missingFigures: string;
  readonly series: readonly string[];
  /** Every pass that counts. `series` and `curves` are indices, and `outlier` is 0 or 1. */
  readonly passes: PackedColumns<PassColumn>;
  /** A sample of the records in the fit. `pass` is an index into `passes`. */
  readonly records: PackedColumns<"pass" | "altRateMS" | "waveHeightM" | "clockLengthMm" | "tableMm" | "residualMm">;
  readonly cycles: PackedColumns<CoefficientColumn>;
  /** The steps in the level. `before` and `after` are the indices of the passes on either side. */
  readonly steps: readonly { before: number; after: number; sizeMm: number; sizeSeMm: number; text: string }[];
  /** The fitted wave height table of each series, at the knots that have records near them. */
  readonly tables: readonly { series: string; waveHeightM: number[]; correctionMm: number[] }[];
  /** The map's region, which is absent if no drawn record has a position. */
  readonly region?: Region;
  /** The index of the pass to show first. */
  readonly firstPass: number;
}

export interface PageData {
  readonly curves: readonly Curves[];
  readonly figures: readonly Figure[];
  /** The missions, which only the report of a folder has. */
  readonly report?: { readonly missions: readonly MissionData[]; readonly firstMission: number };
}

/** The columns that can colour the map. */
export const MAP_COLUMNS = [
  { column: "total_rv_ns", name: "total_rv_ns", factor: 1, label: "Clock term (ns)" },
  { column: "field_ns", name: "field_ps", factor: 1e3, label: "Field term (ps)" },
  { column: "residual_mm", name: "residual_mm", factor: 1, label: "Residual of the budget (mm)" },
] as const;
