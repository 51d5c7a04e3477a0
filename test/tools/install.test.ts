/** The package, installed away from the checkout. Needs git and the npm registry. The git install takes HEAD. */
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-files.ts";
import { folderWith } from "../support/cli.ts";
import { manyPasses } from "../support/simulated.ts";

const ROOT = packagePath(".");
// Without what `npm run` adds, which would point npm back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_(local_)?prefix)/.test(name)),
);
const shell = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

function tarball() {
  const folder = folderWith();
  return join(
    folder,
    shell(ROOT, "npm", "pack", "--ignore-scripts", "--pack-destination", folder).trim().split("\n").at(-1),
  );
}

const PROGRAM = `
import { type RunEvent, loadTables, predict, readPassFile, run } from "altirel";
const events: RunEvent[] = [];
for await (const event of run({ inputs: ["passes"], out: "out", jobs: 2 })) events.push(event);
const workers: number[] = events.flatMap((event) => (event.event === "start" ? [event.workers] : []));
const written: number = events.filter((event) => event.event === "pass" && event.status === "ok").length;
const records: number = (await readPassFile("latest.nc")).taiS.length;
console.log(workers[0], written, records, predict(loadTables().catalogue["jason-2"]).rate.toExponential(3));
`;
const DOCUMENTED = [...readFileSync(packagePath("docs/library.md"), "utf8").matchAll(/```ts\n(.*?)```/gs)].map(
  ([, code]) => code,
);

test.each([
  ["npm pack", tarball],
  ["a git URL", () => `git+${pathToFileURL(ROOT)}`],
])("from %s it runs the demo, a TypeScript program and the examples of the docs", (_, source) => {
  const programs = Object.fromEntries([PROGRAM, ...DOCUMENTED].map((code, k) => [`program${k}.ts`, code]));
  const project = folderWith({
    "package.json": '{"type":"module","private":true}',
    ...programs,
    // Only h5wasm reads this one.
    "latest.nc": readFileSync(packagePath("test/fixtures/containers/netcdf4-latest.nc")),
    ...Object.fromEntries(Object.entries(manyPasses(30)).map(([name, bytes]) => [`passes/${name}`, bytes])),
  });
  shell(project, "npm", "install", "--prefer-offline", source());
  shell(project, "node_modules/.bin/altirel", "demo");
  shell(project, "node_modules/.bin/altirel", "run", "latest.nc", "passes", "--out", "by-command");
  expect(existsSync(join(project, "altirel-demo/report.html"))).toBe(true);
  shell(
    project,
    packagePath("node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...Object.keys(programs),
  );
  const outputs = Object.keys(programs).map((name) => shell(project, process.execPath, name.replace(".ts", ".js")));
  expect(outputs).toEqual([
    "2 30 40 1.654e-10\n",
    expect.stringContaining("absent"),
    expect.stringContaining("absent"),
    expect.stringContaining("absent"),
    expect.stringContaining("ns"),
  ]);
});
