import { existsSync, readFileSync, renameSync, rmSync, statSync, truncateSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { buildStates } from "../../../src/orbit/states.ts";
import { addFiles, altirel, contentsOf, folderWith, readCsv, runJob } from "../../support/cli.ts";
import { jasonOrbit, manyPasses, passBytes, START_S, times } from "../../support/simulated.ts";

const ORBIT = sp3Text("L27", jasonOrbit);
const OTHER_ORBIT = sp3Text(
  "L46",
  buildStates((key) => jasonOrbit[key].map((value) => (key === "taiS" ? value : -value))),
);

/** An input folder that has been run once. */
function afterRun(files = manyPasses(2), ...options) {
  const input = folderWith(files);
  const { out } = runJob(input, ...options);
  const again = (...more) => runJob(input, "--out", out, ...more);
  const reasons = (...more) =>
    again("--dry-run", ...more)
      .stdout.split("\n")
      .filter(Boolean)
      .map((line) => basename(line));
  return { input, out, again, reasons, first: join(out, "jason-2/c007/p000.csv") };
}

const receiptsOf = (out) =>
  Object.keys(contentsOf(out, (path) => path.includes("receipts"))).map((path) => join(out, path));

test("an unchanged rerun rewrites no pass", () => {
  const { again, first, out } = afterRun({ ...manyPasses(2), o: ORBIT });
  const [before, { ino, mtimeMs }] = [contentsOf(out), statSync(first)];
  expect(again().stderr).toContain("2 passes up to date");
  expect([contentsOf(out), statSync(first)]).toMatchObject([before, { ino, mtimeMs }]);
  expect(again("--quiet").stderr).toBe("");
});

test("a dry run gives each reason, and writes nothing", () => {
  const { input, out, reasons, first, again } = afterRun(manyPasses(4));
  expect(reasons("--force")).toHaveLength(4);
  expect(reasons("--degree", "10")[0]).toBe("p000.nc\toptions changed");
  expect(reasons("--from", "2015-01-01", "--cycle", "7", "--jobs", "5")).toEqual([]);
  rmSync(first);
  truncateSync(first.replace("p000", "p001"), 100);
  addFiles(input, { "p002.nc": manyPasses(3, 90)["p002.nc"], "q.nc": passBytes() });
  const receipt = receiptsOf(out).find((path) => readFileSync(path, "utf8").includes("p003"));
  writeFileSync(receipt, readFileSync(receipt, "utf8").replace('"algorithm":3', '"algorithm":0'));
  const before = contentsOf(out);
  expect(reasons()).toEqual([
    "p000.nc\toutput missing",
    "p001.nc\toutput missing",
    "p002.nc\tinput changed",
    "p003.nc\talgorithm changed",
    "q.nc\tnew",
  ]);
  expect(contentsOf(out)).toEqual(before);
  again();
  expect(reasons()).toEqual([]);
});

describe("data that arrives out of order", () => {
  test.each([
    [[], "ok"],
    [["--require-orbit"], "pending"],
  ])("a late orbit gives the bytes of an undisturbed run: %s", (options, status) => {
    const { input, out, again, reasons, first } = afterRun(manyPasses(2), ...options);
    expect([again(...options).status, readCsv(out, "summary.csv")[0].status, existsSync(first)]).toEqual([
      0,
      status,
      status === "ok",
    ]);
    addFiles(input, { o: ORBIT });
    expect(reasons(...options)[0]).toBe("p000.nc\torbit changed");
    expect(again(...options).summary[0]).toMatchObject({ status: "ok", state_source: "orbit" });
    expect(contentsOf(out)).toEqual(contentsOf(runJob(input, ...options).out));
  });

  test("the same orbit downloaded again redoes nothing, and a new version does", () => {
    const { input, reasons } = afterRun({ ...manyPasses(2), v20: ORBIT });
    addFiles(input, { v20: ORBIT });
    expect(reasons()).toEqual([]);
    addFiles(input, { v30: ORBIT.replace("SIMULATED", "Simulated") });
    expect(reasons()).toHaveLength(2);
  });

  test("a purged orbit never sends a pass back to its track", () => {
    const { input, again, reasons } = afterRun({ ...manyPasses(2), o: ORBIT });
    rmSync(join(input, "o"));
    addFiles(input, { other: OTHER_ORBIT });
    expect(again().summary.map((row) => row.state_source)).toEqual(["orbit", "orbit"]);
    expect(reasons()).toEqual([]);
  });

  test.each([
    ["IGDR", "GDR"],
    ["GDR", "IGDR"],
  ])("the GDR counts, with the %s first", (...order) => {
    const product = (title) => ({ [`${title}.nc`]: passBytes({ attributes: { title: `${title} - simulated` } }) });
    const { input, again, out } = afterRun(product(order[0]));
    addFiles(input, product(order[1]));
    expect(again().summary.map((row) => [basename(row.input), row.status])).toEqual([
      ["GDR.nc", "ok"],
      ["IGDR.nc", "superseded"],
    ]);
    expect(readCsv(out, "cycles.csv")).toMatchObject([{ passes: "1", records: "100" }]);
  });

  test("granules of one pass all count", () => {
    const { out } = afterRun({ "a.nc": passBytes(), "b.nc": passBytes({ taiS: times(START_S + 710, 100) }) });
    expect(readCsv(out, "cycles.csv")[0].records).toBe("200");
  });

  test("a half-downloaded file is tried again", () => {
    const { input, again } = afterRun({ "p.nc": passBytes().subarray(0, 2000), "o.sp3": ORBIT.slice(0, 5000) });
    expect(again().status).toBe(1);
    addFiles(input, { "p.nc": passBytes(), "o.sp3": ORBIT });
    expect(again()).toMatchObject({ status: 0, summary: [{ status: "ok", state_source: "orbit" }] });
  });
});

describe("results stay", () => {
  // The ledger forgets a path that is gone.
  const resultsOf = (out) => contentsOf(out, (path) => !/(inputs|seal)\.json$/.test(path));

  test("when their inputs are purged", () => {
    const { input, out, again } = afterRun();
    const before = resultsOf(out);
    for (const name of ["p000.nc", "p001.nc"]) rmSync(join(input, name));
    expect(again().status).toBe(0);
    expect(again(join(input, "p000.nc"))).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("its result stays"),
    });
    rmSync(join(out, "summary.csv"));
    altirel("summarize", out);
    expect(resultsOf(out)).toEqual(before);
  });

  test("when their input is replaced by a bad file, whose failure goes when it is removed", () => {
    const { input, out, again } = afterRun();
    const before = resultsOf(out);
    addFiles(input, { "p000.nc": "" });
    expect(again().summary.at(-1)).toMatchObject({
      status: "failed",
      message: expect.stringContaining("an earlier output stays at jason-2/c007/p000.csv"),
    });
    rmSync(join(input, "p000.nc"));
    again();
    expect(resultsOf(out)).toEqual(before);
  });

  test("when the input folder moves", () => {
    const { input, out } = afterRun();
    renameSync(input, `${input}-moved`);
    const { stderr, summary } = runJob(`${input}-moved`, "--out", out);
    expect([stderr.includes("2 passes up to date"), summary.length, summary[0].input]).toEqual([
      true,
      2,
      `${input}-moved/p000.nc`,
    ]);
  });
});

describe("the seal on the summaries", () => {
  const sealOf = (out) => join(out, ".altirel/seal.json");
  const endOf = ({ stderr }) => JSON.parse(stderr.trim().split("\n").at(-1));

  test("spares an unchanged rerun the summaries, and gives the same findings", () => {
    const { again, out } = afterRun();
    const { ino } = statSync(sealOf(out));
    const sealed = endOf(again("--log", "json")).findings;
    expect(statSync(sealOf(out)).ino).toBe(ino);
    rmSync(sealOf(out));
    expect(endOf(again("--log", "json")).findings).toEqual(sealed);
    expect(sealed).toHaveLength(1);
  });

  test.for([
    ["a summary is removed", (out) => rmSync(join(out, "missions.csv"))],
    ["a summary is edited", (out) => writeFileSync(join(out, "summary.csv"), "input\n")],
    ["the seal is damaged", (out) => writeFileSync(sealOf(out), '{"version":1,"findings":7}')],
    [
      "its findings are edited",
      (out) => writeFileSync(sealOf(out), readFileSync(sealOf(out), "utf8").replace("jason", "x")),
    ],
  ])("does not hold when %s", ([, change]) => {
    const { again, out } = afterRun();
    const before = contentsOf(out);
    change(out);
    again();
    expect(contentsOf(out)).toEqual(before);
  });

  test("does not hide the loss of a purged input's output", () => {
    const { again, input, first } = afterRun();
    rmSync(join(input, "p000.nc"));
    again();
    rmSync(first);
    for (const { stderr } of [again(), again()]) expect(stderr).toContain("p000.csv is missing or changed");
  });
});
