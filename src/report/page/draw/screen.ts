/** A frame on the page. uPlot draws the axes and the grid, follows the cursor and takes the selection. */
import uPlot from "uplot";
import { INK, type Range } from "../chart.ts";
import { type Frame, LINE_HEIGHT, type Scale, SLANT_DEG, TICK_GAP, TICK_LENGTH, titleRoom } from "./frame.ts";
import { AXIS_COLOUR, GRID_COLOUR, innerShapes, outerShapes } from "./marks.ts";
import { FONT_FAMILY, LABEL_PX, paint, TICK_PX } from "./shapes.ts";

/** A drag shorter than this is a click. */
const LEAST_DRAG_PX = 6;

export interface Listeners {
  /** In the frame's pixels; undefined when the cursor leaves. */
  readonly onCursor: (point: readonly [number, number] | undefined) => void;
  /** A range is undefined if the drag did not narrow it. */
  readonly onZoom: (x: Range | undefined, y: Range | undefined) => void;
}

function axisOf(key: string, side: uPlot.Axis.Side, { axis, ticks, room }: Scale): uPlot.Axis {
  return {
    scale: key,
    side,
    ...(axis.label && { label: axis.label, labelSize: titleRoom(axis), labelGap: 4 }),
    size: room,
    gap: TICK_GAP,
    stroke: INK,
    font: `${TICK_PX}px ${FONT_FAMILY}`,
    labelFont: `${LABEL_PX}px ${FONT_FAMILY}`,
    lineGap: LINE_HEIGHT / TICK_PX,
    // The ticks are the frame's, so that a saved figure has the same.
    space: 1,
    splits: () => ticks.map(({ at }) => at),
    values: () => ticks.map(({ text }) => text),
    grid: { show: key !== "right", stroke: GRID_COLOUR, width: 1 },
    ticks: { stroke: AXIS_COLOUR, width: 1, size: TICK_LENGTH },
  };
}

function drawData({ ctx }: uPlot, frame: Frame): void {
  const { left, top, width, height } = frame.box;
  ctx.save();
  ctx.scale(uPlot.pxRatio, uPlot.pxRatio);
  ctx.save();
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  for (const shape of innerShapes(frame)) paint(ctx, shape);
  ctx.restore();
  for (const shape of outerShapes(frame)) paint(ctx, shape);
  ctx.restore();
}

export function drawOnScreen(frame: Frame, parent: HTMLElement, { onCursor, onZoom }: Listeners): uPlot {
  const { box, x, y, right } = frame;
  const taken = (scale?: Scale): number => (scale ? scale.room + titleRoom(scale.axis) : 0);
  const fixed = ({ range }: Scale): uPlot.Scale => ({ time: false, range: () => [...range] });
  const selected = (scale: Scale, from: number, length: number, whole: number): Range | undefined => {
    const ends = [scale.place(from), scale.place(from + length)];
    return length >= LEAST_DRAG_PX && length < whole - 1 ? [Math.min(...ends), Math.max(...ends)] : undefined;
  };
  const options: uPlot.Options = {
    width: frame.width,
    height: frame.height,
    padding: [
      box.top,
      frame.width - box.left - box.width - taken(right),
      frame.height - box.top - box.height - taken(x),
      box.left - taken(y),
    ],
    scales: { x: fixed(x), y: { ...fixed(y), dir: y.axis.names ? -1 : 1 }, right: fixed(right ?? y) },
    axes: [
      { ...axisOf("x", 2, x), rotate: frame.slanted ? SLANT_DEG : 0 },
      axisOf("y", 3, y),
      ...(right ? [axisOf("right", 1, right)] : []),
    ],
    // Each trace has its own x, which uPlot's series cannot. These two only hold the scales.
    series: [{}, ...["y", "right"].map((scale) => ({ scale, paths: () => null, points: { show: false } }))],
    legend: { show: false },
    cursor: {
      x: false,
      y: false,
      points: { show: false },
      drag: { x: true, y: true, dist: LEAST_DRAG_PX, setScale: false, ...(!frame.chart.map && { uni: 30 }) },
    },
    hooks: {
      draw: [(plot) => drawData(plot, frame)],
      setCursor: [
        ({ cursor: { left = -1, top = -1 } }) => onCursor(left < 0 ? undefined : [box.left + left, box.top + top]),
      ],
      setSelect: [
        ({ select: { left, top, width, height } }) =>
          onZoom(selected(x, box.left + left, width, box.width), selected(y, box.top + top, height, box.height)),
      ],
    },
  };
  return new uPlot(options, [[...x.range], [...y.range], [...(right ?? y).range]], parent);
}
