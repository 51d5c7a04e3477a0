/** What years under cron do to a folder: corrected, poorer and competing inputs, other options, and careless copies. */
import { cpSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { loadTables, summarize } from "../../../pipeline/index.ts";
import { OrbitIndex } from "../../../pipeline/stages/orbit-index.ts";
import { Receipts } from "../../../pipeline/store/receipt-files.ts";
import { ResultWriter } from "../../../pipeline/store/result-writer.ts";
import { addFiles, contentsOf, folderWith } from "../../support/cli.ts";
import { afterRun, job } from "../../support/job.ts";
import { jasonOrbit, manyPasses, passBytes, START_S, tables, times } from "../../support/simulated.ts";

const TAI_S = times(START_S + 300, 6000);
const piece = (from, to, attributes = {}, edit = undefined) =>
  passBytes({ taiS: TAI_S.slice(from, to), attributes, edit });
const [A, B, C] = Object.values(manyPasses(3));
const withLand = (records) => (variables) => {
  variables.surface_type = { values: Array.from({ length: 100 }, (_, i) => (i < records ? 3 : 0)) };
};

describe("a corrected input is taken up", () => {
  const NAME = "JA2_GPN_2PdP007_001_20150314_000000_20150314_001000.nc";
  const OCEAN = { selection: { surfaces: ["ocean"] } };

  test.each([
    ["its surface types", piece(0, 100, {}, withLand(0)), piece(0, 100, {}, withLand(60)), OCEAN],
    ["its mission's name", piece(0, 100, { mission_name: undefined }), piece(0, 100), {}],
  ])("%s", async (_, wrong, right, options) => {
    const { input, again, expectFresh } = await afterRun({ [NAME]: wrong }, options);
    addFiles(input, { [NAME]: right });
    expect((await again()).end.written).toBe(1);
    await expectFresh();
  });

  test("also if it was corrected while it was not selected", async () => {
    const { input, again } = await afterRun({ "a.nc": piece(0, 100, {}, withLand(0)) }, OCEAN);
    addFiles(input, { "a.nc": piece(0, 100, {}, withLand(60)) });
    await again({ selection: { ...OCEAN.selection, cycles: [[1, 1]] } });
    expect((await again()).column("records")).toEqual(["40"]);
  });

  test("of two copies with other surface types, the first by path counts, whichever came first", async () => {
    const files = { "a.nc": piece(0, 100, {}, withLand(60)), "b.nc": piece(0, 100, {}, withLand(0)) };
    for (const name of Object.keys(files)) {
      const { input, again } = await afterRun({ [name]: files[name] }, OCEAN);
      addFiles(input, files);
      expect([(await again()).column("records"), (await again()).end.written]).toEqual([["40"], 0]);
    }
  });

  test("if the later copy wins a race between threads, the next run takes the first", async () => {
    const files = { "a.nc": piece(0, 100, {}, withLand(60)), "b.nc": piece(0, 100, {}, withLand(0)) };
    const { input, again, expectFresh } = await afterRun({ "a.nc": files["a.nc"] }, OCEAN);
    addFiles(input, files);
    // The thread of b.nc does not see what the thread of a.nc writes.
    const keep = vi.spyOn(ResultWriter.prototype, "keep").mockImplementation(() => {});
    expect((await again()).column("records")).toEqual(["100"]);
    keep.mockRestore();
    expect((await again()).column("records")).toEqual(["40"]);
    await expectFresh();
  });
});

describe("the better input wins, and the reason is given", () => {
  test("a newer baseline, though its name sorts first", async () => {
    const product = (baseline, from) => piece(from, 100, { source: `Processing Baseline ${baseline}` });
    const { input, again } = await afterRun({ "z.nc": product("F08", 1) });
    addFiles(input, { "a.nc": product("F09", 0) });
    const second = await again();
    expect(second.table().map((row) => [basename(row.input), row.status, row.message])).toEqual([
      ["a.nc", "ok", ""],
      ["z.nc", "superseded", "superseded by jason-2/c007/a.csv, which has a newer baseline"],
    ]);
    expect([second.end.notes, (await again()).end.notes]).toEqual([[expect.stringContaining("newer baseline")], []]);
  });

  test("a precise orbit before a predicted one, also if it must be joined from two files", () => {
    const outline = (path, grade, from, to) => ({
      input: { path },
      digest: path,
      grade,
      satellites: [{ id: "L27", arcs: [{ span: [from, to], stepS: 60 }] }],
    });
    const outlines = [
      outline("z", "predicted", 0, 9000),
      outline("a", "precise", 0, 4000),
      outline("b", "precise", 4000, 9000),
      outline("y", undefined, 0, 9000),
    ];
    const order = (span) =>
      new OrbitIndex(outlines, tables).candidates("jason-2", span).map(({ files }) => files.join("+"));
    expect([order([100, 3000]), order([3000, 6000])]).toEqual([
      ["a", "y", "z"],
      ["a+b", "y", "z"],
    ]);
  });

  test("a later orbit, with a note", async () => {
    const orbit = sp3Text("L27", jasonOrbit);
    const { input, again } = await afterRun({ "a.nc": A, v20: orbit });
    addFiles(input, { v30: orbit.replace("SIMULATED", "Simulated") });
    expect((await again()).end.notes.join()).toContain("v30 replaces v20, because it has the later name");
  });

  test("a pass keeps its correction when it is overwritten by a copy without one", async () => {
    const { input, first, again, expectFresh } = await afterRun({ "a.nc": piece(0, 600) });
    addFiles(input, { "a.nc": piece(0, 600, {}, (variables) => delete variables.net_instr_corr_range_ku) });
    const second = await again();
    expect([second.warnings, second.end.findings]).toEqual([
      expect.stringMatching(/a.nc was overwritten by a poorer copy/),
      first.end.findings,
    ]);
    expect((await again()).warnings).toBe("");
    addFiles(input, { "a.nc": piece(0, 600) });
    await again();
    await expectFresh();
  });

  test.each([
    ["an IGDR", piece(0, 600, { title: "IGDR" }), /the earlier file is a more final product/],
    ["a part", piece(0, 400), /400 records in place of 600/],
    ["a version that is two records shorter", piece(1, 599), /^$/],
  ])("a GDR is overwritten by %s", async (_, bytes, warning) => {
    const { input, again, expectFresh } = await afterRun({ "a.nc": piece(0, 600) });
    addFiles(input, { "a.nc": bytes });
    expect((await again()).warnings).toMatch(warning);
    await expectFresh();
  });
});

describe("results do not shrink without a warning", () => {
  test("under a narrower selection, which gives one warning for all passes", async () => {
    const { again } = await afterRun({ "a.nc": A, "b.nc": B, "c.nc": C });
    expect((await again({ selection: { latDeg: [0, 16] } })).warnings).toMatch(/^this selection is narrower[^\n]*$/);
    expect((await again({})).warnings).toBe("");
  });

  test("in a copy that lacks the receipts, until they are copied too", async () => {
    const { input, out, at } = await afterRun({ "a.nc": A, "b.nc": B });
    const [copy, whole] = [folderWith(), folderWith()];
    for (const to of [copy, whole])
      cpSync(out, to, { recursive: true, filter: (path) => basename(path) !== ".altirel" });
    expect((await job(input, whole)).warnings).toBe("");
    rmSync(at("a.nc"));
    for (const _ of [1, 2])
      expect((await job(input, copy)).warnings).toMatch(/receipts of 1 earlier result are missing/);
    cpSync(join(out, ".altirel"), join(copy, ".altirel"), { recursive: true });
    const restored = await job(input, copy);
    expect([restored.warnings, restored.column("status")]).toEqual(["", ["ok", "ok"]]);
  });

  test("a deleted cycle gives one warning, until it is forgotten", async () => {
    const { input, out, again } = await afterRun(manyPasses(22));
    for (const name of Object.keys(manyPasses(20))) rmSync(join(input, name));
    rmSync(join(out, "jason-2/c007"), { recursive: true });
    for (const _ of [1, 2])
      expect((await again()).warnings).toMatch(/^20 outputs are missing[^\n]*20 in jason-2\/c007[^\n]*$/);
    expect(await summarize(out, { forgetMissing: true })).toMatchObject({ ok: 2, failed: 0, warnings: [] });
  });
});

describe("the format none", () => {
  const NONE = { format: "none" };
  const fits = (out) => contentsOf(out, (path) => /^(missions|cycles|steps|wave_table)\.csv$/.test(path));

  test("gives the same fits and no file; asking for a format later writes the files", async () => {
    const { input, out, first, again, expectFresh } = await afterRun({ "a.nc": A, "copy.nc": A, "b.nc": B }, NONE);
    expect([first.outputs(), first.column("output"), fits(out)]).toEqual([[], ["", ""], fits((await job(input)).out)]);
    expect((await again()).end).toMatchObject({ written: 0, upToDate: 3 });
    await again({});
    await expectFresh({});
  });

  test("keeps the files of earlier runs up to date, and removes them only by force, with a warning", async () => {
    const { input, first, again, expectFresh } = await afterRun({ "a.nc": A });
    const before = first.outputs();
    const kept = await again(NONE);
    expect([kept.outputs(), kept.end.notes]).toEqual([before, [expect.stringContaining("are kept")]]);
    addFiles(input, { o: sp3Text("L27", jasonOrbit) });
    await again(NONE);
    expect(first.outputs()).toEqual(before);
    expect((await again({})).end.written).toBe(0);
    await expectFresh({});
    const redone = await again({ ...NONE, force: true });
    expect([redone.outputs(), redone.warnings]).toEqual([[], expect.stringContaining("earlier outputs are removed")]);
  });

  test("warns when an overwritten input takes its file with it", async () => {
    const { input, again } = await afterRun({ "a.nc": piece(0, 100) });
    addFiles(input, { "a.nc": piece(1, 100) });
    expect((await again(NONE)).warnings).toMatch(/jason-2\/c007\/a.csv is removed/);
  });
});

describe("a run does no work that nothing calls for", () => {
  test("a new title redoes no pass, and reaches the report", async () => {
    const { out, again } = await afterRun({ "a.nc": A }, { report: true });
    const { end } = await again({
      report: true,
      tables: loadTables({ missions: { "jason-2": { title: "Jason Two" } } }),
    });
    expect([end.written, readFileSync(join(out, "report.html"), "utf8").includes("Jason Two")]).toEqual([0, true]);
  });

  test("a dry run lists neither a touched file nor a copy", async () => {
    const { input, at, again } = await afterRun({ "a.nc": A });
    utimesSync(at("a.nc"), 5, 5);
    addFiles(input, { "copy.nc": A, "b.nc": B, "b2.nc": B });
    const { events } = await again({ dryRun: true });
    expect(events.filter(({ event }) => event === "planned")).toEqual([
      { event: "planned", input: at("b.nc"), reason: "new" },
    ]);
    expect((await again()).end.written).toBe(1);
  });

  test("an idle run reads no receipt and writes no file, also beside a file that always fails", async () => {
    const { out, again } = await afterRun(
      { "a.nc": A, "bad.nc": "x", o: sp3Text("L27", jasonOrbit) },
      { report: true },
    );
    const inodes = () => Object.keys(contentsOf(out)).map((path) => statSync(join(out, path)).ino);
    const [before, read] = [inodes(), vi.spyOn(Receipts.prototype, "read")];
    expect((await again()).end).toMatchObject({ upToDate: 1, failed: 1, report: { drawn: false } });
    expect([inodes(), read.mock.calls]).toEqual([before, []]);
    read.mockRestore();
  });
});

test("under cron, the passes after a step are outliers until it is certain, and it is then reported once", async () => {
  const pass = (k) =>
    piece(300 * k, 300 * k + 300, { pass_number: k + 1 }, ({ net_instr_corr_range_ku: net }) => {
      net.values = net.values.map((value) => value + (k >= 12 ? 0.02 : 0));
    });
  const { input, again, expectFresh } = await afterRun(
    Object.fromEntries(Array.from({ length: 12 }, (_, k) => [`${k}.nc`, pass(k)])),
  );
  const told = [];
  for (let k = 12; k < 19; k++) {
    addFiles(input, { [`${k}.nc`]: pass(k) });
    told.push(
      (await again()).events.flatMap(({ step, outlier, message }) => (step ? message : outlier ? "outlier" : [])),
    );
  }
  const step = expect.stringMatching(/step(?=.*20\.0\d* mm)(?=.*2015-03-14)/);
  expect(told).toEqual([["outlier"], ["outlier"], ["outlier"], ["outlier"], [step], [], []]);
  expect((await again()).table("steps")).toHaveLength(1);
  await expectFresh();
});
