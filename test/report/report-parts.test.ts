import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { regionAround } from "../../src/report/folder/region.ts";
import { fairCap, thin } from "../../src/report/folder/thinning.ts";
import { packNumbers, unpackColumns, unpackNumbers } from "../../src/report/packed.ts";
import { timeTickText } from "../../src/report/page/axes.ts";

describe("packing", () => {
  test("loses no digit and no gap", () => {
    const units = fc.array(fc.option(fc.integer({ min: -2e12, max: 2e12 }), { nil: Number.NaN }));
    const property = fc.property(units, fc.integer({ min: 0, max: 6 }), (counts, decimals) => {
      const values = counts.map((count) => count / 10 ** decimals);
      expect(unpackNumbers(packNumbers(values))).toEqual(values);
    });
    fc.assert(property, { seed: 1 });
  });

  test("takes one character for each value of a smooth curve", () => {
    const values = Array.from({ length: 3000 }, (_, i) => Number((0.3 * Math.sin(i / 500)).toFixed(6)));
    expect(packNumbers(values).length).toBeLessThan(3020);
  });
});

describe("thinning", () => {
  const passes = (count, records) => Array.from({ length: count }, () => ({ rows: records }));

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
  const around = (...points) => regionAround([points]);

  /** Says whether a point is on land by its winding number, which is how SVG fills a path. */
  function isLand({ land }, lon, lat) {
    const { lonDeg: x, latDeg: y } = unpackColumns(land);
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

  test.each([2, 10, 200])("of %i extracts is not widened by one whole pass, or one extract far away", (count) => {
    const extracts = Array.from({ length: count }, (_, k) => [0, 1, 2].map((i) => [286 + (k % 4) + i / 2, 40 + i]));
    const wholePass = [-66, 0, 41, 66].map((lat) => [247 + lat, lat]);
    for (const stray of [wholePass, [[20, -35]]])
      expect(regionAround([stray, ...extracts])).toEqual(regionAround(extracts));
  });

  test("holds two regions that both have many passes", () => {
    const { westDeg, eastDeg } = regionAround(Array.from({ length: 40 }, (_, k) => [[k < 30 ? -70 : 10, 40]]));
    expect([westDeg < -70, eastDeg > 10]).toEqual([true, true]);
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
  [["2016-01-01", "2017-01-01"], "2016"],
  [["2018-01-01", "2018-04-01"], "2018-01"],
  [["2018-01-01", "2018-01-08"], "2018-01-01"],
  [["2018-01-02T00:00Z", "2018-01-02T01:00Z"], "2018-01-02 00:00"],
  [["2018-01-02T00:00Z", "2018-01-02T00:00:15Z"], "2018-01-02 00:00:00"],
])("the first of the time ticks %j reads %s", (times, text) => {
  const ticks = times.map((time) => new Date(time));
  expect(timeTickText(ticks[0], 0, ticks)).toBe(text);
});
