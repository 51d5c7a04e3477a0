import fc from "fast-check";
import { expect, test } from "vitest";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { SATELLITES } from "../../data-samples/make/samples.ts";
import { C2_M2_S2, GM_M3_S2 } from "../../src/constants.ts";
import { orbitGeometry } from "../../src/orbit/elements.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { eccentricAnomalyRad } from "../../src/orbit/kepler.ts";
import { potentialAlong } from "../../src/orbit/potential-along.ts";
import { sliceStates } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { parseGravityModel } from "../../src/read/gravity/gfc.ts";
import { fieldTermNs } from "../../src/relativity/field-term.ts";
import { field, START_S, times } from "../support/simulated.ts";

test("the recursion gives the Legendre functions written out", () => {
  const model = new Geopotential({
    name: "test",
    radiusM: 6.4e6,
    degree: 3,
    coefficients: [
      [2, 0, -5e-4, 0],
      [2, 2, 2e-4, -1e-4],
      [3, 1, 3e-4, 4e-4],
    ],
  });
  const [r, lat, lon] = [7e6, 0.6, 2.2];
  const [s, c, q] = [Math.sin(lat), Math.cos(lat), 6.4e6 / r];
  const sum =
    q ** 2 * (Math.sqrt(5) / 2) * (3 * s * s - 1) * -5e-4 +
    q ** 2 * (Math.sqrt(15) / 2) * c * c * (2e-4 * Math.cos(2 * lon) - 1e-4 * Math.sin(2 * lon)) +
    q ** 3 * Math.sqrt(21 / 8) * c * (5 * s * s - 1) * (3e-4 * Math.cos(lon) + 4e-4 * Math.sin(lon));
  expect(model.potentialM2S2(r * c * Math.cos(lon), r * c * Math.sin(lon), r * s)).toBeCloseTo(
    (GM_M3_S2 / r) * (1 + sum),
    6,
  );
});

test("the fast path moves no rate by 1e-18, in the lowest orbit and over gaps", () => {
  const orbit = propagate(field, stateAtNode(SATELLITES[1].elements, 100), START_S, 60, 110);
  const states = new Trajectory([orbit]).statesAt(
    times(START_S, 6000).filter((_, i) => i % 1000 > 10 && i % 1500 < 1400),
  );
  const misses = potentialAlong(field, states).map((fast, i) =>
    Math.abs(fast - field.potentialM2S2(states.xM[i], states.yM[i], states.zM[i])),
  );
  expect(Math.max(...misses) / C2_M2_S2).toBeLessThan(1e-18);
});

test("a .gfc file may have D exponents and a time-variable C20, but no hole", () => {
  const lines = [
    "radius 0.63781363D+07",
    "max_degree 2",
    "end_of_head",
    "gfct 2 0 -0.48d-03 0 0 0 20050101",
    "trnd 2 0 1e-11 0",
    "gfc 2 1 0 0",
    "gfc 2 2 2E-6 -1E-6",
  ];
  expect(parseGravityModel("f", lines.join("\n"), 2).coefficients[0]).toEqual([2, 0, -0.48e-3, 0]);
  expect(() => parseGravityModel("f", lines.slice(0, -1).join("\n"), 2)).toThrow(/cut off/);
  expect(() => parseGravityModel("f", lines.join("\n"), 3)).toThrow(/ends at degree 2/);
});

test("Kepler's equation is solved up to e = 0.999", () => {
  const solves = (m, e) => Math.abs(eccentricAnomalyRad(m, e) - e * Math.sin(eccentricAnomalyRad(m, e)) - m) < 1e-12;
  fc.assert(
    fc.property(fc.double({ min: 0, max: 6.3, noNaN: true }), fc.double({ min: 0, max: 0.999, noNaN: true }), solves),
    { seed: 2, numRuns: 1000 },
  );
});

test("the field term between nodes is within 0.002 ps of that of each state alone", () => {
  const orbit = propagate(field, stateAtNode(SATELLITES[1].elements, 100), START_S, 60, 110);
  const states = new Trajectory([orbit]).statesAt(times(START_S, 6000));
  const { elements } = orbitGeometry(states);
  const fastNs = fieldTermNs(field, elements, states);
  const missesNs = Array.from({ length: 350 }, (_, k) =>
    Math.abs(fastNs[17 * k] - fieldTermNs(field, elements, sliceStates(states, 17 * k, 17 * k + 1))[0]),
  );
  expect(Math.max(...missesNs)).toBeLessThan(2e-6);
  expect(Math.max(...fastNs)).toBeGreaterThan(0.01);
});
