/** Which part of each axis is in view, and which ticks it has. */
import * as Plot from "@observablehq/plot";
import { type Axis, type Chart, numberText, type Range, type Trace, timeText } from "./chart.ts";

/** What the reader has zoomed to, and has hidden. The ranges are positions: see `positionOn`. */
export interface View {
  readonly x?: Range | undefined;
  readonly y?: Range | undefined;
  readonly hidden: ReadonlySet<Trace>;
}

export const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
/** The free space around the data, as a fraction of their range. */
const MARGIN = 0.05;
const HOUR_MS = 3.6e6;

/** Gives the position of a value: milliseconds on a time axis, the power of ten on a logarithmic axis, else the value. */
export const positionOn = ({ kind }: Axis, value: number): number =>
  kind === "logarithmic" ? Math.log10(value) : kind === "time" ? 1e3 * value : value;

function fittedRange(axis: Axis, values: readonly number[], margin: number): Range {
  if (axis.range) return axis.range;
  if (axis.names) return [-0.5, axis.names.length - 0.5];
  const [least, most] = axis.limits ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of [...values, ...(axis.includes ?? []), ...(axis.guides ?? []).map(({ at }) => at)]) {
    const position = positionOn(axis, Math.min(most, Math.max(least, value)));
    if (Number.isFinite(position)) [low, high] = [Math.min(low, position), Math.max(high, position)];
  }
  if (low > high) return [0, 1];
  if (axis.kind === "logarithmic") return [Math.floor(low - margin), Math.ceil(high + margin)];
  const isFlat = high - low <= 1e-12 * Math.max(1, Math.abs(high));
  const room = isFlat ? (axis.kind === "time" ? HOUR_MS : Math.abs(high) * 1e-3 || 1e-3) : margin * (high - low);
  return [low - room, high + room];
}

/**
 * Gives the range in view on each axis. Unless the reader has zoomed y, it fits the points in the range of x.
 * Error bars stretch no axis, because one long bar would flatten all the rest.
 */
export function rangesOf(chart: Chart, view: View): Record<"x" | "y" | "right", Range> {
  const shown = chart.traces.filter((trace) => !view.hidden.has(trace));
  const xs = shown.flatMap(({ x }) => x);
  const x = view.x ?? fittedRange(chart.x, xs, shown.every(({ style }) => style === "line") ? 0 : MARGIN / 2);
  const isInView = (value: number): boolean => positionOn(chart.x, value) >= x[0] && positionOn(chart.x, value) <= x[1];
  const ys = (isRight: boolean): number[] =>
    shown
      .filter(({ isHeldInView, right = false }) => !isHeldInView && right === isRight)
      .flatMap((trace) => trace.y.filter((_, i) => isInView(trace.x[i])));
  const y = view.y ?? fittedRange(chart.y, ys(false), MARGIN);
  return { x, y, right: chart.right ? fittedRange(chart.right, ys(true), MARGIN) : y };
}

/** Scales a range by `factor` and shifts it by a fraction of its length, without leaving `whole`. */
export function moved([low, high]: Range, whole: Range, factor: number, shift: number): Range {
  const wholeSpan = whole[1] - whole[0];
  const span = Math.min(wholeSpan, Math.max(factor * (high - low), 1e-6 * wholeSpan));
  const start = Math.min(whole[1] - span, Math.max(whole[0], (low + high - span) / 2 + shift * span));
  return [start, start + span];
}

function degreesText(degrees: number, [negative, positive]: string): string {
  const within = degrees > 180 ? degrees - 360 : degrees;
  return `${numberText(Math.abs(within))}°${within % 180 === 0 ? "" : within < 0 ? negative : positive}`;
}

/** Writes a tick's time without the ending that says nothing on any tick: ticks at the starts of months give "2018-04". */
export function timeTickText(tick: Date, _: number, ticks: readonly Date[] = [tick]): string {
  const text = (date: Date): string => timeText(Number(date) / 1e3);
  const endings = ["-01-01 00:00:00", "-01 00:00:00", " 00:00:00", ":00"];
  const ending = endings.find((candidate) => ticks.every((date) => text(date).endsWith(candidate))) ?? "";
  return text(tick).slice(0, 19 - ending.length);
}

/** Gives Plot's options for an axis with about `count` ticks. */
export function scaleOf({ kind, names }: Axis, domain: Range, count: number): Plot.ScaleOptions {
  const scale = { type: "linear", domain, ticks: Math.max(count, 2), tickFormat: "f" } as const;
  const leastStep = (domain[1] - domain[0]) / scale.ticks;
  const wholeSteps = Plot.numberInterval(Math.ceil(leastStep));
  if (names) return { ...scale, ticks: wholeSteps, tickFormat: (at) => names[at] ?? "" };
  if (kind === "logarithmic") return { ...scale, ticks: wholeSteps, tickFormat: (at) => numberText(10 ** at) };
  if (kind === "time") return { ...scale, type: "utc", ticks: Math.max(count, 4), tickFormat: timeTickText };
  if (kind === "whole" && leastStep < 1) return { ...scale, ticks: wholeSteps, tickFormat: "d" };
  if (kind !== "longitude" && kind !== "latitude") return scale;
  const stepDeg = leastStep > 10 && [15, 30, 60, 90, 180].find((degrees) => degrees >= leastStep);
  const ticks = stepDeg ? Plot.numberInterval(stepDeg) : scale.ticks;
  return { ...scale, ticks, tickFormat: (degrees) => degreesText(degrees, kind === "longitude" ? "WE" : "SN") };
}

/** A canvas that only measures text. It is made when it is first needed. */
let ruler: OffscreenCanvasRenderingContext2D | undefined;

/** Measures a text in the font of the ticks, in pixels. */
export function textWidth(text: string): number {
  ruler ??= new OffscreenCanvas(1, 1).getContext("2d") as OffscreenCanvasRenderingContext2D;
  ruler.font = `12px ${FONT}`;
  return ruler.measureText(text).width;
}

/**
 * Measures the labels that Plot gives an axis of `width` pixels, because Plot fits neither ticks nor margins to them.
 * `crowding` is 1 if the labels fit side by side, 2 if every second label would, and so on.
 */
export function measureLabels(scale: Plot.ScaleOptions, width = 640): { widest: number; crowding: number } {
  const labels = [...Plot.plot({ x: { ...scale, range: [0, width] } }).querySelectorAll("text")];
  const widest = Math.ceil(Math.max(0, ...labels.map((label) => textWidth(label.textContent ?? ""))));
  const xs = labels.map((label) => label.transform.baseVal[0].matrix.e);
  return { widest, crowding: Math.max(1, ...xs.slice(1).map((x, k) => Math.ceil((widest + 8) / (x - xs[k])))) };
}

/** Gives Plot's options for an x axis of `width` pixels, with as many labels as fit side by side. */
export function xScaleOf(axis: Axis, domain: Range, width: number): Plot.ScaleOptions {
  for (let count = Math.floor(width / 65); ; count--) {
    const scale = scaleOf(axis, domain, count);
    const { crowding } = measureLabels(scale, width);
    if (crowding === 1) return scale;
    // Plot's steps of time are far apart, and the next step may leave one tick. So some ticks lose their labels instead.
    const tickFormat: typeof timeTickText = (tick, k, ticks) => (k % crowding ? "" : timeTickText(tick, k, ticks));
    if (axis.kind === "time") return { ...scale, tickFormat };
    if (count <= 2) return scale;
  }
}
