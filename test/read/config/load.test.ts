import { expect, test } from "vitest";
import { loadTables } from "../../../src/read/config/load.ts";

const [name, builtIn] = Object.entries(loadTables().layouts).find(([, { highRate }]) => highRate?.netCorr);
const highRateAfter = (change) => loadTables({ layouts: { [name]: change } }).layouts[name].highRate;

test("a change of one high-rate variable keeps the others", () =>
  expect(highRateAfter({ highRate: { range: "r" } })).toEqual({ ...builtIn.highRate, range: "r" }));

test("another net correction does not keep the built-in one at the high rate", () => {
  expect(highRateAfter({ variables: { netCorr: "c" } })).toEqual({ ...builtIn.highRate, netCorr: undefined });
  expect(highRateAfter({ variables: { netCorr: "c" }, highRate: { netCorr: "c20" } }).netCorr).toBe("c20");
});
