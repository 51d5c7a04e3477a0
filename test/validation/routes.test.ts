/** The three routes against exact orbits and against each other. All orbits here are simulated. */
import { describe, expect, test } from "vitest";
import { C2_M2_S2, GM_M3_S2, L_G } from "../../src/constants.ts";
import { allanDeviation } from "../../src/numeric/allan.ts";
import { added } from "../../src/numeric/arrays.ts";
import { rmsDifference } from "../../src/numeric/statistics.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { clockTerms, routeDifferences } from "../../src/relativity/clock-terms.ts";
import { keplerTermNs } from "../../src/relativity/periodic.ts";
import { largestDifference } from "../support/cli.ts";
import { field, jasonTrajectory, START_S, times, twoBody } from "../support/simulated.ts";

const pointMass = new Geopotential(builtInGravity(0));

describe.each([
  ["Jason", { a: 7714428, e: 0.000095, iDeg: 66.039, perigeeDeg: 90 }, 60],
  ["Galileo E14", { a: 27977e3, e: 0.16, iDeg: 50, perigeeDeg: 118 }, 300],
  ["a geostationary satellite", { a: 42164170, e: 0.0004, iDeg: 0, perigeeDeg: 40 }, 900],
])("on the two-body orbit of %s", (_, orbit, stepS) => {
  const { states, anomalies } = twoBody(orbit, times(START_S, 200, stepS));
  const formulaNs = anomalies.map(
    (anomaly) => (2e9 * Math.sqrt(GM_M3_S2 * orbit.a) * orbit.e * Math.sin(anomaly)) / C2_M2_S2,
  );
  const terms = clockTerms(states, pointMass, { trajectory: new Trajectory([states]) });

  test("rv_ns equals the Keplerian formula", () =>
    expect(largestDifference(terms.columns.rvNs, formulaNs)).toBeLessThan(1e-9));

  test("the Keplerian term of the true elements equals it too", () => {
    const { cosU, sinU, hasNode, elements } = terms.geometry;
    const perigeeDeg = hasNode ? orbit.perigeeDeg : orbit.perigeeDeg + (0.7 * 180) / Math.PI;
    expect(
      largestDifference(
        keplerTermNs({ ...elements, semiMajorAxisM: orbit.a, eccentricity: orbit.e, perigeeDeg }, cosU, sinU),
        formulaNs,
      ),
    ).toBeLessThan(1e-8);
    expect(hasNode).toBe(orbit.iDeg > 0);
  });
});

test("with no inclination, and so no J2 term, the integral, its mean rate and the mean elements give the formulas", () => {
  const { states } = twoBody({ a: 42164170, e: 0.16, iDeg: 0, perigeeDeg: 40 }, times(START_S, 193, 900));
  const { columns, meanRate } = clockTerms(states, pointMass, { trajectory: new Trajectory([states]) });
  expect(Math.abs(meanRate - ((1.5 * GM_M3_S2) / 42164170 / C2_M2_S2 - L_G))).toBeLessThan(1e-19);
  expect(largestDifference(columns.integratedNs, columns.rvNs)).toBeLessThan(1e-5);
  // The mean elements take out J2 terms that this orbit lacks: 0.02 ns of 460.
  expect(largestDifference(columns.keplerNs, columns.rvNs)).toBeLessThan(0.03);
});

describe("on a pass flown through EGM2008", () => {
  const taiS = times(START_S + 1700, 3300);
  const { columns } = clockTerms(jasonTrajectory.statesAt(taiS), field);

  test("the eccentricity terms differ by K·sin 2u, and the totals agree within 10 ps", () => {
    const rms = routeDifferences(taiS, columns);
    // K is 0.381 ns for Jason, and the rms of sin 2u over half a revolution is 1/√2.
    expect(Math.abs(rms.rvMinusKeplerNs / (0.381 / Math.SQRT2) - 1)).toBeLessThan(0.02);
    expect(rms.totalRvMinusTotalKeplerNs).toBeLessThan(0.01);
    expect(rms.totalRvMinusIntegratedNs).toBeLessThan(0.01);
  });

  test("with the two J2 factors swapped they would not", () => {
    expect(
      rmsDifference(added(columns.rvNs, columns.j2KeplerNs), added(columns.keplerNs, columns.j2RvNs)),
    ).toBeGreaterThan(0.5);
  });

  test("a 15-minute gap moves the integral by under 0.01 ps along an orbit, and under 10 ps without one", () => {
    const kept = (_, i) => i < 1200 || i > 2100;
    const gapped = jasonTrajectory.statesAt(taiS.filter(kept));
    // Each result has its own straight line removed, so compare departures from the chord.
    const bend = (values, row) =>
      values[row] - values[0] - ((values.at(-1) - values[0]) * (gapped.taiS[row] - taiS[0])) / (taiS.at(-1) - taiS[0]);
    const missNs = (options) =>
      Math.abs(
        bend(clockTerms(gapped, field, options).columns.integratedNs, 1200) -
          bend(columns.integratedNs.filter(kept), 1200),
      );
    expect(missNs({ trajectory: jasonTrajectory })).toBeLessThan(1e-5);
    expect(missNs({})).toBeLessThan(0.01);
  });
});

test("the Allan deviation of a frequency drift D is D·τ/√2", () => {
  const timesS = times(0, 100, 300);
  expect(
    allanDeviation(
      timesS,
      timesS.map((t) => 0.5e-18 * t * t),
      900,
    ) / 1e-18,
  ).toBeCloseTo(900 / Math.SQRT2, 6);
});
