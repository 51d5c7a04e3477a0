import { rmSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { log, logWarning } from "../../../pipeline/cli/log.ts";
import { altirel, folderWith, runJob, SAMPLES } from "../../support/cli.ts";
import { passBytes } from "../../support/simulated.ts";

afterEach(() => vi.restoreAllMocks());

function linesOf(options, warnings) {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  log.configure(options);
  for (const warning of warnings) logWarning({ event: "warning", ...warning });
  log.closeGroups();
  return write.mock.calls.map(([line]) => line.trimEnd());
}

const many = (count, warningOf) => Array.from({ length: count }, (_, k) => warningOf(k));
const gone = (k) => ({ message: `/my data/p${k}.nc: its output jason-2/c001/p${k}.csv is gone` });

test("alike warnings are cut short and counted, and hide no other warning", () => {
  const lines = linesOf({ quiet: true }, [...many(2000, gone), { message: "/my data/q.nc: it has no orbit" }]);
  expect(lines).toHaveLength(12);
  expect(lines.slice(10)).toEqual([
    "warning: /my data/q.nc: it has no orbit",
    `warning: ${gone(1999).message} (and 1,989 more messages like this one)`,
  ]);
});

test("every step is printed, also under --quiet", () => {
  const steps = many(30, (k) => ({ message: `jason-3: a step of ${k} mm on 2019-01-01`, step: { sizeMm: k } }));
  expect(linesOf({ quiet: true }, steps)).toHaveLength(30);
});

test("a JSON log keeps every warning", () => expect(linesOf({ log: "json" }, many(50, gone))).toHaveLength(50));

test("fifty files that fail alike take a few lines, and summary.csv names them all", () => {
  const { status, stderr, summary } = runJob(folderWith(Object.fromEntries(many(50, (k) => [`p${k}.nc`, ""]))), "-q");
  expect([status, summary.length]).toEqual([1, 50]);
  expect(stderr.match(/^failed: /gm)).toHaveLength(11);
  expect(stderr).toContain("(and 39 more messages like this one)");
});

test("run --report says whether it had to draw the report", () => {
  const { out, stderr } = runJob(SAMPLES, "--report");
  expect(stderr).toMatch(/Wrote \S+report.html\n$/);
  expect(runJob(SAMPLES, "--report", "--out", out).stderr).toMatch(/report.html is up to date.\n$/);
});

test("summarize --forget-missing drops the results of a deleted cycle", () => {
  const input = folderWith({ "a.nc": passBytes() });
  const { out } = runJob(input);
  for (const path of [join(input, "a.nc"), join(out, "jason-2")]) rmSync(path, { recursive: true });
  expect(altirel("summarize", out).stderr).toContain("0 ok, 1 failed");
  expect(altirel("summarize", out, "--forget-missing").stderr).toContain("0 ok, 0 failed");
});
