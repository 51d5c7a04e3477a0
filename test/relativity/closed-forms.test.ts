/** The closed forms of the field and the tides, against numerical integration along simulated orbits. */
import { describe, expect, test } from "vitest";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { C2_M2_S2, EARTH_ROTATION_RAD_S, GM_M3_S2, MOON_DISTANCE_M } from "../../src/constants.ts";
import { extremes, mean } from "../../src/numeric/statistics.ts";
import { dot, norm } from "../../src/numeric/vector.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { inertialVelocityMS, positionM, sliceStates } from "../../src/orbit/states.ts";
import { SunAndMoon } from "../../src/orbit/sun-and-moon.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { predict } from "../../src/relativity/predict.ts";
import { tidalPotentialM2S2, tideTermNs } from "../../src/relativity/tides.ts";
import { largestDifference } from "../support/cli.ts";
import { field, jasonTrajectory, START_S, times, twoBody } from "../support/simulated.ts";
import { missesPs, tides } from "../support/simulated-clocks.ts";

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
});
