/** Saves a figure as a file. SVG and PNG show what the screen shows. CSV has all the figure's numbers, zoomed or not. */
import { csvLines } from "../../write/csv/text-csv.ts";
import { Html, html } from "../html.ts";
import { FONT, textWidth, type View } from "./axes.ts";
import { type Chart, GREY, INK, type Trace } from "./chart.ts";
import { drawChart } from "./draw-chart.ts";

export const SAVE_FORMATS = ["SVG", "PNG", "CSV"] as const;
type SaveFormat = (typeof SAVE_FORMATS)[number];

/** The picture is 640 pixels or 17 cm wide, like a journal's page. Its labels then have 9 points. */
const [WIDTH, MARGIN, HEADING_HEIGHT, LEGEND_ROW] = [640, 8, 46, 19];
const PNG_WIDTH = 2400;
/** XML has no way to write these characters, not even as references. */
const UNWRITABLE = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Draws the symbol of a trace for a legend, 24 by 12 pixels. */
export function swatch({ style, colour, size = 1.6, dash = "none", opacity = 1 }: Trace): Html {
  const look = html`stroke="${colour}" opacity="${opacity}"`;
  if (style === "line") return html`<path d="M1 6h22" ${look} stroke-width="${size}" stroke-dasharray="${dash}"/>`;
  const circle = style === "dots" ? html`r="3" fill="${colour}"` : html`r="4.5" fill="none" stroke-width="${size}"`;
  return html`<circle cx="12" cy="6" ${look} ${circle}/>`;
}

function svgOf(title: string, chart: Chart, view: View): Blob {
  const plot = drawChart(chart, view, WIDTH - 2 * MARGIN, false);
  plot.querySelector("style")?.remove();
  const left = MARGIN + Number(plot.scale("x")?.range?.[Symbol.iterator]().next().value);
  const legend: Html[] = [];
  let [x, y] = [left, HEADING_HEIGHT + plot.height.baseVal.value];
  for (const trace of chart.traces.filter((candidate) => candidate.label && !view.hidden.has(candidate))) {
    const length = 28 + textWidth(trace.label ?? "");
    if (x > left && x + length > WIDTH - MARGIN) [x, y] = [left, y + LEGEND_ROW];
    legend.push(
      html`<g transform="translate(${x} ${y + 3})">${swatch(trace)}<text x="28" y="10">${trace.label}</text></g>`,
    );
    x += length + 18;
  }
  const height = y + (legend.length > 0 ? LEGEND_ROW : 0) + MARGIN;
  const { markup } =
    html`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="${FONT}" font-size="12" fill="${INK}">
<title>${title}</title><rect width="${WIDTH}" height="${height}" fill="white"/>
<g id="title"><text x="${MARGIN}" y="21" font-size="15" font-weight="bold">${title}</text><text x="${MARGIN}" y="38" fill="${GREY}">${chart.subject}</text></g>
<g id="plot" transform="translate(${MARGIN} ${HEADING_HEIGHT})">${new Html(new XMLSerializer().serializeToString(plot))}</g>
<g id="legend">${legend}</g></svg>\n`;
  return new Blob([markup.replace(UNWRITABLE, "\ufffd")], { type: "image/svg+xml" });
}

async function pngOf(svg: Blob): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_WIDTH, Math.floor((PNG_WIDTH * image.height) / image.width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

function csvOf(chart: Chart): Blob {
  const table = chart.table();
  const columns = Object.values(table);
  // Twelve digits keep every stored digit, and drop the rounding errors of the arithmetic.
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : Number.isFinite(value) ? String(Number(value.toPrecision(12))) : "";
  const rows = columns[0].map((_, row) => columns.map((column) => cell(column[row])));
  return new Blob([csvLines([Object.keys(table), ...rows])], { type: "text/csv" });
}

export async function saveFigure(
  format: SaveFormat,
  id: string,
  title: string,
  chart: Chart,
  view: View,
): Promise<void> {
  const source = format === "CSV" ? csvOf(chart) : svgOf(title, chart, view);
  const href = URL.createObjectURL(format === "PNG" ? await pngOf(source) : source);
  const words = `${id} ${chart.subject.split(/[:;]|, with/)[0]}`.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const download = `${words.join("-").slice(0, 100)}.${format.toLowerCase()}`;
  Object.assign(document.createElement("a"), { download, href }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
