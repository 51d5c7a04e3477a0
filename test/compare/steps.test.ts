/** Steps in the level, on simulated extracts that are three days apart. */
import { expect, test } from "vitest";
import { uniformFrom } from "../../data-samples/make/noise.ts";
import { budgetFinding, fitBudget } from "../../src/compare/budget/budget.ts";
import { describeStep } from "../../src/compare/budget/sentence.ts";
import { findSteps } from "../../src/compare/budget/steps.ts";
import { budgetOf, CHIRP, extracts, RECORDS, sumsOf } from "../support/extracts.ts";

/** Adds to each pass what `addedM` gives for its index. */
const adding = (addedM) => ({ extraM: (cycle, place) => addedM(3 * cycle + place) });
const outliersOf = ({ passes }) => passes.flatMap(({ isOutlier }, k) => (isOutlier ? k : []));
const sidesOf = ({ steps }) => steps.map(({ passBefore, passAfter }) => [passBefore, passAfter]);

test.each([0.02, -0.18, 40])("a step of %d m is found wherever it is, and the term is still found", (sizeM) => {
  for (let at = 6; at < 103; at += 4) {
    const budget = budgetOf({ beta: 0.5, ...adding((k) => (k >= at ? sizeM : 0)) });
    expect([sidesOf(budget), outliersOf(budget), budget.finding.verdict]).toEqual([[[at - 1, at]], [], "present"]);
    expect(Math.abs(budget.steps[0].sizeM - sizeM)).toBeLessThan(3 * budget.steps[0].sizeSeM);
    expect(budget.steps[0].sizeSeM).toBeLessThan(0.002);
    expect(budget.finding.residualRmsMm).toBeLessThan(0.11);
  }
});

test("a step's times are those of the records on either side, and no window's level spans it", () => {
  const passes = extracts(adding((k) => (k >= 50 ? 0.02 : 0)));
  const { steps, levels } = fitBudget(passes.map((pass) => sumsOf(pass)));
  expect(steps).toMatchObject([{ series: "final", beforeS: passes[49].taiS[RECORDS - 1], afterS: passes[50].taiS[0] }]);
  expect(levels.filter(({ startS, endS }) => startS < steps[0].afterS && endS > steps[0].beforeS)).toEqual([]);
});

test("as passes arrive, those after a step are outliers until there are five of them", () => {
  for (const at of [40, 43, 46, 49]) {
    const passes = extracts(adding((k) => (k >= at ? 0.05 : 0))).map((pass) => sumsOf(pass));
    for (let arrived = 1; arrived <= 6; arrived++) {
      const budget = fitBudget(passes.slice(0, at + arrived), CHIRP);
      const expected = arrived < 5 ? [[], Array.from({ length: arrived }, (_, k) => at + k)] : [[[at - 1, at]], []];
      expect([sidesOf(budget), outliersOf(budget)], `${arrived} from ${at}`).toEqual(expected);
    }
  }
});

test("a level that comes back makes two steps, and wrong passes beside them are outliers", () => {
  const budget = budgetOf(adding((k) => (k >= 40 && k < 60 ? 0.03 : 0) + ([39, 43].includes(k) ? -0.015 : 0)));
  expect(sidesOf(budget)).toEqual([
    [38, 40],
    [59, 60],
  ]);
  expect(outliersOf(budget)).toEqual([39, 43]);
});

test("a year with no step has none, even with a gap of four months", () => {
  for (let seed = 1; seed <= 30; seed++) {
    const passes = extracts({ seed }).filter(({ cycle }) => seed % 2 || cycle < 10 || cycle > 22);
    const budget = fitBudget(passes.map((pass) => sumsOf(pass)));
    expect([budget.steps, outliersOf(budget)], `seed ${seed}`).toEqual([[], []]);
  }
});

test("a part of a mission that is too short to find a step is fitted with the mission's", () => {
  const passes = extracts(adding((k) => (k >= 50 ? 0.02 : 0))).map((pass) => sumsOf(pass));
  const finding = budgetFinding(passes.slice(30, 53), CHIRP, fitBudget(passes).steps);
  expect([finding.passes, finding.residualRmsMm < 0.11]).toEqual([23, true]);
});

test("high and low resolution are two series, so a change between them is no step", () => {
  const passes = extracts(adding((k) => (k >= 50 ? 0.012 : 0)));
  const { steps, tables } = fitBudget(passes.map((pass, k) => sumsOf(pass, { mode: k >= 50 ? "HR" : "LR" })));
  expect([steps, tables.map(({ series }) => series)]).toEqual([[], ["final", "final, high resolution"]]);
});

test("the order of the passes changes no digit of the steps, the levels or the finding", () => {
  const passes = extracts(adding((k) => (k >= 50 ? 0.02 : 0) + (k === 20 ? 0.01 : 0))).map((pass) => sumsOf(pass));
  const random = uniformFrom(5);
  const shuffled = passes.map((pass) => [random(), pass]).sort(([a], [b]) => a - b);
  const [a, b] = [passes, shuffled.map(([, pass]) => pass)].map((order) => {
    const { finding, levels, steps } = fitBudget(order, CHIRP);
    return { finding, levels, steps: steps.map(({ passBefore, passAfter, ...step }) => step) };
  });
  expect([a.steps.length, b]).toEqual([1, a]);
});

const history = (levelsMm, windowOf = (_pass) => ({ altM: 0, scale: 0 })) =>
  levelsMm.map((mm, pass) => ({
    pass,
    startS: 3400 * pass,
    endS: 3400 * pass + 3300,
    steadyM: mm / 1e3,
    window: windowOf(pass),
  }));

test("a wrong pass does not hide a step by cutting a level into runs that are too short", () => {
  const { steps, suspects } = findSteps(history([0, 0, 0, 9, 0, 0, 0, 3, 3, 3, 3, -7, 3, 3, 3, 3]));
  expect([steps, suspects]).toMatchObject([[{ passBefore: 6, passAfter: 7, sizeM: 0.003 }], [3, 11]]);
});

test("two windows whose levels differ only by s × their mean altitudes have no step", () => {
  const windowOf = (pass) => ({ altM: pass < 6 ? 0 : 2000, scale: 1e-6 });
  expect(findSteps(history([0, 0, 0, 0, 0, 0, 2, 2, 2, 2, 2, 2], windowOf)).steps).toEqual([]);
});

test("the warning has the word step, the date and the size", () => {
  const step = { mission: "jason-3", series: "final", afterUtc: "2020-01-03T09:10:23.000000Z", sizeM: -0.020014 };
  expect(describeStep(step)).toMatch(/^jason-3: .* step of -20\.01 mm on 2020-01-03,/);
});
