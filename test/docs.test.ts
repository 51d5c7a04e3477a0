/** The manual's commands, config files and links. test/tools/install.test.ts runs its TypeScript examples. */
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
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
