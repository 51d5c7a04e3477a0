/** What a page is given to draw. The writer and the browser share only this and `packed.ts`. */
import type { Packed } from "./packed.ts";

/** One pass, one satellite or one revolution: what the reader chooses among. */
export interface Curves {
  readonly label: string;
  /** Curves of one group that follow each other can be drawn as one. */
  readonly group: string;
  /** When x is 0, in seconds since 1970; absent if x is no time of day. */
  readonly originUnixS?: number;
  readonly xS: Packed;
  readonly columns: Readonly<Record<string, Packed>>;
}

/** The place of a figure on the page. */
export interface FigureText {
  readonly id: string;
  readonly title: string;
  readonly caption: string;
}

export interface LineSpec {
  readonly column: string;
  readonly label: string;
  readonly dashed?: boolean;
  /** Draw it against the right-hand axis. */
  readonly right?: boolean;
  /** Draw factor × (column − less), under this name. */
  readonly derived?: { readonly name: string; readonly factor: number; readonly less?: string };
  /** What to take out of it, over the plot. */
  readonly without?: "mean" | "trend";
}

export interface LineFigure extends FigureText {
  readonly kind: "lines";
  readonly yLabel: string;
  readonly rightLabel?: string;
  readonly lines: readonly LineSpec[];
  /** Draw them against this column, in place of time. */
  readonly against?: { readonly column: string; readonly label: string };
  /** Draw the chosen pass with those that follow it. */
  readonly consecutive?: boolean;
}

/** The coefficient of the J2 term in one constellation, day by day. */
export interface CoefficientFigure extends FigureText {
  readonly kind: "coefficients";
  readonly constellation: string;
  readonly days: readonly string[];
  readonly values: readonly number[];
  /** 0 for a day that has none. */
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

/** Every counted pass of a mission. `series` and `curves` are indices, and `outlier` is 0 or 1. */
export type PassColumn =
  | "cycle"
  | "number"
  | "unixS"
  | "series"
  | "levelMm"
  | "residualMm"
  | "outlier"
  | "clockCoeff"
  | "clockCoeffSe"
  | "curves";
/** A sample of the records in a mission's fit. `pass` is an index. */
export type RecordColumn = "pass" | "altRateMS" | "waveHeightM" | "clockLengthMm" | "tableMm" | "residualMm";
export type CycleColumn = "cycle" | "clockCoeff" | "clockCoeffSe";

/** A map's extent and its land. `eastDeg` exceeds 180 where the map spans the date line. */
export interface Region {
  readonly westDeg: number;
  readonly eastDeg: number;
  readonly southDeg: number;
  readonly northDeg: number;
  /** Closed rings, with a missing value after each. */
  readonly land: Readonly<Record<"lonDeg" | "latDeg", Packed>>;
}

export interface MissionData {
  /** Its proper name, and whether its data are simulated. */
  readonly title: string;
  readonly verdict: string;
  /** Absent where nothing could be fitted. */
  readonly fit?: {
    readonly clockCoeff: number;
    readonly clockCoeffSe: number;
    /** Those two, as they are quoted. */
    readonly text: string;
    readonly dopplerSlopeMs: number;
    readonly dopplerHeld: boolean;
    readonly records: number;
  };
  /** What is said above its budget. */
  readonly sentence: string;
  readonly series: readonly string[];
  readonly passes: Readonly<Record<PassColumn, Packed>>;
  readonly records: Readonly<Record<RecordColumn, Packed>>;
  readonly cycles: Readonly<Record<CycleColumn, Packed>>;
  /** The knots that records bear on. */
  readonly tables: readonly {
    readonly series: number;
    readonly waveHeightM: readonly number[];
    readonly correctionMm: readonly number[];
  }[];
  /** Absent if no drawn record has a position. */
  readonly region?: Region;
  /** The pass to show first. */
  readonly firstPass: number;
}

export interface PageData {
  readonly curves: readonly Curves[];
  readonly figures: readonly Figure[];
  /** Only in the report of a folder. */
  readonly report?: { readonly missions: readonly MissionData[]; readonly firstMission: number };
}

/** The columns that can colour the map. */
export const MAP_COLUMNS = [
  { column: "total_rv_ns", name: "total_rv_ns", factor: 1, label: "Clock term (ns)" },
  { column: "field_ns", name: "field_ps", factor: 1e3, label: "Field term (ps)" },
  { column: "residual_mm", name: "residual_mm", factor: 1, label: "Residual of the budget (mm)" },
] as const;
