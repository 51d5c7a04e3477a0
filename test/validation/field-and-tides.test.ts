/** The closed forms of the field and the tides, on real orbits and passes. */
import { expect, test } from "vitest";
import { GM_MOON_M3_S2 } from "../../src/constants.ts";
import { rmsDifferenceOffLine } from "../../src/numeric/statistics.ts";
import { dot, norm } from "../../src/numeric/vector.ts";
import { sliceStates } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { locateOnTrack } from "../../src/pass/locate.ts";
import { readOrbitFile, readPassFile } from "../../src/read/files.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { altirel, numbers, parseCsv } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";
import { field, times } from "../support/simulated.ts";
import { missesPs, tides } from "../support/simulated-clocks.ts";

test("at the eclipse of 20 March 2015, 09:46 UTC, the Moon is before the Sun, which is over the equator at 35.4° E", () => {
  const [sun, moon] = tides.at(calendarSeconds(2015, 3, 20) + (9 * 60 + 46) * 60 + 35);
  const [s, m] = [sun.positionM, moon.positionM];
  const degrees = (rad) => (rad * 180) / Math.PI;
  expect(Math.abs(degrees(Math.asin(s.z / norm(s))))).toBeLessThan(0.3);
  // Noon at Greenwich was at 12:07.6, by the equation of time.
  expect(degrees(Math.atan2(s.y, s.x))).toBeCloseTo((12 * 60 + 7.6 - (9 * 60 + 46)) / 4, 1);
  expect(degrees(Math.acos(dot(s, m) / norm(s) / norm(m)))).toBeLessThan(1.1);
  expect([moon.gmM3S2, Math.round(norm(m) / 1e7)]).toEqual([GM_MOON_M3_S2, 36]);
});

describeReal("the best closed form", () => {
  test.each([
    ["grgja203", 1],
    ["ssaja320", 1],
    ["ssas6a30", 1],
    ["ssas3a20", 3],
  ])("over the first day of %s it is within %d ps of the integral", async (part, limitPs) => {
    const { states, arcs } = (await readOrbitFile(realFile("orbits", part))).satellites[0];
    const { totalRv, total } = missesPs(sliceStates(states, 0, 1440), { trajectory: new Trajectory(arcs), tides });
    expect(totalRv).toBeGreaterThan(30);
    expect(total).toBeLessThan(limitPs);
  });

  test("grgja203's first field_ns is that of a separate implementation in NumPy", () => {
    const [first] = parseCsv(altirel("orbit", realFile("orbits", "grgja203")).stdout);
    expect(Math.abs(first.field_ns - -0.022974)).toBeLessThan(1e-5);
  });

  test("for Galileo E01 the tides bring it from 6.1 ps to under 1.5", async () => {
    const path = realFile("gnss", "ESA");
    const rows = parseCsv(altirel("orbit", path, "--sat", "E01").stdout);
    const missNs = (name) =>
      rmsDifferenceOffLine(times(0, rows.length, 300), numbers(rows, name), numbers(rows, "integrated_ns"));
    expect(missNs("total_rv_ns")).toBeCloseTo(0.0061, 4);
    expect(missNs("total_ns")).toBeLessThan(0.0015);
  });

  const statesOf = async (path) => locateOnTrack(await readPassFile(path)).states;
  const sentinel6 = () => realFiles("passes/sentinel6", "_114_");

  test("on each whole pass of Jason and Sentinel-6 it is within 0.4 ps", async () => {
    const paths = [...realFiles("passes/jason1"), ...realFiles("passes/jason2", "JA2_"), ...sentinel6()];
    expect(paths).toHaveLength(9);
    for (const path of paths) expect(missesPs(await statesOf(path)).total, path).toBeLessThan(0.4);
  });

  test("where two passes meet, field_ns steps by under 0.003 ps more than its slope explains", async () => {
    const passes = (await Promise.all(sentinel6().map(statesOf))).map((states) => ({
      taiS: states.taiS,
      ns: clockTerms(states, field).columns.fieldNs,
    }));
    expect(passes).toHaveLength(6);
    for (const [k, after] of passes.slice(1).entries()) {
      const before = passes[k];
      const slope = ({ taiS, ns }, from, to) => (ns.at(to) - ns.at(from)) / (taiS.at(to) - taiS.at(from));
      const explainedNs = ((slope(before, -2, -1) + slope(after, 0, 1)) / 2) * (after.taiS[0] - before.taiS.at(-1));
      expect(Math.abs(after.ns[0] - before.ns.at(-1) - explainedNs)).toBeLessThan(3e-6);
    }
  });
});
