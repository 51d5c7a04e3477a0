/** Folders of every release open whole. test/fixtures/README.md says how each was made. */
import { cpSync, readFileSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { uniformFrom } from "../../../data-samples/make/noise.ts";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { summarize } from "../../../pipeline/index.ts";
import { packagePath } from "../../../src/package-files.ts";
import { altirel, contentsOf, folderWith, readCsv, startAltirel } from "../../support/cli.ts";
import { job } from "../../support/job.ts";
import { jasonOrbit, manyPasses } from "../../support/simulated.ts";

const frozen = (name) => packagePath(`test/fixtures/${name}`);
function copyOf(name) {
  const out = folderWith();
  cpSync(join(frozen(name), "results"), out, { recursive: true });
  return out;
}
const passFiles = (out) => contentsOf(out, (path) => /^(jason|saral)/.test(path));

test.each([
  ["version-1", ["summary.csv", "cycles.csv"]],
  ["version-2", ["summary.csv", "cycles.csv", "missions.csv", "wave_table.csv"]],
  ["version-3", ["summary.csv", "cycles.csv", "missions.csv", "wave_table.csv", "steps.csv"]],
])("a folder of %s opens whole, twice", (name, files) => {
  const out = copyOf(name);
  for (const _ of [1, 2]) {
    expect([altirel("report", out).status, altirel("summarize", out).status]).toEqual([0, 0]);
    for (const file of files) {
      // Today's errors include more than release 1.1's did, and are computed from its stored sums.
      const errors = name === "version-2" ? ["clock_coeff_se", "doppler_slope_se_ms"] : [];
      const [old, now] = [readCsv(frozen(name), "results", file), readCsv(out, file)];
      expect(now).toMatchObject(
        old.map((row) => Object.fromEntries(Object.entries(row).filter(([key]) => !errors.includes(key)))),
      );
      for (const [k, { clock_coeff_se }] of old.entries())
        if (errors.length > 0 && clock_coeff_se)
          expect(Number(now[k].clock_coeff_se)).toBeGreaterThan(Number(clock_coeff_se));
    }
    expect(passFiles(out)).toEqual(passFiles(join(frozen(name), "results")));
  }
});

test("a config file of version 1 still works", () =>
  expect(altirel("predict", "topex", "--config", join(frozen("version-1"), "config.json")).stdout).toContain(
    "7714428",
  ));

test("a result of release 1 whose input is deleted counts in its mission's fit, from its output", async () => {
  const out = copyOf("version-1");
  const { table } = await job(folderWith(manyPasses(2)), out);
  expect(table("missions")).toMatchObject([
    { mission: "jason-2", passes: "3", fit_records: "237" },
    { mission: "saral", passes: "1", fit_records: "497", clock_coeff: expect.stringMatching(/\d/) },
  ]);
  for (const { path, schema } of JSON.parse(readFileSync(join(out, "datapackage.json"), "utf8")).resources)
    expect(schema.fields.map(({ name }) => name).join()).toBe(readFileSync(join(out, path), "utf8").split("\n")[0]);
});

describe("a folder that release 1 doubled, with each pass from its track and again from its orbit", () => {
  const PASSES = manyPasses(3, 20);
  const ORBIT = { "o.sp3": sp3Text("L27", jasonOrbit) };

  test("counts the orbit's results, and loses no output while the inputs are away", async () => {
    const out = copyOf("version-1-doubled");
    expect(await summarize(out)).toMatchObject({ ok: 3, superseded: 3 });
    expect(readCsv(out, "cycles.csv")).toMatchObject([{ records: "60", orbit_passes: "3" }]);
    expect(Object.keys(passFiles(out))).toHaveLength(6);
  });

  test("becomes a fresh run's when its inputs are given", async () => {
    const [input, out] = [folderWith({ ...PASSES, ...ORBIT }), copyOf("version-1-doubled")];
    await job(input, out);
    expect(contentsOf(out)).toEqual(contentsOf((await job(input)).out));
  });

  test("keeps the orbit's results, once each, when that orbit is deleted", async () => {
    const [input, out] = [folderWith(PASSES), copyOf("version-1-doubled")];
    const { warnings, column, outputs } = await job(input, out);
    expect([column("state_source"), outputs()]).toEqual([
      Array(3).fill("orbit"),
      [0, 1, 2].map((k) => `jason-2/c007/p00${k}.csv`),
    ]);
    expect(warnings).toMatch(/is kept because its orbit o.sp3 is no longer among the inputs/);
    expect((await job(input, out)).events[0]).toMatchObject({ event: "start", todo: 0 });
  });

  test("comes to the same end if the migration is killed", async () => {
    const input = folderWith({ ...PASSES, ...ORBIT });
    const fresh = contentsOf((await job(input)).out);
    const random = uniformFrom(3);
    for (let kill = 0; kill < 8; kill++) {
      const out = copyOf("version-1-doubled");
      let events = 2 + (kill % 4);
      await startAltirel(
        ["run", input, "--out", out],
        (_, child) => --events === 0 && setTimeout(() => child.kill("SIGKILL"), 8 * random()),
      );
      await job(input, out);
      expect(contentsOf(out)).toEqual(fresh);
    }
  });
});

describe("a result of release 1.1 whose values are now read differently, as Sentinel-6's altitude rate is", () => {
  const ORBIT = { "o.sp3": sp3Text("L27", jasonOrbit) };
  /** Runs today's release, and then gives its receipt and its index entry another id and release 1.1's versions. */
  async function oldFolder(input) {
    const { out } = await job(input);
    const [receipt] = Object.keys(contentsOf(out, (path) => path.includes("receipts")));
    const id = basename(receipt, ".json");
    const older = (text) =>
      text
        .replaceAll(id, id[0].padEnd(24, "0"))
        .replace(/"details":"\w+",/, "")
        .replace(/("algorithm":|"reading":")3/, (_, key) => `${key}2`);
    const edit = (from, to, versions) =>
      writeFileSync(join(out, to), older(readFileSync(join(out, from), "utf8")).replace(...versions));
    edit(receipt, older(receipt), ['"version":3', '"version":2']);
    edit(".altirel/inputs.json", ".altirel/inputs.json", ['"version":2', '"version":1']);
    for (const path of [receipt, ".altirel/seal.json"]) rmSync(join(out, path));
    return out;
  }

  test.each([
    ["left alone", () => {}],
    ["touched", (at) => utimesSync(at("p000.nc"), 5, 5)],
    ["renamed", (at) => renameSync(at("p000.nc"), at("q.nc"))],
    ["copied to another folder", (at) => [cpSync(at("p000.nc"), at("new/p000.nc")), rmSync(at("p000.nc"))]],
  ])("stays one result if its input was %s", async (_, change) => {
    const input = folderWith({ ...manyPasses(1), ...ORBIT });
    const out = await oldFolder(input);
    change((name) => join(input, name));
    expect((await job(input, out)).warnings).toBe("");
    expect(contentsOf(out)).toEqual(contentsOf((await job(input)).out));
  });

  test("is kept, once, if its orbit was deleted", async () => {
    const input = folderWith({ ...manyPasses(1), ...ORBIT });
    const out = await oldFolder(input);
    rmSync(join(input, "o.sp3"));
    const { column, warnings } = await job(input, out);
    expect([column("state_source"), warnings]).toEqual([["orbit"], expect.stringContaining("is kept because")]);
  });
});

test("a damaged receipt or input index is repaired, and one from a later release is left alone", async () => {
  const input = folderWith(manyPasses(2));
  const { out } = await job(input);
  const whole = contentsOf(out);
  const [receipt] = Object.keys(whole).filter((path) => path.includes("receipts"));
  for (const path of [receipt, ".altirel/inputs.json", ".altirel/seal.json"]) {
    for (const text of ['{"version":1,', "null", '{"version":1}']) {
      writeFileSync(join(out, path), text);
      await job(input, out);
      expect(contentsOf(out)).toEqual(whole);
    }
    renameSync(join(out, path), join(out, "aside"));
    writeFileSync(join(out, path), '{"version":99}');
    await expect(job(input, out)).rejects.toThrow(/version 99, from a later altirel/);
    expect(readFileSync(join(out, path), "utf8")).toBe('{"version":99}');
    rmSync(join(out, path));
    renameSync(join(out, "aside"), join(out, path));
  }
});
