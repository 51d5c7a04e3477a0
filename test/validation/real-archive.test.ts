/** The budget on real products. The bounds are around the figures of an independent fit in NumPy. */
import { join } from "node:path";
import { expect, test } from "vitest";
import * as altirel from "../../pipeline/index.ts";
import { folderWith, readCsv, runJob } from "../support/cli.ts";
import { describeReal, realFiles } from "../support/real-data.ts";
import { field, tables } from "../support/simulated.ts";

function missionOf(...inputs) {
  const job = runJob(...inputs);
  const [row] = readCsv(job.out, "missions.csv");
  const figures = Object.entries(row).map(([name, cell]) => [name, /^-?[\d.]+$/.test(cell) ? Number(cell) : cell]);
  return { ...Object.fromEntries(figures), job };
}

describeReal("the budget", () => {
  test("Jason-3 in 2018: absent, with the chirp's k, and a level that falls 22 mm", () => {
    const found = missionOf(...realFiles("archive/jason3-igdr-2018"));
    expect(found).toMatchObject({ verdict: "absent", doppler_held: "false", fit_records: 2909 });
    expect(Math.abs(found.clock_coeff - 0.0024)).toBeLessThan(0.0005);
    expect(found.clock_coeff_se_jackknife).toBeCloseTo(0.0027, 4);
    expect(Math.abs(found.doppler_slope_ms - 4.48)).toBeLessThan(0.01);
    expect(found.residual_rms_mm).toBeLessThan(0.12);
    const levels = found.job.summary.filter((row) => row.level_m).sort((a, b) => (a.start_utc < b.start_utc ? -1 : 1));
    expect(Math.abs(levels[0].level_m - levels.at(-1).level_m - 0.022)).toBeLessThan(0.001);
    expect(found.job.stderr).not.toContain("usual scatter");
  });

  test("SARAL in 2015 and 2017: absent, with the chirp's k", () => {
    const found = missionOf(...realFiles("archive/saral-gdr-2015"), ...realFiles("archive/saral-2017-gdr-and-igdr"));
    expect(found.verdict).toBe("absent");
    expect(Math.abs(found.clock_coeff)).toBeLessThan(0.0005);
    expect(Math.abs(found.doppler_slope_ms - 7.865)).toBeLessThan(0.01);
    expect(found.residual_rms_mm).toBeLessThan(0.12);
  });

  test("SARAL's IGDRs of 2017 are not displaced by GDRs that have no net correction", () => {
    const found = missionOf(...realFiles("archive/saral-2017-gdr-and-igdr"));
    expect(found.fit_records).toBeGreaterThan(540);
    expect(Math.abs(found.clock_coeff + 0.0006)).toBeLessThan(0.0003);
    expect(found.job.summary.filter((row) => row.status === "superseded" && row.fit_records > 0)).toEqual([]);
  });

  test("two pieces of a Jason-2 OGDR: absent, with k held and that said", () => {
    const found = missionOf(...realFiles("archive/jason2-ogdr"));
    expect(found).toMatchObject({ verdict: "absent", doppler_held: "true", doppler_slope_ms: 4.48 });
    expect([found.clock_coeff, found.clock_coeff_se]).toEqual([expect.closeTo(-0.012, 3), expect.closeTo(0.0146, 4)]);
    expect(found.job.stderr).toContain("k held");
  });

  test.each([
    ["six Sentinel-6 passes", () => realFiles("passes/sentinel6", "_114_"), 0.00205, 0.00154, 0.101],
    ["three HY-2B passes", () => realFiles("whole/hy2b", "GDR"), -0.0001, 0.00051, 0.047],
    ["a Jason-1 pass", () => realFiles("passes/jason1"), -0.00012, 0.01, 0.054],
    ["a Jason-2 IGDR pass", () => realFiles("whole/jason2-igdr"), -0.0001, 0.009, 0.062],
    [
      "Jason-2's OGDRs",
      () => ["archive", "whole"].flatMap((top) => realFiles(`${top}/jason2-ogdr`)),
      0.00235,
      0.00436,
      0.518,
    ],
    ["Jason-3's extracts", () => realFiles("archive/jason3-igdr-2018"), 0.00238, 0.00594, 0.105],
    ["SARAL's extracts", () => realFiles("archive/saral-gdr-2015"), 0.0001, 0.0017, 0.102],
  ])(
    "%s: β is within a tenth of σ of the independent fit's, and σ and the residual within 5%",
    (_, files, beta, se, residualMm) => {
      const found = missionOf(...files());
      expect([found.verdict, readCsv(found.job.out, "steps.csv")]).toEqual(["absent", []]);
      expect(Math.abs(found.clock_coeff - beta)).toBeLessThan(0.1 * se);
      expect([found.clock_coeff_se / se, found.residual_rms_mm / residualMm]).toEqual([
        expect.closeTo(1, 1),
        expect.closeTo(1, 1),
      ]);
    },
  );

  test("Sentinel-6's published terms bound β with no fit, and one pass of Sentinel-3A has no Doppler term", () => {
    expect(missionOf(...realFiles("passes", "_114_")).clock_coeff_bound).toBeCloseTo(0.0024, 4);
    const found = missionOf(...realFiles("passes", "ref03"));
    expect([found.clock_coeff, found.doppler_slope_ms]).toEqual([expect.closeTo(0, 3), expect.closeTo(0, 3)]);
  });

  test("Jason-2's C band has another k, and holding it at the Ku chirp's would fake a clock term", () => {
    const config = JSON.stringify({ layouts: { "jason-flat": { variables: { netCorr: "net_instr_corr_range_c" } } } });
    const found = missionOf(
      ...realFiles("whole/jason2-igdr"),
      "--config",
      join(folderWith({ "c.json": config }), "c.json"),
    );
    expect([found.doppler_held, found.verdict === "present"]).toEqual(["false", false]);
    // The C band's k is the Ku band's times the ratio of the carriers, 5.3 / 13.575 GHz.
    expect(Math.abs(found.doppler_slope_ms - 1.75)).toBeLessThan(found.doppler_slope_se_ms);
  });

  test("the altitudes of two Jason-3 extracts differ from their DORIS orbit as a separate calculation says", () => {
    const { summary } = runJob(...realFiles("passes/jason3", "P143"), ...realFiles("orbits", "ssaja320"));
    expect(summary.map((row) => [row.alt_minus_orbit_mm, row.alt_minus_orbit_sd_mm].map(Number))).toEqual([
      [expect.closeTo(2.68, 1), expect.closeTo(0.03, 1)],
      [expect.closeTo(-1.74, 1), expect.closeTo(0.07, 1)],
    ]);
  });

  test.each([
    ["jason3-igdr-2018", 4.48],
    ["saral-gdr-2015", 7.865],
  ])(
    "a term added to the corrections of %s is found, and so is a step, which is never taken for the term",
    async (folder, chirpSlopeMs) => {
      const passes = await Promise.all(
        realFiles(`archive/${folder}`).map((path) => altirel.readPassFile(path, tables)),
      );
      const read = passes
        .filter(({ taiS }) => taiS.length > 0)
        .map((pass) => ({
          pass,
          table: altirel.comparePass(pass, altirel.locateOnTrack(pass), field),
        }));
      read.sort((a, b) => a.table.taiS[0] - b.table.taiS[0]);
      const budgetWith = (addedM, keep = (_identity) => true) => {
        const sums = read
          .filter(({ pass }) => keep(pass.identity))
          .map(({ pass, table }, k) => {
            const netCorrM = table.columns.netCorrM.map((netM, i) => netM + addedM(table.columns.clockLengthM[i], k));
            return altirel.budgetSums(pass, { ...table, columns: { ...table.columns, netCorrM } });
          });
        return altirel.fitBudget(sums, { chirpSlopeMs });
      };
      for (const beta of [1, -1, 0.5]) {
        const { verdict, clockCoeff } = budgetWith((clockM) => beta * clockM).finding;
        expect([verdict, Math.abs(clockCoeff - beta) < 0.003]).toEqual(["present", true]);
      }
      for (let at = 12; at < read.length - 12; at += 7) {
        const { steps, passes: levels, finding } = budgetWith((_, k) => (k >= at ? 0.025 : 0));
        expect([steps.length, finding.verdict, levels.some((level) => level?.isOutlier)]).toEqual([1, "absent", false]);
        expect([steps[0].passBefore < at, steps[0].passAfter >= at]).toEqual([true, true]);
        expect(Math.abs(steps[0].sizeM - 0.025)).toBeLessThan(2 * steps[0].sizeSeM);
      }
      const tracks = [...new Set(passes.map(({ identity }) => identity.pass))];
      const subsets = [
        () => true,
        ({ pass }) => pass % 2 === 1,
        ...tracks.map(
          (track) =>
            ({ pass }) =>
              pass === track,
        ),
      ];
      for (const keep of subsets)
        for (const stepM of [0, 0.02, 0.18])
          for (let at = 3; at < passes.length; at += 16)
            expect(budgetWith((_, k) => (k > at ? stepM : 0), keep).finding.verdict).not.toBe("present");
    },
  );
});
