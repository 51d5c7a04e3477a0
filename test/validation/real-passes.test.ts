/** Real products. Figures given to six decimals come from an independent implementation in NumPy. */
import { basename } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { mean, rms } from "../../src/numeric/statistics.ts";
import { largestDifference, numbers, readCsv, runJob } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";

const deviation = (column) => rms(column, mean(column));

describeReal("real passes", () => {
  let job = { status: -1, out: "" };
  let summary = [];
  const rowOf = (part) => summary.find((row) => row.input.includes(part));
  const recordsOf = (part) => readCsv(job.out, rowOf(part).output);
  beforeAll(() => {
    job = runJob(...realFiles("passes"), ...realFiles("orbits"));
    summary = job.summary;
  });

  test("every one gives a result, and the one without records an empty one", () => {
    expect(job.status).toBe(0);
    expect(summary.filter((row) => row.output)).toHaveLength(realFiles("passes").length);
    expect(recordsOf("SRL_IPN_2PTP110")).toEqual([]);
  });

  test("Jason-3 cycle 143 takes its states from the DORIS orbit, and its track agrees", () => {
    expect(["143_050", "143_126"].map((part) => rowOf(part).state_source)).toEqual(["orbit", "orbit"]);
    const [first] = recordsOf("143_050");
    expect(Math.abs(first.rv_ns - 0.438555)).toBeLessThan(0.00001);
    expect(Math.abs(Number(first.j2_rv_ns) + 0.571)).toBeLessThan(0.004);
    for (const part of ["143_050", "143_126"]) {
      const fromTrack = runJob(realFile("passes", part)).rows();
      expect(fromTrack[0].state_source).toBe("track");
      expect(largestDifference(numbers(fromTrack, "rv_ns"), numbers(recordsOf(part), "rv_ns"))).toBeLessThan(0.0002);
    }
  });

  test("Jason-2 cycle 226 has 3299 rows, with rv_ns from −0.258 to 0.462", () => {
    const rv = numbers(recordsOf("2PdP226"), "rv_ns");
    expect([rv.length, Math.min(...rv).toFixed(3), Math.max(...rv).toFixed(3)]).toEqual([3299, "-0.258", "0.462"]);
  });

  test("on each whole pass the three routes agree within 0.010 ns rms", () => {
    const whole = summary.filter((row) => row.records > 1000);
    expect(whole).toHaveLength(11);
    for (const row of whole)
      expect(
        Math.max(Number(row.rms_total_kepler_ns || Number.NaN), Number(row.rms_integrated_ns || Number.NaN)),
        basename(row.input),
      ).toBeLessThan(0.01);
  });

  test("Doppler explains the Jason-2 OGDR's net correction, and its fill values are empty", () => {
    const records = recordsOf("ogdr-repacked");
    expect(deviation(numbers(records, "net_corr_m"))).toBeCloseTo(0.025, 3);
    expect(deviation(numbers(records, "net_minus_doppler_m"))).toBeLessThan(0.001);
    expect(records.filter((row) => row.net_corr_m === "")).toHaveLength(3);
  });

  test("no whole pass alone holds the clock term, and each is within 2σ of zero", () => {
    const tested = summary.filter((row) => /JA1_|_114_/.test(basename(row.input)));
    expect(tested).toHaveLength(7);
    for (const row of tested) expect(Math.abs(row.clock_coeff)).toBeLessThan(Math.min(0.08, 2 * row.clock_coeff_se));
    expect(rowOf("JA1_").verdict).toBe("absent");
    expect(Math.abs(rowOf("JA1_").doppler_slope_ms - 4.48)).toBeLessThan(2 * 0.04);
  });

  test("every short extract is undetermined", () => {
    expect(new Set(summary.filter((row) => row.records < 100).map((row) => row.verdict))).toEqual(
      new Set(["undetermined"]),
    );
  });

  test("SARAL's GDR supersedes its IGDR, and Sentinel-3's standard product its reduced one", () => {
    expect(summary.filter((row) => row.status === "superseded").map((row) => basename(row.input).slice(0, 15))).toEqual(
      ["SRL_IPN_2PTP020", "reduced_measure"],
    );
  });

  test("Sentinel-6's components account for its net correction", () => {
    const records = recordsOf("114_100");
    const rest = numbers(records, "net_minus_doppler_m").map(
      (value, i) => value - numbers([records[i]], "model_corr_m")[0],
    );
    expect(deviation(rest)).toBeLessThan(0.0002);
  });
});
