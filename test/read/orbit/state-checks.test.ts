/** Orbits that were saved with too few digits. The truth is a simulated two-body orbit. */
import { expect, test } from "vitest";
import { STATE_COMPONENTS } from "../../../src/orbit/states.ts";
import { Trajectory } from "../../../src/orbit/trajectory.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { largestDifference } from "../../support/cli.ts";
import { oem, oemSegment } from "../../support/orbit-text.ts";
import { orbitOf, START_S, times, twoBody } from "../../support/simulated.ts";

const statesAt = (taiS) => twoBody({ a: 7714428, e: 0.001, iDeg: 66, perigeeDeg: 90 }, taiS).states;
const digits = (count) => (value) => value.toPrecision(count);
const decimals = (count) => (value) => value.toFixed(count);

/** A table of 200 states. It has no velocities if `velocity` is null. */
function table({ stepS = 60, position = decimals(3), velocity = decimals(6), days = String }) {
  const states = statesAt(times(START_S, 200, stepS));
  const keys = STATE_COMPONENTS.slice(0, velocity ? 6 : 3);
  const rows = Array.from(states.taiS, (taiS, i) => [
    days(taiS / 86400 + 51544),
    ...keys.map((key, k) => (k < 3 ? position : velocity)(states[key][i])),
  ]);
  return [["mjd_tai", "x", "y", "z", "vx", "vy", "vz"].slice(0, rows[0].length), ...rows].join("\n");
}

test.each([
  ["five digits", { position: digits(5), velocity: digits(5) }],
  ["five digits at long steps", { position: digits(5), velocity: digits(5), stepS: 300 }],
  ["five digits at short steps", { position: digits(5), velocity: digits(5), stepS: 1 }],
  ["velocities to 0.1 m/s", { velocity: decimals(1) }],
  ["positions to 100 m", { position: digits(5) }],
  ["single precision without velocities", { position: Math.fround, velocity: null, stepS: 5 }],
  ["days with six decimals", { days: decimals(6) }],
  ["days with five decimals", { days: decimals(5) }],
  ["days with eight decimals, without velocities", { days: decimals(8), velocity: null }],
])("too coarse: %s", async (_, form) => {
  const said = await orbitOf(table(form), { frame: "earth-fixed" }).then(
    ({ satellites, notes }) => notes.find((note) => note === satellites[0].tooCoarse),
    ({ problem }) => problem,
  );
  expect(said).toMatch(/too few digits/);
});

test.each([
  ["millimetres", {}],
  ["millimetres at 1 s, without velocities", { stepS: 1, velocity: null }],
  ["millimetres at 180 s", { stepS: 180 }],
  ["seven digits", { position: digits(7), velocity: digits(7) }],
  ["single precision", { position: Math.fround, velocity: Math.fround }],
  ["days with eight decimals", { days: decimals(8) }],
])("accepted, and right to 0.002 ns: %s", async (_, form) => {
  const [{ arcs, states, tooCoarse }] = (await orbitOf(table(form))).satellites;
  const between = states.taiS.slice(5, -5).map((taiS) => taiS + 0.4 * (states.taiS[1] - states.taiS[0]));
  expect(tooCoarse).toBeUndefined();
  const errorNs = largestDifference(rvTermNs(new Trajectory(arcs).statesAt(between)), rvTermNs(statesAt(between)));
  expect(errorNs).toBeLessThan(0.002);
});

test("the longest step that can be interpolated is not taken for rounding", async () =>
  expect((await orbitOf(table({ stepS: 400 }))).satellites[0].tooCoarse).toBeUndefined());

test("an OEM with three decimals is too coarse as well", async () => {
  const text = oem(oemSegment(statesAt(times(START_S, 40, 60)))).replace(/( -?\d+\.\d{3})\d+/g, "$1");
  expect((await orbitOf(text)).satellites[0].tooCoarse).toMatch(/too few digits/);
});
