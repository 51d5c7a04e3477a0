/** scripts/check-folders.js, on small source trees. */
import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { packagePath } from "../src/package-files.ts";
import { folderWith } from "./support/cli.ts";

const check = (files) =>
  spawnSync(process.execPath, [packagePath("scripts/check-folders.js"), "src"], {
    cwd: folderWith(files),
    encoding: "utf8",
  });

test("imports that run one way pass, also between a subfolder and two files beside it", () => {
  const files = {
    "src/main.ts": 'import "./a/one.ts";',
    "src/a/one.ts": 'import "../constants.ts"; import "node:fs"; // import "../main.ts";',
    "src/constants.ts": "",
  };
  expect(check(files)).toMatchObject({ status: 0, stderr: "" });
});

test("a circle of three inner folders fails, though no file imports itself, and each import is named", () => {
  const { status, stderr } = check({
    "src/deep/a/one.ts": 'import type { B } from "../b/one.ts";',
    "src/deep/b/two.ts": 'export { c } from "../c/one.ts";',
    "src/deep/c/two.ts": 'await import("../a/two.ts");',
  });
  expect(status).toBe(1);
  expect(stderr.trim().split(/\n */)).toEqual([
    "These import each other: src/deep/a/ → src/deep/b/ → src/deep/c/ → src/deep/a/",
    "src/deep/a/one.ts imports src/deep/b/one.ts",
    "src/deep/b/two.ts imports src/deep/c/one.ts",
    "src/deep/c/two.ts imports src/deep/a/two.ts",
  ]);
});
