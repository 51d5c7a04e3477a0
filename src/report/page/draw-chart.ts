/** Draws a `Chart` with Observable Plot, for the screen and for the SVG file alike. Lengths are in pixels. */
import * as Plot from "@observablehq/plot";
import { FONT, measureLabels, positionOn, rangesOf, scaleOf, textWidth, type View, xScaleOf } from "./axes.ts";
import { type Axis, type Chart, DOTTED, GREY, INK, numberText, type Range, type Trace, timeText } from "./chart.ts";

const [LAND, COAST, FRAME, GRID] = ["#eeeae0", "#8d8a82", "#8a94a3", "#e9ecf0"];
const [TICK_ROOM, TITLE_ROOM, KEY_ROOM, ROW_HEIGHT, TALLEST_MAP] = [9, 24, 62, 26, 500];
const TICKS = { stroke: FRAME, tickSize: 4, tickPadding: 4, label: null } as const;
const GAP = [Number.NaN, Number.NaN];

/** A point of a trace, at its position on the x axis and the left-hand y axis. */
export interface DrawnPoint {
  readonly trace: Trace;
  readonly index: number;
  readonly x: number;
  readonly y: number;
}

type Layout = ReturnType<typeof layoutOf>;

/** Sizes the plot, and chooses its ticks and margins so that no labels overlap. */
function layoutOf(chart: Chart, view: View, width: number) {
  const { map, x: xAxis, y: yAxis } = chart;
  const ranges = rangesOf(chart, view);
  const mapRatio = map && (ranges.y[1] - ranges.y[0]) / (map.aspect * (ranges.x[1] - ranges.x[0]));
  const usual = yAxis.names ? Math.max(2, yAxis.names.length) * ROW_HEIGHT : Math.min(290, Math.max(190, 0.42 * width));
  const tallest = mapRatio ? Math.min(TALLEST_MAP, mapRatio * (width - 70)) : usual;
  const y = scaleOf(yAxis, ranges.y, yAxis.names?.length ?? tallest / (map ? 55 : 42));
  const right = chart.right && scaleOf(chart.right, ranges.right, tallest / 42);
  const before = measureLabels(y).widest + TICK_ROOM + (yAxis.label ? TITLE_ROOM : 0);
  // A date at the end of the x axis reaches far beyond the frame.
  const overhang = xAxis.kind === "time" ? measureLabels(scaleOf(xAxis, ranges.x, width / 60)).widest / 2 : 0;
  const after = right ? measureLabels(right).widest + TICK_ROOM + TITLE_ROOM : Math.max(22, Math.ceil(overhang));
  const free = Math.max(40, width - before - after);
  const boxWidth = Math.round(mapRatio ? Math.min(free, tallest / mapRatio) : free);
  const boxHeight = Math.round(mapRatio ? boxWidth * mapRatio : tallest);

  const x = xAxis.names ? scaleOf(xAxis, ranges.x, boxWidth / 15) : xScaleOf(xAxis, ranges.x, boxWidth);
  const labels = measureLabels(x, boxWidth);
  const isSlanted = Boolean(xAxis.names) && labels.crowding > 1;
  const xRoom = isSlanted ? Math.ceil(0.77 * labels.widest) + 20 : 22;
  const marginLeft = before + Math.floor((free - boxWidth) / 2);
  const marginTop = xAxis.guides?.length ? 22 : 8;
  const marginBottom = xRoom + (map ? KEY_ROOM : TITLE_ROOM);
  const marginRight = width - marginLeft - boxWidth;
  const height = marginTop + boxHeight + marginBottom;
  const size = { width, height, marginLeft, marginRight, marginTop, marginBottom };
  const pixelsPerX = boxWidth / (ranges.x[1] - ranges.x[0]);
  return { chart, ranges, size, x, y, right, boxWidth, boxHeight, pixelsPerX, isSlanted };
}

function pointsOf({ chart, ranges, boxHeight }: Layout, trace: Trace): DrawnPoint[] {
  const [[low, high], [rightLow, rightHigh]] = [ranges.y, ranges.right];
  const inset = (6 * (high - low)) / boxHeight;
  return trace.y.map((value, index) => {
    // Plot has one y scale, so a value of the right-hand axis is converted to it.
    let y = trace.right
      ? low + ((value - rightLow) * (high - low)) / (rightHigh - rightLow)
      : positionOn(chart.y, value);
    if (trace.isHeldInView) y = Math.min(high - inset, Math.max(low + inset, y));
    return { trace, index, x: positionOn(chart.x, trace.x[index]), y };
  });
}

/** Puts a note after its point's error bar or before it, or else above the bar. */
function noteMark({ ranges, boxWidth, pixelsPerX }: Layout, { trace, index, x, y }: DrawnPoint): Plot.Markish {
  const text = trace.notes?.[index] ?? "";
  const [left, bar, width] = [(x - ranges.x[0]) * pixelsPerX, (trace.bars?.[index] ?? 0) * pixelsPerX, textWidth(text)];
  const fits = (dx: number): boolean => left + dx > 0 && left + dx + width < boxWidth;
  const beside = [bar + 9, -bar - 9 - width].find(fits);
  const place = beside === undefined ? { dx: fits(7) ? 7 : -7 - width, dy: -8 } : { dx: beside };
  return Plot.text([[x, y]], {
    ...place,
    text: [text],
    textAnchor: "start",
    fill: INK,
    stroke: "white",
    strokeWidth: 6,
    clip: true,
  });
}

function traceMarks(layout: Layout, trace: Trace, points: readonly DrawnPoint[]): Plot.Markish {
  const { style, colour, size, dash, opacity, bars, notes } = trace;
  const look = { stroke: colour, strokeWidth: size ?? (style === "dots" ? 7 : 1.6), opacity, clip: true };
  const xy = { x: "x", y: "y" };
  if (style === "line")
    return Plot.line(points, { ...look, ...xy, strokeDasharray: dash, strokeLinecap: dash ? "butt" : "round" });
  // Tens of thousands of SVG elements make a page slow. So bars, and dots that are many, are pieces of long paths.
  // Each path has some hundred pieces, so that the browser redraws only a few paths when the tip moves.
  const paths = { ...look, z: (_: unknown, i: number) => Math.floor(i / 1200) };
  const barPieces = (bars ?? []).flatMap((bar, i) => {
    const { x, y } = points[i];
    return bar > 0 ? [...[-bar, bar].map((end) => (layout.chart.y.names ? [x + end, y] : [x, y + end])), GAP] : [];
  });
  const dotPieces = (): number[][] => points.flatMap(({ x, y }) => [[x, y], GAP]);
  const dot = style === "rings" ? { r: 4.5 } : { r: look.strokeWidth / 2, fill: colour, stroke: "none" };
  return [
    Plot.line(barPieces, {
      ...paths,
      ...(points.length > 60 ? { strokeWidth: 0.7, opacity: 0.45 } : { strokeWidth: 1.5 }),
    }),
    style === "dots" && points.length > 1000
      ? Plot.line(dotPieces(), paths)
      : Plot.dot(points, { ...look, ...xy, ...dot }),
    notes && points.map((point) => noteMark(layout, point)),
  ];
}

/** Draws the guides. A guide's label is left out where it would touch the label before it. */
function guideMarks({ chart, ranges, pixelsPerX }: Layout): Plot.Markish {
  const xs = (chart.x.guides ?? []).map(({ at, label = "" }) => ({ x: positionOn(chart.x, at), label }));
  const ys = (chart.y.guides ?? []).map(({ at }) => at);
  const labelled: typeof xs = [];
  for (const guide of xs.filter(({ x }) => x >= ranges.x[0] && x <= ranges.x[1])) {
    const last = labelled.at(-1);
    if (!last || (guide.x - last.x) * pixelsPerX > textWidth(last.label + guide.label) / 2 + 4) labelled.push(guide);
  }
  const look = { stroke: GREY, strokeDasharray: DOTTED, clip: true };
  const labels = Plot.text(labelled, { x: "x", text: "label", frameAnchor: "top", dy: -16, fill: GREY });
  return [Plot.ruleX(xs, { ...look, x: "x" }), Plot.ruleY(ys, look), labels];
}

/** Draws a second plot over the first. This is how Plot gives a mark scales of its own. */
const overlay = (options: Plot.PlotOptions) => (): SVGElement => {
  const group = document.createElementNS("http://www.w3.org/2000/svg", "g");
  group.append(...Plot.plot(options).querySelectorAll(":scope > g"));
  return group;
};

const titleMark = ({ label }: Pick<Axis, "label">, place: Plot.TextOptions): Plot.Markish =>
  Plot.text([label], { fontSize: 13, textAnchor: "middle", lineAnchor: "middle", ...place });

function axisMarks({ chart, size, x, y, right, boxWidth, isSlanted }: Layout): Plot.Markish {
  // A title that is wider than the frame moves left, so that it is not cut off. Its font is a little larger than the ticks'.
  const dx = Math.min(0, boxWidth / 2 + size.marginRight - 0.55 * textWidth(chart.x.label));
  const ticksOf = ({ ticks, tickFormat }: Plot.ScaleOptions) => ({ ...TICKS, ticks, tickFormat });
  return [
    Plot.axisX({ ...ticksOf(x), tickRotate: isSlanted ? -50 : 0 }),
    Plot.axisY(ticksOf(y)),
    titleMark(chart.x, { frameAnchor: "bottom", dx, dy: size.marginBottom - 13 }),
    titleMark(chart.y, { frameAnchor: "left", dx: 11 - size.marginLeft, rotate: -90 }),
    right && overlay({ ...size, y: right, marks: [Plot.axisY({ ...ticksOf(right), anchor: "right" })] }),
    chart.right && titleMark(chart.right, { frameAnchor: "right", dx: size.marginRight - 11, rotate: 90 }),
    Plot.frame({ stroke: FRAME }),
  ];
}

/** Draws the colour key under a map. Plot's own legend would lie outside the SVG, and so outside the saved file. */
function keyMark(
  { size, boxWidth }: Layout,
  { label, range, colours }: NonNullable<Chart["map"]>["key"],
): Plot.Markish {
  const overhang = (Math.min(320, Math.max(200, boxWidth)) - boxWidth) / 2;
  const sides = { marginLeft: size.marginLeft - overhang, marginRight: size.marginRight - overhang };
  const edge = (shade: number): number => range[0] + (shade * (range[1] - range[0])) / colours.length;
  const marks = [
    Plot.rect(colours, { x1: (_, k) => edge(k), x2: (_, k) => edge(k + 1), fill: colours, insetRight: -0.4 }),
    Plot.axisX({ ...TICKS, ticks: 5, tickFormat: "f" }),
    titleMark({ label }, { frameAnchor: "bottom", dy: 30 }),
  ];
  return overlay({ ...size, ...sides, marginTop: size.height - 50, marginBottom: 40, x: { domain: range }, marks });
}

function valueText({ label, kind, names }: Axis, value: number): string {
  if (names) return names[value];
  if (kind === "time") return `${timeText(value).slice(0, 16)} UTC`;
  return `${label || (kind === "longitude" ? "Longitude (°)" : "Latitude (°)")}: ${numberText(value)}`;
}

/** Rings and describes the point nearest to the cursor. Plot makes that point the `value` of the SVG element. */
function tipMarks({ chart, ranges }: Layout, points: readonly DrawnPoint[]): Plot.Markish {
  const isWithin = (position: number, [low, high]: Range): boolean => position >= low && position <= high;
  const inView = points.filter(({ x, y }) => isWithin(x, ranges.x) && isWithin(y, ranges.y));
  const title = ({ trace, index }: DrawnPoint): string => {
    const values = [
      valueText(chart.x, trace.x[index]),
      valueText((trace.right && chart.right) || chart.y, trace.y[index]),
    ];
    return [trace.nameOf?.(index) ?? trace.label, ...values].filter(Boolean).join("\n");
  };
  const nearest = { x: "x", y: "y", maxRadius: 24 };
  const text = { title: Plot.identity, format: { title }, lineWidth: 30, lineHeight: 1.2 };
  return [
    Plot.dot(inView, Plot.pointer({ ...nearest, r: 5, stroke: INK, strokeWidth: 2 })),
    Plot.tip(inView, Plot.pointer({ ...nearest, ...text, stroke: FRAME, pathFilter: "none" })),
  ];
}

export function drawChart(chart: Chart, view: View, width: number, hasTips: boolean): SVGSVGElement & Plot.Plot {
  const layout = layoutOf(chart, view, width);
  const { map } = chart;
  const traces = chart.traces.filter((trace) => !view.hidden.has(trace));
  const points = traces.map((trace) => pointsOf(layout, trace));
  const land = (look: Plot.LineOptions): Plot.Markish =>
    map && Plot.line(map.land, { curve: "linear-closed", clip: true, ...look });
  const svg = Plot.plot({
    ...layout.size,
    x: layout.x,
    y: { ...layout.y, reverse: Boolean(chart.y.names) },
    marks: [
      Plot.gridX({ ticks: layout.x.ticks, stroke: GRID, strokeOpacity: 1 }),
      Plot.gridY({ ticks: layout.y.ticks, stroke: GRID, strokeOpacity: 1 }),
      // The land covers the inner half of its outline, and with it the seam at the date line.
      [land({ stroke: COAST, strokeWidth: 1.3 }), land({ stroke: "none", fill: LAND })],
      guideMarks(layout),
      traces.map((trace, k) => traceMarks(layout, trace, points[k])),
      map?.isCrowded ? land({ stroke: INK, strokeWidth: 0.7 }) : null,
      axisMarks(layout),
      map && keyMark(layout, map.key),
      hasTips ? tipMarks(layout, points.flat()) : null,
    ],
  });
  for (const [name, value] of Object.entries({ "font-family": FONT, "font-size": "12", color: INK, role: "img" }))
    svg.setAttribute(name, value);
  return svg as SVGSVGElement & Plot.Plot;
}
