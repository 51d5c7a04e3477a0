import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fairCap, thin } from "../../src/report/folder/thinning.ts";
import { pack, unpack, unpackAll } from "../../src/report/packed.ts";
import { ticksOf } from "../../src/report/page/draw/ticks.ts";
import { regionAround } from "../../src/report/region.ts";

describe("packing", () => {
  test("loses no digit and no gap", () => {
    const units = fc.array(fc.option(fc.integer({ min: -2e12, max: 2e12 }), { nil: Number.NaN }));
    const property = fc.property(units, fc.integer({ min: 0, max: 6 }), (own, decimals) => {
      const values = own.map((count) => count / 10 ** decimals);
      expect(unpack(pack(values))).toEqual(values);
    });
    fc.assert(property, { seed: 1 });
  });

  test("takes one character for each value of a smooth curve", () => {
    const values = Array.from({ length: 3000 }, (_, i) => Number((0.3 * Math.sin(i / 500)).toFixed(6)));
    expect(pack(values).length).toBeLessThan(3020);
  });
});

describe("thinning", () => {
  const passes = (count, records) => Array.from({ length: count }, () => ({ records }));

  test("shares out what the small ones leave", () => {
    expect([fairCap([10, 500, 900], 410), fairCap([10, 20], 30)]).toEqual([200, Number.POSITIVE_INFINITY]);
  });

  test.each([
    ["the longest cycle", 1002, 2950],
    ["years of extracts", 2500, 45],
  ])("keeps every pass of %s", (_, count, records) => {
    expect(thin([passes(count, records)]).drawn.size).toBe(count);
  });

  test("of a whole mission keeps its ends, its outliers and a small mission beside it", () => {
    const [large, small] = [passes(25_000, 3300), passes(7, 40)];
    large[12_345].level = { residualM: 0.01, isOutlier: true };
    const { drawn, mostRecords } = thin([large, small]);
    expect([large[0], large.at(-1), large[12_345], ...small].every((pass) => drawn.has(pass))).toBe(true);
    expect(drawn.size).toBeLessThan(1050);
    expect(mostRecords).toBe(50);
  });
});

describe("the map's region", () => {
  const around = (...points) =>
    regionAround(...[0, 1].map((axis) => Float64Array.from(points, (point) => point[axis])));

  /** By the winding number, as a canvas fills. */
  function isLand({ land }, lon, lat) {
    const { lonDeg: x, latDeg: y } = unpackAll(land);
    let turns = 0;
    for (let i = 0, first = 0; i < x.length; i++) {
      const j = Number.isNaN(x[i + 1]) ? first : i + 1;
      if (Number.isNaN(x[i])) first = i + 1;
      else if (y[i] > lat !== y[j] > lat && lon < x[i] + ((lat - y[i]) * (x[j] - x[i])) / (y[j] - y[i]))
        turns += Math.sign(y[j] - y[i]);
    }
    return turns !== 0;
  }

  test("of a few degrees has Martha's Vineyard, and Long Island Sound", () => {
    const region = around([286, 40], [290, 42]);
    expect(region.eastDeg - region.westDeg).toBeLessThan(10);
    expect([isLand(region, -70.62, 41.39), isLand(region, -72.8, 41.1), isLand(region, -73, 42.2)]).toEqual([
      true,
      false,
      true,
    ]);
    expect(region.land.lonDeg.length + region.land.latDeg.length).toBeLessThan(20_000);
  });

  test("spans the date line, with Fiji on one side and Samoa on the other", () => {
    const region = around([176, -19], [189, -13]);
    expect([region.westDeg < 176, region.eastDeg > 189, region.eastDeg - region.westDeg < 25]).not.toContain(false);
    expect([isLand(region, 178, -17.8), isLand(region, 187.55, -13.6), isLand(region, 184, -15)]).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("spans Greenwich", () => {
    const region = around([358, 49], [2, 52]);
    expect([region.westDeg > -10, isLand(region, -1, 52), isLand(region, -1, 50.1)]).toEqual([true, true, false]);
  });

  test("of a whole pass is the globe", () => {
    const region = around([10, -66], [100, 0], [175, 66]);
    expect([region.westDeg, region.eastDeg, isLand(region, 20, -85), isLand(region, -150, 0)]).toEqual([
      -180,
      180,
      true,
      false,
    ]);
  });
});

test.each([
  [{ kind: "time" }, ["2018-01-01T04:00Z", "2018-12-31T02:00Z"], ["2018-04", "2018-07", "2018-10"]],
  [{ kind: "time" }, ["2015-06-01T00:00Z", "2019-06-01T00:00Z"], ["2016", "2017", "2018", "2019"]],
  [{ kind: "time" }, ["2018-01-01T22:30Z", "2018-01-02T01:30Z"], ["23:00\n2018-01-01", "00:00\n2018-01-02", "01:00"]],
  [{ kind: "longitude" }, [172, 191], ["175°E", "180°", "175°W", "170°W"]],
  [{}, [-0.11, 0.21], ["−0.1", "0.0", "0.1", "0.2"]],
  [{ kind: "logarithmic" }, [-2, 1], ["0.01", "0.1", "1", "10"]],
])("ticks of %j from %j", (axis, ends, texts) => {
  const range = ends.map((end) => (typeof end === "string" ? Date.parse(end) / 1000 : end));
  expect(ticksOf(axis, range, 4).map(({ text }) => text)).toEqual(texts);
});
