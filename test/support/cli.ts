import { spawn, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import Papa from "papaparse";
import { afterAll } from "vitest";
import { digestOf } from "../../pipeline/store/digest.ts";
import { packagePath } from "../../src/package-files.ts";

export const BIN = packagePath("bin/altirel.cjs");
export const SAMPLES = packagePath("data-samples");

const root = mkdtempSync(join(tmpdir(), "altirel-test-"));
afterAll(() => rmSync(root, { recursive: true, force: true }));

/** A new folder, with these files in it. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(root, "t"));
  addFiles(folder, files);
  return folder;
}

export function addFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
}

export function altirel(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    cwd: root,
  });
  return { status, stdout, stderr };
}

/** Starts altirel, and calls `onEvent` with each line of its JSON log. */
export function startAltirel(args, onEvent = () => {}) {
  const child = spawn(process.execPath, [BIN, ...args, "--log", "json"], { stdio: ["ignore", "ignore", "pipe"] });
  let rest = "";
  child.stderr.on("data", (chunk) => {
    const lines = (rest + chunk).split("\n");
    rest = lines.pop();
    for (const line of lines) onEvent(JSON.parse(line), child);
  });
  return new Promise((resolve) => child.on("close", (status, signal) => resolve(signal ?? status)));
}

export const parseCsv = (text) => Papa.parse(text, { header: true, skipEmptyLines: true, delimiter: "," }).data;
export const readCsv = (...path) => parseCsv(readFileSync(join(...path), "utf8"));
export const numbers = (rows, name) =>
  Float64Array.from(rows, (row) => (row[name] === "" ? Number.NaN : Number(row[name])));
export const largestDifference = (a, b) =>
  a.reduce(
    (most, value, i) => Math.max(most, Math.abs(value - b[i])),
    a.length === b.length && a.length > 0 ? 0 : Number.NaN,
  );

/** Runs the main job, into a new folder unless `--out` is given. */
export function runJob(...args) {
  const given = args.indexOf("--out");
  const out = given < 0 ? folderWith() : args[given + 1];
  const result = altirel("run", ...args, ...(given < 0 ? ["--out", out] : []));
  return {
    ...result,
    out,
    get summary() {
      return readCsv(out, "summary.csv");
    },
    rows(index = 0) {
      return readCsv(out, this.summary[index].output);
    },
  };
}

/** A digest of every file under a folder, by relative path. */
export function contentsOf(folder, keep = (_path) => true) {
  const paths = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath ?? entry.path, entry.name));
  return Object.fromEntries(
    paths
      .filter((path) => keep(relative(folder, path)))
      .map((path) => [relative(folder, path), digestOf([readFileSync(path)])]),
  );
}
