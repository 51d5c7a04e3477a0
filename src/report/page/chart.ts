/** What a figure shows, apart from how it is drawn: the screen, the SVG and the CSV all come from one of these. */

export type Range = readonly [low: number, high: number];

export interface Axis {
  readonly label: string;
  /** Time is in seconds since 1970. */
  readonly kind?: "time" | "whole" | "logarithmic" | "longitude" | "latitude";
  /** Names for 0, 1, 2 and so on. On the y axis they run downwards. */
  readonly names?: readonly string[];
  /** Without it, the axis fits the data. */
  readonly range?: Range;
  /** Values that are always in view. */
  readonly includes?: readonly number[];
  /** The data do not stretch the axis beyond this. */
  readonly limits?: Range;
  /** Labelled lines across the plot, which are always in view. */
  readonly guides?: readonly { readonly at: number; readonly label?: string }[];
}

export interface Trace {
  /** Without one it is not in the legend. */
  readonly label?: string;
  /** NaN in either breaks a line. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly style: "line" | "dots" | "rings";
  readonly colour: string;
  /** The width of a line or a dot, in pixels. */
  readonly size?: number;
  readonly dash?: readonly number[] | undefined;
  readonly opacity?: number;
  readonly right?: boolean | undefined;
  /** Half the length of each point's bar: along x if the y axis has names, else along y. */
  readonly bars?: readonly number[];
  /** Text beside each point. */
  readonly notes?: readonly string[];
  /** It does not stretch the y axis. Rings beyond the axis stand at its end. */
  readonly aside?: boolean;
  /** What to call a point under the cursor. */
  readonly nameOf?: (point: number) => string;
  readonly onClick?: (point: number) => void;
}

export interface Chart {
  /** Whose data these are. */
  readonly subject: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly right?: Axis | undefined;
  readonly traces: readonly Trace[];
  /** Its numbers, by column. NaN is an empty cell. */
  readonly table: () => Readonly<Record<string, readonly (string | number)[]>>;
  readonly map?: {
    readonly land: { readonly x: readonly number[]; readonly y: readonly number[] };
    /** The length of a unit of x over that of a unit of y. */
    readonly aspect: number;
    /** Whether the tracks would hide the coasts, which are then drawn over them. */
    readonly isCrowded: boolean;
    readonly key: { readonly label: string; readonly range: Range; readonly colours: readonly string[] };
  };
}

export const INK = "#1c2430";
export const GREY = "#5b6573";
/** From Okabe and Ito's palette, which readers with any common colour blindness can tell apart. */
export const [BLUE, RED, GREEN, PINK, ORANGE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
export const [DASHED, DOTTED, DASH_DOTTED] = [
  [7, 5],
  [2, 4],
  [10, 4, 2, 4],
];

/** Six digits at most, with a true minus sign. */
export function numberText(value: number): string {
  return String(Number(value.toPrecision(6))).replace("-", "−");
}

/** ISO 8601, to the microsecond. */
export function utcText(unixS: number): string {
  if (!Number.isFinite(unixS)) return "";
  const micros = Math.round(unixS * 1e6);
  const wholeS = Math.floor(micros / 1e6);
  return `${new Date(wholeS * 1000).toISOString().slice(0, 19)}.${String(micros - wholeS * 1e6).padStart(6, "0")}Z`;
}

/** Dots that shrink as they crowd. */
export function dotSize(count: number): number {
  return count > 5000 ? 2 : count > 1000 ? 2.6 : count > 60 ? 4.5 : 7;
}
