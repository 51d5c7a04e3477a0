import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { altirel, folderWith, readCsv } from "../../support/cli.ts";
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
