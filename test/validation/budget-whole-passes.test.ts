/** Is the error honest for whole passes, which have errors that extracts lack? All data here are simulated. */
import { expect, test } from "vitest";
import { correlatedNoise } from "../../data-samples/make/noise.ts";
import { geodeticAt } from "../../data-samples/make/pass-file.ts";
import { fitBudget } from "../../src/compare/budget/budget.ts";
import { leastSquares, residualsOf } from "../../src/numeric/least-squares.ts";
import { rms } from "../../src/numeric/statistics.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { sumsOf } from "../support/extracts.ts";
import { field, jasonTrajectory, START_S, times } from "../support/simulated.ts";

const [RECORDS, REVOLUTION_S] = [660, 6746];
/** A descending and an ascending pass, with a record every five seconds. Later passes repeat them. */
const HALVES = [1700, 1700 + REVOLUTION_S / 2].map((sinceS) => {
  const states = jasonTrajectory.statesAt(times(START_S + sinceS, RECORDS, 5));
  const [altM, altRateMS] = ["altM", "altRateMS"].map((key) => states.taiS.map((_, i) => geodeticAt(states, i)[key]));
  return { taiS: states.taiS, altM, altRateMS, clockLengthM: clockTerms(states, field).columns.clockLengthM };
});

/** `addedM` gives what a record's correction has beside its Doppler term and white noise of 0.05 mm. */
function wholePasses(count, addedM, seed = 1) {
  return Array.from({ length: count }, (_, k) => {
    const half = HALVES[k % 2];
    const netCorrM = correlatedNoise(1000 * seed + k, RECORDS, 5e-5, 0).map(
      (noiseM, i) => noiseM + 4.48e-3 * half.altRateMS[i] + addedM(k, half.taiS[i] - START_S),
    );
    return { ...half, taiS: half.taiS.map((timeS) => timeS + Math.floor(k / 2) * REVOLUTION_S), netCorrM };
  });
}
const budgetOf = (passes) => fitBudget(passes.map((pass) => sumsOf(pass)));

test("a term of 0.07 mm that repeats with the revolution fools the jackknife, but not the whole error", () => {
  const periodicM = (_, sinceS) => 7e-5 * Math.cos((2 * Math.PI * sinceS) / REVOLUTION_S);
  const [cycle, day] = [250, 26].map((count) => budgetOf(wholePasses(count, periodicM)).finding);
  expect(Math.abs(cycle.clockCoeff)).toBeGreaterThan(10 * cycle.clockCoeffSeJackknife);
  expect(Math.abs(cycle.clockCoeff)).toBeLessThan(2 * cycle.clockCoeffSe);
  expect(cycle.clockCoeffSe / day.clockCoeffSe).toBeGreaterThan(0.95);
});

test("the error's floor is the rounding over the rms of what a plain regression leaves of each term", () => {
  const passes = wholePasses(30, () => 0);
  const column = (key) =>
    Float64Array.from(passes.flatMap((pass) => [...pass[key]].map((value) => value - passes[0][key][0])));
  const [time, alt, rate, clock, net] = ["taiS", "altM", "altRateMS", "clockLengthM", "netCorrM"].map(column);
  const others = [time.map(() => 1), time, alt];
  const floorOf = (term, other) => 1e-4 / Math.sqrt(12) / rms(residualsOf([...others, other], term));
  const { finding, levels } = budgetOf(passes);
  expect([levels.length, finding.clockCoeff]).toEqual([
    1,
    expect.closeTo(leastSquares([clock, rate, ...others], net)[0], 7),
  ]);
  expect(finding.clockCoeffSe).toBeCloseTo(Math.hypot(floorOf(clock, rate), finding.clockCoeffSeJackknife), 7);
  expect(finding.dopplerSlopeSeMs / (1e3 * floorOf(rate, clock))).toBeCloseTo(1, 2);
});

// An error from so few passes is itself uncertain. Without the jackknife over whole passes, the counts are 46, 12 and 5.
test.each([
  [4, 14],
  [8, 4],
  [12, 1],
])("%d passes whose levels scatter by 0.7 mm put β beyond 3σ in at most %d of 100 trials", (count, most) => {
  const findings = Array.from({ length: 100 }, (_, trial) => {
    const levelsM = correlatedNoise(7 + trial, count, 7e-4, 0);
    return budgetOf(wholePasses(count, (k) => levelsM[k], trial + 1)).finding;
  });
  const beyond = findings.filter(({ clockCoeff, clockCoeffSe }) => !(Math.abs(clockCoeff) <= 3 * clockCoeffSe)).length;
  expect(beyond).toBeLessThanOrEqual(most);
});

test.each([0.003, -0.05])("a step of %d m among 14 whole passes is found wherever five are on each side", (sizeM) => {
  for (let at = 5; at <= 9; at++) {
    const { steps, finding } = budgetOf(wholePasses(14, (k) => (k >= at ? sizeM : 0), at));
    expect(steps).toMatchObject([{ passAfter: at, sizeM: expect.closeTo(sizeM, 4) }]);
    expect(finding).toMatchObject({ passes: 14, verdict: "absent" });
  }
});
