/** The four rules of docs/store.md, each against the housekeeping that would break it. */
import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { summarize, writeReport } from "../../../pipeline/index.ts";
import { buildStates } from "../../../src/orbit/states.ts";
import { loadTables } from "../../../src/read/config/load.ts";
import { addFiles, contentsOf, folderWith } from "../../support/cli.ts";
import { afterRun, job } from "../../support/job.ts";
import { jasonOrbit, manyPasses, passBytes, START_S, times } from "../../support/simulated.ts";
import { zipOf } from "../../support/zip.ts";

const ORBIT = sp3Text("L27", jasonOrbit);
const LATE_ORBIT = sp3Text(
  "L27",
  buildStates((key) => jasonOrbit[key].map((value) => (key === "taiS" ? value + 19 : value))),
);
const [A, B, C] = Object.values(manyPasses(3));
const TAI_S = times(START_S + 300, 3000);
const piece = (from, to, attributes = {}, edit = undefined) =>
  passBytes({ taiS: TAI_S.slice(from, to), attributes, edit });
const withoutNet = (variables) => delete variables.net_instr_corr_range_ku;

describe("a result belongs to its measurements", () => {
  test.each([
    ["renamed", (at) => renameSync(at("a.nc"), at("z.nc"))],
    [
      "swapped with another",
      (at) => ["a t", "b a", "t b"].map((pair) => renameSync(...pair.split(" ").map((name) => at(`${name}.nc`)))),
    ],
    ["touched", (at) => utimesSync(at("a.nc"), 5, 5)],
    ["copied", (at) => cpSync(at("a.nc"), at("0/copy.nc"))],
    ["gzipped", (at) => [writeFileSync(at("a.nc.gz"), gzipSync(A)), rmSync(at("a.nc"))]],
    ["zipped", (at) => [writeFileSync(at("all.zip"), zipOf({ "in/a.nc": A })), rmSync(at("a.nc"))]],
    ["given the name of another", (at) => [mkdirSync(at("0")), renameSync(at("b.nc"), at("0/a.nc"))]],
  ])("a pass that is %s is not written again, and the folder is a fresh run's", async (_, change) => {
    const { at, again, expectFresh } = await afterRun({ "a.nc": A, "b.nc": B, "o.sp3": ORBIT });
    change(at);
    const second = await again();
    expect([second.end.written, second.warnings, second.column("status")]).toEqual([0, "", ["ok", "ok"]]);
    await expectFresh();
  });

  test("a pass reached through a link gets the orbit that then arrives", async () => {
    const { input, out } = await afterRun({ "a.nc": A });
    symlinkSync(input, `${input}-link`);
    const second = await job([`${input}-link`, folderWith({ o: ORBIT })], out);
    expect([second.column("state_source"), second.outputs()]).toEqual([["orbit"], ["jason-2/c007/a.csv"]]);
  });

  test("many files of one name each keep their output, and events give its final path", async () => {
    const passes = Object.values(manyPasses(12));
    const { first } = await afterRun(Object.fromEntries(passes.map((bytes, k) => [`d${k}/standard.nc`, bytes])));
    expect(first.events.flatMap(({ output }) => output ?? []).sort()).toEqual(first.outputs());
    expect(first.outputs()).toHaveLength(12);
  });

  test("an unchanged rerun opens no pass, in a zip or out of one", async () => {
    const files = { "a.nc": A, "b.zip": zipOf({ "b.nc": B }), "o.sp3": ORBIT };
    const input = folderWith(files);
    const stamp = () => Object.keys(files).map((name) => utimesSync(join(input, name), 5, 5));
    stamp();
    const { out } = await job(input);
    for (const name of Object.keys(files))
      writeFileSync(join(input, name), Buffer.alloc(statSync(join(input, name)).size));
    stamp();
    expect((await job(input, out)).end).toMatchObject({ upToDate: 2, failed: 0, written: 0 });
  });
});

describe("history leaves no trace", () => {
  test.each([
    ["new values", piece(0, 100, {}, (v) => v.net_instr_corr_range_ku.values.fill(-4))],
    ["another cycle number", piece(0, 100, { cycle_number: 8 })],
    ["a part of itself", piece(20, 50)],
  ])("of an input that is replaced by %s", async (_, bytes) => {
    const { input, again, expectFresh } = await afterRun({ "a.nc": piece(0, 100) });
    addFiles(input, { "a.nc": bytes });
    await again();
    await expectFresh();
  });

  test("of another format, selection or layout", async () => {
    const { again, expectFresh } = await afterRun({ "a.nc": A, "b.nc": B });
    const tables = loadTables({ layouts: { "jason-flat": { variables: { altRate: "none" } } } });
    for (const options of [{ format: "netcdf" }, { selection: { latDeg: [0, 16] } }, { tables }, {}]) {
      await again(options);
      await expectFresh(options);
    }
  });

  test("of a wrong orbit, or of an orbit's earlier name", async () => {
    const { at, first, again, expectFresh } = await afterRun({ "a.nc": A, "o.sp3": ORBIT, "wrong.sp3": LATE_ORBIT });
    expect(first.column("message")[0]).toContain("wrong.sp3");
    rmSync(at("wrong.sp3"));
    renameSync(at("o.sp3"), at("p.sp3"));
    expect((await again()).end.written).toBe(0);
    await expectFresh();
  });

  test("of a pending pass whose cause new settings mend", async () => {
    const late = piece(0, 100, {}, (v) =>
      Object.assign(v, { t: v.time, time: { ...v.time, values: v.time.values.map((time) => time + 1) } }),
    );
    const { first, again } = await afterRun({ "a.nc": late, o: ORBIT }, { requireOrbit: true });
    const tables = loadTables({ layouts: { "jason-flat": { variables: { time: "t" } } } });
    expect([first.column("status"), (await again({ requireOrbit: true, tables })).column("status")]).toEqual([
      ["pending"],
      ["ok"],
    ]);
  });

  test.each([undefined, 2])("of failures whose cause is gone, in %s shards", async (count) => {
    const [input, out] = [folderWith({ "a.nc": A, "bad.nc": "x", "notes.txt": "some notes" }), folderWith()];
    const runAll = async (inputs) => {
      for (let index = 1; index <= (count ?? 1); index++)
        await job(inputs, out, count ? { shard: { index, count } } : {});
      return summarize(out);
    };
    expect(await runAll([input, join(input, "notes.txt"), join(input, "later")])).toMatchObject({ ok: 1, failed: 2 });
    expect(await runAll([join(input, "notes.txt"), join(input, "later")])).toMatchObject({ failed: 3 });
    rmSync(join(input, "bad.nc"));
    addFiles(input, { "later/b.nc": B });
    expect(await runAll([input])).toMatchObject({ ok: 2, failed: 0, warnings: [] });
    expect(contentsOf(out)).toEqual(contentsOf((await job(input)).out));
  });
});

describe("no instant counts twice", () => {
  const OGDR = { title: "OGDR - simulated" };
  const IGDR = { title: "IGDR - simulated" };
  test.each([
    ["a copy without a cycle number", [piece(0, 500), piece(0, 500, { cycle_number: undefined })], [500, 0]],
    [
      "an OGDR across a cycle's end",
      [piece(0, 1000), piece(1000, 2000, { cycle_number: 8 }), piece(500, 1500, OGDR)],
      [1000, 1000, 0],
    ],
    ["an OGDR half over two GDRs", [piece(0, 1000), piece(2000, 3000), piece(600, 2400, OGDR)], [1000, 1000, 1000]],
    ["a GDR granule beside an IGDR", [piece(0, 100), piece(100, 1000, IGDR)], [100, 900]],
    ["a GDR granule inside an IGDR", [piece(400, 500), piece(0, 1000, IGDR)], [100, 900]],
    ["an IGDR that is two records longer", [piece(1, 999), piece(0, 1000, IGDR)], [998, 0]],
    ["a GDR without a net correction", [piece(0, 1000, {}, withoutNet), piece(0, 400, IGDR)], [600, 400]],
  ])("%s", async (_, passes, counted) => {
    const { first } = await afterRun(Object.fromEntries(passes.map((bytes, k) => [`${k}.nc`, bytes])));
    const rows = first.table().sort((a, b) => (a.input < b.input ? -1 : 1));
    expect(rows.map((row) => [Number(row.counted_records), row.status])).toEqual(
      counted.map((count) => [count, count ? "ok" : "superseded"]),
    );
    const [{ records, fit_records }] = first.table("missions");
    const total = counted.reduce((sum, count) => sum + count);
    expect([Number(records), first.table("cycles").reduce((sum, row) => sum + Number(row.records), 0)]).toEqual([
      total,
      total,
    ]);
    expect(Number(fit_records)).toBeLessThanOrEqual(total);
    expect(Number(fit_records)).toBeGreaterThanOrEqual(Math.min(400, 0.8 * total));
  });
});

describe("nothing gets worse in silence", () => {
  test.each([false, true])("a purged orbit's result outlasts a touch, with requireOrbit %s", async (requireOrbit) => {
    const { at, again } = await afterRun({ "a.nc": A, o: ORBIT }, { requireOrbit });
    rmSync(at("o"));
    utimesSync(at("a.nc"), 5, 5);
    expect((await again()).column("state_source")).toEqual(["orbit"]);
    expect((await again({ requireOrbit, selection: { latDeg: [0, 16] } })).warnings).toMatch(
      requireOrbit ? /have lost their orbit are now pending/ : /orbit o is no longer among the inputs/,
    );
  });

  test("the newer of two orbits is kept when it is purged, and that is said once", async () => {
    const { input, at, again } = await afterRun({
      "a.nc": A,
      v20: ORBIT,
      v30: ORBIT.replace("SIMULATED", "Simulated"),
    });
    rmSync(at("v30"));
    expect((await again()).warnings).toMatch(
      /orbit v30 is no longer among the inputs; the results made from it are kept/,
    );
    const third = await again();
    expect([third.warnings, third.column("orbit")]).toEqual(["", ["v30"]]);
    addFiles(input, { v25: ORBIT.replace("SIMULATED", "simulated") });
    expect((await again()).warnings).toMatch(/now come from v25/);
  });

  test("a file that is overwritten with another pass leaves its result, and that is said", async () => {
    const { input, again } = await afterRun({ "latest.nc": A });
    addFiles(input, { "latest.nc": C });
    const second = await again();
    expect([second.warnings, second.column("pass")]).toEqual([
      expect.stringContaining("now holds another pass"),
      ["1", "3"],
    ]);
  });

  test("a missing output is made again; of a purged input, it is named and does not count", async () => {
    const { out, at, again } = await afterRun({ "a.nc": A, "b.nc": B });
    rmSync(join(out, "jason-2"), { recursive: true });
    rmSync(at("a.nc"));
    const second = await again();
    expect([second.column("status"), second.table("cycles")[0].passes]).toEqual([["failed", "ok"], "1"]);
    rmSync(join(out, /remove (\S+) to forget it/.exec(second.warnings)[1]));
    expect((await again()).warnings).toBe("");
  });

  test("a mount point that has gone empty is named, beside other inputs", async () => {
    const { input, at, out } = await afterRun({ "a.nc": A, "disk/b.nc": B });
    rmSync(at("disk/b.nc"));
    expect((await job(input, out)).warnings).toMatch(/disk is empty, though it has held inputs/);
    expect((await job([at("a.nc"), at("disk")], out)).warnings).toMatch(/disk is empty/);
  });

  test("a report is brought up to date, and is otherwise left alone", async () => {
    const { input, out, again } = await afterRun({ "a.nc": A });
    const path = await writeReport(out);
    const { ino } = statSync(path);
    await again();
    expect(statSync(path).ino).toBe(ino);
    addFiles(input, { "b.nc": B });
    await again();
    expect(readFileSync(path, "utf8")).toBe(readFileSync(await writeReport((await job(input)).out), "utf8"));
  });

  test("a summary of only some shards says so, until all have run", async () => {
    const [input, out] = [folderWith(manyPasses(6)), folderWith()];
    for (const index of [1, 3]) await job(input, out, { shard: { index, count: 3 } });
    for (const _ of [1, 2]) expect((await summarize(out)).warnings).toEqual([expect.stringContaining("2/3")]);
    await job(input, out, { shard: { index: 2, count: 3 } });
    expect(await summarize(out)).toMatchObject({ ok: 6, warnings: [] });
  });

  test("an output that a kill leaves half-renamed is found again", async () => {
    const { out, at, again, expectFresh } = await afterRun({ "a.nc": A });
    const id = basename(Object.keys(contentsOf(out, (path) => path.includes("receipts")))[0], ".json");
    renameSync(at("a.nc"), at("z.nc"));
    renameSync(join(out, "jason-2/c007/a.csv"), join(out, `jason-2/c007/.${id}.moving`));
    expect((await again()).end.written).toBe(0);
    await expectFresh();
  });

  test("a new pass that is far off draws one warning, and stays out of the fit", async () => {
    const pass = (k, offM) =>
      piece(300 * k, 300 * k + 300, {}, ({ net_instr_corr_range_ku: net }) =>
        net.values.forEach((value, i) => {
          net.values[i] = value + offM;
        }),
      );
    const { input, first, again } = await afterRun(
      Object.fromEntries(Array.from({ length: 10 }, (_, k) => [`${k}.nc`, pass(k, 0)]).toSpliced(6, 1)),
    );
    addFiles(input, { "6.nc": pass(6, 0.005) });
    const second = await again();
    expect(second.events.flatMap(({ outlier }) => outlier ?? [])).toMatchObject([
      { input: join(input, "6.nc"), residualMm: expect.closeTo(5, 1) },
    ]);
    expect(second.end.findings).toEqual(first.end.findings);
    expect([(await again()).warnings, existsSync(join(first.out, "wave_table.csv"))]).toEqual(["", true]);
  });
});

test("--sync gives the same folder", async () => {
  const { expectFresh } = await afterRun({ "a.nc": A }, { sync: true });
  await expectFresh({});
});
