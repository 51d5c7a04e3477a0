import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { buildStates, sliceStates } from "../../../src/orbit/states.ts";
import { parseDecimal } from "../../../src/read/bytes/text.ts";
import { largestDifference } from "../../support/cli.ts";
import { jasonOrbit, orbitOf } from "../../support/simulated.ts";
import { cnesVor, envisatVor } from "../../support/vor-text.ts";

const truth = sliceStates(jasonOrbit, 0, 30);
const SP3 = sp3Text("L27", truth);
const LINES = SP3.split("\n");
const fields = (kind, change) =>
  SP3.replace(
    new RegExp(`^(${kind}L27)(.{14})(.{14})(.{14})`, "gm"),
    (_, id, ...rest) =>
      id +
      rest
        .slice(0, 3)
        .map((text) => change(Number(text)).padStart(14))
        .join(""),
  );

async function expectTruth(text, toleranceMS = 1e-6) {
  const { satellites } = await orbitOf(text);
  const [{ states, arcs }] = satellites;
  expect([satellites.length, arcs.length, states.taiS]).toEqual([1, 1, truth.taiS]);
  expect(largestDifference(states.zM, truth.zM)).toBeLessThan(1e-3);
  expect(largestDifference(states.vyMS, truth.vyMS)).toBeLessThan(toleranceMS);
}

describe("SP3", () => {
  const shifted = (system, seconds) =>
    sp3Text(
      "L27",
      buildStates((key) => truth[key].map((value) => (key === "taiS" ? value - seconds : value))),
    ).replace("cc TAI", `cc ${system}`);

  test.each([
    ["as written", SP3],
    ["in GPS time", shifted("GPS", 19)],
    ["in UTC", shifted("UTC", 35)],
    ["with no time system", shifted("ccc", 19)],
    ["with velocities in m/s", fields("V", (value) => (value / 10).toFixed(6))],
    ["with fields that touch", fields("V", (value) => value.toFixed(7)).replaceAll(" 999999.999999", "999999.9999990")],
    ["with CRLF and a byte-order mark", `\ufeff${SP3.replaceAll("\n", "\r\n")}`],
    ["without EOF", SP3.replace("EOF\n", "")],
    ["with a count one too high", SP3.replace("      30 ORBIT", "      31 ORBIT")],
    ["with epochs one column to the left", SP3.replace(/^\* {2}/gm, "* ")],
    ["with hour 24 of the day before", SP3.replace(/^\* {2}2015 {2}3 14 {2}0 {2}0/m, "*  2015  3 13 24  0")],
    ["with correlation records", SP3.replace(/^(PL27.*)$/gm, "$1\nEP    55   55   55")],
  ])("%s", (_, text) => expectTruth(text));

  test("without velocities", () => expectTruth(SP3.replace(/^V.*\n/gm, ""), 1e-3));

  test.each([
    ["a satellite missing from an epoch", LINES.toSpliced(68, 2)],
    ["a zero position", LINES.with(68, `PL27${"      0.000000".repeat(3)} 999999.999999`)],
  ])("%s is a gap", async (_, lines) => {
    expect((await orbitOf(lines.join("\n"))).satellites[0].arcs.map((arc) => arc.taiS.length)).toEqual([15, 14]);
  });

  test.each([
    [/cut off: it has no EOF line, and 10 of the 30 epochs/, LINES.slice(0, 50).join("\n")],
    [/cut off: .* last epoch is incomplete/, SP3.slice(0, -30)],
    [/line 69: expected three numbers/, LINES.with(68, LINES[68].replace(/\d\./, "x.")).join("\n")],
    [/line 69: the state of L27 does not follow/, LINES.with(68, LINES[71]).join("\n")],
    [/time system "XYZ" is not known/, SP3.replace("cc TAI", "cc XYZ")],
    [/more epochs follow the EOF line/, SP3 + SP3],
  ])("refused: %s", (cause, text) => expect(orbitOf(text)).rejects.toThrow(cause));
});

describe.each([
  ["CNES", cnesVor],
  ["Envisat", envisatVor],
])("%s VOR", (_, write) => {
  test("is read in its own time scale", () => expectTruth(write(truth)));
  test("is refused when cut off", () =>
    expect(orbitOf(write(truth).slice(0, -20))).rejects.toThrow(/cut off: it has 29 of the 30 records/));
});

test("a number is read only if it is written as a decimal", () => {
  const texts = fc.oneof(
    fc.stringMatching(/^ {0,3}[+-]?\d{0,9}\.?\d{0,8} ?$/),
    fc.string({ unit: fc.constantFrom(..." +-.019exbo"), maxLength: 8 }),
    fc.constantFrom("Infinity", "-Infinity", "1e999", "0X1F", " 0b1", "\t"),
  );
  const expected = (text) =>
    /^ *[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)? *$/.test(text) && Number.isFinite(+text) ? +text : Number.NaN;
  fc.assert(
    fc.property(texts, (text) => Object.is(parseDecimal(text), expected(text))),
    { seed: 3, numRuns: 3000 },
  );
});

test("an SP3 file that is cut inside its last clock value is refused", async () => {
  const upToLastClock = SP3.slice(0, SP3.indexOf("\n", SP3.lastIndexOf("\nP") + 1)).replace(/^V.*\n/gm, "");
  expect((await orbitOf(upToLastClock)).satellites).toHaveLength(1);
  const cut = upToLastClock.slice(0, upToLastClock.lastIndexOf("\n") + 52);
  await expect(orbitOf(cut)).rejects.toThrow(/cut off: .* its last epoch is incomplete/);
});

test("a file with too many lines is refused before it is split", () =>
  expect(orbitOf(SP3.replace("\n*", `${"\n".repeat(10_000_001)}*`))).rejects.toThrow(/too many lines/));
