import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../../data-samples/make/sp3-text.ts";
import { buildStates, sliceStates } from "../../../../src/orbit/states.ts";
import { altirel, folderWith, largestDifference, numbers, parseCsv, SAMPLES } from "../../../support/cli.ts";
import { jasonOrbit, passBytes, START_S, times, twoBody } from "../../../support/simulated.ts";

const fileWith = (content) => join(folderWith({ file: content }), "file");
const ORBIT = fileWith(sp3Text("L27", jasonOrbit));

describe("orbit", () => {
  const { stdout, stderr } = altirel("orbit", ORBIT);
  const rows = parseCsv(stdout);

  test("writes every epoch, and its figures on stderr", () => {
    expect(rows).toHaveLength(240);
    expect(stderr).toMatch(
      /mean elements +a 77144\d\d.*\n +mean rate +1\.650\d+e-10.*\n +amplitudes +0\.1[23]\d+ ns once per revolution, 0\.19\d+ ns twice.*\n +rms/,
    );
  });

  test("its own output reads back", () => {
    const again = parseCsv(altirel("orbit", fileWith(stdout)).stdout);
    expect(again.map((row) => row.time_utc)).toEqual(rows.map((row) => row.time_utc));
    for (const name of ["rv_ns", "total_kepler_ns", "integrated_ns"])
      expect(largestDifference(numbers(again, name), numbers(rows, name))).toBeLessThan(2e-6);
  });

  test("--step resamples, with the same terms at the same instants", () => {
    const fine = parseCsv(altirel("orbit", ORBIT, "--step", "20").stdout);
    expect(fine).toHaveLength(718);
    expect(fine.filter((_, i) => i % 3 === 0).map((row) => [row.time_utc, row.rv_ns, row.kepler_ns])).toEqual(
      rows.map((row) => [row.time_utc, row.rv_ns, row.kepler_ns]),
    );
  });

  test("overlapping files in either order are the whole orbit", () => {
    const parts = [sliceStates(jasonOrbit, 0, 140), sliceStates(jasonOrbit, 110)].map((part) =>
      fileWith(sp3Text("L27", part)),
    );
    for (const files of [parts, parts.toReversed()]) expect(altirel("orbit", ...files).stdout).toBe(stdout);
  });

  test("files that put one satellite in two places are refused", () => {
    const late = fileWith(
      sp3Text(
        "L27",
        buildStates((key) => jasonOrbit[key].map((value) => (key === "taiS" ? value + 19 : value))),
      ),
    );
    expect(altirel("orbit", ORBIT, late)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/13\d km away/),
    });
  });

  test("an exactly geostationary orbit has every term", () => {
    const geo = twoBody({ a: 42164170, e: 0.0004, iDeg: 0, perigeeDeg: 40 }, times(START_S, 96, 900)).states;
    const result = altirel("orbit", fileWith(sp3Text("C01", geo)));
    const terms = parseCsv(result.stdout);
    // The rate has the tidal potential, whose integral is −1/6 of tide_ns. This orbit feels no tide, so that is all.
    const expectedNs = terms.map((row) => row.total_kepler_ns - row.tide_ns / 6);
    expect(largestDifference(numbers(terms, "integrated_ns"), expectedNs)).toBeLessThan(0.002);
    expect(numbers(terms, "total_ns").every(Number.isFinite)).toBe(true);
    expect(result.stderr).toContain("no node");
  });

  test("a wrong --sat lists the right ones, and a bad file leaves the others", () => {
    expect(altirel("orbit", ORBIT, "--sat", "G01")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("They have L27"),
    });
    expect(altirel("orbit", ORBIT, fileWith(""), "--sat", "jason-2")).toMatchObject({ status: 1, stdout });
  });
});

test("predict --series obeys Kepler's equation", () => {
  const series = parseCsv(altirel("predict", "galileo-5-6", "--series").stdout);
  const anomalies = numbers(series, "eccentric_anomaly_deg").map((degrees) => (degrees * Math.PI) / 180);
  expect(
    largestDifference(
      anomalies.map((anomaly) => ((anomaly - 0.1561 * Math.sin(anomaly)) * 180) / Math.PI),
      numbers(series, "mean_anomaly_deg"),
    ),
  ).toBeLessThan(1e-5);
  expect(Math.max(...numbers(series, "kepler_ns"))).toBeCloseTo(366.8, 0);
});

test.each([
  [["predict", "sputnik"]],
  [["predict", "--a", "7714"]],
  [["predict", "--a", "7e6", "--e", "0.5"]],
  [["summarize", SAMPLES]],
  [["run", SAMPLES]],
  [["frobnicate"]],
  [[]],
])("%j is wrong usage", (args) => expect(altirel(...args).status).toBe(2));

test("clocks says that a DORIS orbit has none", () =>
  expect(altirel("clocks", ORBIT)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("DORIS orbits have none"),
  }));

test("inspect says what each file is and what would be used", () => {
  const { status, stdout } = altirel(
    "inspect",
    folderWith({ "a.nc": passBytes(), b: readFileSync(ORBIT), "c.nc": "" }),
    "--format",
    "json",
  );
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    {
      kind: "pass",
      mission: "jason-2",
      records: 100,
      start_utc: "2015-03-14T00:09:25.000000Z",
      variables: { netCorr: "net_instr_corr_range_ku" },
    },
    { kind: "orbit", time_scale: "TAI", satellites: [{ id: "L27", mission: "jason-2", epochs: 240, step_s: 60 }] },
    { kind: "failed" },
  ]);
});
