/** Other people's readers on our output. Needs ncdump, and xarray and pandas in the Python that PYTHON names. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-files.ts";
import { folderWith, runJob, SAMPLES } from "../support/cli.ts";
import { describeReal, realFile } from "../support/real-data.ts";
import { passBytes, START_S, times } from "../support/simulated.ts";

const tool = (...command) => execFileSync(command[0], command.slice(1), { encoding: "utf8" });

function expectSameValues(input) {
  const [csv, netcdf] = ["csv", "netcdf"].map((format) => runJob(input, "--format", format));
  expect(csv.summary.length).toBeGreaterThan(0);
  for (const [k, { output, records, start_utc }] of csv.summary.entries()) {
    const path = join(netcdf.out, netcdf.summary[k].output);
    expect(
      tool(
        process.env.PYTHON ?? "/usr/bin/python3",
        packagePath("test/tools/compare_outputs.py"),
        join(csv.out, output),
        path,
      ),
    ).toMatch(new RegExp(`^${records} 2[49]\n`));
    expect(tool("ncdump", "-t", "-v", "time", path)).toContain(start_utc.slice(0, 16).replace("T", " "));
  }
}

test("the samples", () => expectSameValues(join(SAMPLES, "saral")));

test("no record, a repeated time and no pass number", () => {
  const repeated = passBytes({
    taiS: Float64Array.of(...times(START_S + 600, 50), START_S + 600),
    attributes: { pass_number: undefined },
  });
  expectSameValues(folderWith({ "empty.nc": passBytes({ taiS: times(0, 0) }), "repeated.nc": repeated }));
});

describeReal("a real pass", () =>
  test("with components and fill values", () => expectSameValues(realFile("passes", "114_103"))),
);
