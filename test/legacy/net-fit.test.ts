/** Can the fit of release 1.0 find the effect, and is its error honest? All corrections here are simulated. */
import { expect, test } from "vitest";
import { correlatedNoise } from "../../data-samples/make/noise.ts";
import { geodeticAt } from "../../data-samples/make/pass-file.ts";
import { fitNetCorrection, poolFits } from "../../src/legacy/net-fit.ts";
import { leastSquares } from "../../src/numeric/least-squares.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { field, jasonTrajectory, START_S, times } from "../support/simulated.ts";

const states = jasonTrajectory.statesAt(times(START_S + 1700, 3300));
const { clockLengthM } = clockTerms(states, field).columns;
const altRateMS = states.taiS.map((_, i) => geodeticAt(states, i).altRateMS);
const noFlags = new Uint8Array(3300);

function netWith({ beta = 0, seed = 1, correlation = 0.95, constantM = -4.6, slopeS = 4.48e-3 }) {
  return correlatedNoise(seed, 3300, 0.0008, correlation).map(
    (noiseM, i) => constantM + slopeS * altRateMS[i] + beta * clockLengthM[i] + noiseM,
  );
}
const fitOf = (netCorrM, flags = noFlags) =>
  fitNetCorrection(states.taiS, { altRateMS, clockLengthM, netCorrM }, flags);

test.each([
  [0, "absent"],
  [1, "present"],
  [-1, "present"],
  [0.5, "present"],
])("an injected %d is found: %s", (beta, verdict) => {
  const finding = poolFits([fitOf(netWith({ beta }))]);
  expect(finding.verdict).toBe(verdict);
  expect(Math.abs(finding.clockCoeff - beta)).toBeLessThan(0.05);
});

test("the sums give what a plain regression gives", () => {
  const netCorrM = netWith({ beta: 0.3 });
  const [, slopeS, beta] = leastSquares([altRateMS.map(() => 1), altRateMS, clockLengthM], netCorrM);
  const finding = poolFits([fitOf(netCorrM)]);
  expect(finding.clockCoeff).toBeCloseTo(beta, 8);
  expect(finding.dopplerSlopeMs).toBeCloseTo(slopeS * 1e3, 7);
});

test.each([
  [0.9, 1],
  [0.99, 1],
  [0.99, 3],
])(
  "with noise correlated at %d, over %d passes, the truth is within 2σ in at least 176 of 200 runs",
  (correlation, passes) => {
    const findings = Array.from({ length: 200 }, (_, run) =>
      poolFits(
        Array.from({ length: passes }, (_, k) => fitOf(netWith({ beta: 0.5, correlation, seed: 1 + 200 * k + run }))),
      ),
    );
    const covered = findings.filter(
      ({ clockCoeff, clockCoeffSe }) => Math.abs(clockCoeff - 0.5) <= 2 * clockCoeffSe,
    ).length;
    console.log(`correlation ${correlation}, ${passes} passes: ${covered} of 200 within 2σ`);
    expect(covered).toBeGreaterThanOrEqual(176);
  },
);

test("passes that differ in their constant, their slope and their part of the orbit pool without bias", () => {
  const fits = [0, 1, 2, 3].map((k) =>
    fitOf(
      netWith({ seed: k + 1, constantM: -4 - k, slopeS: 1e-3 * (k + 1) }),
      noFlags.map((_, i) => Number(i < 400 * k)),
    ),
  );
  expect(Math.abs(poolFits(fits).clockCoeff)).toBeLessThan(0.03);
});

test("short pieces, in which rounding of the altitude rate would pass for the clock term, do not bias the pool", () => {
  const exact = altRateMS.map((rate) => 4.48e-3 * rate);
  const rounded = { altRateMS: altRateMS.map((rate) => Math.round(rate * 100) / 100), clockLengthM, netCorrM: exact };
  const piecesOf = (length) =>
    Array.from({ length: 28 }, (_, k) =>
      fitNetCorrection(
        states.taiS,
        rounded,
        noFlags.map((_, i) => Number(i < 100 * k || i >= 100 * k + length)),
      ),
    );
  expect(piecesOf(170).filter(Boolean)).toEqual([]);
  expect(Math.abs(poolFits(piecesOf(480)).clockCoeff)).toBeLessThan(0.01);
});

test("passes that disagree widen the pooled error", () => {
  expect(poolFits([fitOf(netWith({ beta: 0 })), fitOf(netWith({ beta: 1 }))]).verdict).toBe("undetermined");
});

test("flagged records are left out", () => {
  const spoilt = netWith({}).map((value, i) => (i > 3000 ? value + 5 : value));
  expect(
    poolFits([
      fitOf(
        spoilt,
        noFlags.map((_, i) => Number(i > 3000)),
      ),
    ]),
  ).toMatchObject({ verdict: "absent", records: 3001 });
});
