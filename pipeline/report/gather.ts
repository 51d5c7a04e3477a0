/** What a report shows: the summary of the whole folder, and samples of as many outputs as it has room for. */

import { describeFinding } from "../../src/compare/budget/sentence.ts";
import { InputError } from "../../src/errors.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import { missionData, type ReportedMission, type ReportedPass } from "../../src/report/folder/mission-data.ts";
import type { FolderReport } from "../../src/report/folder/render.ts";
import { describeThinning, type Thinning, thin } from "../../src/report/folder/thinning.ts";
import type { Curves } from "../../src/report/page-data.ts";
import { countText, listed } from "../../src/wording.ts";
import { type OutputSample, sampleOutput } from "../../src/write/read-back/sample.ts";
import type { OutputFolder } from "../store/folder.ts";
import type { FolderSummary } from "../summary/collect.ts";
import type { MissionSummary } from "../summary/mission-fit.ts";
import type { SummaryEntry } from "../summary/summary-rows.ts";
import { provenanceOf } from "./provenance.ts";

const MOST_SETBACKS = 500;

interface StoredPass extends ReportedPass {
  readonly output: string;
}

function passesOf({ mission }: MissionSummary, entries: readonly SummaryEntry[]): StoredPass[] {
  return entries.flatMap(({ status, result, series, level, countedRecords }): StoredPass[] => {
    if (status !== "ok" || result?.pass.identity.mission !== mission) return [];
    const { pass: facts, output, stateSource, statistics } = result;
    const { records, finding } = statistics;
    return [{ facts, output, stateSource, records, finding, series, level, countsWhole: countedRecords === records }];
  });
}

function reported(summary: MissionSummary, passes: readonly StoredPass[]): ReportedMission {
  const { budget, simulated } = summary;
  const title = simulated ? `${summary.title} (simulated data)` : summary.title;
  const cycles = summary.cycles.map(({ identity, statistics }) => ({ ...statistics.finding, cycle: identity.cycle }));
  return { title, sentence: describeFinding(title, budget.finding), budget, passes, cycles };
}

/** An output that cannot be read is added to `unreadable`. */
async function samplesOf(
  folder: OutputFolder,
  passes: readonly StoredPass[],
  { drawn, mostRecords }: Thinning<StoredPass>,
  unreadable: string[],
): Promise<Map<ReportedPass, OutputSample>> {
  const samples = new Map<ReportedPass, OutputSample>();
  for (const pass of passes.filter((own) => drawn.has(own))) {
    try {
      const sample = await withStoredFile(folder.path(pass.output), (source) => sampleOutput(source, mostRecords));
      if (sample.records > 0) samples.set(pass, sample);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable.push(pass.output);
    }
  }
  return samples;
}

export async function gatherReport(folder: OutputFolder, summary: FolderSummary): Promise<FolderReport> {
  const passes = summary.missions.map((mission) => passesOf(mission, summary.entries));
  const missions = summary.missions.map((mission, k) => reported(mission, passes[k]));
  const thinning = thin(passes);
  const unreadable: string[] = [];
  const curves: Curves[] = [];
  const pages: FolderReport["missions"][number][] = [];
  for (const [k, mission] of missions.entries()) {
    const own = missionData(mission, await samplesOf(folder, passes[k], thinning, unreadable), curves.length);
    pages.push(own.data);
    curves.push(...own.curves);
  }

  const setbacks = ["failed", "pending"].flatMap((wanted) => summary.entries.filter(({ status }) => status === wanted));
  return {
    findings: missions.map(({ title, sentence, budget }, k) => ({
      ...summary.missions[k],
      title,
      sentence,
      finding: budget.finding,
    })),
    missions: pages,
    curves,
    setbacks: setbacks.slice(0, MOST_SETBACKS).map((entry) => ({ ...entry, input: readablePath(entry.input) })),
    thinning: [
      ...describeThinning(passes.flat(), thinning),
      unreadable.length > 0 && `These outputs are missing or changed, and are not drawn: ${listed(unreadable)}.`,
      setbacks.length > MOST_SETBACKS &&
        `${MOST_SETBACKS} of the ${countText(setbacks.length)} failed and pending inputs are listed; summary.csv has them all.`,
    ].filter((line) => line !== false),
    provenance: provenanceOf(summary),
  };
}
