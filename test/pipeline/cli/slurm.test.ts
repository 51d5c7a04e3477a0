import { spawnSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { altirel, BIN, folderWith, readCsv } from "../../support/cli.ts";
import { passBytes } from "../../support/simulated.ts";

test("slurm --print gives a script in which awkward paths stay paths", () => {
  const awkward = `a b'c"d $(touch pwned) \`id\`;\n%j`;
  const parent = folderWith({ [`${awkward}/p.nc`]: passBytes() });
  const out = join(parent, `out ${awkward}`);
  const script = altirel(
    "slurm",
    join(parent, awkward),
    "--out",
    out,
    "--tasks",
    "2",
    "--lat",
    "-80,80",
    "--print",
  ).stdout;
  expect(script).toContain("#SBATCH --array=1-2\n");
  for (const task of ["1", "2"])
    expect(spawnSync("sh", { input: script, cwd: parent, env: { SLURM_ARRAY_TASK_ID: task } }).status).toBe(0);
  altirel("summarize", out);
  expect(readCsv(out, "summary.csv")).toMatchObject([{ status: "ok" }]);
  expect(readdirSync(parent)).toHaveLength(2);
});

const input = folderWith({ "a.nc": passBytes() });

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
