/** Gathers what a report shows: the summary of the whole folder, and samples of as many outputs as it has room for. */
import { basename } from "node:path";
import { describeFinding } from "../../src/compare/budget/sentence.ts";
import { InputError } from "../../src/errors.ts";
import { VERSION } from "../../src/package-files.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import { type FolderReport, type MissionReport, renderFolderReport } from "../../src/report/folder/folder-page.ts";
import { type ReportedMission, type ReportedPass, reportMission } from "../../src/report/folder/mission-data.ts";
import { describeThinning, thin } from "../../src/report/folder/thinning.ts";
import type { Curves } from "../../src/report/page-data.ts";
import { countText, listed } from "../../src/wording.ts";
import { type OutputSample, sampleOutput } from "../../src/write/read-back.ts";
import { TOP_FILES } from "../folder-layout.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { FolderSummary } from "../summary/collect.ts";
import { CONSTANTS } from "../summary/datapackage.ts";
import type { MissionSummary } from "../summary/mission-fit.ts";
import { countedResults } from "../summary/summary-rows.ts";

const MOST_FAILURES = 500;

function reportedMission(summary: MissionSummary, { entries }: FolderSummary): ReportedMission {
  const passes = entries.flatMap(({ status, result, series, level, countedRecords }): ReportedPass[] => {
    if (status !== "ok" || result?.pass.identity.mission !== summary.mission) return [];
    const { pass: facts, output, stateSource, statistics } = result;
    const { records, finding } = statistics;
    const isHighRate = result.highRateRows !== undefined;
    const rows = output ? (result.highRateRows ?? records) : 0;
    const countsWhole = countedRecords === records;
    return [{ facts, output, isHighRate, rows, stateSource, records, finding, series, level, countsWhole }];
  });
  const title = summary.simulated ? `${summary.title} (simulated data)` : summary.title;
  const cycles = summary.cycles.map(({ identity, statistics }) => ({ ...statistics.finding, cycle: identity.cycle }));
  const { budget, correctionVariable } = summary;
  const sentence = describeFinding(title, budget.finding, correctionVariable);
  return { title, sentence, correctionVariable, budget, passes, cycles };
}

/** Says what the results were made from, and by which software. */
function provenanceOf({ entries, missions, provenance }: FolderSummary): [string, string][] {
  const distinct = (texts: readonly string[]): string => listed([...new Set(texts)]) || "none";
  const results = countedResults(entries);
  const inputs = missions.map(({ mission, title, startUtc, endUtc }): [string, string] => {
    const passes = results.filter(({ pass }) => pass.identity.mission === mission);
    const fromOrbit = passes.filter(({ orbit }) => orbit).length;
    const span = startUtc && `, from ${startUtc} to ${endUtc}`;
    const first = basename(readablePath(passes[0].input.path));
    return [title, `Passes: ${passes.length} (${fromOrbit} with a precise orbit)${span}. First input: ${first}.`];
  });
  const software = provenance.map(({ altirel, algorithm }) => `altirel ${altirel} (algorithm ${algorithm})`);
  const selections = provenance.map(({ selection }) => JSON.stringify(selection).replace(/^\{\}$/, "all records"));
  const constants = Object.entries(CONSTANTS).map(([name, value]) => `${name} = ${value}`);
  return [
    ...inputs,
    ["Superseded passes, not counted", String(entries.filter(({ status }) => status === "superseded").length)],
    ["Orbit files", distinct(results.flatMap(({ orbit }) => orbit?.files ?? []))],
    ["Software", `Passes by ${distinct(software)}; this report by altirel ${VERSION}`],
    ["Gravity field", distinct(provenance.map(({ gravity }) => `${gravity.name} to degree ${gravity.degree}`))],
    ["Selection of records", distinct(selections)],
    ["Constants (IERS 2010)", constants.join(", ")],
  ];
}

export async function gatherReport(folder: OutputFolder, summary: FolderSummary): Promise<FolderReport> {
  const reported = summary.missions.map((mission) => reportedMission(mission, summary));
  const passes = reported.map((mission) => mission.passes);
  const kept = thin(passes);
  const [missions, curves, unreadable]: [MissionReport[], Curves[], string[]] = [[], [], []];
  async function sampleOf(pass: ReportedPass): Promise<OutputSample | undefined> {
    if (!kept.drawn.has(pass)) return undefined;
    try {
      return await withStoredFile(folder.path(pass.output), async (file) => sampleOutput(file, kept.mostRecords));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable.push(pass.output);
      return undefined;
    }
  }
  for (const mission of reported) missions.push(await reportMission(mission, sampleOf, curves));

  const failed = ["failed", "pending"].flatMap((wanted) => summary.entries.filter(({ status }) => status === wanted));
  const failures = failed
    .slice(0, MOST_FAILURES)
    .map((entry) => [entry.status, readablePath(entry.input), entry.message]);
  const thinning = [
    ...describeThinning(passes.flat(), kept),
    unreadable.length > 0 && `These outputs are missing or changed, and are not drawn: ${listed(unreadable)}.`,
    failed.length > MOST_FAILURES &&
      `${MOST_FAILURES} of the ${countText(failed.length)} failed and pending inputs are listed; summary.csv has them all.`,
  ].filter((line) => line !== false);
  return { missions, curves, failures, thinning, provenance: provenanceOf(summary) };
}

export async function writeReportInto(folder: OutputFolder, summary: FolderSummary): Promise<void> {
  folder.write(TOP_FILES.report, renderFolderReport(await gatherReport(folder, summary)));
}
