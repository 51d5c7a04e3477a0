import { expect, test } from "vitest";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { openClassic } from "../../src/read/netcdf/classic.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { passNetcdf } from "../../src/write/netcdf/record-netcdf.ts";
import { tables } from "../support/simulated.ts";

const MIDNIGHT_S = calendarSeconds(2017, 1, 1);

/** Writes records at these TAI seconds after the start of a leap second, and gives `time` from the next midnight. */
function timeOf(...seconds) {
  const taiS = Float64Array.from(seconds, (second) => MIDNIGHT_S + 36 + second);
  const identity = { mission: "jason-3", cycle: 32, pass: 1 };
  const table = { identity, stateSource: "track", taiS, columns: {}, flags: new Uint8Array(taiS.length) };
  const dataset = openClassic(memorySource("a.nc", passNetcdf(table, tables.leaps, {})));
  return Array.from(dataset.variable("time").read(), (utcS) => utcS - MIDNIGHT_S);
}

test("times that increase are written as they are", () => expect(timeOf(-3, -2, 1.5)).toEqual([-3, -2, 0.5]));

test("a repeated time still increases, by less than a microsecond", () =>
  expect(timeOf(-3, -2, -2, -1)).toEqual([-3, -2 - 2 ** -22, -2, -1]));

test("the records of a leap second move no other record", () =>
  expect(timeOf(-0.25, 0.25, 0.75, 1.25, 1.75)).toEqual([-0.25, 0.25 - 2 ** -21, 0.25 - 2 ** -22, 0.25, 0.75]));
