/** The closed forms of the field and the tides, against numerical integration. */
import { describe, expect, test } from "vitest";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { C2_M2_S2, EARTH_ROTATION_RAD_S, GM_M3_S2, GM_MOON_M3_S2, MOON_DISTANCE_M } from "../../src/constants.ts";
import { extremes, mean, rmsDifferenceOffLine } from "../../src/numeric/statistics.ts";
import { dot, norm } from "../../src/numeric/vector.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { inertialVelocityMS, positionM, sliceStates } from "../../src/orbit/states.ts";
import { SunAndMoon } from "../../src/orbit/sun-and-moon.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { locateOnTrack } from "../../src/pass/locate.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { readOrbitFile, readPassFile } from "../../src/read/files.ts";
import { clockTerms, routeDifferences } from "../../src/relativity/clock-terms.ts";
import { predict } from "../../src/relativity/predict.ts";
import { tidalPotentialM2S2, tideTermNs } from "../../src/relativity/tides.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { altirel, largestDifference, numbers, parseCsv } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";
import { field, jasonTrajectory, START_S, times, twoBody } from "../support/simulated.ts";
import { tides } from "../support/simulated-clocks.ts";

/** The rms distances from the integral in ps, each less its own straight line. */
function missesPs(states, options = {}, using = field) {
  const { columns } = clockTerms(states, using, options);
  const rms = routeDifferences(states.taiS, columns);
  return { totalRv: 1e3 * rms.totalRvMinusIntegratedNs, total: 1e3 * rms.totalMinusIntegratedNs };
}

describe("the field term, on simulated orbits", () => {
  test.each([
    ["Jason's", 7714e3, 66, 1],
    ["a sun-synchronous one", 7180e3, 98.6, 2],
    ["an equatorial one", 7714e3, 0, 1],
    ["a retrograde equatorial one", 7714e3, 180, 1],
    ["GPS's, in resonance with the Earth", 26560e3, 55, 0.1],
  ])("meets the integral over eight hours of %s", (_, semiMajorAxisM, inclinationDeg, limitPs) => {
    const start = stateAtNode({ semiMajorAxisM, eccentricity: 0.0002, inclinationDeg }, 100);
    const states = propagate(field, start, START_S, 120, 240);
    const { totalRv, total } = missesPs(states, { trajectory: new Trajectory([states]) });
    expect(total).toBeLessThan(Math.min(limitPs, totalRv / 4));
  });

  const pass = jasonTrajectory.statesAt(times(START_S + 1700, 3300));
  const { fieldNs } = clockTerms(pass, field).columns;

  test("one state alone gives it to 0.03 ps", () => {
    for (let row = 0; row < 3300; row += 97) {
      const [aloneNs] = clockTerms(sliceStates(pass, row, row + 1), field).columns.fieldNs;
      expect(Math.abs(aloneNs - fieldNs[row])).toBeLessThan(3e-5);
    }
  });

  test("an unknown state leaves its own row empty, and no other", () => {
    const holed = { ...pass, vxMS: pass.vxMS.with(700, Number.NaN) };
    const { columns } = clockTerms(holed, field);
    expect([columns.fieldNs[700], columns.totalNs[700]]).toEqual([Number.NaN, Number.NaN]);
    expect(largestDifference(columns.fieldNs.with(700, 0), fieldNs.with(700, 0))).toBeLessThan(3e-6);
  });

  test("it follows the field given: around a point mass it takes the J2 term back", () => {
    const { states } = twoBody({ a: 7714e3, e: 0, iDeg: 66, perigeeDeg: 0 }, times(START_S, 400, 20));
    const { totalRv, total } = missesPs(states, {}, new Geopotential(builtInGravity(0)));
    expect(totalRv).toBeGreaterThan(350);
    expect(total).toBeLessThan(0.5);
  });

  test("an eccentric orbit goes without it, with a note", () => {
    const { states } = twoBody({ a: 27977e3, e: 0.16, iDeg: 50, perigeeDeg: 118 }, times(START_S, 100, 300));
    const { columns, notes } = clockTerms(states, field);
    expect(columns.fieldNs.every(Number.isNaN)).toBe(true);
    expect(columns.totalNs).toEqual(columns.totalRvNs);
    expect(notes).toEqual([expect.stringContaining("too eccentric")]);
    expect(clockTerms(pass, field).notes).toEqual([]);
  });
});

describe("the tides", () => {
  /** A Moon that stands still among the stars, and a Sun too far away to count. */
  const stillMoon = (moonM) =>
    new SunAndMoon((taiS) => ({
      siderealRad: EARTH_ROTATION_RAD_S * (taiS - START_S),
      moonM,
      sunM: { x: 1e20, y: 0, z: 0 },
    }));
  const revolution = (a, e, iDeg) =>
    twoBody({ a, e, iDeg, perigeeDeg: 50 }, times(START_S, 2000, (2 * Math.PI * Math.sqrt(a ** 3 / GM_M3_S2)) / 2000))
      .states;

  test.each([0, 0.16, 0.7])("the term is −6∫U dt/c² without its mean and drift, at e = %d", (e) => {
    const sky = stillMoon({ x: 3e8, y: 2e8, z: 1.3e8 });
    const states = revolution(28e6, e, 50);
    const potential = tidalPotentialM2S2(sky, states);
    const [level, stepS] = [mean(potential), states.taiS[1] - states.taiS[0]];
    let sum = 0;
    const integralNs = potential.map((value, i) => {
      if (i > 0) sum += ((value + potential[i - 1]) / 2 - level) * stepS;
      return (-6e9 * sum) / C2_M2_S2;
    });
    const centreNs = mean(integralNs);
    expect(
      largestDifference(
        tideTermNs(sky, states),
        integralNs.map((ns) => ns - centreNs),
      ),
    ).toBeLessThan(1e-6);
    expect(extremes(integralNs)[1] - centreNs).toBeGreaterThan(0.003);
  });

  test("on a circle it is (9/2)·(GM/d³)·(r·d̂)·(w·d̂)/(n²c²)", () => {
    const states = revolution(29600e3, 0, 56);
    const formulaNs = states.taiS.map((taiS, i) =>
      tides.at(taiS).reduce((sum, { gmM3S2, positionM: d }) => {
        const product = dot(positionM(states, i), d) * dot(inertialVelocityMS(states, i), d);
        return sum + (4.5e9 * gmM3S2 * product * 29600e3 ** 3) / (norm(d) ** 5 * GM_M3_S2 * C2_M2_S2);
      }, 0),
    );
    expect(largestDifference(tideTermNs(tides, states), formulaNs)).toBeLessThan(1e-9);
  });

  test("a Moon in the orbit's plane gives the amplitude of predict", () => {
    const termNs = tideTermNs(stillMoon({ x: MOON_DISTANCE_M, y: 0, z: 0 }), revolution(29600e3, 0, 0));
    const { moonAmplitudeNs, sunAmplitudeNs } = predict({
      semiMajorAxisM: 29600e3,
      eccentricity: 0,
      inclinationDeg: 0,
    });
    expect(extremes(termNs)[1]).toBeCloseTo(moonAmplitudeNs, 6);
    // The Sun's tide is 46% of the Moon's.
    expect(sunAmplitudeNs / moonAmplitudeNs).toBeCloseTo(0.46, 2);
  });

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

  test("where two passes meet, field_ns steps by under 0.1 ps more than its slope explains", async () => {
    const passes = (await Promise.all(sentinel6().map(statesOf))).map((states) => ({
      taiS: states.taiS,
      ns: clockTerms(states, field).columns.fieldNs,
    }));
    expect(passes).toHaveLength(6);
    for (const [k, after] of passes.slice(1).entries()) {
      const before = passes[k];
      const slope = ({ taiS, ns }, from, to) => (ns.at(to) - ns.at(from)) / (taiS.at(to) - taiS.at(from));
      const explainedNs = ((slope(before, -2, -1) + slope(after, 0, 1)) / 2) * (after.taiS[0] - before.taiS.at(-1));
      expect(Math.abs(after.ns[0] - before.ns.at(-1) - explainedNs)).toBeLessThan(1e-4);
    }
  });
});
