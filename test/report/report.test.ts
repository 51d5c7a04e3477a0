/** What a report holds, read without a browser. */
import { cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gatherReport } from "../../pipeline/report/gather.ts";
import { OutputFolder } from "../../pipeline/store/folder.ts";
import { openStore } from "../../pipeline/store/store.ts";
import { collectSummary } from "../../pipeline/summary/collect.ts";
import { mean, rms } from "../../src/numeric/statistics.ts";
import { packagePath } from "../../src/package-files.ts";
import { renderFolderReport } from "../../src/report/folder/folder-page.ts";
import { unpackColumns, unpackNumbers } from "../../src/report/packed.ts";
import { altirel, folderWith, largestDifference, numbers, readCsv, runJob, SAMPLES } from "../support/cli.ts";
import { describeReal, realFiles } from "../support/real-data.ts";
import { passBytes, START_S, times } from "../support/simulated.ts";
import {
  FLAGGED,
  missionFiles,
  missionPass,
  OUTLIER,
  PASSES,
  RECORDS,
  steppedFiles,
  tableMm,
} from "./simulated-mission.ts";

const pageOf = (out) => readFileSync(join(out, "report.html"), "utf8");
const dataOf = (out) => JSON.parse(/<script type="application\/json" id="data">(.*?)<\/script>/s.exec(pageOf(out))[1]);

describe("the samples", () => {
  const job = runJob(SAMPLES, "--report");

  test("are drawn with every digit of their outputs", () => {
    const { columns } = dataOf(job.out).curves[0];
    for (const name of ["lat_deg", "rv_ns", "field_ns", "net_corr_m"])
      expect(unpackNumbers(columns[name])).toEqual([...numbers(job.rows(), name)]);
  });

  test.each(["netcdf", "parquet"])("give the same page from %s outputs", (format) => {
    expect(dataOf(runJob(SAMPLES, "--report", "--format", format).out)).toEqual(dataOf(job.out));
  });

  test("keep their findings and levels with --format none, and name the figures that cannot be drawn", () => {
    const { out } = runJob(SAMPLES, "--report", "--format", "none");
    const [bare, full] = [out, job.out].map((folder) => dataOf(folder).report.missions[0]);
    expect([bare.sentence, bare.passes.levelMm, dataOf(out).curves]).toEqual([full.sentence, full.passes.levelMm, []]);
    expect(bare.missingFigures).toMatch(/cannot be drawn, because --format none .*Doppler.*ground tracks/);
    expect(full.missingFigures).toBe("");
    expect(pageOf(out)).not.toMatch(/missing or changed|is on the map/);
  });

  test("have all their figures under --rate high, since they have only 1 Hz records to write", () => {
    expect(dataOf(runJob(SAMPLES, "--report", "--rate", "high").out)).toEqual(dataOf(job.out));
  });

  test("give the same bytes in another folder at another time", () => {
    expect(pageOf(runJob(SAMPLES, "--report").out) === pageOf(job.out)).toBe(true);
  });

  test.each([
    [1002, 5, /Every pass whose records were written can be opened.*at most 50 evenly spaced records/],
    [25_000, 20, /The records of [\d,]+ of the 25,000 passes are in this report/],
  ])("repeated to %i whole passes, stay under %i MB and say what was thinned", async (length, mostMb, thinned) => {
    const folder = new OutputFolder(job.out);
    const summary = collectSummary(openStore(folder));
    const entries = Array.from({ length }, (_, k) => summary.entries[k % summary.entries.length]);
    const page = renderFolderReport(await gatherReport(folder, { ...summary, entries }));
    expect(Buffer.byteLength(page)).toBeLessThan(mostMb * 1e6);
    expect(/<section id="thinning">.*/.exec(page)[0]).toMatch(thinned);
  });

  test("have their proper names, and are called simulated", () => {
    expect(dataOf(job.out).report.missions.map(({ title }) => title)).toEqual([
      "Jason-2 (simulated data)",
      "SARAL (simulated data)",
    ]);
  });
});

describe("a mission with an outlier, flagged records and a superseded pass", () => {
  const interim = missionPass(3, { attributes: { title: "IGDR - simulated" }, offsetMm: 50 });
  const job = runJob(folderWith({ ...missionFiles(), "interim.nc": interim }), "--report");
  const { report, curves } = dataOf(job.out);
  const [mission] = report.missions;
  const [passes, records] = [mission.passes, mission.records].map(unpackColumns);
  const counted = job.summary.filter(({ status }) => status === "ok");
  const outlier = 10 * (OUTLIER.cycle - 7) + OUTLIER.pass - 1;

  test("has each counted pass as summary.csv has it", () => {
    expect([job.summary.length, passes.cycle.length]).toEqual([PASSES + 1, PASSES]);
    const levelsM = passes.levelMm.map((mm) => mm / 1e3);
    expect(largestDifference(levelsM, numbers(counted, "level_m"))).toBeLessThan(1e-5);
    expect(largestDifference(passes.residualMm, numbers(counted, "residual_mm"))).toBeLessThan(0.006);
    expect(passes.outlier.flatMap((is, pass) => (is ? [pass] : []))).toEqual([outlier]);
  });

  test("draws the budget from records that are in the fit, and no others", () => {
    expect(new Set(records.pass).size).toBe(PASSES - 1);
    expect(records.pass).not.toContain(outlier);
    expect(Math.max(...records.residualMm.map(Math.abs))).toBeLessThan(0.25);
    expect(largestDifference(records.tableMm, records.waveHeightM.map(tableMm))).toBeLessThan(0.05);
  });

  test("leaves of each record what the fit left of their sums", () => {
    const residualsMm = curves.map(({ columns }) => unpackNumbers(columns.residual_mm));
    expect(residualsMm[0].filter(Number.isFinite).length).toBe(RECORDS - FLAGGED);
    expect(largestDifference(residualsMm.map(mean), passes.residualMm)).toBeLessThan(0.01);
    expect(mean(residualsMm[outlier])).toBeCloseTo(OUTLIER.mm, 1);
  });
});

describeReal("the archive", () => {
  test("shows Jason-3's fall of 22 mm, and every record of each fit", () => {
    const { out } = runJob(...realFiles("archive"), "--report");
    const { missions } = dataOf(out).report;
    const levelsMm = unpackNumbers(missions[1].passes.levelMm).filter(Number.isFinite);
    expect(Math.round(levelsMm[0] - levelsMm.at(-1))).toBe(22);
    for (const [k, row] of readCsv(out, "missions.csv").entries()) {
      const residualsMm = unpackNumbers(missions[k].records.residualMm);
      expect(residualsMm.length).toBe(Number(row.fit_records));
      expect(rms(residualsMm)).toBeCloseTo(Number(row.residual_rms_mm), 2);
    }
  });
});

describeReal("whole passes", () => {
  test("of Sentinel-6 leave the same residual in the report's sample as in the fit", () => {
    const { out } = runJob(...realFiles("passes/sentinel6"), "--report");
    const residualsMm = unpackNumbers(dataOf(out).report.missions[0].records.residualMm);
    expect(rms(residualsMm)).toBeCloseTo(Number(readCsv(out, "missions.csv")[0].residual_rms_mm), 2);
  });

  test("at the high rate are drawn from their 20 Hz rows, which are not taken for the records of the fit", () => {
    const { out } = runJob(...realFiles("whole/jason2-igdr"), "--rate", "high", "--report");
    const { curves, report } = dataOf(out);
    expect(unpackNumbers(curves[0].columns.rv_ns).length).toBeGreaterThan(40_000);
    expect(unpackNumbers(report.missions[0].records.pass)).toEqual([]);
    expect(report.missions[0].missingFigures).toMatch(/cannot be drawn, because --rate high/);
  });
});

test("a step lies between the right passes, is named on the first screen, and leaves no residual", () => {
  const { out } = runJob(folderWith(steppedFiles()), "--report");
  const [{ steps, records }] = dataOf(out).report.missions;
  expect(steps).toMatchObject([{ before: 19, after: 20, sizeMm: expect.closeTo(12, 0) }]);
  expect(pageOf(out)).toMatch(/the level has 1 step: \+1[12]\.\d mm on \d{4}-\d\d-\d\d/);
  expect(Math.max(...unpackNumbers(records.residualMm).map(Math.abs))).toBeLessThan(0.25);
});

test("a record with a gross error is not drawn among the fitted records", () => {
  const change = ({ net_instr_corr_range_ku: net }) => Object.assign(net.values, { 200: net.values[200] + 0.3 });
  const { out } = runJob(folderWith({ "a.nc": missionPass(0, { change }), "b.nc": missionPass(1) }), "--report");
  const [{ records, fit }] = dataOf(out).report.missions;
  expect([unpackNumbers(records.residualMm).length, fit.records]).toEqual(Array(2).fill(2 * (RECORDS - FLAGGED) - 1));
});

test("a correction variable that a config file chose is named", () => {
  const change = (variables) => Object.assign(variables, { my_correction: variables.net_instr_corr_range_ku });
  const json = JSON.stringify({ layouts: { "jason-flat": { variables: { netCorr: "my_correction" } } } });
  const config = join(folderWith({ "config.json": json }), "config.json");
  const { out } = runJob(folderWith(missionFiles(() => ({ change }))), "--report", "--config", config);
  expect(dataOf(out).report.missions[0].sentence).toContain("absent from my_correction");
  expect(pageOf(out)).toContain("a config file chose the variable my_correction");
});

test("the span is that of the passes in the fit", () => {
  const withoutCorrection = passBytes({
    taiS: times(START_S + 2 * 86_400 - 7200, 40),
    attributes: { cycle_number: 20 },
    edit: (variables) => delete variables.net_instr_corr_range_ku,
  });
  const { out } = runJob(folderWith({ ...missionFiles(), "late.nc": withoutCorrection }), "--report");
  const [{ start_utc, end_utc }] = readCsv(out, "missions.csv");
  expect(end_utc.slice(0, 10)).not.toBe(start_utc.slice(0, 10));
  expect(pageOf(out)).toContain(`${PASSES - 1} of ${PASSES + 1}</td><td class="wide">${start_utc.slice(0, 10)}</td>`);
});

test("markup in names and attributes stays text", () => {
  const { out } = runJob(
    folderWith({
      "<script>a.nc": passBytes(),
      "b.nc": passBytes({ attributes: { mission_name: "</script><img src=x>" } }),
    }),
    "--report",
  );
  expect(pageOf(out).match(/<script|<img/g)).toEqual(["<script", "<script"]);
  expect(pageOf(out)).toContain("&#60;img src=x&#62;");
});

test.each([
  ["gone", (path) => rmSync(path)],
  ["overwritten", (path) => writeFileSync(path, readFileSync(path).fill("x"))],
])("an output that is %s is named, and the rest is drawn", (_, spoil) => {
  const { out, summary } = runJob(SAMPLES);
  spoil(join(out, summary[0].output));
  altirel("report", out);
  expect(dataOf(out).curves.length).toBe(summary.length - 1);
  expect(pageOf(out)).toContain(summary[0].output);
});

test("a folder of release 1.0 gets a report, without the columns that it lacks", () => {
  const out = folderWith();
  cpSync(packagePath("test/fixtures/version-1/results"), out, { recursive: true });
  expect(altirel("report", out).status).toBe(0);
  const { curves, report } = dataOf(out);
  expect(curves.map(({ columns }) => ["rv_ns" in columns, "field_ns" in columns])).toEqual([
    [true, false],
    [true, false],
  ]);
  expect(unpackNumbers(report.missions[1].records.residualMm).length).toBe(497);
});
