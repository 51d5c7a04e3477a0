/** The fits to real clocks. */
import { expect, test } from "vitest";
import { fitRawClock, type RawFit } from "../../src/clocks/raw-fit.ts";
import { clockOfOrbit } from "../../src/read/clocks/clock-of-orbit.ts";
import { readOrbitFile } from "../../src/read/files.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { altirel } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";
import { field } from "../support/simulated.ts";

const rawOf = (clock) => fitRawClock(clock) as RawFit;
const edited = (clock, change) => ({ ...clock, offsetsS: clock.offsetsS.map(change) });

describeReal("real clocks", () => {
  const clocks = (...args) => JSON.parse(altirel("clocks", ...args, "--format", "json").stdout);

  test("twelve days of Galileo and nine of BeiDou hold the J2 term", () => {
    const { constellations, left_out } = clocks(...realFiles("clocks/gnss-days"));
    const [galileo, beidou] = ["Galileo", "BeiDou"].map((name) =>
      constellations.find((row) => row.constellation === name),
    );
    // A separate implementation in NumPy gives 0.961 ± 0.042 and 0.95 ± 0.06.
    expect(galileo).toMatchObject({
      days: 12,
      j2_coeff: expect.closeTo(0.961, 2),
      j2_coeff_se: expect.closeTo(0.042, 2),
    });
    expect(beidou).toMatchObject({ days: 9, j2_coeff: expect.closeTo(0.95, 2), j2_coeff_se: expect.closeTo(0.06, 2) });
    // Its frequency jumps at noon, unflagged.
    expect(left_out).toContainEqual({ satellite: "E12", day: "2019-03-28", reason: "jump" });
  });

  test("GRACE-FO's oscillator holds both terms", () => {
    const [fit] = clocks("--raw", realFile("clocks", "grace-fo")).satellites;
    for (const coefficient of [fit.ecc_coeff, fit.j2_coeff]) {
      expect(coefficient).toBeGreaterThan(0.9);
      expect(coefficient).toBeLessThan(1.03);
    }
  });

  test("and neither, once they are taken out of it", async () => {
    const clock = clockOfOrbit((await readOrbitFile(realFile("clocks", "grace-fo"))).satellites[0]);

    const { totalKeplerNs, totalRvNs } = clockTerms(clock.states, field).columns;
    for (const termNs of [totalKeplerNs, totalRvNs]) {
      const fit = rawOf(edited(clock, (s, i) => s + 1e-9 * termNs[i]));
      expect(Math.max(Math.abs(fit.eccentricityCoefficient), Math.abs(fit.j2Coefficient))).toBeLessThan(0.1);
    }
  });
});
