import { describe, expect, test } from "vitest";
import { STATE_COMPONENTS, sliceStates } from "../../../src/orbit/states.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { UNIX_AT_2000_S } from "../../../src/time/calendar.ts";
import { largestDifference } from "../../support/cli.ts";
import { jasonOrbit, orbitOf, START_S, times, twoBody } from "../../support/simulated.ts";

const truth = sliceStates(jasonOrbit, 1, 25);
const NAMES = ["time", "x", "y", "z", "vx", "vy", "vz"];
const rowsOf = (states) =>
  Array.from(states.taiS, (taiS, i) => [
    new Date((taiS - 35 + UNIX_AT_2000_S) * 1000).toISOString(),
    ...STATE_COMPONENTS.map((key) => states[key][i]),
  ]);
const ROWS = rowsOf(truth);
const csv = (rows = ROWS, names = NAMES, delimiter = ",") =>
  [names, ...rows].map((row) => `${row.join(delimiter)}\n`).join("");
const withTime = (change) => ROWS.map(([time, ...rest]) => [change(time), ...rest]);
const withNumbers = (change) => ROWS.map(([time, ...rest]) => [time, ...rest.map(change)]);
const records = (rows = ROWS) => rows.map((row) => Object.fromEntries(NAMES.map((name, k) => [name, row[k]])));
const byColumn = (make) => Object.fromEntries(NAMES.map((name, k) => [name, make(ROWS.map((row) => row[k]))]));
const UTC = { timeScale: "utc" };
const json = JSON.stringify;

test.each([
  ["plain CSV", csv()],
  ["a byte-order mark and CRLF", `\ufeff${csv().replaceAll("\n", "\r\n")}`],
  ["UTF-16 with tabs", Buffer.from(`\ufeff${csv(ROWS, NAMES, "\t")}`, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${csv()}`, "utf16le").swap16()],
  [
    "semicolons and decimal commas",
    csv(
      withNumbers((value) => String(value).replace(".", ",")),
      NAMES,
      ";",
    ),
  ],
  ["grouped digits", csv(withNumbers((value) => `"${value.toLocaleString("en-US", { maximumFractionDigits: 9 })}"`))],
  ["a title and empty rows", `Orbit of Jason-2, exported\n,,,\n${csv().replace("\n", "\n\n,,,,,,\n")}`],
  [
    "blanks between cells",
    csv(
      withTime((time) => time.replace("T", " ")),
      ["% time", "x [m]", ...NAMES.slice(2)],
      "  ",
    ),
  ],
  [
    "names with units and capitals",
    csv(
      withNumbers((value) => value / 1e3),
      ["Epoch (UTC)", "X (km)", "Y (km)", "Z (km)", "VX [km/s]", "VY [km/s]", "VZ [km/s]"],
    ),
  ],
  [
    "a row of units",
    csv([
      ["UTC", "km", "km", "km", "km/s", "km/s", "km/s"],
      ...withNumbers((value) => value / 1e3).map((row) => row.with(0, row[0].slice(0, 19))),
    ]),
  ],
  ["km without saying so", csv(withNumbers((value) => value / 1e3))],
  ["km with m/s", csv(withNumbers((value, k) => (k < 3 ? value / 1e3 : value)))],
  ["a pandas index, newest first", csv(ROWS.map((row, i) => [i, ...row]).reverse(), ["", ...NAMES])],
  ["MATLAB dates", csv(withTime((time) => `14-Mar-2015 ${time.slice(11, 19)}`)), UTC],
  ["American dates", csv(withTime((time) => `3/14/2015 12${time.slice(13, 19)} AM`)), UTC],
  [
    "a date and a time column",
    csv(
      ROWS.map(([time, ...rest]) => [...time.split("T"), ...rest]),
      ["date", ...NAMES],
    ),
  ],
  [
    "MJD",
    csv(
      withTime((time) => Date.parse(time) / 864e5 + 40587),
      ["mjd_utc", ...NAMES.slice(1)],
    ),
  ],
  [
    "Excel serial days",
    csv(withTime((time) => Date.parse(time) / 864e5 + 25569)),
    { ...UTC, timeUnits: "days since 1899-12-30" },
  ],
  [
    "GPS time",
    csv(withTime((time) => new Date(Date.parse(time) + 16000).toISOString().slice(0, 19))),
    { timeScale: "gps" },
  ],
  ["JSON records", json(records())],
  [
    "JSON Lines",
    records()
      .map((record) => json(record))
      .join("\n"),
  ],
  ["JSON in UTF-16", Buffer.from(`\ufeff${json(records(), null, 1)}`, "utf16le")],
  [
    "JSON under a key, with metadata",
    json({ time_scale: "UTC", frame: "ITRF2014", states: records(withTime((time) => time.slice(0, 19))) }),
  ],
  ["JSON with Python's NaN", json(records().map((record) => ({ ...record, clock: "?" }))).replaceAll('"?"', "NaN")],
  [
    "JSON with vectors",
    json(ROWS.map(([t, ...v]) => ({ epoch: t, position: v.slice(0, 3), velocity: { x: v[3], y: v[4], z: v[5] } }))),
  ],
  ["JSON Lines with vectors", ROWS.map(([t, ...v]) => json({ t, r: v.slice(0, 3), v: v.slice(3) })).join("\n")],
  ["a MATLAB struct of columns", json(byColumn((cells) => cells))],
  [
    "a MATLAB struct of matrices",
    json({ t: ROWS.map(([t]) => t), r: ROWS.map((row) => row.slice(1, 4)), v: ROWS.map((row) => row.slice(4)) }),
  ],
  [
    "pandas' default orient",
    json({ ...byColumn((cells) => ({ ...cells })), time: { ...ROWS.map(([time]) => Date.parse(time)) } }),
    UTC,
  ],
  [
    "pandas' split orient",
    json({ columns: NAMES.slice(1), index: ROWS.map(([time]) => time), data: ROWS.map((row) => row.slice(1)) }),
  ],
  ["pandas' index orient", json(Object.fromEntries(records().map(({ time, ...rest }) => [time, rest])))],
  [
    "pandas' table orient",
    json({
      schema: { fields: NAMES.map((name) => ({ name, type: "number" })), primaryKey: ["index"] },
      data: records(),
    }),
  ],
])("%s", async (_, content, hints = {}) => {
  const [{ states }] = (await orbitOf(content, hints)).satellites;
  expect(states.taiS).toEqual(truth.taiS);
  for (const key of STATE_COMPONENTS) expect(largestDifference(states[key], truth[key]), key).toBeLessThan(1e-8);
});

describe("frames", () => {
  const orbit = { a: 7714428, e: 0.001, iDeg: 66, perigeeDeg: 90 };
  const inertial = csv(rowsOf(twoBody(orbit, times(START_S, 30, 60), 0).states));

  test("inertial states are never taken for Earth-fixed ones", async () => {
    await expect(orbitOf(inertial)).rejects.toThrow(/inertial frame. Say which with --frame/);
    await expect(orbitOf(inertial, { frame: "earth-fixed" })).rejects.toThrow(/--frame says earth-fixed, but/);
  });

  test("with --frame they give the Earth-fixed velocity and the same r·v", async () => {
    const [{ states }] = (await orbitOf(inertial, { frame: "inertial" })).satellites;
    const fixed = twoBody(orbit, states.taiS).states;
    const speeds = ({ vxMS, vyMS, vzMS }) => vxMS.map((vx, i) => Math.hypot(vx, vyMS[i], vzMS[i]));
    expect(largestDifference(rvTermNs(states), rvTermNs(fixed))).toBeLessThan(1e-9);
    expect(largestDifference(speeds(states), speeds(fixed))).toBeLessThan(1e-6);
  });
});

test.each([
  [/--time-scale/, csv(withTime((time) => time.slice(0, 19)))],
  [
    /line 2, column "time": "03\/04\/2015 00:00:25" may have the day or the month first/,
    csv(withTime((time) => `03/04/2015 ${time.slice(11, 19)}`)),
    UTC,
  ],
  [/--time-units/, csv(withTime((time) => Date.parse(time) / 864e5 + 25569)), UTC],
  [/too few rows to tell. Say which with --frame/, csv(ROWS.slice(0, 2))],
  [/line 5, column "y": "12x" is not a number/, csv(ROWS.with(3, ROWS[3].with(2, "12x")))],
  [/line 25: it has 6 cells/, csv().slice(0, -25)],
  [/line 3: the time repeats that of line 2/, csv(ROWS.with(1, ROWS[1].with(0, ROWS[0][0])))],
  [
    /not an Earth orbit/,
    csv(
      withNumbers((value) => value / 1e3),
      ["time", "x_m", "y_m", "z_m", "vx", "vy", "vz"],
    ),
  ],
  [/does not fit km\/s/, csv(ROWS, ["time", "x", "y", "z", "vx_km_s", "vy_km_s", "vz_km_s"])],
  [
    /both mean x/,
    csv(
      ROWS.map((row) => [...row, 1]),
      [...NAMES, "pos_x"],
    ),
  ],
  [/not valid JSON/, json(records()).slice(0, -30)],
  [/nested too deeply/, `{"x":1,"y":1,"z":1,"deep":${"[".repeat(1e5)}`],
])("refused: %s", (cause, content, hints = {}) => expect(orbitOf(content, hints)).rejects.toThrow(cause));
