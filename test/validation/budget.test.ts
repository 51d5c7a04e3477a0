/** Can the budget find the clock term, can it be fooled, and is its error honest? All data here are simulated. */
import { describe, expect, test } from "vitest";
import { tableM } from "../../data-samples/make/pass-file.ts";
import { fitBudget } from "../../src/compare/budget/budget.ts";
import { KNOTS_M, LEVEL_WINDOW_S, levelAtM, tableAtM } from "../../src/compare/budget/model.ts";
import { leastSquares } from "../../src/numeric/least-squares.ts";
import { budgetOf, CHIRP, extracts, RECORDS, sumsOf } from "../support/extracts.ts";

test.each([0, 1, -1, 0.5])("a coefficient of %d is found from 30-second extracts", (beta) => {
  const { finding } = budgetOf({ beta });
  expect(finding).toMatchObject({ verdict: beta === 0 ? "absent" : "present", passes: 108, records: 108 * RECORDS });
  expect(Math.abs(finding.clockCoeff - beta)).toBeLessThan(0.01);
  expect(finding.residualRmsMm).toBeLessThan(0.15);
});

test("the sums give what one plain regression over all the records gives", () => {
  const all = extracts({ beta: 0.3, cycles: 12 });
  const windowOf = ({ taiS }) => Math.floor(taiS[0] / LEVEL_WINDOW_S);
  const windows = [...new Set(all.map(windowOf))].filter(
    (window) => all.filter((pass) => windowOf(pass) === window).length >= 5,
  );
  const passes = all.filter((pass) => windows.includes(windowOf(pass)));
  const column = (value) =>
    Float64Array.from(passes.flatMap((pass) => Array.from(pass.taiS, (_, i) => value(pass, i))));
  const hat = (k) => ({ correctionM: KNOTS_M.map((_, knot) => Number(knot === k)) });
  const regressors = [
    column((pass, i) => pass.clockLengthM[i]),
    column((pass, i) => pass.altRateMS[i]),
    ...KNOTS_M.flatMap((knotM, k) => (knotM === 2 ? [] : [column((pass, i) => tableAtM(hat(k), pass.waveHeightM[i]))])),
    ...windows.flatMap((window) =>
      [() => 1, (pass, i) => pass.taiS[i] / LEVEL_WINDOW_S - window, (pass, i) => (pass.altM[i] - 1345e3) / 1e3].map(
        (term) => column((pass, i) => (windowOf(pass) === window ? term(pass, i) : 0)),
      ),
    ),
  ].filter((values) => values.some(Boolean));
  const [beta, slopeS] = leastSquares(
    regressors,
    column((pass, i) => pass.netCorrM[i] + 4.55),
  );
  const { finding } = fitBudget(passes.map((columns) => sumsOf(columns)));
  expect(finding.clockCoeff).toBeCloseTo(beta, 4);
  expect(finding.dopplerSlopeMs).toBeCloseTo(slopeS * 1e3, 4);
});

test("the levels and the table are those that were put in, and with k and β they give back the correction", () => {
  const passes = extracts({ beta: 1 });
  const { finding, levels, tables, passes: passLevels } = fitBudget(passes.map((columns) => sumsOf(columns)));
  for (const heightM of [0.5, 1, 3, 4])
    expect(Math.abs(tableAtM(tables[0], heightM) - tableM(heightM) + tableM(2))).toBeLessThan(3e-4);
  for (const [k, pass] of passes.entries()) {
    const rest = pass.netCorrM.map(
      (netM, i) => netM - 1e-3 * finding.dopplerSlopeMs * pass.altRateMS[i] - tableAtM(tables[0], pass.waveHeightM[i]),
    );
    const left = rest.map(
      (value, i) =>
        value - levelAtM(levels, "final", pass.taiS[i], pass.altM[i]) - finding.clockCoeff * pass.clockLengthM[i],
    );
    const mean = (values) => values.reduce((sum, value) => sum + value) / RECORDS;
    expect(passLevels[k].levelM).toBeCloseTo(mean(rest), 8);
    expect(passLevels[k].residualM).toBeCloseTo(mean(left), 8);
  }
});

test.each([
  ["a year", {}],
  ["one ground track, with k held", { places: [0] }],
])("from %s, the truth is within 2σ in all of 200 runs", (_, options) => {
  const findings = Array.from({ length: 200 }, (_, run) => budgetOf({ ...options, beta: 0.5, seed: run + 1 }).finding);
  expect(findings.filter(({ clockCoeff, clockCoeffSe }) => !(Math.abs(clockCoeff - 0.5) <= 2 * clockCoeffSe))).toEqual(
    [],
  );
});

test("the jackknife's part alone is an honest error for noise: the truth is within twice it in about 95% of 200 years", () => {
  const findings = Array.from({ length: 200 }, (_, run) => budgetOf({ beta: 0.5, seed: run + 1 }).finding);
  const covered = findings.filter(
    (found) => Math.abs(found.clockCoeff - 0.5) <= 2 * found.clockCoeffSeJackknife,
  ).length;
  console.log(`${covered} of 200 within twice the jackknife's part`);
  expect(covered).toBeGreaterThanOrEqual(190);
  expect(covered).toBeLessThanOrEqual(197);
});

describe("it is never fooled into `present`", () => {
  const stepAt = (sizeM) => (seed) => ({ extraM: (cycle, place) => (3 * cycle + place > 5 * seed ? sizeM : 0) });
  test.each([
    ["by a step of 20 mm", stepAt(0.02)],
    ["by an unlabelled change of baseline, of 0.18 m", stepAt(0.18)],
    ["by unlabelled baselines in alternate cycles", () => ({ extraM: (cycle) => 0.18 * (cycle % 2) })],
    ["by one ground track", (seed) => ({ places: [seed % 3] })],
    ["by one ground track with a step", (seed) => ({ places: [seed % 3], ...stepAt(0.02)(seed) })],
    ["by ascending passes alone", () => ({ places: [0, 1] })],
    ["by a correction without the chirp's Doppler term", () => ({ places: [0], slopeS: 0 })],
  ])("%s", (_, options) => {
    for (let seed = 1; seed <= 20; seed++)
      for (const chirp of [CHIRP, {}])
        expect(budgetOf({ seed, ...options(seed) }, chirp).finding.verdict, `seed ${seed}`).not.toBe("present");
  });

  test("and baselines that are labelled get their own levels, even when each has one direction", () => {
    const passes = extracts({ extraM: (_, place) => (place === 2 ? 0.18 : 0) });
    const { finding, tables } = fitBudget(
      passes.map((columns) => sumsOf(columns, { baseline: columns.place === 2 ? "F" : "D" })),
      CHIRP,
    );
    expect(tables.map(({ series }) => series)).toEqual(["final, baseline D", "final, baseline F"]);
    expect([finding.verdict, finding.residualRmsMm < 0.15]).toEqual(["absent", true]);
  });
});

test.each([0.003, -0.5, 40])("any one pass that is %d m off is the only outlier, and does not move the fit", (offM) => {
  const clean = budgetOf({}).finding;
  for (const index of [0, 1, 17, 50, 51, 106, 107]) {
    const { finding, passes } = budgetOf({ extraM: (cycle, place) => (3 * cycle + place === index ? offM : 0) });
    expect(passes.flatMap(({ isOutlier }, k) => (isOutlier ? k : []))).toEqual([index]);
    expect(Math.abs(passes[index].residualM - offM)).toBeLessThan(5e-4);
    expect(Math.abs(finding.clockCoeff - clean.clockCoeff)).toBeLessThan(clean.clockCoeffSe);
  }
});
