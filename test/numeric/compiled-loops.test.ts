/** The compiled loops, held bit for bit to the TypeScript that they are made from. */
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import bundles from "../../bin/bundle.cjs";
import { distanceFromTrackM, locateOnOrbit, locateOnTrack } from "../../src/compare/locate.ts";
import { passStatistics } from "../../src/compare/pass-statistics.ts";
import { comparePass } from "../../src/compare/pass-table.ts";
import { InputError } from "../../src/errors.ts";
import { memorySource } from "../../src/formats/byte-source.ts";
import { withFile } from "../../src/formats/file-source.ts";
import { readPass } from "../../src/formats/pass/read.ts";
import { ColumnPool, newColumn } from "../../src/numeric/column-pool.ts";
import { scaled } from "../../src/numeric/columns.ts";
import { packagePath } from "../../src/package-files.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { startModule } from "../../src/web-assembly.ts";
import { describeReal, realFiles } from "../support/real-data.ts";
import { field, jasonTrajectory, passBytes, START_S, tables, times, twoBody } from "../support/simulated.ts";

const module = startModule("loops");
const LOOPS = Object.keys(module).filter((name) => typeof module[name] === "function");
const called = new Set();
const watched = LOOPS.map((name) => [name, (...words) => called.add(name) && module[name](...words)]);
const pool = new ColumnPool({ ...module, ...Object.fromEntries(watched) });

const MISSION = { nominal: tables.catalogue["jason-2"], dopplerSlopeMs: 4.48 };

/** All that is worked out for a pass, by its track and by an orbit; or why it is refused. */
async function resultsOf(source, inPool) {
  inPool?.recycle();
  try {
    const pass = await readPass(source, tables, { pool: inPool });
    const work = () =>
      [locateOnTrack(pass), locateOnOrbit(pass, jasonTrajectory)].map((located) => {
        const table = comparePass(pass, located, field, MISSION);
        return [table, passStatistics(table), distanceFromTrackM(pass, jasonTrajectory)];
      });
    return [pass, inPool ? inPool.during(work) : work()];
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** Columns as text, which is quick to compare. It keeps every digit, and the sign of a zero. */
const exactly = (results) =>
  JSON.stringify(results, (_, value) => {
    if (typeof value === "number") return Object.is(value, -0) ? "-0" : String(value);
    return value instanceof Float64Array ? Array.from(value) : value;
  });

async function expectSameResults(source) {
  const [plain, fast] = [exactly(await resultsOf(source)), exactly(await resultsOf(source, pool))];
  expect(fast === plain, source.name).toBe(true);
}

test("passes with gaps, repeats, holes and wild values", async () => {
  const row = fc.nat(699);
  const damage = fc.record({
    records: fc.oneof(fc.nat(12), fc.constant(700)),
    stepS: fc.constantFrom(1.0187, 1.0187, 3, 17),
    // The orbit starts at 0.
    startS: fc.constantFrom(0, 600, 2000),
    gaps: fc.array(fc.tuple(row, fc.nat(100)), { maxLength: 3 }),
    changes: fc.array(fc.tuple(fc.nat(5), row, fc.constantFrom(Number.NaN, 0, -170, 1e4, 1e300, "previous"))),
  });
  const agree = fc.asyncProperty(damage, async ({ records, stepS, startS, gaps, changes }) => {
    const taiS = times(START_S + startS, records, stepS).filter((_, i) =>
      gaps.every(([from, length]) => i < from || i >= from + length),
    );
    const edit = (variables) => {
      for (const [k, at, value] of changes) {
        const { values } = Object.values(variables)[k];
        if (at < values.length) values[at] = value === "previous" ? values[at - 1] : value;
      }
    };
    await expectSameResults(memorySource("pass.nc", passBytes({ taiS, edit })));
  });
  await fc.assert(agree, { seed: 6, numRuns: 60 });
});

const CONTAINERS = packagePath("test/fixtures/containers");
test.each(readdirSync(CONTAINERS).filter((name) => name.endsWith(".nc")))("%s", (name) =>
  withFile(`${CONTAINERS}/${name}`, expectSameResults),
);

test("an equatorial orbit", () => {
  const { states } = twoBody({ a: 8e6, e: 0.01, iDeg: 0.1, perigeeDeg: 40 }, times(START_S, 500, 10));
  expect(exactly(pool.during(() => clockTerms(states, field)))).toBe(exactly(clockTerms(states, field)));
});

test("the tests above ran every compiled loop", () => {
  expect([...called].sort()).toEqual(LOOPS.sort());
});

test("a loop still runs when the pool is full", () => {
  pool.recycle();
  const doubled = pool.during(() => {
    while (newColumn(1000).buffer === module.memory.buffer);
    return scaled(new Float64Array(1000).fill(3), 2);
  });
  expect(new Set(doubled)).toEqual(new Set([6]));
});

test.each(["main", "worker"])("the %s bundle keeps the loops' names, and its bytecode fits", (name) => {
  const source = readFileSync(bundles.sourcePath(name), "utf8");
  expect(LOOPS.filter((loop) => !source.includes(`compiled(${loop})`))).toEqual([]);
  const check = `process.stdout.write(String(require(process.argv[1]).compile("${name}").cachedDataRejected))`;
  expect(execFileSync(process.execPath, ["-e", check, packagePath("bin/bundle.cjs")], { encoding: "utf8" })).toBe(
    "false",
  );
});

describeReal("compiled loops", () => {
  test("every pass", async () => {
    const paths = realFiles(".", ".nc");
    expect(paths.length).toBeGreaterThan(20);
    for (const path of paths) await withFile(path, expectSameResults);
  });
});
