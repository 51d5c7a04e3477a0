/** What is computed for one pass besides its fit: gross records, the bound with no fit, and the altitude check. */
import { expect, test } from "vitest";
import { geodeticAt } from "../../data-samples/make/pass-file.ts";
import { summarizePass } from "../../src/compare/pass-statistics.ts";
import { comparePass } from "../../src/compare/pass-table.ts";
import { withoutSpikes } from "../../src/compare/usable-records.ts";
import { ELLIPSOIDS } from "../../src/orbit/geodetic.ts";
import { flagBit } from "../../src/pass/flags.ts";
import { locateOnOrbit, locateOnTrack } from "../../src/pass/locate.ts";
import { field, jasonTrajectory, START_S, times } from "../support/simulated.ts";

const taiS = times(START_S + 1700, 3300);
const states = jasonTrajectory.statesAt(taiS);
const column = (key) => taiS.map((_, i) => geodeticAt(states, i)[key]);
const [latDeg, lonDeg, altM, altRateMS] = ["latDeg", "lonDeg", "altM", "altRateMS"].map(column);
const dopplerM = altRateMS.map((rate) => 4.48e-3 * rate);
const modelCorr = taiS.map((_, i) => 1e-4 * Math.sin(i));
const SOUND = {
  ...{ taiS, latDeg, lonDeg, altM, altRateMS, dopplerM, componentsM: { dopplerCorr: dopplerM, modelCorr } },
  identity: { mission: "jason-3", cycle: 1, pass: 1, latency: "final", simulated: true },
  ellipsoid: ELLIPSOIDS.topex,
  netCorrM: dopplerM.map((value, i) => -4.5 + value + modelCorr[i]),
  flags: new Uint8Array(taiS.length),
};

function summaryOf(changes, locate = (pass) => locateOnOrbit(pass, jasonTrajectory)) {
  const pass = { ...SOUND, ...changes };
  const located = locate(pass);
  return summarizePass(pass, located, comparePass(pass, located, field), {});
}

test.each([
  ["one in the middle", [0, 0, 0, 9, 0, 0, 0], [3]],
  ["the first and the last", [9, 0, 0, 0, 0, 0, -9], [0, 6]],
  ["two together", [0, 0, 0, 9, 9, 0, 0, 0], [3, 4]],
  ["none at a lasting jump", [0, 0, 0, 9, 9, 9], []],
  ["none within the limit", [0, 0, 1, 0, 0], []],
  ["none among four", [0, 9, 0, 0], []],
  ["none across a gap", [0, 0, 0, 0, 0, 9, 0, 0, 0, 0, 0], [], [0, 1, 2, 3, 4, 50, 100, 101, 102, 103, 104]],
])("spikes: %s", (_, values, spikes, timesS = values.map((_, i) => i)) => {
  const rows = Int32Array.from(values.keys());
  const kept = withoutSpikes(Float64Array.from(timesS), Float64Array.from(values), rows, 1);
  expect([...rows].filter((row) => !kept.includes(row))).toEqual(spikes);
});

test("gross records stay out of the fit, and a note counts them", () => {
  const netCorrM = SOUND.netCorrM.map((value, i) => value + ({ 700: 0.06, 2000: -80 }[i] ?? 0));
  const { statistics, notes } = summaryOf({ netCorrM });
  expect([statistics.finding.records, statistics.finding.residualRmsMm < 0.08]).toEqual([3298, true]);
  expect(notes).toEqual([expect.stringContaining("leaves out 2 records")]);
  expect(summaryOf({}).notes).toEqual([]);
});

test("the bound is the size of a clock term that is all the published terms leave, and needs both of them", () => {
  const { clockLengthM } = comparePass(SOUND, locateOnOrbit(SOUND, jasonTrajectory), field).columns;
  const netCorrM = SOUND.netCorrM.map((value, i) => value - 0.3 * clockLengthM[i]);
  expect(summaryOf({ netCorrM }).statistics.finding.clockCoeffBound).toBeCloseTo(0.3, 9);
  expect(summaryOf({ correctionVariable: "ssha" }).statistics.finding.clockCoeffBound).toBeNaN();
  expect(summaryOf({ dopplerM: undefined }).statistics.finding.clockCoeffBound).toBeNaN();
  expect(summaryOf({ componentsM: { dopplerCorr: dopplerM } }).statistics.finding.clockCoeffBound).toBeNaN();
});

test("the altitude check gives the offset and the scatter that were put in, to a micrometre", () => {
  const { altitude } = summaryOf({ altM: altM.map((value, i) => value + 0.02 + (i % 2 ? 0.005 : -0.005)) }).statistics;
  expect(altitude).toEqual({ meanM: expect.closeTo(0.02, 6), scatterM: expect.closeTo(0.005, 6) });
});

test("the altitude check skips flagged positions but not flagged corrections, and needs an orbit", () => {
  const flags = SOUND.flags.map((_, i) => flagBit(i === 5 ? "manoeuvre" : "bad_correction"));
  expect(summaryOf({ flags, altM: altM.with(5, 0) }).statistics.altitude.meanM).toBeCloseTo(0, 6);
  expect(summaryOf({}, locateOnTrack).statistics.altitude).toBeNull();
});
