/** What a figure shows, apart from how it is drawn. The screen, the SVG file and the CSV file are all made from a `Chart`. */

export type Range = readonly [low: number, high: number];

export interface Axis {
  readonly label: string;
  /** Values on a time axis are seconds since 1970. A "whole" axis has ticks at whole numbers only. */
  readonly kind?: "time" | "whole" | "logarithmic" | "longitude" | "latitude";
  /** The names of the values 0, 1, 2 and so on. On the y axis they run downwards. */
  readonly names?: readonly string[];
  /** A fixed range. An axis without one fits the data. */
  readonly range?: Range;
  /** Values that are always in view. */
  readonly includes?: readonly number[];
  /** The data do not stretch the axis beyond this range. */
  readonly limits?: Range;
  /** Dotted lines across the plot, which are always in view. Their labels are shown on the x axis only. */
  readonly guides?: readonly { readonly at: number; readonly label?: string }[];
}

/** A set of points that are drawn in one style. */
export interface Trace {
  /** The name in the legend. A trace without a label is not in the legend. */
  readonly label?: string;
  /** A NaN in `x` or `y` breaks a line. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly style: "line" | "dots" | "rings";
  readonly colour: string;
  /** The width of a line or a dot, in pixels. */
  readonly size?: number;
  /** The pattern of a dashed line, as SVG's stroke-dasharray takes it. */
  readonly dash?: string | undefined;
  readonly opacity?: number;
  /** Whether the trace belongs to the right-hand axis. */
  readonly right?: boolean | undefined;
  /** Half the length of each point's error bar: along x if the y axis has names, else along y. */
  readonly bars?: readonly number[];
  /** The text beside each point. */
  readonly notes?: readonly string[];
  /** Whether the y axis ignores this trace. Points beyond the axis are then drawn at its end. */
  readonly isHeldInView?: boolean;
  /** Gives the first line of the tip for a point. */
  readonly nameOf?: (point: number) => string;
  readonly onClick?: (point: number) => void;
}

export interface Chart {
  /** The line under the title, which says whose data these are. */
  readonly subject: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly right?: Axis | undefined;
  readonly traces: readonly Trace[];
  /** Gives the columns of the CSV file. NaN is an empty cell. */
  readonly table: () => Readonly<Record<string, readonly (string | number)[]>>;
  readonly map?: {
    readonly land: readonly (readonly [lonDeg: number, latDeg: number])[];
    /** The length of a degree of longitude, divided by that of a degree of latitude. */
    readonly aspect: number;
    /** Whether the tracks would hide the coasts, which are then drawn over them. */
    readonly isCrowded: boolean;
    readonly key: { readonly label: string; readonly range: Range; readonly colours: readonly string[] };
  };
}

export const TIME_AXIS: Axis = { label: "Time (UTC)", kind: "time" };
export const [INK, GREY] = ["#1c2430", "#5b6573"];
/** These colours are from Okabe and Ito's palette. Readers with any common colour blindness can tell them apart. */
export const [BLUE, RED, GREEN, PINK, ORANGE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
export const COLOURS = [BLUE, RED, INK, GREEN, PINK];
/** The colours of the series of a fit. Red is kept for outliers. */
export const SERIES_COLOURS = [BLUE, GREEN, ORANGE, PINK, SKY];
export const [DASHED, DOTTED, DASH_DOTTED] = ["7 5", "2 4", "10 4 2 4"];

/** Writes a number with six digits at most, and with a true minus sign. */
export const numberText = (value: number): string => String(Number(value.toPrecision(6))).replace("-", "−");

/** Writes a time in ISO 8601, to the microsecond. A missing time gives "". */
export function isoText(unixS: number): string {
  if (!Number.isFinite(unixS)) return "";
  const micros = Math.round(unixS * 1e6);
  const wholeS = Math.floor(micros / 1e6);
  return `${new Date(wholeS * 1000).toISOString().slice(0, 19)}.${String(micros - wholeS * 1e6).padStart(6, "0")}Z`;
}

/** Writes a time for reading, as "2018-01-02 03:04:05". */
export const timeText = (unixS: number): string => isoText(unixS).slice(0, 19).replace("T", " ");

/** Gives the width of a dot in pixels. The more dots there are, the smaller they are. */
export const dotSize = (count: number): number => (count > 5000 ? 2 : count > 1000 ? 2.6 : count > 60 ? 4.5 : 7);
