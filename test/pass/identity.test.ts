import { expect, test } from "vitest";
import { compareBaselines } from "../../src/pass/identity.ts";
import { passBytes, passOf } from "../support/simulated.ts";

test.each([
  [[undefined, "T", "C", "D", "E", "F", "G"]],
  [["F00", "F08", "F09", "F10", "G01"]],
  [["004", "005", "006", "G61"]],
])("baselines %j are in order of age", (baselines) =>
  expect(
    baselines
      .map((name) => ({ name }))
      .reverse()
      .sort((a, b) => compareBaselines(a.name, b.name))
      .map(({ name }) => name),
  ).toEqual(baselines),
);

test.each([
  ["LR", { mission_name: "Sentinel-6A", title: "L2 LR Non Time Critical" }],
  ["HR", { mission_name: "Sentinel-6A", product_name: "S6A_P4_2__HR______20210403T004056" }],
  [undefined, { mission_name: "Sentinel-6A" }],
  [undefined, { title: "Jason-2, HR extract" }],
])("the mode is %s for %j", async (mode, attributes) =>
  expect((await passOf(passBytes({ attributes }))).identity.mode).toBe(mode),
);
