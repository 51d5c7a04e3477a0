import { expect, test } from "vitest";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { readClockTable } from "../../../src/read/state-table/read-table.ts";
import { bytesOf, START_S, tables } from "../../support/simulated.ts";

const clockOf = (content, hints = {}) =>
  readClockTable(memorySource("clock.csv", bytesOf(content)), { leaps: tables.leaps, ...hints });
const OFFSETS_NS = [12.5, -3.25, 1500.75];
const csv = (header, row) => [header, ...OFFSETS_NS.map((ns, k) => row(`2015-03-14T00:0${k}:00`, ns))].join("\n");
const NS = csv("time_tai,offset_ns", (time, ns) => `${time},${ns}`);
const [HEADER, ...ROWS] = NS.split("\n");

test.each([
  ["seconds", csv("time_tai,offset_s", (time, ns) => `${time},${ns}e-9`)],
  ["microseconds", csv("epoch,clock_us,sigma_ns", (time, ns) => `${time},${ns / 1e3},1`), { timeScale: "tai" }],
  [
    "µs in Windows-1252",
    Buffer.from(
      csv("TAI;Clock offset [µs]", (time, ns) => `${time};${ns / 1e3}`),
      "latin1",
    ),
  ],
  [
    "decimal commas in UTF-16",
    Buffer.from(`\ufeff${csv("TAI\tbias (ns)", (time, ns) => `${time}\t${ns}`.replace(".", ","))}`, "utf16le"),
  ],
  ["blanks, under a title", csv("Clock offset\n# time scale: TAI\n% time bias (ns)", (time, ns) => `${time}  ${ns}`)],
  ["a row of units", csv("time,bias\nTAI,ns", (time, ns) => `${time},${ns}`)],
  ["metres, beside a rate", csv("time_tai,clock_m,clock_m_s", (time, ns) => `${time},${ns * 0.299792458},0`)],
  [
    "newest first, with a repeat and an empty cell",
    [HEADER, "2015-03-14T00:09:00,", ...ROWS.toReversed(), ROWS[1]].join("\n"),
  ],
  ["JSON Lines", csv("", (time, ns) => JSON.stringify({ time_tai: time, offsetNs: ns }))],
])("a clock in %s", async (_, content, hints = {}) => {
  const { taiS, offsetsS } = await clockOf(content, hints);
  expect([...taiS]).toEqual([START_S, START_S + 60, START_S + 120]);
  for (const [k, ns] of OFFSETS_NS.entries()) expect(offsetsS[k] * 1e9).toBeCloseTo(ns, 9);
});

test.each([
  [/nothing gives the unit of the column "offset"/, NS.replace("_ns", "")],
  [/--time-scale/, NS.replace("_tai", "")],
  [/no line names columns for a time and a clock offset/, NS.replace("offset", "correction")],
  [/line 5: the time repeats that of line 2/, `${NS}\n2015-03-14T00:00:00,7`],
  [/line 3, column "offset_ns": "x3.25" is not a number/, NS.replace("-3.25", "x3.25")],
  [/rows differ in satellite/, csv("sat,time_tai,offset_ns", (time, ns) => `G${ns},${time},${ns}`)],
  [/header but no rows/, HEADER],
])("refused: %s", (cause, content) => expect(clockOf(content)).rejects.toThrow(cause));
