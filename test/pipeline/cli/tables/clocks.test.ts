/** `clocks`, and what `orbit` and `predict` say of the field and the tides. All clocks and orbits here are simulated. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../../data-samples/make/sp3-text.ts";
import { clockTerms } from "../../../../src/relativity/clock-terms.ts";
import { formatUtc } from "../../../../src/time/leap-seconds.ts";
import { altirel, BIN, folderWith, largestDifference, numbers, parseCsv } from "../../../support/cli.ts";
import { field, jasonOrbit, START_S, tables, times, twoBody } from "../../../support/simulated.ts";
import { clockOf, clockSp3, galileoClock } from "../../../support/simulated-clocks.ts";

const fileWith = (content) => join(folderWith({ file: content }), "file");
const tableOf = ({ states, offsetsS }, laterS = 0) =>
  fileWith(
    `time_utc,offset_ns\n${Array.from(offsetsS, (s, i) => `${formatUtc(tables.leaps, states.taiS[i] + laterS)},${s * 1e9}\n`).join("")}`,
  );
const json = (...args) => JSON.parse(altirel("clocks", ...args, "--format", "json").stdout);

const galileo = galileoClock();
const GALILEO = fileWith(clockSp3(galileo));
const lowClock = clockOf(
  "L27",
  jasonOrbit,
  clockTerms(jasonOrbit, field).columns.totalKeplerNs.map((ns, i) => 1e-3 + 1e-7 * i - 1e-9 * ns),
);
const LOW = fileWith(clockSp3(lowClock));
const LOW_WITHOUT_CLOCK = fileWith(sp3Text("L27", jasonOrbit));

describe("clocks for GNSS", () => {
  test("gives each day and the constellation, and says that one day's error is too small", () => {
    const { status, stdout, stderr } = altirel("clocks", GALILEO, "--format", "csv");
    expect(status).toBe(0);
    expect(parseCsv(stdout)).toMatchObject([
      { satellite: "E11", day: "2015-03-14", epochs: "288" },
      { satellite: "mean", constellation: "Galileo", satellites: "1", j2_coeff_se: "", days: "1" },
    ]);
    expect(numbers(parseCsv(stdout), "j2_coeff")[1]).toBeCloseTo(1, 2);
    expect(stderr).toContain("j2_coeff_se is too small for Galileo");
  });

  test("counts what it leaves out, by reason, from the flags of the files", () => {
    const others = [
      galileo,
      { ...galileoClock({ day: 1 }), breaks: galileo.breaks.with(100, 1) },
      { ...galileoClock({ day: 2 }), predicted: galileo.predicted.slice().fill(1, 250) },
    ].map((clock) => fileWith(clockSp3(clock)));
    const { status, stdout, stderr } = altirel("clocks", GALILEO, ...others, "--format", "json");
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      satellites: [{ epochs: 288 }, { epochs: 250 }],
      left_out: [
        { satellite: "E11", day: "2015-03-14", reason: "repeated" },
        { satellite: "E11", day: "2015-03-15", reason: "jump" },
      ],
    });
    expect(stderr).toMatch(
      /Left out 1 satellite-day \(E11\): a clock jump.*\n.*more than once.*\nFitted 1 satellite-day/,
    );
  });

  test.each([
    ["zeros for clocks", clockSp3({ ...galileo, offsetsS: galileo.offsetsS.map(() => 0) }), "has no clocks"],
    ["a jump", clockSp3({ ...galileo, breaks: galileo.breaks.with(100, 1) }), "a clock jump"],
    ["a low satellite", clockSp3(lowClock), "Add --raw"],
    ["a low satellite under a GNSS id", clockSp3({ ...lowClock, satellite: "G01" }), "Add --raw"],
  ])("a file with %s gets a reason and no number", (_, content, reason) =>
    expect(altirel("clocks", fileWith(content))).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(reason),
    }),
  );

  test("takes the clock from a table too", () =>
    expect(json(fileWith(sp3Text("E11", galileo.states)), "--clock", tableOf(galileo)).satellites).toMatchObject([
      { j2_coeff: expect.closeTo(1, 2) },
    ]));
});

describe("clocks --raw", () => {
  test("gives both coefficients, from the SP3 or from a table", () => {
    for (const args of [[LOW], [LOW, LOW], [LOW_WITHOUT_CLOCK, "--clock", tableOf(lowClock)]])
      expect(json("--raw", ...args).satellites).toMatchObject([
        { satellite: "L27", epochs: 240, ecc_coeff: expect.closeTo(1, 1), j2_coeff: expect.closeTo(1, 1) },
      ]);
  });

  test.each([
    ["an orbit without a clock", () => [LOW_WITHOUT_CLOCK], 1, "--clock FILE.csv"],
    ["a clock of another day", () => [LOW, "--clock", tableOf(lowClock, 86400)], 1, "covers none of its times"],
    ["a clock that outlasts the orbit", () => [LOW, "--clock", tableOf(lowClock, 120)], 0, "left out 2 clock values"],
    ["one clock for two satellites", () => [LOW, GALILEO, "--clock", tableOf(lowClock)], 2, "Choose one with --sat"],
    ["a page in the place of an input", () => [LOW, "--plot", LOW], 2, "is also an input"],
    ["a GNSS product", () => [fileWith(clockSp3(galileoClock({ epochs: 600 })))], 0, "Drop --raw"],
  ])("tells of %s", (_, args, status, words) =>
    expect(altirel("clocks", "--raw", ...args())).toMatchObject({ status, stderr: expect.stringContaining(words) }),
  );
});

describe("orbit", () => {
  test("total_ns is the sum of its parts, and its distance from the integral is given", () => {
    const { stdout, stderr } = altirel("orbit", LOW);
    const rows = parseCsv(stdout);
    expect(Object.keys(rows[0]).slice(-4)).toEqual(["clock_length_m", "field_ns", "tide_ns", "total_ns"]);
    const sums = rows.map((row) => Number(row.total_rv_ns) + Number(row.field_ns) + Number(row.tide_ns));
    expect(largestDifference(numbers(rows, "total_ns"), sums)).toBeLessThan(2.1e-6);
    expect(stderr).toMatch(/total − integrated 0\.000\d{3} ns rms/);
  });

  test("on an eccentric orbit field_ns is empty, and a note says why", () => {
    const { states } = twoBody({ a: 27977e3, e: 0.16, iDeg: 50, perigeeDeg: 118 }, times(START_S, 100, 300));
    const { stdout, stderr } = altirel("orbit", fileWith(sp3Text("E14", states)));
    const [row] = parseCsv(stdout);
    expect(row.field_ns).toBe("");
    expect(Number(row.total_ns)).toBeCloseTo(Number(row.total_rv_ns) + Number(row.tide_ns), 5);
    expect(stderr).toContain("note: E14: the orbit is too eccentric");
  });
});

test("predict gives the tides after every other column", () => {
  const [row] = parseCsv(altirel("predict", "galileo-sv22", "--frequency", "1e7", "--format", "csv").stdout);
  expect(Object.keys(row).slice(-3)).toEqual(["set_frequency_hz", "tide_moon_ns", "tide_sun_ns"]);
});

test.each([
  [["orbit", LOW, "--step", "2"], 'id="totals"'],
  [["predict", "--series"], 'id="prediction"'],
  [["clocks", GALILEO], 'id="j2-galileo"'],
  [["clocks", "--raw", LOW], 'id="clock-rate"'],
])("--plot writes its page though stdout is closed (%#)", async (args, figure) => {
  const page = join(folderWith(), "page.html");
  const child = spawn(process.execPath, [BIN, ...args, "--plot", page], { stdio: ["ignore", "pipe", "ignore"] });
  child.stdout.destroy();
  expect((await once(child, "close"))[0]).toBe(0);
  expect(readFileSync(page, "utf8")).toContain(figure);
});
