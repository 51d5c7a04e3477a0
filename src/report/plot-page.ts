/** Makes a page of figures: one HTML file that works offline, with its script, Observable Plot and the data inside it. */
import { readFileSync } from "node:fs";
import { packagePath, VERSION } from "../package-files.ts";
import { Html, html } from "./html.ts";
import type { Curves, Figure, FigureText, PageData } from "./page-data.ts";

/** The page's Content Security Policy. It makes the browser refuse any request that the page might make. */
const POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:";

/** Makes the place of a figure. The page's script fills it, or leaves it hidden if there is nothing to draw. */
export function figureSlot({ id, title, caption }: FigureText, controls?: Html): Html {
  return html`<figure id="${id}" hidden><header><h3>${title}</h3></header>${controls}<div class="plot"></div><figcaption>${caption}</figcaption></figure>`;
}

/** Makes a labelled list whose values are the indices of its options. */
export function choiceList(id: string, label: string, options: readonly string[]): Html {
  const items = options.map((text, index) => html`<option value="${index}">${text}</option>`);
  return html`<label for="${id}">${label}</label><select id="${id}" autocomplete="off">${items}</select>`;
}

export const STEP_BUTTONS = html`<button type="button" id="previous" aria-label="Previous">‹</button><button type="button" id="next" aria-label="Next">›</button>`;

export function renderDocument(title: string, body: Html, data: PageData): string {
  const built = (name: string): Html => new Html(readFileSync(packagePath(`dist/page/${name}`), "utf8"));
  // Without a literal "<", nothing in the data can end its script element.
  const json = new Html(JSON.stringify(data).replaceAll("<", "\\u003c"));
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}"><link rel="icon" href="data:,">
<title>${title}</title><style>${built("style.css")}</style></head>
<body><main><h1>${title}</h1>${body}<noscript><p>The plots need JavaScript.</p></noscript>
<footer>Made by altirel ${VERSION}. Every clock term is a correction: add it to the clock's reading to get coordinate time.
Drag over a plot to zoom. A click on a name in a legend hides that curve, and the axes fit the rest.
Plots by Observable Plot (ISC licence, © Observable, Inc.)${data.report && "; coastlines from Natural Earth"}.</footer></main>
<script type="application/json" id="data">${json}</script><script>${built("page-script.js")}</script></body></html>
`.markup;
}

/** Makes the page of `--plot`: figures for one satellite at a time, then figures of all of them, then `after`. */
export function renderPlotPage(
  title: string,
  curves: readonly Curves[],
  figures: readonly Figure[],
  after: Html,
): string {
  const slots = (isLines: boolean): Html[] =>
    figures.filter(({ kind }) => (kind === "lines") === isLines).map((figure) => figureSlot(figure));
  const labels = curves.map(({ label }) => label);
  const body = html`<section><nav class="chooser">${choiceList("choice", "Satellite", labels)}${STEP_BUTTONS}</nav>${slots(true)}</section>${slots(false)}${after}`;
  return renderDocument(title, body, { curves, figures });
}
