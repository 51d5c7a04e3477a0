/** The checks of a run's options, in the library and in the command. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { altirel, folderWith } from "../support/cli.ts";
import { job } from "../support/job.ts";
import { passBytes } from "../support/simulated.ts";
import { zipOf } from "../support/zip.ts";

const input = folderWith({ "a.nc": passBytes() });

test("the library takes the spellings that the command takes", async () => {
  const { outputs } = await job(input, undefined, {
    format: "CSV",
    selection: { missions: ["Jason-2"] },
    orbitHints: { timeScale: "UTC", frame: "ITRF" },
  });
  expect(outputs()).toEqual(["jason-2/c007/a.csv"]);
});

test.each([
  [{ format: "xlsx" }, /option format: expected one of csv, netcdf/],
  [{ selection: { missions: ["Seasat"] } }, /no mission "Seasat"/],
  [{ selection: { cycles: [100, 110] } }, /selection.cycles.0: expected a pair/],
  [{ selection: { cycle: [[1, 2]] } }, /option selection: expected only missions/],
  [{ selection: { latDeg: [10, -10] } }, /the lower end first/],
  [{ selection: { surfaces: ["sea"] } }, /one of ocean/],
  [{ selection: { fromTaiS: Number.NaN } }, /TAI seconds/],
  [{ shard: { index: 0, count: 2 } }, /shard.index/],
  [{ shard: { index: 3, count: 2 } }, /an index from 1 to the count/],
  [{ rate: "20hz" }, /option rate: expected one of 1hz, high/],
  [{ jobs: 1.5 }, /a whole number/],
  [{ force: "no" }, /true or false/],
  [{ inputs: input }, /a list of paths/],
])("the library refuses %j, and writes nothing", async (options, message) => {
  const out = join(folderWith(), "out");
  await expect(job(input, out, options)).rejects.toMatchObject({
    name: "UsageError",
    message: expect.stringMatching(message),
  });
  expect(existsSync(out)).toBe(false);
});

test("a member of a zip may be the only input", async () => {
  const zip = join(folderWith({ "p.zip": zipOf({ "a.nc": passBytes() }) }), "p.zip");
  expect((await job(join(zip, "a.nc"))).column("status")).toEqual(["ok"]);
});

test.each([
  ["--jobs=0", "a whole number from 1 to 1024"],
  ["--shard=3/2", "an index from 1 to the count, as in 2/8"],
  ["--lat=10,-10", "the lower end first"],
  ["--lat=10", "a pair of numbers"],
  ["--lon=0,361", "degrees from -360 to 360"],
  ["--cycle=1,x", "numbers from 0, as in 100-110,115"],
])("the command refuses %s by the library's rule", (option, expected) =>
  expect(altirel("run", input, "--out", folderWith(), option)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(`Expected ${expected}`),
  }),
);
