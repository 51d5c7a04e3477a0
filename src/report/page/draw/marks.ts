/** A chart's data as shapes. */
import { DOTTED, GREY, INK, type Trace } from "../chart.ts";
import { type Frame, isInside, pointOf, titleRoom } from "./frame.ts";
import { LABEL_PX, type Path, rectangle, type Shape, textWidth, xy } from "./shapes.ts";
import { ticksOf } from "./ticks.ts";

const [LAND, COAST] = ["#eeeae0", "#8d8a82"];
export const AXIS_COLOUR = "#8a94a3";
export const GRID_COLOUR = "#e9ecf0";

type Look = Pick<Trace, "style" | "colour" | "size" | "dash" | "opacity">;

/** A stroke with no length to speak of: its round ends make the dot. */
const dot = (x: number, y: number): string => `M${xy(x, y)}h.01`;
const ring = (x: number, y: number): string => `M${xy(x - 4.5, y)}a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0`;

function styled({ style, colour, size, dash, opacity }: Look, d: string): Path {
  return { d, stroke: colour, width: style === "dots" ? (size ?? 7) : (size ?? 1.6), dash, opacity };
}

/** What stands for a trace in a legend: 22 pixels wide, from x. */
export function swatch(look: Look, x: number, y: number): Path {
  if (look.style === "line") return styled(look, `M${xy(x, y)}h22`);
  return look.style === "dots" ? styled({ ...look, size: 7 }, dot(x + 11, y)) : styled(look, ring(x + 11, y));
}

function linePath(points: readonly (readonly [number, number])[]): string {
  const isKnown = (i: number): boolean => i in points && Number.isFinite(points[i][0] + points[i][1]);
  const steps = points.map(([x, y], i) => {
    if (!isKnown(i)) return "";
    return isKnown(i - 1) ? `L${xy(x, y)}` : isKnown(i + 1) ? `M${xy(x, y)}` : dot(x, y);
  });
  return steps.join("");
}

/** Text after a point's bar, or before it; above it where the bar is too long for either. */
function noteShapes({ box }: Frame, text: string, [x, y]: readonly number[], barLength: number): Shape[] {
  const width = textWidth(text);
  const fits = (start: number): boolean => start > box.left && start + width < box.left + box.width;
  const beside = [x + barLength + 9, x - barLength - 9 - width].find(fits);
  const [left, baseline] = beside === undefined ? [fits(x + 7) ? x + 7 : x - 7 - width, y - 4] : [beside, y + 4];
  return [
    { d: rectangle(left - 1, baseline - 10, width + 2, 12), fill: "white" },
    { text, x: left, y: baseline },
  ];
}

function traceShapes(frame: Frame, trace: Trace): Shape[] {
  const points = trace.x.map((_, i) => pointOf(frame, trace, i));
  if (trace.style === "line") return [styled(trace, linePath(points))];
  const { bars, notes, colour } = trace;
  const barEnds = (i: number, bar: number): string[] =>
    [-bar, bar].map((end) =>
      frame.y.axis.names
        ? xy(frame.x.pixel(trace.x[i] + end), points[i][1])
        : xy(points[i][0], frame.y.pixel(trace.y[i] + end)),
    );
  const barPath = bars?.map((bar, i) => (bar > 0 ? `M${barEnds(i, bar).join("L")}` : "")).join("");
  const marks = points.map((point) =>
    isInside(frame, point, 5) ? (trace.style === "dots" ? dot : ring)(...point) : "",
  );
  const texts = (notes ?? []).flatMap((text, i) =>
    noteShapes(frame, text, points[i], frame.x.pixel(trace.x[i] + (bars?.[i] ?? 0)) - points[i][0]),
  );
  const isCrowded = points.length > 60;
  return [
    { d: barPath ?? "", stroke: colour, width: isCrowded ? 0.7 : 1.5, opacity: isCrowded ? 0.45 : 1 },
    styled(trace, marks.join("")),
    ...texts,
  ];
}

/** What is clipped to the plot's box. */
export function innerShapes(frame: Frame): Shape[] {
  const { chart, box, x, y } = frame;
  const land = chart.map?.land;
  const coast = land
    ? linePath(land.x.map((lon, i) => [x.pixel(lon), y.pixel(land.y[i])])).replace(/(?!^)M|$/g, "Z$&")
    : "";
  const guides = [
    ...(x.axis.guides ?? []).map(({ at }) => `M${xy(x.pixel(at), box.top)}v${box.height}`),
    ...(y.axis.guides ?? []).map(({ at }) => `M${xy(box.left, y.pixel(at))}h${box.width}`),
  ];
  const shapes: Shape[] = [
    // The land covers the inner half of its outline, and with it the seam at the date line.
    { d: coast, stroke: COAST, width: 1.3 },
    { d: coast, fill: LAND },
    { d: guides.join(""), stroke: GREY, dash: DOTTED },
    ...frame.traces.flatMap((trace) => traceShapes(frame, trace)),
    { d: chart.map?.isCrowded ? coast : "", stroke: INK, width: 0.7 },
  ];
  return shapes.filter((shape) => "text" in shape || shape.d.startsWith("M"));
}

function colourKey({ chart, box, x }: Frame): Shape[] {
  if (!chart.map) return [];
  const { label, range, colours } = chart.map.key;
  const width = Math.min(320, Math.max(200, box.width));
  const [left, top] = [box.left + (box.width - width) / 2, box.top + box.height + x.room + titleRoom(x.axis) + 12];
  const step = width / colours.length;
  return [
    ...colours.map((fill, k) => ({ d: rectangle(left + k * step, top, step + 0.4, 10), fill })),
    ...ticksOf({ label }, range, 7).flatMap(({ at, text }): Shape[] => {
      const place = left + (width * (at - range[0])) / (range[1] - range[0]);
      return [
        { d: `M${xy(place, top + 10)}v3`, stroke: GREY },
        { text, x: place, y: top + 25, anchor: "middle" },
      ];
    }),
    { text: label, x: left + width / 2, y: top + 43, anchor: "middle", size: LABEL_PX },
  ];
}

/** The box itself, the names of the guides, and a map's colour key. */
export function outerShapes(frame: Frame): Shape[] {
  const { box, x } = frame;
  const inView = (x.axis.guides ?? []).filter(({ at }) => at >= x.range[0] && at <= x.range[1]);
  const haveRoom = inView.every(
    ({ at, label = "" }, k) => k === 0 || x.pixel(at) - x.pixel(inView[k - 1].at) > textWidth(label) + 4,
  );
  const guides = inView.map(({ at, label }) => ({ at, label: haveRoom ? label : String(at) }));
  return [
    { d: rectangle(box.left, box.top, box.width, box.height), stroke: AXIS_COLOUR },
    ...guides.map(
      ({ at, label = "" }): Shape => ({ text: label, x: x.pixel(at), y: box.top - 7, anchor: "middle", colour: GREY }),
    ),
    ...colourKey(frame),
  ];
}
