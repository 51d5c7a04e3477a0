/** The reader of RINEX clock files, on simulated files. */
import { expect, test } from "vitest";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { readRinexClocks } from "../../../src/read/clocks/rinex-clock.ts";
import { rinexClockText } from "../../support/element-text.ts";
import { START_S, tables, times } from "../../support/simulated.ts";

const taiS = times(START_S + 19, 3, 30);
const offsetsS = Float64Array.of(-1.25e-4, 2.5e-5, 3e-3);
const textOf = (version) =>
  rinexClockText(
    version,
    ["G24", "E01"].map((satellite) => ({ satellite, states: { taiS }, offsetsS })),
  );
const read = (text) => readRinexClocks(memorySource("file", Buffer.from(text)), tables.leaps);
const withTimeSystem = (name) => textOf(3).replace("\n", `\n${`   ${name}`.padEnd(60)}TIME SYSTEM ID\n`);

test.each([
  ["version 2", textOf(2)],
  ["version 3.00", textOf(3)],
  ["version 3.04", textOf(3.04)],
  [
    "a byte-order mark, CRLF, blank lines and D exponents",
    `\uFEFF${textOf(3).replaceAll("\n", "\r\n\r\n").replaceAll("E-", "D-")}`,
  ],
  ["lines that continue a record", textOf(3).replace(/^AS.*\n/gm, "$&   -0.100000000000E-11  0.100000000000E-13\n")],
  ["two files joined", textOf(2) + textOf(3.04)],
])("%s gives each satellite's offsets in TAI, and no station's", (_, text) =>
  expect(read(text)).toEqual({
    timeScale: "gps",
    satellites: ["E01", "G24"].map((id) => ({ id, taiS, offsetsS })),
    problems: [],
  }),
);

test("the time system of the header is used", () =>
  expect(read(withTimeSystem("UTC")).satellites[0].taiS[0]).toBe(START_S + 35));

test("an offset that is cut is named, and not read as another number", () => {
  const { satellites, problems } = read(textOf(3).slice(0, -23));
  expect(satellites.map((clock) => clock.taiS.length)).toEqual([2, 3]);
  expect(problems).toEqual([expect.stringMatching(/^line 10: .* is cut off/)]);
});

test.each([
  [textOf(4), /line 1: RINEX version "4.00" is unknown/],
  [withTimeSystem("LOC"), /line 2: the time system "LOC" is unknown/],
  [textOf(3).slice(0, 100), /cut off: it ends at line 2, before END OF HEADER/],
  [rinexClockText(3, []), /no satellite clocks/],
])("a file that cannot be used is refused (%#)", (text, message) => expect(() => read(text)).toThrow(message));
