/** The page of a results folder. */
import { choice, figureSlot, figureSlots, renderDocument, STEP_BUTTONS } from "../document.ts";
import { NET_FIGURES, ROUTE_FIGURES } from "../figures.ts";
import { type Html, html, table } from "../html.ts";
import { type Curves, MAP_COLUMNS, type MissionData } from "../page-data.ts";
import { BUDGET_FIGURES, COEFFICIENT_FIGURES, MAP_FIGURE, PASS_RESIDUALS_FIGURE } from "./figures.ts";
import { findingsSection, type MissionFindingRow } from "./findings.ts";

export interface FolderReport {
  /** These two are in the same order. */
  readonly findings: readonly MissionFindingRow[];
  readonly missions: readonly MissionData[];
  readonly curves: readonly Curves[];
  readonly setbacks: readonly { readonly input: string; readonly status: string; readonly message: string }[];
  /** What was left out to keep the file small. */
  readonly thinning: readonly string[];
  readonly provenance: readonly (readonly [string, string])[];
}

const TITLE = "Is the relativistic clock term inside the net instrument correction?";

function numberField(id: string, label: string, list: string): Html {
  return html`<label for="${id}">${label}</label><input id="${id}" inputmode="numeric" list="${list}" autocomplete="off"><datalist id="${list}"></datalist>`;
}

function missionSections(missions: readonly MissionData[]): Html {
  const titles = missions.map(({ title }) => title);
  const colours = MAP_COLUMNS.map(({ label }) => label);
  const mapControls = html`<div class="controls"><span>${choice("map-column", "Colour", colours)}</span>
<span>${choice("map-direction", "Tracks", ["All", "Ascending", "Descending"])}</span></div>`;
  return html`<section id="budget"><nav class="chooser">${choice("mission", "Mission", titles)}
<a href="#budget">Budget</a><a href="#tracks">Map</a><a href="#one-pass">Pass</a></nav>
<h2>The budget of the net correction</h2><p id="mission-finding"></p>
<div class="pairs">${figureSlots(BUDGET_FIGURES)}</div>${figureSlot(PASS_RESIDUALS_FIGURE)}
<div class="pairs">${figureSlots(COEFFICIENT_FIGURES)}</div>
<section id="tracks">${figureSlot(MAP_FIGURE, mapControls)}</section>
<section id="one-pass"><h2>One pass</h2>
<nav class="chooser">${numberField("cycle", "Cycle", "cycles")}${numberField("pass", "Pass", "passes")}${STEP_BUTTONS}</nav>
<p id="pass-facts" aria-live="polite"></p>
<div class="pairs">${figureSlots([...NET_FIGURES, ...ROUTE_FIGURES])}</div></section></section>`;
}

/** The mission whose evidence matters most: one with the term, else the one with the most passes in its fit. */
function firstMissionOf(findings: readonly MissionFindingRow[]): number {
  const merits = findings.map(({ finding }) =>
    finding.verdict === "present" ? Number.POSITIVE_INFINITY : Number.isNaN(finding.clockCoeff) ? 0 : finding.passes,
  );
  return merits.indexOf(Math.max(...merits));
}

export function renderFolderReport({
  findings,
  missions,
  curves,
  setbacks,
  thinning,
  provenance,
}: FolderReport): string {
  const setbackRows = setbacks.map(({ status, input, message }) => [status, input, message]);
  const body = html`${setbacks.length > 0 && html`<p class="notice">Some inputs are not counted: see the <a href="#setbacks">failed and pending inputs</a>.</p>`}
${findingsSection(findings)}${missions.length > 0 && missionSections(missions)}
<section id="setbacks"><h2>Failed and pending inputs</h2>${setbacks.length > 0 ? table(["Status", "Input", "Cause"], setbackRows) : html`<p>None.</p>`}</section>
<section id="thinning"><h2>What was thinned</h2><ul>${thinning.map((line) => html`<li>${line}</li>`)}</ul></section>
<section id="provenance"><h2>Provenance</h2><dl>${provenance.map(([term, text]) => html`<dt>${term}</dt><dd>${text}</dd>`)}</dl></section>`;
  return renderDocument(TITLE, body, {
    curves,
    figures: missions.length > 0 ? [...NET_FIGURES, ...ROUTE_FIGURES] : [],
    report: { missions, firstMission: firstMissionOf(findings) },
  });
}
