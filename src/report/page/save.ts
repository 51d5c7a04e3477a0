/** A figure as a file. The pictures show what the screen shows; the CSV has all of the figure's numbers. */
import { csvLines } from "../../write/csv/text-csv.ts";
import type { Chart } from "./chart.ts";
import { frameOf } from "./draw/frame.ts";
import { svgFile } from "./draw/svg.ts";
import type { View } from "./draw/view.ts";

export const FORMATS = ["SVG", "PNG", "CSV"] as const;
export type Format = (typeof FORMATS)[number];

/** With its margins, 640 pixels or 17 cm: the width of a journal's page, at which the labels are 9 points. */
const WIDTH = 624;
const PNG_WIDTH = 2400;

function csvOf(chart: Chart): Blob {
  const table = chart.table();
  const columns = Object.values(table);
  // Twelve digits keep every stored one, and drop what arithmetic has added.
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : Number.isFinite(value) ? String(Number(value.toPrecision(12))) : "";
  const rows = columns[0].map((_, row) => columns.map((column) => cell(column[row])));
  return new Blob([csvLines([Object.keys(table), ...rows])], { type: "text/csv" });
}

async function pngOf(svg: Blob): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svg) });
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_WIDTH, Math.floor((PNG_WIDTH * image.height) / image.width));
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

export async function save(format: Format, id: string, title: string, chart: Chart, view: View): Promise<void> {
  const svg = (): Blob => new Blob([svgFile(frameOf(chart, view, WIDTH), title)], { type: "image/svg+xml" });
  const file = format === "CSV" ? csvOf(chart) : format === "SVG" ? svg() : await pngOf(svg());
  const words = `${id} ${chart.subject.split(/[:;]|, with/)[0]}`.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const download = `${words.join("-").slice(0, 100)}.${format.toLowerCase()}`;
  const link = Object.assign(document.createElement("a"), { download, href: URL.createObjectURL(file) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
