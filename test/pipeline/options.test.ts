/** The library's checks of its options, and what `slurm` gives to sbatch. */
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { BIN, folderWith } from "../support/cli.ts";
import { job } from "../support/job.ts";
import { passBytes } from "../support/simulated.ts";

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

describe("slurm, with a stand-in for sbatch", () => {
  function submit(refusal, ...options) {
    const bin = folderWith({ sbatch: `#!/bin/sh\ncat >/dev/null\necho "$*" >>"$0.log"\n${refusal}\necho 4711\n` });
    chmodSync(join(bin, "sbatch"), 0o755);
    const args = [
      BIN,
      "slurm",
      input,
      "--out",
      folderWith(),
      "--tasks",
      "40",
      ...options.map((option) => `--sbatch=${option}`),
    ];
    const { status, stderr } = spawnSync(process.execPath, args, {
      encoding: "utf8",
      env: { PATH: `${bin}:${process.env.PATH}` },
    });
    return { status, stderr, calls: readFileSync(join(bin, "sbatch.log"), "utf8").trim().split("\n") };
  }

  test.each([[["--array=1-40%5"]], [["--array", "1-40%5"]], [["-a1-40%5"]], [["-a", "1-40%5"]]])(
    "%j goes to the array alone",
    (options) => {
      const { calls } = submit("", ...options, "--account=geo");
      expect(calls.map((call) => [call.includes("1-40%5"), call.includes("--account=geo")])).toEqual([
        [true, true],
        [false, true],
      ]);
    },
  );

  test("if the second job is refused, the first is named", () =>
    expect(submit('case "$*" in *afterany*) echo "too many jobs" >&2; exit 1;; esac')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/array 4711 is queued.*too many jobs.*altirel summarize.*scancel 4711/),
    }));

  test("too many tasks get advice", () =>
    expect(submit('echo "sbatch: error: Invalid job array specification" >&2; exit 1').stderr).toMatch(
      /MaxArraySize.*fewer tasks/,
    ));
});
