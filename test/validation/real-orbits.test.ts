import { expect, test } from "vitest";
import { quantile, rmsDifference } from "../../src/numeric/statistics.ts";
import { buildStates, distanceM } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { readTextFile } from "../../src/read/bytes/file-source.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { readGravityFile, readOrbitFile } from "../../src/read/files.ts";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import { rvTermNs } from "../../src/relativity/periodic.ts";
import { altirel, largestDifference, numbers, parseCsv } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";
import { tables } from "../support/simulated.ts";

const orbitRows = (...args) => parseCsv(altirel("orbit", ...args).stdout);

describeReal("real orbits", () => {
  test("every orbit gives rows", () => {
    for (const path of ["orbits", "gnss", "sp3-oddities"].flatMap((folder) => realFiles(folder))) {
      const { status, stdout } = altirel("orbit", path);
      expect([status, stdout.split("\n", 3).length], path).toEqual([0, 3]);
    }
  });

  test("Jason-2's DORIS orbit, whose velocities are in m/s", () => {
    const { stdout, stderr } = altirel("orbit", realFile("orbits", "grgja203"));
    const rows = parseCsv(stdout);
    expect([rows.length, rows[0].rv_ns]).toEqual([5406, "0.331611"]);
    expect(rmsDifference(numbers(rows, "rv_ns"), numbers(rows, "kepler_ns"))).toBeCloseTo(0.27, 3);
    expect(rmsDifference(numbers(rows, "total_rv_ns"), numbers(rows, "total_kepler_ns"))).toBeLessThan(0.015);
    expect(Math.abs(Number(/mean rate +(\S+)/.exec(stderr)[1]) - 1.6505e-10)).toBeLessThan(1e-14);
  });

  test("SARAL in TAI and in GPS time gives the same rv_ns at the same instants", async () => {
    const [cnes, gop] = await Promise.all(
      ["cnes", "gop"].map(async (centre) => (await readOrbitFile(realFile("orbits", `saral-${centre}`))).satellites[0]),
    );
    expect(
      largestDifference(rvTermNs(new Trajectory(cnes.arcs).statesAt(gop.states.taiS)), rvTermNs(gop.states)),
    ).toBeLessThan(0.0001);
  });

  test("interpolation over twice the step restores the epochs left out, to centimetres", async () => {
    const { states } = (await readOrbitFile(realFile("orbits", "ssaja320"))).satellites[0];
    const every = (parity) => buildStates((key) => states[key].slice(0, 2001).filter((_, i) => i % 2 === parity));
    const [left, restored] = [every(1), new Trajectory([every(0)]).statesAt(every(1).taiS)];
    expect(
      quantile(
        left.taiS.map((_, i) => distanceM(left, i, restored, i)),
        0.99,
      ),
    ).toBeLessThan(0.02);
  });

  test("VOR files start at the UTC that their headers state", () => {
    expect(["JA2_VOR", "DOR_VOR"].map((part) => orbitRows(realFile("orbits", part))[0].time_utc)).toEqual([
      "2008-07-11T21:55:27.000000Z",
      "2008-03-01T21:55:27.000000Z",
    ]);
  });

  test.each([
    ["days-increment", 62],
    ["hours-increment", 61],
    ["minutes-increment", 91],
  ])("odd epochs in %s fall 120 s apart", (part, count) => {
    const timesS = orbitRows(realFile("sp3-oddities", part)).map((row) => Date.parse(row.time_utc) / 1000);
    expect(timesS.map((time) => time - timesS[0])).toEqual(Array.from({ length: count }, (_, k) => 120 * k));
  });

  test("Galileo E18 reaches 385 ns, by all three routes", () => {
    const rows = orbitRows(realFile("gnss", "ESA"), "--sat", "E18");
    for (const name of ["rv_ns", "kepler_ns", "integrated_ns"])
      expect(Math.max(...numbers(rows, name))).toBeCloseTo(385, 0);
  });

  test("the built-in tables are the published ones", async () => {
    expect(builtInGravity()).toEqual(await readGravityFile(realFile("models", "EGM2008"), 20));
    expect(parseLeapSecondFile("f", await readTextFile(realFile("models", "Leap")), tables.leaps)).toEqual(
      tables.leaps,
    );
  });

  test("degree 120 moves Jason-3's rate by under 1e-16", () => {
    const rates = (...more) =>
      numbers(orbitRows(realFile("orbits", "ssaja320"), "--step", "150", ...more), "clock_rate_ps_s");
    const difference = largestDifference(rates(), rates("--gravity", realFile("models", "EGM2008"), "--degree", "120"));
    expect(difference).toBeLessThan(1e-4);
    expect(difference).toBeGreaterThan(0);
  });
});
