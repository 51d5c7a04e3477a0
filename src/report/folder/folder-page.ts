/** The HTML of a results folder's report. The page's script finds the place of each figure by its id, and draws it. */
import type { BudgetFinding } from "../../compare/budget/budget.ts";
import { causeOf } from "../../compare/budget/sentence.ts";
import { countText } from "../../wording.ts";
import { fixedCell } from "../../write/cells.ts";
import { PASS_FIGURES } from "../figures.ts";
import { type Html, html, table } from "../html.ts";
import { type Curves, MAP_COLUMNS, type MissionData } from "../page-data.ts";
import { choiceList, figureSlot, renderDocument, STEP_BUTTONS } from "../plot-page.ts";

/** One mission in the report: its row in the table of findings, and the data of its figures. */
export interface MissionReport {
  readonly finding: BudgetFinding;
  /** The number of passes that count, whether or not they are in the fit. */
  readonly passes: number;
  /** The first and the last date of the passes in the fit, or of all the passes if there is no fit. */
  readonly span: string;
  /** Sentences that the reader must see before the findings. */
  readonly notices: readonly string[];
  readonly data: MissionData;
}

export interface FolderReport {
  readonly missions: readonly MissionReport[];
  readonly curves: readonly Curves[];
  /** The status, the name and the cause of each failed or pending input. */
  readonly failures: readonly (readonly string[])[];
  /** Sentences that say what was left out to keep the file small. */
  readonly thinning: readonly string[];
  readonly provenance: readonly (readonly [term: string, text: string])[];
}

const TITLE = "Is the relativistic clock term inside the net instrument correction?";

/** The title and the caption of each figure of a mission. */
const FIGURE_TEXTS = {
  coefficients: [
    "The coefficient of each mission",
    "It is 0 if the term is not in the correction, 0.5 if it is applied two ways, and 1 if one way. A bar can be shorter than its dot. The number beside it has one standard error.",
  ],
  level: [
    "The level",
    "Each pass's mean, after Doppler and the table: internal delays and the oscillator's ageing. The fit follows it with a straight line in each 30 days, and starts a new line at each step. An outlier beyond the axis is drawn at its edge.",
  ],
  doppler: [
    "The Doppler term",
    "The correction less its other parts. A chirp turns the altitude rate into range, by the factor k.",
  ],
  "wave-table": [
    "The wave height table",
    "The correction less its other parts: the producer's look-up table, taken as zero at 2\u00a0m.",
  ],
  remainder: [
    "What is left, against the clock term",
    "The correction less the level, Doppler and the table. If it held the clock term, the records would follow a red line.",
  ],
  "pass-residuals": [
    "Each pass's residual",
    "The mean distance of each pass from the mission's fit. An outlier is over 1 mm away, and far outside the usual scatter. A click on a pass opens it below.",
  ],
  "cycle-coefficients": [
    "The coefficient of each cycle",
    "Each cycle is fitted alone, as in cycles.csv. The lines mark 0, 0.5 and 1.",
  ],
  "pass-coefficients": [
    "The coefficient of each pass",
    "Each pass is fitted alone, as in summary.csv. A short pass has no fit. The lines mark 0, 0.5 and 1.",
  ],
  map: [
    "Ground tracks",
    "The clock term is total_rv_ns. A record without the chosen value is not drawn. Where tracks repeat, the values furthest from zero lie on top. A click on a track opens its pass.",
  ],
};

const slot = (id: keyof typeof FIGURE_TEXTS, controls?: Html): Html =>
  figureSlot({ id, title: FIGURE_TEXTS[id][0], caption: FIGURE_TEXTS[id][1] }, controls);

function findingRow({ finding, passes, span, data: { title, fit } }: MissionReport): Html {
  const { verdict, dopplerSlopeMs, dopplerHeld, residualRmsMm } = finding;
  const numbers = fit
    ? html`<td class="number">${fit.text}</td>
<td class="wide number">${dopplerHeld && "held at "}${fixedCell(dopplerSlopeMs, 3).replace("-", "−")}</td>
<td class="wide number">${fixedCell(residualRmsMm, 2)}</td>`
    : html`<td class="cause">no fit</td><td class="wide cause" colspan="2"></td>`;
  return html`<tr><th scope="row"><button type="button" class="mission-link" title="Show its budget">${title}</button></th>
<td><span class="verdict ${verdict}"${verdict === "undetermined" && html` title="${causeOf(finding)}"`}>${verdict}</span></td>${numbers}
<td class="wide number">${countText(fit ? finding.passes : 0)} of ${countText(passes)}</td><td class="wide">${span}</td></tr>`;
}

function findingsSection(missions: readonly MissionReport[]): Html {
  if (missions.length === 0) return html`<p>No pass has been processed, so there is no finding.</p>`;
  return html`<div class="scroll"><table><thead><tr><th scope="col">Mission</th><th scope="col">Verdict</th>
<th scope="col" class="number">Coefficient</th><th scope="col" class="wide number">k (ms)</th>
<th scope="col" class="wide number">Residual (mm)</th><th scope="col" class="wide number">Passes fitted</th>
<th scope="col" class="wide">Span</th></tr></thead><tbody>${missions.map(findingRow)}</tbody></table></div>
${missions.flatMap(({ notices }) => notices).map((text) => html`<p class="notice">${text}</p>`)}
<details id="sentences"><summary>The findings as sentences to quote</summary>${missions.map(({ data }) => html`<blockquote>${data.sentence}</blockquote>`)}</details>
<details id="caveat"><summary>The caveat: c × a clock's offset is no range error</summary>
<p>The verdict tests one hypothesis: that the product's correction holds c times the clock's periodic offset. It does not
say that ranges are wrong by that much. One clock times both ends of an echo, so its offset cancels and only its rate
counts: about 0.2 mm of range, which varies by a few micrometres.</p></details>${slot("coefficients")}`;
}

function missionSection(titles: readonly string[]): Html {
  const numberField = (id: string, label: string, list: string): Html =>
    html`<label for="${id}">${label}</label><input id="${id}" inputmode="numeric" list="${list}" autocomplete="off"><datalist id="${list}"></datalist>`;
  const colours = MAP_COLUMNS.map(({ label }) => label);
  const mapControls = html`<div class="controls"><span>${choiceList("map-column", "Colour", colours)}</span>
<span>${choiceList("map-direction", "Tracks", ["All", "Ascending", "Descending"])}</span></div>`;
  return html`<section id="budget"><nav class="chooser">${choiceList("mission", "Mission", titles)}
<a href="#budget">Budget</a><a href="#tracks">Map</a><a href="#one-pass">Pass</a></nav>
<h2>The budget of the net correction</h2><p id="mission-finding"></p><p id="missing-figures" class="notice"></p>
<div class="pairs">${slot("level")}${slot("doppler")}${slot("wave-table")}${slot("remainder")}</div>${slot("pass-residuals")}
<div class="pairs">${slot("cycle-coefficients")}${slot("pass-coefficients")}</div>
<section id="tracks">${slot("map", mapControls)}</section>
<section id="one-pass"><h2>One pass</h2>
<nav class="chooser">${numberField("cycle", "Cycle", "cycles")}${numberField("pass", "Pass", "passes")}${STEP_BUTTONS}</nav>
<p id="pass-facts" aria-live="polite"></p>
<div class="pairs">${PASS_FIGURES.map((figure) => figureSlot(figure))}</div></section></section>`;
}

export function renderFolderReport({ missions, curves, failures, thinning, provenance }: FolderReport): string {
  const data = missions.map((mission) => mission.data);
  const body = html`${failures.length > 0 && html`<p class="notice">Some inputs are not counted: see the <a href="#failures">failed and pending inputs</a>.</p>`}
<section id="finding">${findingsSection(missions)}</section>${data.length > 0 && missionSection(data.map(({ title }) => title))}
<section id="failures"><h2>Failed and pending inputs</h2>${failures.length > 0 ? table(["Status", "Input", "Cause"], failures) : html`<p>None.</p>`}</section>
<section id="thinning"><h2>What was thinned</h2><ul>${thinning.map((line) => html`<li>${line}</li>`)}</ul></section>
<section id="provenance"><h2>Provenance</h2><dl>${provenance.map(([term, text]) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl></section>`;
  // The page opens on a mission that has the term, or else on the mission with the most passes in its fit.
  const ranks = missions.map(({ finding: { verdict, passes }, data: { fit } }) =>
    verdict === "present" ? Number.POSITIVE_INFINITY : fit ? passes : 0,
  );
  const report = { missions: data, firstMission: ranks.indexOf(Math.max(...ranks)) };
  return renderDocument(TITLE, body, { curves, figures: data.length > 0 ? PASS_FIGURES : [], report });
}
