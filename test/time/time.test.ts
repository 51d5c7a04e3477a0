import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import { calendarSeconds, UNIX_AT_2000_S } from "../../src/time/calendar.ts";
import { countToSeconds, parseTimeUnits } from "../../src/time/cf-units.ts";
import { parseDateText } from "../../src/time/date-text.ts";
import { formatUtc } from "../../src/time/leap-seconds.ts";
import { toTai } from "../../src/time/scales.ts";
import { tables } from "../support/simulated.ts";

const { leaps } = tables;
const NEW_YEAR_2017 = calendarSeconds(2017, 1, 1);

test("a leap second is printed as 23:59:60", () => {
  const printed = [35.5, 36, 36.9999996, 37.5].map((seconds) => formatUtc(leaps, NEW_YEAR_2017 + seconds));
  expect(printed).toEqual([
    "2016-12-31T23:59:59.500000Z",
    "2016-12-31T23:59:60.000000Z",
    "2017-01-01T00:00:00.000000Z",
    "2017-01-01T00:00:00.500000Z",
  ]);
});

test("scales have their published offsets from TAI", () => {
  expect(["utc", "gps", "bdt", "tai"].map((scale) => toTai(leaps, scale, NEW_YEAR_2017) - NEW_YEAR_2017)).toEqual([
    37, 19, 33, 0,
  ]);
  expect(toTai(leaps, "utc", NEW_YEAR_2017 - 60, 60.5)).toBe(NEW_YEAR_2017 + 36.5);
});

test("UTC through TAI prints as JavaScript's own dates do", () => {
  const agrees = (seconds) =>
    formatUtc(leaps, toTai(leaps, "utc", seconds)) ===
    new Date((seconds + UNIX_AT_2000_S) * 1000).toISOString().replace("Z", "000Z");
  fc.assert(fc.property(fc.integer({ min: -8e8, max: 1e9 }), agrees), { seed: 1 });
});

describe("CF time units", () => {
  test.each([
    ["seconds since 2000-01-01 00:00:00.0", 86400],
    ["days since 1950-01-01", 18263],
    ["Hours since 2000-1-1 0:0:0 UTC", 24],
    ["minutes since 2000-01-01T06:00:00+06:00", 1440],
    ["seconds since 2000-01-01 00:00:00 -1:30", 81000],
    ["seconds since 1985-01-01T00:00:00Z", 473385600],
    ["nanoseconds since 1970-01-01", 946771200e9],
    // As cftime gives it: the standard calendar is Julian before 1582.
    ["days since 0001-01-01", 730122],
    ["seconds since 2000-01-01T123000", 41400],
    ["seconds since 20000101T123000.5Z", 41399.5],
    ["seconds since 2000-01-01 1230", 41400],
    ["seconds since 2000-01-01T1230-0100", 37800],
    ["seconds since 2000-01-01 12:30:00 1:00", 45000],
  ])("%s", (units, count) => expect(countToSeconds(parseTimeUnits(units), count)).toBe(86400));

  test.each([
    ["months since 2000-01-01"],
    ["seconds"],
    ["seconds since 2000-01-01T12300"],
    ["seconds since 2000-01-01T126100"],
    ["seconds since 2000-01-01 00:00:00 +30"],
    ["days since 2000-02-30"],
    ["days since 2000-01-01", "360_day"],
  ])("%s %s is refused", (units, calendar = "standard") => expect(parseTimeUnits(units, calendar)).toBeUndefined());
});

describe("date spellings", () => {
  test.each([
    "2019-12-28T20:54:07.5Z",
    "2019/12/28 20:54:07,5",
    "28-Dec-2019 20:54:07.500",
    "28.12.2019 20:54:07.5",
    "December 28, 2019 8:54:07.5 PM",
    "Sat, 28 Dec 2019 20:54:07.5 GMT",
    "2019-362T20:54:07.5",
    "20191228T205407.5",
    "2019-12-28 22:54:07.5+02:00",
  ])("%s", (text) =>
    expect(parseDateText(text, "dmy")).toMatchObject({ minuteS: calendarSeconds(2019, 12, 28, 20, 54), second: 7.5 }),
  );

  test.each(["2019-02-30 10:00", "28/12/19 10:00", "2019-12-28 25:00", "2019-366T00:00", "soon"])(
    "%s is refused",
    (text) => expect(parseDateText(text, "dmy")).toBeUndefined(),
  );
});

describe("Leap_Second.dat", () => {
  const rows = leaps.steps.map(({ utcS, taiMinusUtcS }) => {
    const date = new Date((utcS + UNIX_AT_2000_S) * 1000);
    return `  ${51544 + utcS / 86400}.0  1 ${date.getUTCMonth() + 1} ${date.getUTCFullYear()}  ${taiMinusUtcS}`;
  });

  test("a newer one adds its leap second", () => {
    const newer = parseLeapSecondFile(
      "f",
      ["#  File expires on 28 June 2031", ...rows, " 62502.0 1 1 2030 38"].join("\r\n"),
      leaps,
    );
    expect(formatUtc(newer, calendarSeconds(2030, 1, 1) + 37)).toBe("2029-12-31T23:59:60.000000Z");
    expect(newer.expiresUtcS).toBe(calendarSeconds(2031, 6, 28));
  });

  test("an older one is refused", () =>
    expect(() => parseLeapSecondFile("f", rows.slice(0, -1).join("\n"), leaps)).toThrow(/older or cut off/));
});
