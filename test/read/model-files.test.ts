import { describe, expect, test } from "vitest";
import { parseGravityModel } from "../../src/read/gravity/gfc.ts";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { tables } from "../support/simulated.ts";

describe("a .gfc without its zero terms", () => {
  const ZONAL = "radius 6378136.3\nmax_degree 4\nend_of_head\ngfc 2 0 -4.8e-04 0.0\ngfc 4 0 5.4e-07 0.0\n";

  test("has just the others", () =>
    expect(parseGravityModel("f", ZONAL, 4).coefficients).toEqual([
      [2, 0, -4.8e-4, 0],
      [4, 0, 5.4e-7, 0],
    ]));

  test.each([
    [/rows stop early, at degree 2/, ZONAL.replace(/gfc 4.*\n/, "")],
    [/cut off: .* ends within a line/, `${ZONAL}gfc 4 1 1e-07 4`],
    [/no C20/, ZONAL.replace("gfc 2", "gfc 3")],
  ])("refused: %s", (cause, text) => expect(() => parseGravityModel("f", text, 4)).toThrow(cause));
});

describe("leap-seconds.list", () => {
  const { leaps } = tables;
  // 3155673600 is the year 2000 in NTP's count.
  const rows = leaps.steps.map(({ utcS, taiMinusUtcS }) => `${utcS + 3155673600}\t${taiMinusUtcS}\t# a date`);
  const list = (...more) => ["#$\t3960835200", "#@\t4149360000", ...rows, ...more, "#h\t0 0 0 0 0"].join("\n");

  test("a newer one adds its leap second and its expiry", () =>
    expect(parseLeapSecondFile("f", list("4102444800 38"), leaps)).toEqual({
      steps: [...leaps.steps, { utcS: calendarSeconds(2030, 1, 1), taiMinusUtcS: 38 }],
      expiresUtcS: calendarSeconds(2031, 6, 28),
    }));

  test.each([
    [/line 31: expected the date/, list("4102444801 38")],
    [/older or cut off/, list().replace(rows.at(-1), "")],
    [/no "File expires on" or "#@" line/, list().replace("#@", "#")],
  ])("refused: %s", (cause, text) => expect(() => parseLeapSecondFile("f", text, leaps)).toThrow(cause));
});
