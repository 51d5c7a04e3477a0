/** The choice among one satellite's sets. All sets here are simulated. */
import { describe, expect, test } from "vitest";
import { ElementSeries } from "../../src/elements/element-series.ts";
import { meanMotionRadS } from "../../src/orbit/states.ts";

const HOUR_S = 3600;
const n = meanMotionRadS(26560e3);
const setAt = (hour, changes = {}) => ({
  kind: "broadcast",
  epochTaiS: hour * HOUR_S,
  semiMajorAxisM: 26560e3,
  eccentricity: 0.01,
  meanAnomalyRad: n * hour * HOUR_S,
  meanMotionRadS: n,
  ...changes,
});
/** A day of sets, two hours apart. */
const day = (changesAt) => Array.from({ length: 12 }, (_, k) => setAt(2 * k, changesAt(2 * k)));
const outlyingHours = (sets) => new ElementSeries(sets).outliers.map(({ set }) => set.epochTaiS / HOUR_S);
const OTHER_SATELLITE = { meanAnomalyRad: 2.5 };

test("the nearest set is used, in whatever order they come, and only while it is valid", () => {
  const series = new ElementSeries([setAt(10), setAt(0), setAt(2)]);
  const hourAt = (hour) => series.validAt(hour * HOUR_S)?.epochTaiS / HOUR_S;
  expect([-2.1, -2, 0.9, 1.1, 4, 4.1, 8, 12.1].map(hourAt)).toEqual([
    Number.NaN,
    0,
    0,
    2,
    2,
    Number.NaN,
    10,
    Number.NaN,
  ]);
  expect(series.nearest(1e6).epochTaiS).toBe(10 * HOUR_S);
  expect(Array.from(series.termsNs(Float64Array.of(0, 6 * HOUR_S)))).toEqual([0, Number.NaN]);
});

test("an almanac serves where a nearer broadcast set is no longer valid", () =>
  expect(new ElementSeries([setAt(0), setAt(50, { kind: "almanac" })]).validAt(3 * HOUR_S).kind).toBe("almanac"));

describe("outliers", () => {
  test.each([[[6]], [[6, 8]], [[0]], [[2]], [[22]]])("another satellite's values at the hours %j are found", (hours) =>
    expect(outlyingHours(day((hour) => (hours.includes(hour) ? OTHER_SATELLITE : {})))).toEqual(hours),
  );

  test("an outlier is not used, also where a sound set has the same epoch", () => {
    const series = new ElementSeries([setAt(6, OTHER_SATELLITE), ...day(() => ({}))]);
    expect(series.outliers).toHaveLength(1);
    expect(series.validAt(6 * HOUR_S)).toEqual(setAt(6));
  });

  test.each([2, 4, 12, 20, 22])("a manoeuvre that changes the term by 2 ns at hour %d makes none", (at) =>
    expect(outlyingHours(day((hour) => (hour >= at ? { eccentricity: 0.0109 } : {})))).toEqual([]),
  );
});
