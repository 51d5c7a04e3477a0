/** The manual's commands, programs, config files and links, and the examples in the source's doc comments. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { transformSync } from "esbuild";
import { describe, expect, test } from "vitest";
import { packagePath } from "../src/package-files.ts";
import { altirel, folderWith, SAMPLES } from "./support/cli.ts";

const PAGES = ["README.md", ...readdirSync(packagePath("docs")).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith(".md"),
);
const textOf = (page) => readFileSync(packagePath(page), "utf8");
const blocksOf = (page, language) =>
  Array.from(textOf(page).matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "gs")), ([, code]) => code);

describe("every command succeeds on the samples", () => {
  const cwd = folderWith();
  cpSync(SAMPLES, join(cwd, "data-samples"), { recursive: true });
  cpSync(SAMPLES, join(cwd, "gdr"), { recursive: true, filter: (path) => !path.endsWith(".sp3") });
  cpSync(join(SAMPLES, "jason-2/simulated-jason-2.sp3"), join(cwd, "doris/orbit.sp3"));
  const commands = PAGES.flatMap(
    (page) =>
      blocksOf(page, "sh")
        .join("")
        .match(/\baltirel .*/g) ?? [],
  );

  test.each(commands)("%s", (command) => {
    const script = `"$0" "$1" ${command.slice("altirel ".length)}`;
    const { status, stderr } = spawnSync("sh", ["-c", script, process.execPath, packagePath("bin/altirel.cjs")], {
      cwd,
      encoding: "utf8",
    });
    expect(status, stderr).toBe(0);
  });
});

/** Runs a program in a new project that has altirel installed, and has data-samples/ at its top. */
function runProgram(code) {
  const cwd = folderWith({ "program.mjs": transformSync(code, { loader: "ts" }).code });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(packagePath("."), join(cwd, "node_modules/altirel"), "junction");
  cpSync(SAMPLES, join(cwd, "data-samples"), { recursive: true });
  const { status, stdout, stderr } = spawnSync(process.execPath, ["program.mjs"], { cwd, encoding: "utf8" });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout;
}

// test/tools/install.test.ts also checks the types of these programs, against the packed package.
test.each(blocksOf("docs/library.md", "ts"))("program %# of the library page runs and prints its answer", (code) => {
  expect(runProgram(code)).toMatch(/absent|\d ns/);
});

describe("the @example blocks of the source", () => {
  const sources = ["src", "pipeline"]
    .flatMap((root) => readdirSync(packagePath(root), { recursive: true }).map((path) => join(root, path)))
    .filter((path) => path.endsWith(".ts"));
  const examples = sources.flatMap((path) =>
    Array.from(textOf(path).matchAll(/@example(.*?)(?=@example|\*\/)/gs), ([, text], k) => ({
      name: `${path}, example ${k + 1}`,
      code: /```[jt]s\n(.*?)```/s.exec(text.replace(/^ *\* ?/gm, ""))?.[1],
    })),
  );

  test.each(examples)("$name runs", ({ code }) => {
    expect(code).toContain('from "altirel"');
    expect(runProgram(code)).not.toMatch(/^(undefined|NaN)$/m);
  });
});

test.each(blocksOf("docs/configuration.md", "json"))("config file %# is valid", (json) => {
  const config = join(folderWith(), "config.json");
  writeFileSync(config, json);
  expect(altirel("run", SAMPLES, "--config", config, "--out", folderWith(), "--dry-run").status).toBe(0);
});

test("the library page lists every export", async () => {
  const listed = textOf("docs/library.md")
    .split("## All exports")[1]
    .match(/(?<=`)\w+(?=`)/g);
  expect(listed.sort()).toEqual(Object.keys(await import("../pipeline/index.ts")).sort());
});

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  for (const [, file, anchor] of textOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]+))?\)/g)) {
    const target = file ? join(dirname(page), file) : page;
    expect(existsSync(packagePath(target)), target).toBe(true);
    if (!anchor) continue;
    const headings = textOf(target).match(/(?<=^#+ ).*/gm);
    expect(
      headings.map((heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      ),
    ).toContain(anchor);
  }
});
