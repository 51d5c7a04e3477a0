/** The readers of orbital elements, on simulated files. */
import { describe, expect, test } from "vitest";
import { elementTermNs } from "../../../src/elements/element-set.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { readElements } from "../../../src/read/elements/read-elements.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { calendarSeconds } from "../../../src/time/calendar.ts";
import { formatUtc } from "../../../src/time/leap-seconds.ts";
import { largestDifference } from "../../support/cli.ts";
import {
  ELEMENT_FILES,
  GPS,
  navigationText,
  semText,
  THREE_TLES,
  threeOf,
  tleText,
  yumaText,
} from "../../support/element-text.ts";
import { START_S, tables, times, twoBody } from "../../support/simulated.ts";

const read = (content, nearTaiS = START_S) =>
  readElements(memorySource("file", Buffer.from(content)), tables.leaps, nearTaiS);
const valuesOf = ({ sets }) => sets.map(({ line: _line, stateAt: _stateAt, ...values }) => values);
const idsOf = ({ sets }) => sets.map((set) => set.satellite);
const ALL_FILES = [...ELEMENT_FILES, ["TLE", THREE_TLES]];

/** The largest distance of a set's term from 2r·v/c² along the orbit that it was written from, in ns. */
function missNs(set, orbit) {
  const { states } = twoBody(orbit, times(START_S, 12, 3600));
  return largestDifference(
    states.taiS.map((taiS) => elementTermNs(set, taiS)),
    rvTermNs(states),
  );
}

test.each(ELEMENT_FILES)("%s gives the orbit that it was written from", async (_, text, format, satellite, orbit) => {
  const file = await read(text);
  expect(file).toMatchObject({ format, problems: [] });
  expect(file.sets.map((set) => set.health.isHealthy)).toEqual([true, true, false]);
  expect(file.sets[0]).toMatchObject({
    satellite,
    semiMajorAxisM: expect.closeTo(orbit.a, 2),
    eccentricity: expect.closeTo(orbit.e, 10),
    inclinationDeg: expect.closeTo(orbit.iDeg, 7),
    perigeeDeg: expect.closeTo(orbit.perigeeDeg, 5),
  });
  // An epoch that is wrong by one second would move the smallest of these terms by 1e-4 ns.
  expect(missNs(file.sets[0], orbit)).toBeLessThan(1e-6);
});

describe.each(ALL_FILES)("%s", (name, text) => {
  test.each([
    ["CRLF", text.replaceAll("\n", "\r\n")],
    ["a byte-order mark", `\uFEFF${text}`],
    ["UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["a blank line before each line", text.replace(/^/gm, "\n")],
    ["no blank lines", text.replace(/\n+/g, "\n").trimEnd()],
    ["blanks at the ends of lines", text.replaceAll("\n", "   \n")],
    ["D exponents", text.replace(/(?<=\d)E(?=[+-]\d)/g, "D")],
  ])("reads the same with %s", async (_, variant) => {
    const file = await read(variant);
    expect(file.problems).toEqual([]);
    expect(valuesOf(file)).toEqual(valuesOf(await read(text)));
  });

  test("never gives a wrong set when it is cut, or loses a line", async () => {
    const whole = valuesOf(await read(text));
    const lines = text.split("\n");
    const cuts = Array.from({ length: 150 }, (_, k) => text.slice(0, -1 - 3 * k));
    for (const damaged of [...cuts, ...lines.map((_, k) => lines.toSpliced(k, 1).join("\n"))]) {
      const file = await read(damaged).catch((error) =>
        error.name === "InputError" ? { sets: [] } : Promise.reject(error),
      );
      // A TLE may lack its name line, and Galileo's XML one of its signals' flags.
      const optional = name === "TLE" ? { name: undefined } : name.includes("XML") ? { health: undefined } : {};
      for (const set of valuesOf(file))
        expect(whole.map((right) => ({ ...right, ...optional }))).toContainEqual({ ...set, ...optional });
    }
  });

  test("names the line of a cut record, and keeps the other satellites", async () => {
    const file = await read(text.slice(0, text.length - (name === "TLE" ? 30 : name.includes("3.05") ? 200 : 100)));
    expect(file.sets).toHaveLength(2);
    expect(file.problems).toEqual([expect.stringMatching(/^line \d+: /)]);
  });
});

describe("week numbers", () => {
  test.each([
    [1990, "1995-07-29"],
    [2020, "2015-03-14"],
    [2030, "2034-10-28"],
  ])("near %d, week 811 has the date %s", async (year, date) => {
    for (const text of [yumaText(), semText()]) {
      const { sets, notes } = await read(text, calendarSeconds(year, 1, 1));
      expect(formatUtc(tables.leaps, sets[0].epochTaiS + 60).slice(0, 10)).toBe(date);
      expect(notes).toEqual([expect.stringContaining("week 811 is assumed")]);
    }
  });

  test("a full week number needs no assumption", async () =>
    expect(await read(yumaText().replaceAll(" 811", " 1835"), calendarSeconds(1990, 1, 1))).toMatchObject({
      sets: { 0: { epochTaiS: START_S + 19 } },
      notes: [],
    }));

  test("a broadcast set of the next week keeps its date", async () => {
    const [set] = (await read(navigationText(3.04, [{ id: "G01", hour: 24 }]).replace("15 00 00 00", "14 23 59 44")))
      .sets;
    expect(set.epochTaiS).toBe(START_S + 86400 + 19);
  });
});

test("a YUMA number is a GPS or QZSS id only on such an orbit", async () => {
  expect(idsOf(await read(yumaText([193, 40], { ...GPS, a: 42164e3 })))).toEqual(["J01", "PRN-40"]);
});

describe("RINEX navigation", () => {
  test.each([
    ["G01", "CNAV"],
    ["C19", "CNV1"],
    ["C19", "CNV3"],
  ])("version 4's %s %s has its own epoch and place for the health", async (id, message) => {
    const { sets } = await read(
      navigationText(
        4,
        [0, 4].map((health) => ({ id, hour: 2, message, health })),
      ),
    );
    expect(sets.map((set) => set.health.isHealthy)).toEqual([true, false]);
    expect(missNs(sets[0], GPS)).toBeLessThan(1e-6);
  });

  test("an unknown version is refused, and an unknown message is skipped with a note", async () => {
    await expect(read(navigationText(5, threeOf("G")))).rejects.toThrow('line 1: RINEX version "5.00" is unknown');
    const file = await read(navigationText(4, threeOf("G").with(1, { id: "G02", message: "XNAV" })));
    expect(file).toMatchObject({ sets: { length: 2 }, problems: [], notes: [expect.stringContaining("G XNAV")] });
  });

  test("files of different versions that were joined are read whole", async () =>
    expect(idsOf(await read(navigationText(2.11, threeOf("G")) + navigationText(4, threeOf("E"))))).toEqual([
      "G01",
      "G02",
      "G03",
      "E01",
      "E02",
      "E03",
    ]));

  test("version 2 takes the system from its first line", async () => {
    const text = navigationText(2.12, threeOf("E")).replace(
      "NAVIGATION DATA     ".padEnd(30),
      "N: GNSS NAV DATA    E: Galileo",
    );
    expect(idsOf(await read(text))).toEqual(["E01", "E02", "E03"]);
  });

  test("a record of zeros is named", async () => {
    const file = await read(navigationText(3.04, threeOf("G")).replace("5.153639490690E+03", "0.000000000000E+00"));
    expect(idsOf(file)).toEqual(["G02", "G03"]);
    expect(file.problems).toEqual([expect.stringMatching(/^line 3: .*G01.* not those of an Earth orbit/)]);
  });
});

describe("TLE", () => {
  test("has the name of its name line, in either form, and the epoch in UTC", async () => {
    const { sets } = await read(tleText({ name: "0 ONE  " }) + tleText({ day: 73.5 }) + tleText({ name: "1KUNS-PF" }));
    expect(sets.map(({ name }) => name)).toEqual(["ONE", undefined, "1KUNS-PF"]);
    expect(formatUtc(tables.leaps, sets[1].epochTaiS)).toBe("2015-03-14T12:00:00.000000Z");
  });

  test("does not take a comment for its name", async () => {
    const file = await read(`# from the archive\n${tleText()}# the next\n${tleText({ name: "ONE" })}# the end\n`);
    expect([file.sets.map(({ name }) => name), file.problems]).toEqual([[undefined, "ONE"], []]);
  });

  test.each([
    ["a wrong digit", ["66.0400", "66.0500"], /^line 3: the checksum is/],
    ["a letter for a zero", ["120.0000", "12O.0000"], /^line 3: the numbers are not in the columns/],
    ["lines of two satellites", ["2 90001", "2 90010"], /^line 3: the line is of satellite 90010/],
  ])("with %s is named, and the others are read", async (_, [from, to], problem) => {
    const file = await read(THREE_TLES.replace(from, to));
    expect(idsOf(file)).toEqual(["90002", "90003"]);
    expect(file.problems).toEqual([expect.stringMatching(problem)]);
  });

  test("its mean elements give the once-per-revolution part of SGP4's term, and the written ones do not", async () => {
    const [set] = (await read(tleText())).sets;
    // Half a revolution apart, the wave that J2 adds is the same, so it drops out of the difference.
    const once = (elements) =>
      times(set.epochTaiS, 12, 560).map(
        (taiS) => (elementTermNs(elements, taiS) - elementTermNs(elements, taiS + Math.PI / set.meanMotionRadS)) / 2,
      );
    expect(largestDifference(once({ ...set, stateAt: undefined }), once(set))).toBeLessThan(0.003);
    expect(set).toMatchObject({
      writtenEccentricity: 0.0008,
      eccentricity: expect.closeTo(0.000086, 6),
      perigeeDeg: expect.closeTo(90, 3),
    });
  });
});
