/** Which part of a chart is in sight. */
import type { Axis, Chart, Range, Trace } from "../chart.ts";

/** What the reader has changed. Ranges are along the drawn axis: powers of ten, on a logarithmic one. */
export interface View {
  readonly x?: Range | undefined;
  readonly y?: Range | undefined;
  readonly hidden: ReadonlySet<Trace>;
}

export interface Ranges {
  readonly x: Range;
  readonly y: Range;
  readonly right: Range;
}

const MARGIN = 0.05;

export const along = ({ kind }: Axis, value: number): number => (kind === "logarithmic" ? Math.log10(value) : value);

function fitted(axis: Axis, values: readonly number[], margin: number): Range {
  if (axis.range) return axis.range;
  if (axis.names) return [-0.5, axis.names.length - 0.5];
  const [least, most] = axis.limits ?? [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const value of [...values, ...(axis.includes ?? []), ...(axis.guides ?? []).map(({ at }) => at)]) {
    const place = along(axis, Math.min(most, Math.max(least, value)));
    if (!Number.isFinite(place)) continue;
    low = Math.min(low, place);
    high = Math.max(high, place);
  }
  if (low > high) return [0, 1];
  if (axis.kind === "logarithmic") return [Math.floor(low - margin), Math.ceil(high + margin)];
  const isFlat = high - low <= 1e-12 * Math.max(1, Math.abs(high));
  const room = isFlat ? (axis.kind === "time" ? 3600 : Math.abs(high) * 1e-3 || 1e-3) : margin * (high - low);
  return [low - room, high + room];
}

/** Unless the reader has set it, y fits what is shown of x. Bars stretch no axis: one long bar would flatten the rest. */
export function rangesOf(chart: Chart, view: View): Ranges {
  const shown = chart.traces.filter((trace) => !view.hidden.has(trace));
  const xs = chart.x.range ? [] : shown.flatMap(({ x }) => x);
  const x = view.x ?? fitted(chart.x, xs, shown.every(({ style }) => style === "line") ? 0 : MARGIN / 2);
  const ys = (isRight: boolean): number[] =>
    shown
      .filter(({ aside, right = false }) => !aside && right === isRight && !chart.y.range)
      .flatMap((trace) => trace.y.filter((_, i) => trace.x[i] >= x[0] && trace.x[i] <= x[1]));
  const y = view.y ?? fitted(chart.y, ys(false), MARGIN);
  return { x, y, right: chart.right ? fitted(chart.right, ys(true), MARGIN) : y };
}

/** Scales a range and shifts it by a fraction of itself, within the whole. */
export function moved([low, high]: Range, whole: Range, factor: number, shift: number): Range {
  const wholeSpan = whole[1] - whole[0];
  const span = Math.min(wholeSpan, Math.max(factor * (high - low), 1e-6 * wholeSpan));
  const start = Math.min(whole[1] - span, Math.max(whole[0], (low + high - span) / 2 + shift * span));
  return [start, start + span];
}
