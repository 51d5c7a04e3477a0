/** The first screen: a row for each mission, the caveat, and the sentences. */

import type { BudgetFinding } from "../../compare/budget/budget.ts";
import { causeOf, coefficientText } from "../../compare/budget/sentence.ts";
import { countText } from "../../wording.ts";
import { fixedCell } from "../../write/cells.ts";
import { figureSlot } from "../document.ts";
import { type Html, html } from "../html.ts";
import { FINDINGS_FIGURE } from "./figures.ts";

export interface MissionFindingRow {
  readonly title: string;
  readonly finding: BudgetFinding;
  readonly sentence: string;
  readonly passes: number;
  readonly startUtc: string;
  readonly endUtc: string;
}

const signed = (text: string): string => text.replace(/^-/, "−");

function rowOf({ title, finding, passes, startUtc, endUtc }: MissionFindingRow): Html {
  const { verdict, clockCoeff, dopplerSlopeMs, dopplerHeld, residualRmsMm } = finding;
  const fit = Number.isNaN(clockCoeff)
    ? html`<td class="cause">no fit</td><td class="wide cause" colspan="2"></td>`
    : html`<td class="number">${signed(coefficientText(finding))}</td>
<td class="wide number">${dopplerHeld && "held at "}${signed(fixedCell(dopplerSlopeMs, 3))}</td>
<td class="wide number">${fixedCell(residualRmsMm, 2)}</td>`;
  const span = [...new Set([startUtc, endUtc].map((utc) => utc.slice(0, 10)))].join(" to ");
  return html`<tr><th scope="row"><button type="button" class="mission-link" title="Show its budget">${title}</button></th>
<td><span class="verdict ${verdict}"${verdict === "undetermined" && html` title="${causeOf(finding)}"`}>${verdict}</span></td>${fit}
<td class="wide number">${countText(Number.isNaN(clockCoeff) ? 0 : finding.passes)} of ${countText(passes)}</td><td class="wide">${span}</td></tr>`;
}

export function findingsSection(rows: readonly MissionFindingRow[]): Html {
  if (rows.length === 0)
    return html`<section id="finding"><p>No pass has been processed, so there is no finding.</p></section>`;
  return html`<section id="finding"><div class="scroll"><table><thead><tr><th scope="col">Mission</th><th scope="col">Verdict</th>
<th scope="col" class="number">Coefficient</th><th scope="col" class="wide number">k (ms)</th>
<th scope="col" class="wide number">Residual (mm)</th><th scope="col" class="wide number">Passes fitted</th>
<th scope="col" class="wide">Span</th></tr></thead><tbody>${rows.map(rowOf)}</tbody></table></div>
<details id="sentences"><summary>The findings as sentences to quote</summary>${rows.map(({ sentence }) => html`<blockquote>${sentence}</blockquote>`)}</details>
<details id="caveat"><summary>The caveat: c × a clock's offset is no range error</summary>
<p>The verdict tests one hypothesis: that the product's correction holds c times the clock's periodic offset. It does not
say that ranges are wrong by that much. One clock times both ends of an echo, so its offset cancels and only its rate
counts: about 0.2 mm of range, which varies by a few micrometres.</p></details>
${figureSlot(FINDINGS_FIGURE)}</section>`;
}
