import { expect, test } from "vitest";
import { NormalEquations } from "../../src/numeric/normal-equations.ts";

/** Each row holds the columns and then the observed value. */
function equationsOf(rows) {
  const equations = new NormalEquations(0, rows[0].length);
  for (const row of rows)
    for (let a = 0; a < row.length; a++) for (let b = a; b < row.length; b++) equations.add(a, b, row[a] * row[b]);
  return equations;
}

test("two lines with their own constants and one slope are solved in stages", () => {
  const lines = [5, -7].map((constant) => equationsOf([0, 1, 3].map((x) => [1, x, constant + 2 * x])).eliminate(1));
  const shared = new NormalEquations(1, 3).addRest(lines[0]).addRest(lines[1]).eliminate(2);
  const unknowns = shared.backSubstitute(2, [0, 0, -1]);
  expect(unknowns[1]).toBeCloseTo(2, 12);
  expect(lines.map((line) => line.backSubstitute(1, [...unknowns])[0])).toEqual([
    expect.closeTo(5, 12),
    expect.closeTo(-7, 12),
  ]);
});

test("the leverage of a point on a line is 1/n + (x − mean)² / Σ(x − mean)²", () => {
  const equations = equationsOf([0, 1, 2, 3].map((x) => [1, x, 0])).eliminate(2);
  expect(equations.leverage(2, [1, 3, 0])).toBeCloseTo(1 / 4 + 2.25 / 5, 12);
});

test("a column that repeats an earlier one gets the unknown 0", () => {
  const equations = equationsOf([1, 2, 3].map((x) => [x, 3 * x, 6 * x])).eliminate(2);
  expect(equations.backSubstitute(2, [0, 0, -1])).toEqual([expect.closeTo(6, 12), 0, -1]);
});
