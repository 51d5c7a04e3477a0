import fc from "fast-check";
import { expect, test } from "vitest";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { formatUtc } from "../../src/time/leap-seconds.ts";
import { fixedCell, roundFixed } from "../../src/write/cells.ts";
import { plainRows } from "../../src/write/csv/plain-rows.ts";
import { csvRows } from "../../src/write/csv/record-csv.ts";
import { fastRows, startKernel } from "../../src/write/csv/row-writer.ts";
import { csvLines } from "../../src/write/csv/text-csv.ts";
import { tables, times } from "../support/simulated.ts";

const textOf = (chunks) => Array.from(chunks, (chunk) => Buffer.from(chunk).toString()).join("");
const cellsOf = (column, values, taiS = times(0, values.length, 1)) =>
  textOf(csvRows([column], taiS, { values }, {}, tables.leaps))
    .split("\n")
    .slice(0, -1);

test.each([4, 5, 6, 7])("numbers with %d decimals are written as toFixed writes them", (decimals) => {
  const scaled = fc
    .tuple(fc.noBias(fc.integer()), fc.integer({ min: -18, max: 1 }))
    .map(([digits, power]) => (digits + 0.123) * 10 ** power);
  const edges = [
    0,
    -0,
    1e-9,
    -1e-9,
    9.99999996,
    -999.99999996,
    1999.99999996,
    2000,
    999.9999994,
    1000,
    1024,
    1048576,
    99999999.99996,
    1e21,
    -1e300,
    Number.NaN,
    Number.POSITIVE_INFINITY,
  ];
  const values = Float64Array.from([
    ...fc.sample(scaled, { seed: 6, numRuns: 5000 }).sort((a, b) => Math.abs(a) - Math.abs(b)),
    ...edges,
  ]);
  const cells = cellsOf({ type: "number", key: "values", decimals }, values);
  expect(cells).toEqual(Array.from(values, (value) => fixedCell(value, decimals)));
  expect(Array.from(values.subarray(0, 5000), (value) => roundFixed(value, decimals))).toEqual(
    cells.slice(0, 5000).map(Number),
  );
});

test("times are written as formatUtc writes them, through a leap second and a rounding up", () => {
  const taiS = Float64Array.of(
    ...times(calendarSeconds(2016, 12, 31, 23), 20000, 0.37),
    7e8 + 0.9999996,
    7e8 + 59.9999996,
    -1e8 + 0.25,
    -1e8 + 1.25,
  );
  expect(cellsOf({ type: "datetime" }, taiS, taiS)).toEqual(Array.from(taiS, (time) => formatUtc(tables.leaps, time)));
});

test("the kernel writes every fraction, and every whole part with either sign", () => {
  const values = Float64Array.from({ length: 1e6 }, (_, n) => (n % 3 ? 1 : -1) * ((n % 1013) + n / 1e6));
  const cells = cellsOf({ type: "number", key: "values", decimals: 6 }, values);
  expect(cells).toHaveLength(values.length);
  expect(cells.filter((cell, n) => cell !== fixedCell(values[n], 6))).toEqual([]);
});

test("the kernel writes any table as the plain writer does", () => {
  expect(startKernel()).toBeDefined();
  const number = fc.oneof(
    { weight: 30, arbitrary: fc.integer().map((n) => n / 3e6) },
    // Halves of the last decimal, for each number of decimals.
    {
      weight: 10,
      arbitrary: fc.tuple(fc.integer(), fc.integer({ min: 5, max: 8 })).map(([n, p]) => (5 * n) / 10 ** p),
    },
    { weight: 1, arbitrary: fc.double() },
    { weight: 1, arbitrary: fc.constantFrom(Number.NaN, -0, -1e-9, Number.NEGATIVE_INFINITY) },
  );
  const column = fc.oneof(
    fc.constant({ kind: "times" }),
    fc.record({
      kind: fc.constant("numbers"),
      pattern: fc.array(number, { minLength: 1, maxLength: 50, size: "max" }),
      decimals: fc.constantFrom(4, 5, 6, 7),
    }),
    fc.record({
      kind: fc.constant("texts"),
      texts: fc.array(fc.string({ unit: "grapheme", maxLength: 60, size: "max" }), { minLength: 1, maxLength: 5 }),
      coded: fc.boolean(),
    }),
  );
  const table = fc
    .tuple(fc.array(column, { minLength: 1 }), fc.nat(2500), fc.constantFrom(1e-3, 1.0187, 977.7, 86400))
    .map(([columns, length, stepS]) => ({
      leaps: tables.leaps,
      taiS: times(calendarSeconds(2016, 12, 31, 23, 50), length, stepS),
      columns: columns.map(({ pattern, coded, ...rest }) => ({
        ...rest,
        values: pattern && Float64Array.from({ length }, (_, row) => pattern[row % pattern.length]),
        codes: coded ? Uint16Array.from({ length }, (_, row) => row % rest.texts.length) : undefined,
      })),
    }));
  fc.assert(
    fc.property(table, (cells) => textOf(fastRows(cells)) === textOf(plainRows(cells))),
    { seed: 6, numRuns: 80 },
  );
});

test("a text of megabytes is written whole", () => {
  const cells = {
    leaps: tables.leaps,
    taiS: times(0, 3, 1),
    columns: [{ kind: "texts", texts: ["é".repeat(3e6)] }, { kind: "times" }],
  };
  expect(textOf(fastRows(cells)) === textOf(plainRows(cells))).toBe(true);
});

test("a column with more texts than a byte can choose is written whole", () => {
  const texts = Array.from({ length: 300 }, (_, k) => `t${k}`);
  const columns = [{ kind: "texts", texts, codes: Uint16Array.from(texts.keys()) }];
  const cells = { leaps: tables.leaps, taiS: times(0, 300, 1), columns };
  expect(textOf(fastRows(cells))).toBe(`${texts.join("\n")}\n`);
});

test("two tables can be written in turns", () => {
  const [a, b] = [1, 2].map((value) => {
    const values = new Float64Array(3000).fill(value);
    return csvRows([{ type: "number", key: "values", decimals: 4 }], values, { values }, {}, tables.leaps);
  });
  const chunks = [a.next().value, b.next().value];
  expect(chunks.map((chunk) => textOf([chunk]).slice(0, 7))).toEqual(["1.0000\n", "2.0000\n"]);
  expect(new Set(textOf(a).trim().split("\n"))).toEqual(new Set(["1.0000"]));
});

test("text that a spreadsheet would run is escaped, and negative numbers are not", () => {
  expect(csvLines([["=1+1", "-1+1", "@x", "-0.5", "-1.5e-3", 'a,"b"\nc']])).toBe(
    `"'=1+1","'-1+1","'@x",-0.5,-1.5e-3,"a,""b""\nc"\n`,
  );
});
