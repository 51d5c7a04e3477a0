/** Simulated passes with damaged times and altitudes. No record may keep a wrong clock term without a flag. */
import { describe, expect, test } from "vitest";
import { flagBit } from "../../src/pass/flags.ts";
import { distanceFromTrackM, locateOnOrbit, locateOnTrack } from "../../src/pass/locate.ts";
import { rvTermNs } from "../../src/relativity/periodic.ts";
import { jasonTrajectory, passBytes, passOf, START_S, times } from "../support/simulated.ts";

const WRAP_M = 2 ** 32 * 1e-4;
const taiS = times(START_S + 600, 1500);
const trueRvNs = rvTermNs(jasonTrajectory.statesAt(taiS));

/** Reads a pass in which `change` is applied to rows `from` to `to` of one variable. Its range holds each record's true row. */
function damaged(name, from, to, change, keep = (_row) => true) {
  const edit = (variables) => {
    variables.range_ku = { values: [...taiS.keys()].map((row) => row + 1) };
    variables[name].values = variables[name].values.map((value, i) => (i >= from && i < to ? change(value) : value));
    for (const variable of Object.values<{ values }>(variables))
      variable.values = variable.values.filter((_, i) => keep(i));
  };
  return passOf(passBytes({ taiS, edit }));
}

function outcomeOf(pass, located) {
  const rvNs = rvTermNs(located.states);
  const rowsWhere = (holds) =>
    [...pass.rangeM]
      .filter((_, i) => holds(i))
      .map((value) => value - 1)
      .sort((a, b) => a - b);
  return {
    wrong: rowsWhere((i) => !located.flags[i] && !(Math.abs(rvNs[i] - trueRvNs[pass.rangeM[i] - 1]) < 0.002)),
    inconsistent: rowsWhere((i) => located.flags[i] & flagBit("inconsistent")),
    flagged: rowsWhere((i) => located.flags[i]).length,
    notes: String(located.notes ?? ""),
  };
}
const rows = (from, to) => Array.from({ length: to - from }, (_, k) => from + k);

const PLACES = [
  [0, 40],
  [700, 706],
  [500, 620],
  [900, 1500],
  [300, 1500],
  [1480, 1500],
];
const DAMAGES = [
  ...[-1000.3, -300.4, -18, -1, 0.4, 5 * 1.0187, 37, 300, 3600].map((s) => [
    `times ${s} s off`,
    "time",
    (t) => t + s,
    /times/,
  ]),
  ...[8, -60, 5000, -WRAP_M, WRAP_M].map((m) => [`altitudes ${m} m off`, "alt", (h) => h + m, /altitudes/]),
  ["altitudes with another scale", "alt", (h) => 1.3e6 + 1.2 * (h - 1.3e6), /altitudes/],
];

describe.each(DAMAGES)("%s", (_, name, change, cause) => {
  test.each(PLACES)("in rows %d to %d", async (from, to) => {
    const pass = await damaged(name, from, to, change);
    expect(distanceFromTrackM(pass, jasonTrajectory)).toBeLessThan(100);
    const withOrbit = outcomeOf(pass, locateOnOrbit(pass, jasonTrajectory));
    // The simulated orbit starts 600 s before the pass. Earlier records have no state to compare.
    const isCovered = (row) => name !== "time" || change(taiS[row]) >= START_S;
    expect(withOrbit.wrong.filter(isCovered)).toEqual([]);
    if (rows(from, to).every(isCovered)) {
      expect(withOrbit.inconsistent).toEqual(rows(from, to));
      expect(withOrbit.notes).toMatch(cause);
    }

    const alone = outcomeOf(pass, locateOnTrack(pass));
    expect(alone.wrong).toEqual([]);
    expect(alone.notes).toMatch(cause);
    // Without an orbit, the sound part may be the one that is flagged, but never both.
    expect(alone.flagged).toBeLessThanOrEqual(Math.max(to - from, 1500 - (to - from)) + 8);
  });
});

test("altitudes that have all wrapped are flagged, and the orbit is still accepted", async () => {
  const pass = await damaged("alt", 0, 1500, (h) => h - WRAP_M);
  expect(distanceFromTrackM(pass, jasonTrajectory)).toBeLessThan(100);
  for (const located of [locateOnTrack(pass), locateOnOrbit(pass, jasonTrajectory)])
    expect(outcomeOf(pass, located)).toMatchObject({
      inconsistent: rows(0, 1500),
      notes: expect.stringMatching(/wrapped/),
    });
});

test("an orbit in the wrong time scale is still blamed", async () =>
  expect(distanceFromTrackM(await damaged("time", 0, 1500, (t) => t + 19), jasonTrajectory)).toBeGreaterThan(1e5));

test("one displaced time is flagged against an orbit", async () => {
  const pass = await damaged("time", 400, 401, (t) => t + 200.3);
  expect(outcomeOf(pass, locateOnOrbit(pass, jasonTrajectory))).toMatchObject({ wrong: [], inconsistent: [400] });
});

describe("a sound track gets no flag", () => {
  const expectSound = (pass) => {
    for (const located of [locateOnTrack(pass), locateOnOrbit(pass, jasonTrajectory)])
      expect(outcomeOf(pass, located)).toEqual({ wrong: [], inconsistent: [], flagged: 0, notes: "" });
  };

  test.each([0.1, 0.3, -0.7, 2])("where two orbit solutions meet with a step of %d m", async (stepM) =>
    expectSound(await damaged("alt", 800, 1500, (h) => h + stepM)),
  );

  test.each([10, 29, 31, 200, 1200])("across a gap of %d records", async (gap) =>
    expectSound(await damaged("alt", 0, 0, Number, (row) => row < 150 || row >= 150 + gap)),
  );

  test("with one record in five", async () => expectSound(await damaged("alt", 0, 0, Number, (row) => row % 5 === 0)));

  test.each([
    ["alt", 0.05],
    ["alt", 1],
    ["alt", 10],
    ["lat", 1e-4],
    ["lon", 1e-2],
    ["time", 1e-3],
    ["time", 0.1],
  ])("for being off its track, if %s is rounded to %d", async (name, step) => {
    const pass = await damaged(name, 0, 1500, (value) => step * Math.round(value / step));
    expect(outcomeOf(pass, locateOnTrack(pass)).inconsistent).toEqual([]);
  });

  test.each([149, 350, 351])("but for one wild altitude at row %d, beside a gap", async (row) => {
    const pass = await damaged(
      "alt",
      row,
      row + 1,
      (h) => h + 500,
      (i) => i < 150 || i >= 350,
    );
    expect(outcomeOf(pass, locateOnTrack(pass))).toMatchObject({ wrong: [], flagged: 1, notes: "" });
  });
});

describe("a net correction", () => {
  const flagged = async (from, to, stepM) => {
    const pass = await damaged("net_instr_corr_range_ku", from, to, (value) => value + stepM);
    return [[...pass.flags.keys()].filter((row) => pass.flags[row] === flagBit("inconsistent")), pass.notes];
  };

  test.each([
    [900, 1500, 0.06],
    [500, 620, -60],
  ])("that is off in rows %d to %d by %d m is flagged there", async (from, to, stepM) =>
    expect(await flagged(from, to, stepM)).toEqual([rows(from, to), [expect.stringMatching(/net correction jumps/)]]),
  );

  test.each([
    [900, 1500, 0.02],
    [500, 502, 60],
  ])("that is off in rows %d to %d by %d m is left to the fit", async (from, to, stepM) =>
    expect(await flagged(from, to, stepM)).toEqual([[], []]),
  );
});
