/** Tables that span many of the reader's batches, and tables whose step varies. */
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { distanceM, STATE_COMPONENTS } from "../../../src/orbit/states.ts";
import { Trajectory } from "../../../src/orbit/trajectory.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { lineChunks } from "../../../src/read/bytes/text.ts";
import { readOrbit } from "../../../src/read/read-orbit.ts";
import { largestDifference } from "../../support/cli.ts";
import { iso } from "../../support/orbit-text.ts";
import { orbitOf, START_S, tables, times, twoBody } from "../../support/simulated.ts";

const MOST_STATES = 6000;
vi.mock("../../../src/limits.ts", async (original) => {
  const limits: { LIMITS: object } = await original();
  return { ...limits, LIMITS: { ...limits.LIMITS, orbitStates: 6000, orbitArcs: 100 } };
});

const LOW = { a: 7160e3, e: 0.0012, iDeg: 98.55, perigeeDeg: 90 };
const statesAt = (taiS) => twoBody(LOW, taiS).states;
const NAMES = ["time_tai", "x", "y", "z", "vx", "vy", "vz"];
/** Rounded to the millimetre, as real orbits are. */
const rowsOf = (states) =>
  Array.from(states.taiS, (taiS, i) => [
    iso(taiS),
    ...STATE_COMPONENTS.map((key, k) => states[key][i].toFixed(k < 3 ? 3 : 6)),
  ]);
const csv = (rows, names = NAMES) => `${[names, ...rows].join("\n")}\n`;

describe("a long table", () => {
  const truth = statesAt(times(START_S - 2 * 86400, MOST_STATES, 20));
  const ROWS = rowsOf(truth);
  const column = (k, keyOf) => Object.fromEntries(ROWS.map((row, i) => [keyOf(i), row[k]]));

  test.each([
    ["of exactly as many states as the limit", csv(ROWS)],
    ["newest first", csv(ROWS.toReversed())],
    ["in UTF-16 with CRLF", Buffer.from(`\ufeff${csv(ROWS).replaceAll("\n", "\r\n")}`, "utf16le")],
    [
      "with line breaks in quoted cells",
      csv(
        ROWS.map((row) => [...row, `"é${"\n".repeat(40)}"`]),
        [...NAMES, "remark"],
      ),
    ],
    [
      "whose date order shows only on the 13th",
      csv(ROWS.map((row) => row.with(0, row[0].replace(/2015-03-(\d\d)T/, "03/$1/2015 ")))),
    ],
    ["as JSON columns", JSON.stringify(Object.fromEntries(NAMES.map((name, k) => [name, ROWS.map((row) => row[k])])))],
    [
      "as JSON keyed by time",
      JSON.stringify(Object.fromEntries(NAMES.slice(1).map((name, k) => [name, column(k + 1, (i) => ROWS[i][0])]))),
    ],
  ])("%s", async (_, content) => {
    const [{ arcs }] = (await orbitOf(content, { timeScale: "tai" })).satellites;
    expect(arcs.map(({ taiS }) => taiS)).toEqual([truth.taiS]);
    expect(largestDifference(arcs[0].zM, truth.zM)).toBeLessThan(1e-3);
  });

  test.each([
    [/too many rows, over the limit of 6000/, csv([...ROWS, ROWS[0]])],
    [/line 5002, column "y": "\?" is not a number/, csv(ROWS.with(5000, ROWS[5000].with(2, "?")))],
    [/said to be both TAI and GPS/, csv(ROWS.with(5000, ROWS[5000].with(0, `${ROWS[5000][0]} GPS`)))],
    [
      /rows differ in frame/,
      csv(
        ROWS.map((row, i) => [...row, i < 5000 ? "ITRF" : "TEME"]),
        [...NAMES, "frame"],
      ),
    ],
    [/line 5002: quoted field unterminated/, csv(ROWS.with(5000, ROWS[5000].with(2, '"')))],
    [/too many gaps/, csv(ROWS.filter((_, i) => i % 30 === 0))],
    [
      /one value in its JSON has too many characters/,
      `{"x": [], "y": [], "z": [], "a": "${"a".repeat(2 ** 24 + 2 ** 18)}"}`,
    ],
    [/line 3 has too many characters/, csv([ROWS[0], "1".repeat(2 ** 21)])],
  ])("refused: %s", (cause, text) => expect(orbitOf(text)).rejects.toThrow(cause));

  test("is never read whole", async () => {
    const whole = memorySource("orbit", Buffer.from(csv(ROWS)));
    const read = vi.fn(whole.read);
    await readOrbit({ ...whole, read }, { leaps: tables.leaps });
    expect(Math.max(...read.mock.calls.map(([, length]) => length))).toBeLessThan(whole.size / 5);
  });

  test("a line break may straddle two pieces", () => {
    const first = "x".repeat(2 ** 16 - 1);
    expect([...lineChunks(memorySource("f", Buffer.from(`${first}\r\nb\r\n`)))].flat()).toEqual([first, "b", ""]);
  });
});

describe("uneven steps", () => {
  const timesOf = (stepsS) => {
    let taiS = START_S;
    return Float64Array.from([0, ...stepsS], (stepS) => {
      taiS += stepS;
      return taiS;
    });
  };
  const run = (count, stepS) => Array(count).fill(stepS);
  const arcsOf = async (taiS, columns = 7) =>
    (
      await orbitOf(
        csv(
          rowsOf(statesAt(taiS)).map((row) => row.slice(0, columns)),
          NAMES.slice(0, columns),
        ),
      )
    ).satellites[0].arcs;

  /** The worst error in position and in velocity, at 500 times. */
  function misses(arcs, taiS) {
    const between = times(taiS[0], 500, (taiS.at(-1) - taiS[0]) / 500);
    const [got, truth] = [new Trajectory(arcs).statesAt(between), statesAt(between)];
    return [Math.max(...between.map((_, i) => distanceM(got, i, truth, i))), largestDifference(got.vxMS, truth.vxMS)];
  }

  test.each([
    ["a change from 1 s to 60 s", [...run(600, 1), ...run(20, 60)]],
    ["a burst of 1 s steps", [...run(20, 60), ...run(30, 1), ...run(20, 60)]],
    ["two steps in turn", run(30, [20, 70]).flat()],
    ["an integrator's first steps", [0.125, 0.5, 2, 8, 32, ...run(30, 90), 3]],
    ["an event just after an epoch", [...run(20, 60), 0.125, 59.875, ...run(20, 60)]],
  ])("%s is one arc, good to centimetres with or without velocities", async (_, stepsS) => {
    const taiS = timesOf(stepsS);
    for (const columns of [7, 4]) {
      const arcs = await arcsOf(taiS, columns);
      const [positionM, velocityMS] = misses(arcs, taiS);
      expect(arcs.length).toBe(1);
      expect(positionM).toBeLessThan(0.02);
      expect(velocityMS).toBeLessThan(columns === 7 ? 1e-4 : 0.01);
    }
  });

  test("steps at random", () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(fc.noBias(fc.integer({ min: 1, max: 120 })), { minLength: 40, maxLength: 60 }),
        async (stepsS) => {
          const taiS = timesOf(stepsS);
          expect(misses(await arcsOf(taiS), taiS)[0]).toBeLessThan(0.05);
        },
      ),
      { seed: 7, numRuns: 20 },
    ));

  test("files of different steps join", async () => {
    const taiS = timesOf([...run(599, 1), ...run(20, 60)]);
    const arcs = [...(await arcsOf(taiS.subarray(0, 600))), ...(await arcsOf(taiS.subarray(600)))];
    expect(misses(arcs, taiS)[0]).toBeLessThan(0.02);
  });

  test.each([
    ["a row missing from even steps", [...run(20, 60), 120, ...run(20, 60)], 20],
    ["a row missing from the quicker of two rates", [...run(20, 10), 20, ...run(20, 10), ...run(60, 60)], 20],
    ["ten minutes among uneven steps", [...run(10, [20, 70]).flat(), 600, ...run(10, [20, 70]).flat()], 20],
  ])("%s is a gap", async (_, stepsS, before) => {
    const taiS = timesOf(stepsS);
    const arcs = await arcsOf(taiS);
    expect(arcs.length).toBe(2);
    expect(new Trajectory(arcs).statesAt(Float64Array.of(taiS[before] + 5)).xM[0]).toBeNaN();
  });
});
