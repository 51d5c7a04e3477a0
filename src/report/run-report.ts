import type { Finding } from "../compare/verdict.ts";
import { fixedCell } from "../write/cells.ts";
import { chooser, figureSlots, renderDocument } from "./document.ts";
import { NET_FIGURES, ROUTE_FIGURES } from "./figures.ts";
import { type Html, html, table } from "./html.ts";
import type { CoefficientFigure, Curves } from "./page-data.ts";

export interface Coefficient {
  readonly mission: string;
  readonly name: string;
  readonly finding: Finding;
}

export interface RunReport {
  readonly findings: readonly (Finding & { readonly mission: string; readonly sentence: string })[];
  readonly curves: readonly Curves[];
  readonly passCoefficients: readonly Coefficient[];
  readonly cycleCoefficients: readonly Coefficient[];
  readonly setbacks: readonly { readonly input: string; readonly status: string; readonly message: string }[];
  /** What was left out to keep the file small. */
  readonly thinning: readonly string[];
  readonly provenance: readonly (readonly [string, string])[];
}

function coefficientFigure(id: string, noun: string, coefficients: readonly Coefficient[]): CoefficientFigure {
  const missions = [...new Set(coefficients.map(({ mission }) => mission))].map((mission) => {
    const own = coefficients.filter((coefficient) => coefficient.mission === mission);
    const short = (value: number): number => Number(value.toPrecision(3));
    return {
      mission,
      names: own.map(({ name }) => name),
      values: own.map(({ finding }) => short(finding.clockCoeff)),
      errors: own.map(({ finding }) => short(finding.clockCoeffSe)),
    };
  });
  return {
    kind: "coefficients",
    id,
    title: `Clock coefficient of each ${noun}`,
    caption:
      "Bars are ±3 standard errors, as the verdict uses. The lines mark no clock term (0), one applied two ways (0.5) and one applied one way (1).",
    xLabel: noun === "pass" ? "Cycle/pass" : "Cycle",
    missions,
  };
}

function findingSection({ findings }: RunReport): Html {
  const rows = findings.map((finding) => [
    finding.mission,
    finding.verdict,
    finding.passes > 0 ? `${fixedCell(finding.clockCoeff, 4)} ± ${fixedCell(finding.clockCoeffSe, 4)}` : "",
    fixedCell(finding.dopplerSlopeMs, 3),
    finding.passes,
    finding.records,
  ]);
  return html`<section id="finding"><h2>Is the clock term inside the net instrument correction?</h2>
${findings.length === 0 && html`<p class="verdict">No pass has been processed, so there is no finding.</p>`}
${findings.map(({ verdict, sentence }) => html`<p class="verdict ${verdict}">${sentence}</p>`)}
<p>The verdict tests one hypothesis: that the product's correction holds c times the clock's periodic offset. It does not
say that ranges are wrong by that much. One clock times both ends of an echo, so its offset cancels and only its rate
counts: about 0.2 mm of range, which varies by a few micrometres.</p>
${findings.length > 0 && table(["Mission", "Verdict", "Coefficient", "Doppler slope (ms)", "Passes fitted", "Records fitted"], rows)}</section>`;
}

export function renderRunReport(report: RunReport): string {
  const { curves, setbacks, thinning, provenance } = report;
  const coefficients = [
    coefficientFigure("pass-coefficients", "pass", report.passCoefficients),
    coefficientFigure("cycle-coefficients", "cycle", report.cycleCoefficients),
  ].filter(({ missions }) => missions.length > 0);
  const setbackRows = setbacks.map(({ status, input, message }) => [status, input, message]);
  const body = html`${findingSection(report)}
${curves.length > 0 && html`<section>${chooser("Pass", curves)}<h2>The net correction</h2>${figureSlots(NET_FIGURES)}<h2>Three routes to the clock term</h2>${figureSlots(ROUTE_FIGURES)}</section>`}
${coefficients.length > 0 && html`<section><h2>The fit</h2>${figureSlots(coefficients)}</section>`}
<section id="setbacks"><h2>Failed and pending inputs</h2>${setbacks.length > 0 ? table(["Status", "Input", "Cause"], setbackRows) : html`<p>None.</p>`}</section>
<section id="thinning"><h2>What was thinned</h2><ul>${thinning.map((line) => html`<li>${line}</li>`)}</ul></section>
<section id="provenance"><h2>Provenance</h2><dl>${provenance.map(([term, text]) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl></section>`;
  // Open on a pass that shows the most: a long one with a net correction.
  const merit = ({ columns, xS }: Curves): number => (columns.net_corr_m ? 2 : 0) + (xS.step > 0.02 ? 1 : 0);
  const first = curves.reduce((best, other, index) => (merit(other) > merit(curves[best]) ? index : best), 0);
  return renderDocument("altirel report", body, {
    curves,
    first,
    figures: [...(curves.length > 0 ? [...NET_FIGURES, ...ROUTE_FIGURES] : []), ...coefficients],
  });
}
