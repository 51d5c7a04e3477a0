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
  const submit = (refusal, ...options) => submitIn({}, refusal, ...options);

  function submitIn(env, refusal, ...options) {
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
      env: { ...env, PATH: `${bin}:${process.env.PATH}` },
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

  test.each([["-Q"], ["--quiet"], ["--qui"], ["-vQt30"]])(
    "%s reaches neither job, as it would hide the id",
    (option) => {
      const { status, calls } = submit("", option);
      expect([status, calls.length]).toEqual([0, 2]);
      for (const call of calls) expect(call).toMatch(option === "-vQt30" ? / -v -t30$/ : /(\.log|:4711)$/);
    },
  );

  test.each([["-W"], ["--wait"], ["-QW"]])("%s goes to the summary job alone", (option) => {
    const { calls } = submit("", option, "--wait-all-nodes=1");
    expect(calls.map((call) => / (-W|--wait) /.test(call))).toEqual([false, true]);
    expect(calls.every((call) => call.endsWith("--wait-all-nodes=1"))).toBe(true);
  });

  test("SBATCH_WAIT goes to the summary job alone, and SBATCH_ARRAY_INX to the array", () => {
    const env = { SBATCH_WAIT: "1", SBATCH_ARRAY_INX: "1-40%5" };
    const { calls } = submitIn(env, 'echo "[$SBATCH_WAIT|$SBATCH_ARRAY_INX]" >>"$0.log"');
    expect([calls[1], calls[3]]).toEqual(["[|1-40%5]", "[1|]"]);
  });

  test("a job that is waited for and fails is not called refused", () =>
    expect(submit('case "$*" in *--wait*) echo 4712; exit 1;; esac', "--wait")).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^(?!.*refused).*job 4712 failed to summarize/s),
    }));

  test("an array without an id is not called refused", () =>
    expect(submit("exit 0").stderr).toMatch(/^(?!.*refused).*no job id.*altirel summarize/));

  test("too many tasks get advice", () =>
    expect(submit('echo "sbatch: error: Invalid job array specification" >&2; exit 1').stderr).toMatch(
      /MaxArraySize.*fewer tasks/,
    ));
});

test("with --wait, the exit status tells of an input that failed", () => {
  const script = `#!/bin/sh
job=$(cat)
echo 4711
for task in 1 2; do echo "$job" | SLURM_ARRAY_TASK_ID=$task sh >/dev/null 2>&1; done
case "$*" in *--wait*) ;; *) exit 0;; esac
`;
  const bin = folderWith({ sbatch: script });
  chmodSync(join(bin, "sbatch"), 0o755);
  const inputs = folderWith({ "a.nc": passBytes(), "bad.nc": "" });
  const args = [BIN, "slurm", inputs, "--out", folderWith(), "--tasks", "2", "--sbatch=--wait"];
  expect(
    spawnSync(process.execPath, args, { encoding: "utf8", env: { PATH: `${bin}:${process.env.PATH}` } }),
  ).toMatchObject({ status: 1, stderr: expect.stringContaining("1 input failed") });
});
