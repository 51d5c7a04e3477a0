/** A frame as an SVG file: paths and live text, with its title and legend. */
import { html } from "../../html.ts";
import { GREY } from "../chart.ts";
import { type Frame, LINE_HEIGHT, type Scale, SLANT_DEG, TICK_GAP, TICK_LENGTH } from "./frame.ts";
import { AXIS_COLOUR, GRID_COLOUR, innerShapes, outerShapes, swatch } from "./marks.ts";
import { FONT_FAMILY, LABEL_PX, rectangle, type Shape, svgOf, textWidth, xy } from "./shapes.ts";

const [HEAD, LEGEND_ROW, MARGIN] = [46, 19, 8];
/** XML has no way to write these, not even as references. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function bottomAxis({ box, x, slanted }: Frame): Shape[] {
  const bottom = box.top + box.height;
  const below = bottom + TICK_LENGTH + TICK_GAP;
  const labels = x.ticks.flatMap(({ at, text }): Shape[] =>
    slanted
      ? [{ text, x: x.pixel(at) + 3, y: below + 4, anchor: "end", turnDeg: -SLANT_DEG }]
      : text
          .split("\n")
          .map((line, k) => ({ text: line, x: x.pixel(at), y: below + 10 + k * LINE_HEIGHT, anchor: "middle" })),
  );
  return [
    { d: x.ticks.map(({ at }) => `M${xy(x.pixel(at), bottom)}v${TICK_LENGTH}`).join(""), stroke: AXIS_COLOUR },
    ...labels,
    { text: x.axis.label, x: box.left + box.width / 2, y: bottom + x.room + 15, anchor: "middle", size: LABEL_PX },
  ];
}

/** `side` is −1 on the left and 1 on the right. */
function uprightAxis({ box }: Frame, { axis, ticks, room, pixel }: Scale, side: number): Shape[] {
  const edge = side < 0 ? box.left : box.left + box.width;
  const [labelX, titleX] = [edge + side * (TICK_LENGTH + TICK_GAP), edge + side * (room + 7)];
  return [
    { d: ticks.map(({ at }) => `M${xy(edge, pixel(at))}h${side * TICK_LENGTH}`).join(""), stroke: AXIS_COLOUR },
    ...ticks.map(({ at, text }): Shape => ({ text, x: labelX, y: pixel(at) + 4, anchor: side < 0 ? "end" : "start" })),
    { text: axis.label, x: titleX, y: box.top + box.height / 2, anchor: "middle", size: LABEL_PX, turnDeg: side * 90 },
  ];
}

function grid({ box, x, y }: Frame): Shape {
  const lines = [
    ...x.ticks.map(({ at }) => `M${xy(x.pixel(at), box.top)}v${box.height}`),
    ...y.ticks.map(({ at }) => `M${xy(box.left, y.pixel(at))}h${box.width}`),
  ];
  return { d: lines.join(""), stroke: GRID_COLOUR };
}

function legendOf({ box, traces, width, height }: Frame): { shapes: Shape[]; bottom: number } {
  const shapes: Shape[] = [];
  let [x, y] = [box.left, height + LEGEND_ROW / 2];
  for (const { label, ...look } of traces) {
    if (!label) continue;
    const length = 28 + textWidth(label);
    if (x > box.left && x + length > width) [x, y] = [box.left, y + LEGEND_ROW];
    shapes.push(swatch(look, x, y), { text: label, x: x + 28, y: y + 4 });
    x += length + 18;
  }
  return { shapes, bottom: shapes.length > 0 ? y + LEGEND_ROW / 2 : height };
}

export function svgFile(frame: Frame, title: string): string {
  const { box, chart, y, right } = frame;
  const legend = legendOf(frame);
  const [width, height] = [frame.width + 2 * MARGIN, Math.ceil(HEAD + legend.bottom + MARGIN)];
  const heading: Shape[] = [
    { text: title, x: MARGIN, y: 21, size: 15, bold: true },
    { text: chart.subject, x: MARGIN, y: 38, colour: GREY },
  ];
  const axes = [...bottomAxis(frame), ...uprightAxis(frame, y, -1), ...(right ? uprightAxis(frame, right, 1) : [])];
  return html`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${FONT_FAMILY}">
<title>${title}</title>
<rect width="${width}" height="${height}" fill="white"/>
<g id="title">${heading.map(svgOf)}</g>
<g transform="translate(${MARGIN} ${HEAD})">
<clipPath id="box"><path d="${rectangle(box.left, box.top, box.width, box.height)}"/></clipPath>
<g id="grid">${svgOf(grid(frame))}</g>
<g id="data" clip-path="url(#box)">${innerShapes(frame).map(svgOf)}</g>
<g id="axes">${[...axes, ...outerShapes(frame)].map(svgOf)}</g>
<g id="legend">${legend.shapes.map(svgOf)}</g>
</g></svg>
`.markup.replace(UNWRITABLE, "\ufffd");
}
