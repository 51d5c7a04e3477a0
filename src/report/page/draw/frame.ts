/** Where everything goes. The margins follow the widths of the tick labels, so no title can run into them. */
import type { Axis, Chart, Range, Trace } from "../chart.ts";
import { textWidth } from "./shapes.ts";
import { type Tick, ticksOf } from "./ticks.ts";
import { along, rangesOf, type View } from "./view.ts";

export const [TICK_LENGTH, TICK_GAP, TITLE_ROOM, LINE_HEIGHT, SLANT_DEG] = [4, 3, 24, 15, 50];
const [KEY_ROOM, ROW_HEIGHT, TALLEST_MAP] = [62, 26, 500];

export interface Scale {
  readonly axis: Axis;
  readonly range: Range;
  readonly ticks: readonly Tick[];
  /** What the ticks and their labels take, across the axis. */
  readonly room: number;
  /** The pixel of a place along the axis, and the reverse. */
  readonly pixel: (place: number) => number;
  readonly place: (pixel: number) => number;
}

export interface Frame {
  readonly chart: Chart;
  readonly traces: readonly Trace[];
  readonly width: number;
  readonly height: number;
  readonly box: { readonly left: number; readonly top: number; readonly width: number; readonly height: number };
  readonly x: Scale;
  readonly y: Scale;
  readonly right: Scale | undefined;
  readonly slanted: boolean;
}

const widest = (ticks: readonly Tick[]): number => Math.ceil(Math.max(0, ...ticks.map(({ text }) => textWidth(text))));
export const titleRoom = ({ label }: Axis): number => (label ? TITLE_ROOM : 0);

function scaleOf(axis: Axis, range: Range, ticks: Tick[], room: number, [from, to]: Range): Scale {
  const perUnit = (to - from) / (range[1] - range[0]);
  return {
    axis,
    range,
    ticks,
    room,
    pixel: (place) => from + (place - range[0]) * perUnit,
    place: (pixel) => range[0] + (pixel - from) / perUnit,
  };
}

/** As many ticks as leave a space between their labels. */
function ticksAcross(axis: Axis, range: Range, length: number): Tick[] {
  for (let count = Math.floor(length / (axis.kind === "longitude" ? 80 : 55)); ; count--) {
    const ticks = ticksOf(axis, range, count);
    const apart = ticks.length < 2 ? length : ((ticks[1].at - ticks[0].at) * length) / (range[1] - range[0]);
    if (count <= 2 || apart > widest(ticks) + 10) return ticks;
  }
}

export function frameOf(chart: Chart, view: View, width: number): Frame {
  const ranges = rangesOf(chart, view);
  const { map, y } = chart;
  const mapRatio = map && (ranges.y[1] - ranges.y[0]) / (map.aspect * (ranges.x[1] - ranges.x[0]));
  const usual = y.names ? Math.max(2, y.names.length) * ROW_HEIGHT : Math.min(290, Math.max(190, 0.42 * width));
  const tallest = mapRatio ? Math.min(TALLEST_MAP, mapRatio * (width - 70)) : usual;

  const upright = (axis: Axis, range: Range): [Tick[], number] => {
    const ticks = ticksOf(axis, range, axis.names?.length ?? tallest / (map ? 50 : 30));
    return [ticks, widest(ticks) + TICK_LENGTH + TICK_GAP + 2];
  };
  const [yTicks, yRoom] = upright(y, ranges.y);
  const [rightTicks, rightRoom] = chart.right ? upright(chart.right, ranges.right) : [[], 0];
  const [before, after] = [yRoom + titleRoom(y), chart.right ? rightRoom + TITLE_ROOM : 20];
  const free = Math.max(40, width - before - after);
  const boxWidth = Math.round(mapRatio ? Math.min(free, tallest / mapRatio) : free);
  const box = {
    left: before + Math.floor((free - boxWidth) / 2),
    top: chart.x.guides ? 22 : 8,
    width: boxWidth,
    height: Math.round(mapRatio ? boxWidth * mapRatio : tallest),
  };

  const level = ticksAcross(chart.x, ranges.x, box.width);
  const leaning = chart.x.names ? ticksOf(chart.x, ranges.x, box.width / 15) : [];
  const slanted = leaning.length > level.length;
  const xTicks = slanted ? leaning : level;
  const lines = xTicks.some(({ text }) => text.includes("\n")) ? 2 : 1;
  const xRoom = TICK_LENGTH + TICK_GAP + (slanted ? Math.ceil(0.77 * widest(xTicks)) + 10 : lines * LINE_HEIGHT);
  const bottom = box.top + box.height;
  return {
    chart,
    traces: chart.traces.filter((trace) => !view.hidden.has(trace)),
    width,
    height: bottom + xRoom + titleRoom(chart.x) + (map ? KEY_ROOM : 0),
    box,
    x: scaleOf(chart.x, ranges.x, xTicks, xRoom, [box.left, box.left + box.width]),
    y: scaleOf(y, ranges.y, yTicks, yRoom, y.names ? [box.top, bottom] : [bottom, box.top]),
    right: chart.right && scaleOf(chart.right, ranges.right, rightTicks, rightRoom, [bottom, box.top]),
    slanted,
  };
}

/** The pixels of a trace's point. */
export function pointOf(frame: Frame, trace: Trace, i: number): [x: number, y: number] {
  const { top, height } = frame.box;
  const scale = (trace.right && frame.right) || frame.y;
  const y = scale.pixel(along(scale.axis, trace.y[i]));
  const isHeld = trace.aside && trace.style === "rings";
  return [frame.x.pixel(trace.x[i]), isHeld ? Math.min(top + height - 6, Math.max(top + 6, y)) : y];
}

export function isInside({ box }: Frame, [x, y]: readonly number[], slack = 0): boolean {
  return (
    Math.abs(x - box.left - box.width / 2) <= box.width / 2 + slack &&
    Math.abs(y - box.top - box.height / 2) <= box.height / 2 + slack
  );
}
