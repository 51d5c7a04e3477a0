import { choice, figureSlots, renderDocument, STEP_BUTTONS } from "./document.ts";
import { type Html, html } from "./html.ts";
import type { Curves, Figure } from "./page-data.ts";

/** A page of figures for one satellite at a time, with any text or table after them. */
export function renderPlotPage(
  title: string,
  curves: readonly Curves[],
  figures: readonly Figure[],
  after: Html,
): string {
  const [chosen, common] = [true, false].map((isLines) =>
    figureSlots(figures.filter(({ kind }) => (kind === "lines") === isLines)),
  );
  const labels = curves.map(({ label }) => label);
  const body = html`<section><nav class="chooser">${choice("choice", "Satellite", labels)}${STEP_BUTTONS}</nav>${chosen}</section>${common}${after}`;
  return renderDocument(title, body, { curves, figures });
}
