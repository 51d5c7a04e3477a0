/** Other people's readers on our output. Needs ncdump, and xarray and pandas in the Python that PYTHON names. */
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { packagePath } from "../../src/package-files.ts";
import { folderWith, runJob, SAMPLES } from "../support/cli.ts";
import { describeReal, realFile } from "../support/real-data.ts";
import { passBytes, START_S, times } from "../support/simulated.ts";

const tool = (...command) => execFileSync(command[0], command.slice(1), { encoding: "utf8" });
const python = (...args) => tool(process.env.PYTHON ?? "/usr/bin/python3", ...args);

function expectSameValues(input) {
  const [csv, netcdf] = ["csv", "netcdf"].map((format) => runJob(input, "--format", format));
  expect(csv.summary.length).toBeGreaterThan(0);
  for (const [k, { output, records, start_utc }] of csv.summary.entries()) {
    const path = join(netcdf.out, netcdf.summary[k].output);
    expect(python(packagePath("test/tools/compare_outputs.py"), join(csv.out, output), path)).toMatch(
      new RegExp(`^${records} 2[49]\n`),
    );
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

test("xarray joins passes, one of which repeats a time", () => {
  const taiS = Float64Array.of(...times(START_S + 4000, 50), START_S + 4000);
  const input = folderWith({ "a.nc": passBytes(), "b.nc": passBytes({ taiS, attributes: { pass_number: 2 } }) });
  const { out, summary } = runJob(input, "--format", "netcdf");
  const script = `import sys, xarray as xr
joined = xr.concat([xr.load_dataset(path) for path in sys.argv[1:]], "time")
print(joined.rv_ns.shape, int((joined["pass"] == 2).sum()), joined.indexes["time"].is_unique)`;
  expect(python("-c", script, ...summary.map(({ output }) => join(out, output)))).toBe("(151,) 51 True\n");
});

test("the manual's line reads second 60 in pandas", () => {
  const [, line] = /```python\n(.*?)```/s.exec(readFileSync(packagePath("docs/outputs.md"), "utf8"));
  const script = `import pandas as pd
table = pd.DataFrame({"time_utc": ["2016-12-31T23:59:60.250000Z", "2017-01-01T00:00:00.600000Z"]})
${line}print(*time)`;
  expect(python("-c", script)).toBe("2016-12-31 23:59:59.250000+00:00 2017-01-01 00:00:00.600000+00:00\n");
});

describeReal("a real pass", () =>
  test("with components and fill values", () => expectSameValues(realFile("passes", "114_103"))),
);
