/** The budget's rules and sentences, on simulated extracts. test/validation/ checks its figures. */
import { expect, test } from "vitest";
import { fitBudget } from "../../src/compare/budget/budget.ts";
import { describeFinding } from "../../src/compare/budget/sentence.ts";
import { budgetOf, CHIRP, extracts, sumsOf } from "../support/extracts.ts";

test("k is held only where the data fix it to worse than 1%, and only at a chirp's value", () => {
  expect(budgetOf({}).finding.dopplerHeld).toBe(false);
  const { finding } = budgetOf({ places: [0] });
  expect(finding).toMatchObject({
    dopplerHeld: true,
    dopplerSlopeMs: expect.closeTo(4.48, 9),
    dopplerSlopeSeMs: expect.closeTo(0.0448, 9),
  });
  expect(describeFinding("x", finding)).toContain("k held at the chirp's 4.48 ms");
  expect(budgetOf({ places: [0] }, {}).finding.dopplerHeld).toBe(false);
});

test("passes without wave heights count, but do not spoil those that have them", () => {
  const passes = extracts({ cycles: 72 }).map((pass) =>
    sumsOf(pass.cycle < 36 ? pass : { ...pass, waveHeightM: undefined }),
  );
  const { finding } = fitBudget(passes, CHIRP);
  expect(finding.passes).toBeGreaterThan(200);
  expect(finding.clockCoeffSe).toBeLessThan(1.5 * budgetOf({}).finding.clockCoeffSe);
});

test("the order of the passes changes nothing", () => {
  const passes = extracts().map((columns) => sumsOf(columns));
  expect(fitBudget(passes.toReversed(), CHIRP).finding).toEqual(fitBudget(passes, CHIRP).finding);
});

test.each([
  ["netCorrM", /no pass has a net instrument correction/],
  ["altRateMS", /has an altitude rate/],
  ["altM", /has an altitude\./],
  ["clockLengthM", /has a velocity/],
  ["waveHeightM", /has a wave height/],
])("without %s, the sentence says so and gives no figure", (key, cause) => {
  const passes = extracts().map((pass) => sumsOf({ ...pass, [key]: pass[key].map(() => Number.NaN) }));
  const sentence = describeFinding("x", fitBudget(passes, CHIRP).finding);
  expect([cause.test(sentence), sentence.includes("±")], sentence).toEqual([true, false]);
});

test("too little time is named, and a constant correction has no error of zero", () => {
  expect(describeFinding("x", budgetOf({ cycles: 6 }).finding)).toMatch(/too little time: 9 minutes.*\(coefficient /);
  const constant = extracts().map((pass) => sumsOf({ ...pass, netCorrM: pass.netCorrM.map(() => -4.5) }));
  expect(fitBudget(constant).finding.clockCoeffSe).toBeGreaterThan(1e-5);
});

test("the sentence names another variable that was fitted", () => {
  const { finding } = budgetOf({});
  expect(describeFinding("x", finding, "ssha")).toContain("the clock term is absent from ssha (");
  expect(describeFinding("x", budgetOf({ cycles: 6 }).finding, "ssha")).toContain("undetermined for ssha, because");
});
