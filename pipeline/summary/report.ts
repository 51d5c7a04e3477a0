/** Gathers an output folder's report, within a budget of size. */
import { basename } from "node:path";
import { InputError } from "../../src/errors.ts";
import { groupBy } from "../../src/group-by.ts";
import { VERSION } from "../../src/package-files.ts";
import { withStoredFile } from "../../src/read/bytes/file-source.ts";
import { evenRows, sampleOutput } from "../../src/read/output/read-back.ts";
import { curvesOf } from "../../src/report/curves.ts";
import { NET_FIGURES, ROUTE_FIGURES } from "../../src/report/figures.ts";
import type { Curves } from "../../src/report/page-data.ts";
import { type Coefficient, type RunReport, renderRunReport } from "../../src/report/run-report.ts";
import { OutputFolder, TOP_FILES } from "../store/folder.ts";
import { openStore } from "../store/store.ts";
import { collectSummary, type FolderSummary, type Result } from "./collect.ts";
import { CONSTANTS } from "./datapackage.ts";
import { withOutputFolder } from "./with-folder.ts";

/** A value takes 2.7 bytes, and a pass up to 17 columns: at most 3 MB of curves. A SARAL cycle has 1002 passes. */
const MOST_POINTS = 64_000;
const MOST_PASSES = 1002;
/** Beyond that, passes are taken in runs of this many, so that consecutive ones can still be drawn. */
const RUN_LENGTH = 6;
const MOST_COEFFICIENTS = 200_000;
const MOST_SETBACKS = 500;
const MOST_LISTED = 12;

/** Writes report.html into an output folder, and gives its path. */
export function writeReport(out: string): Promise<string> {
  return withOutputFolder(out, "report", async (folder) => {
    // A run may be at work beside this, so the store is only read.
    await writeReportInto(folder, collectSummary(openStore(new OutputFolder(folder.root))));
    return folder.path(TOP_FILES.report);
  });
}

export async function writeReportInto(folder: OutputFolder, summary: FolderSummary): Promise<void> {
  folder.write(TOP_FILES.report, renderRunReport(await gather(folder, summary)));
}

async function gather(folder: OutputFolder, summary: FolderSummary): Promise<RunReport> {
  const results = summary.entries.flatMap(({ status, result }) => (status === "ok" && result ? [result] : []));
  const thinning: string[] = [];
  const curves = await gatherCurves(
    folder,
    results.filter(({ statistics }) => statistics.records > 0),
    thinning,
  );

  const fitted = results.filter(({ statistics }) => !Number.isNaN(statistics.finding.clockCoeff));
  if (fitted.length > MOST_COEFFICIENTS)
    thinning.push(`${MOST_COEFFICIENTS} of the ${fitted.length} passes' coefficients are drawn, evenly spaced.`);
  const passCoefficients = evenRows(fitted.length, MOST_COEFFICIENTS).map((index): Coefficient => {
    const { pass, statistics } = fitted[index];
    return {
      mission: pass.identity.mission,
      name: `${pass.identity.cycle ?? "?"}/${pass.identity.pass ?? "?"}`,
      finding: statistics.finding,
    };
  });
  const cycleCoefficients = summary.cycles
    .map(({ identity, statistics }) => ({
      mission: identity.mission,
      name: String(identity.cycle ?? "?"),
      finding: statistics.finding,
    }))
    .filter(({ finding }) => !Number.isNaN(finding.clockCoeff));

  const setbacks = ["failed", "pending"].flatMap((wanted) => summary.entries.filter(({ status }) => status === wanted));
  if (setbacks.length > MOST_SETBACKS)
    thinning.push(
      `${MOST_SETBACKS} of the ${setbacks.length} failed and pending inputs are listed; summary.csv has them all.`,
    );
  thinning.push(
    "Curves are stored to one part in 65,000 of their range. The finding and the coefficients come from every record.",
  );
  return {
    findings: summary.findings,
    curves,
    passCoefficients,
    cycleCoefficients,
    setbacks: setbacks.slice(0, MOST_SETBACKS),
    thinning,
    provenance: provenanceOf(summary, results),
  };
}

async function gatherCurves(folder: OutputFolder, results: readonly Result[], thinning: string[]): Promise<Curves[]> {
  const runs = Math.ceil(results.length / RUN_LENGTH);
  const chosen = evenRows(runs, MOST_PASSES / RUN_LENGTH).flatMap((run) =>
    results.slice(run * RUN_LENGTH, (run + 1) * RUN_LENGTH),
  );
  if (chosen.length < results.length)
    thinning.push(
      `${chosen.length} of the ${results.length} passes can be chosen: runs of ${RUN_LENGTH}, evenly spaced.`,
    );
  const records = chosen.map(({ statistics }) => statistics.records);
  const fitsWhole = records.reduce((sum, count) => sum + count, 0) <= MOST_POINTS;
  const most = fitsWhole ? MOST_POINTS : Math.floor(MOST_POINTS / chosen.length);
  thinning.push(
    fitsWhole
      ? "Every record of each pass is drawn."
      : `Each pass is drawn from at most ${most} evenly spaced records, so a spike between them does not show.`,
  );

  const curves: Curves[] = [];
  const unreadable: string[] = [];
  for (const { output, pass, stateSource } of chosen) {
    try {
      const { utcS, columns } = await withStoredFile(folder.path(output), (source) => sampleOutput(source, most));
      const { mission, cycle, pass: number } = pass.identity;
      const label = `${mission} c${cycle ?? "?"} p${number ?? "?"},  ${pass.startUtc.slice(0, 16).replace("T", " ")} (${stateSource})`;
      if (utcS.length > 0)
        curves.push(curvesOf({ label, group: mission }, utcS, true, columns, [...NET_FIGURES, ...ROUTE_FIGURES]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unreadable.push(output);
    }
  }
  if (unreadable.length > 0)
    thinning.push(`These outputs are missing or changed, and are not drawn: ${listed(unreadable)}.`);
  return curves;
}

function listed(names: readonly string[]): string {
  return (
    names.slice(0, MOST_LISTED).join(", ") +
    (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "")
  );
}

function provenanceOf({ entries, provenance }: FolderSummary, results: readonly Result[]): [string, string][] {
  const distinct = (texts: readonly string[]): string => listed([...new Set(texts)]) || "none";
  const missions = groupBy(results, ({ pass }) => pass.identity.mission).map((own): [string, string] => {
    const times = own
      .flatMap(({ pass }) => [pass.startUtc, pass.endUtc])
      .filter(Boolean)
      .sort();
    const fromOrbit = own.filter(({ orbit }) => orbit).length;
    const span = times.length > 0 ? `, from ${times[0]} to ${times.at(-1)}` : "";
    return [
      own[0].pass.identity.mission,
      `Passes: ${own.length} (${fromOrbit} with a precise orbit)${span}. First input: ${basename(own[0].input.path)}.`,
    ];
  });
  return [
    ...missions,
    ["Superseded passes, not counted", String(entries.filter(({ status }) => status === "superseded").length)],
    ["Orbit files", distinct(results.flatMap(({ orbit }) => orbit?.files ?? []))],
    [
      "Software",
      `Passes by ${distinct(provenance.map(({ altirel, algorithm }) => `altirel ${altirel} (algorithm ${algorithm})`))}; this report by altirel ${VERSION}`,
    ],
    ["Gravity field", distinct(provenance.map(({ gravity }) => `${gravity.name} to degree ${gravity.degree}`))],
    [
      "Selection of records",
      distinct(
        provenance.map(({ selection }) =>
          Object.keys(selection).length > 0 ? JSON.stringify(selection) : "all records",
        ),
      ),
    ],
    [
      "Constants (IERS 2010)",
      Object.entries(CONSTANTS)
        .map(([name, value]) => `${name} = ${value}`)
        .join(", "),
    ],
  ];
}
