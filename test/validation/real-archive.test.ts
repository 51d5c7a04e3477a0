/** The budget on real products. The bounds are around the figures of an independent fit in NumPy. */
import { expect, test } from "vitest";
import * as altirel from "../../pipeline/index.ts";
import { readCsv, runJob } from "../support/cli.ts";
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
    expect(found.clock_coeff_se).toBeLessThan(0.003);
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
    expect([found.clock_coeff, found.clock_coeff_se]).toEqual([expect.closeTo(-0.012, 3), expect.closeTo(0.014, 3)]);
    expect(found.job.stderr).toContain("k held");
  });

  test("six Sentinel-6 passes, and one of Sentinel-3A", () => {
    const found = missionOf(...realFiles("passes", "_114_"));
    expect(found).toMatchObject({ verdict: "absent", fit_records: 12817, doppler_held: "false" });
    expect(Math.abs(found.clock_coeff)).toBeLessThan(0.004);
    expect(found.residual_rms_mm).toBeLessThan(0.3);
    expect(Math.abs(missionOf(...realFiles("passes", "ref03")).clock_coeff)).toBeLessThan(0.001);
  });

  test.each([
    ["jason3-igdr-2018", 4.48],
    ["saral-gdr-2015", 7.865],
  ])(
    "a term added to the corrections of %s is found, and a step or one direction is not taken for it",
    async (folder, chirpSlopeMs) => {
      const passes = await Promise.all(
        realFiles(`archive/${folder}`).map((path) => altirel.readPassFile(path, tables)),
      );
      const read = passes.map((pass) => ({
        pass,
        table: altirel.comparePass(pass, altirel.locateOnTrack(pass), field),
      }));
      const findingWith = (addedM, keep = (_identity) => true) => {
        const sums = read
          .filter(({ pass }) => keep(pass.identity))
          .map(({ pass, table }, k) => {
            const netCorrM = table.columns.netCorrM.map((netM, i) => netM + addedM(table.columns.clockLengthM[i], k));
            return altirel.budgetSums(pass, { ...table, columns: { ...table.columns, netCorrM } });
          });
        return altirel.fitBudget(sums, { chirpSlopeMs }).finding;
      };
      for (const beta of [1, -1, 0.5]) {
        const { verdict, clockCoeff } = findingWith((clockM) => beta * clockM);
        expect([verdict, Math.abs(clockCoeff - beta) < 0.003]).toEqual(["present", true]);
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
            expect(findingWith((_, k) => (k > at ? stepM : 0), keep).verdict).not.toBe("present");
    },
  );
});
