/** The commands on files of orbital elements and RINEX clocks. All files here are simulated. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../../data-samples/make/sp3-text.ts";
import { clockWhere } from "../../../../src/clocks/measured-clock.ts";
import { altirel, folderWith, largestDifference, numbers, parseCsv, runJob } from "../../../support/cli.ts";
import {
  ELEMENT_FILES,
  GPS,
  navigationText,
  rinexClockText,
  THREE_TLES,
  tleText,
  yumaText,
} from "../../../support/element-text.ts";
import { passBytes, START_S, times, twoBody } from "../../../support/simulated.ts";
import { clockSp3, galileoClock } from "../../../support/simulated-clocks.ts";
import { zipOf } from "../../../support/zip.ts";

const fileWith = (content) => join(folderWith({ file: content }), "file");
const predicted = (...args) => parseCsv(altirel("predict", ...args, "--format", "csv").stdout);
const pageOf = (...args) => {
  const page = join(folderWith(), "page.html");
  altirel(...args, "--plot", page);
  return readFileSync(page, "utf8");
};

const YUMA = fileWith(gzipSync(yumaText()));
/** G01 from 00:00 to 10:00, with another satellite's values at 06:00. */
const BROADCAST = fileWith(
  navigationText(
    3.04,
    [0, 2, 4, 6, 8, 10].map((hour) => ({ id: "G01", hour, orbit: hour === 6 ? { ...GPS, e: 0.004 } : GPS })),
  ),
);
const ORBIT = fileWith(sp3Text("G01", twoBody(GPS, times(START_S + 19, 96, 900)).states));

test("no command writes over an input, even one from which nothing was taken", () => {
  const other = fileWith(sp3Text("G02", twoBody(GPS, times(START_S + 19, 96, 900)).states));
  const archive = fileWith(zipOf({ "yuma.txt": yumaText() }));
  const cut = fileWith(yumaText().slice(0, 200));
  for (const args of [
    ["orbit", ORBIT, other, "--sat", "G01", "--out", other],
    ["orbit", ORBIT, "--elements", archive, "--out", archive],
    ["predict", join(archive, "yuma.txt"), "--plot", archive],
    ["predict", YUMA, cut, "--plot", cut],
  ]) {
    const before = readFileSync(args.at(-1));
    expect(altirel(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining("is also an input") });
    expect(readFileSync(args.at(-1))).toEqual(before);
  }
});

test("the help says where files of elements go", () => {
  expect(altirel("predict", "--help").stdout).toContain("[name|file...]");
  expect(altirel("orbit", "--elements", BROADCAST, ORBIT)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Name the orbit files first"),
  });
});

describe("predict", () => {
  test("gives a row for each satellite beside those of the catalogue, with the new columns last", () => {
    const rows = predicted("jason-2", YUMA, "--at", "2015-01-01");
    expect(rows).toMatchObject([
      { name: "jason-2", epoch_utc: "", health: "" },
      { name: "G01", a_m: "26560000", e: "0.012", epoch_utc: "2015-03-13T23:59:44.000000Z", health: "healthy" },
      { name: "G02" },
      { name: "G03", health: "unhealthy", health_code: "63" },
    ]);
    const released = Object.keys(predicted("jason-2")[0]);
    expect(Object.keys(rows[0])).toEqual([...released, "epoch_utc", "health", "health_code", "e_written"]);
  });

  test("says which week it assumed, and --at settles it", () => {
    expect(altirel("predict", YUMA).stderr).toMatch(/week 811 is assumed to be the week of \d{4}-.*--at/);
    expect(predicted(YUMA, "--at", "1996-01-01", "--sat", "g02")).toMatchObject([
      { name: "G02", epoch_utc: expect.stringMatching(/^1995-07-28/) },
    ]);
  });

  test("takes the first set, the nearest sound one, or all", () => {
    const hours = (...args) => predicted(BROADCAST, ...args).map((row) => row.epoch_utc.slice(11, 16));
    expect(hours()).toEqual(["23:59"]);
    expect(hours("--at", "2015-03-14T06:30")).toEqual(["07:59"]);
    expect(hours("--all")).toHaveLength(6);
  });

  test("names a TLE by its name line or its number, and keeps apart two objects of one name", () => {
    const file = fileWith(
      tleText({ name: "=DEB" }) + tleText({ name: "=DEB", number: 90002 }) + tleText({ number: 90003 }),
    );
    expect(predicted(file)).toMatchObject([
      { name: "'=DEB", e_written: "0.0008000" },
      { name: "'=DEB" },
      { name: "90003" },
    ]);
    expect(predicted(file, "--sat", "90002")).toHaveLength(1);
  });

  test("a bad record fails the command, and the other satellites are printed", () => {
    const { status, stdout, stderr } = altirel("predict", fileWith(THREE_TLES.replace("66.04", "66.05")), "--all");
    expect([status, parseCsv(stdout).length]).toEqual([1, 2]);
    expect(stderr).toMatch(/file: line 3: the checksum/);
  });

  test("--all --plot draws the term over time", () =>
    expect(pageOf("predict", BROADCAST, "--all")).toContain('id="history"'));

  test.each([
    [[YUMA, "--sat", "G09"], 2, "They have G01, G02, G03"],
    [["jason-2", "--all"], 2, "Name a file of elements"],
    [[YUMA, "--plot", YUMA], 2, "is also an input"],
    [[ORBIT], 1, "not an almanac"],
  ])("refuses what it cannot do (%#)", (args, status, words) =>
    expect(altirel("predict", ...args)).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(words) }),
  );
});

describe("orbit --elements", () => {
  test("adds the term of the nearest valid set as the last column, and leaves an outlier out", () => {
    const { status, stdout, stderr } = altirel("orbit", ORBIT, "--elements", BROADCAST);
    const rows = parseCsv(stdout);
    expect([status, Object.keys(rows[0]).at(-1)]).toEqual([0, "elements_ns"]);
    const [valid, later] = [rows.slice(0, 49), rows.slice(49)];
    expect(largestDifference(numbers(valid, "elements_ns"), numbers(valid, "rv_ns"))).toBeLessThan(1e-5);
    expect(new Set(later.map((row) => row.elements_ns))).toEqual(new Set([""]));
    expect(stderr).toMatch(/line 27: the set of G01 .*06:00:00 GPS time.* 18\.3 ns away/);
    expect(stderr).toMatch(/GPS: rv_ns − elements_ns is 0\.0 ps rms, at 49 epochs of 1 satellite\n$/);
  });

  test("the orbit's date settles an almanac's week, and --plot shows the difference", () => {
    expect(altirel("orbit", ORBIT, "--elements", YUMA).stderr).toContain("0.0 ps rms, at 96 epochs");
    expect(pageOf("orbit", ORBIT, "--elements", YUMA)).toContain('id="elements-difference"');
  });

  test("warns if no set is of the orbit's satellite", () =>
    expect(altirel("orbit", ORBIT, "--elements", fileWith(THREE_TLES)).stderr).toContain(
      "warning: elements_ns is empty",
    ));
});

describe("clocks with a RINEX clock file", () => {
  const fine = galileoClock({ epochs: 576 });
  const coarse = clockWhere({ ...galileoClock({ epochs: 576, j2: 0 }) }, (row) => row % 3 === 0);
  const SP3 = fileWith(clockSp3(coarse));
  const CLOCK = fileWith(rinexClockText(3, [clockWhere(fine, (row) => row < 288)]));
  const days = (...args) => JSON.parse(altirel("clocks", ...args, "--format", "json").stdout).satellites;

  test("uses its finer step where it has values, and the SP3's clock on other days", () => {
    for (const args of [
      [SP3, CLOCK],
      [CLOCK, SP3],
      [SP3, "--clock", CLOCK],
    ])
      expect(days(...args)).toMatchObject([
        { epochs: 288, allan_tau_s: 300, j2_coeff: expect.closeTo(1, 2) },
        { epochs: 96, allan_tau_s: 900, j2_coeff: expect.closeTo(0, 1) },
      ]);
  });

  test("a jump that the SP3 flags holds for it too", () => {
    const flagged = fileWith(clockSp3({ ...coarse, breaks: coarse.breaks.with(48, 1) }));
    expect(days(flagged, CLOCK)).toMatchObject([{ day: "2015-03-15" }]);
  });

  test("an orbit needs no clocks of its own, even for satellites that the clock file lacks", () => {
    const orbits = ["E11", "E12"].map((id) => fileWith(sp3Text(id, coarse.states)));
    expect(altirel("clocks", ...orbits, CLOCK)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("(E11, E12): no clock"),
    });
  });

  test("--raw warns that it is a GNSS product, also if --clock names it", () => {
    const clock = fileWith(rinexClockText(3, [fine]));
    expect(altirel("clocks", "--raw", SP3, "--clock", clock).stderr).toContain("Drop --raw");
  });

  test("without an orbit it says what it lacks", () =>
    expect(altirel("clocks", CLOCK)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/has no positions.*Add the SP3 orbit for 2015-03-1/),
    }));
});

describe("a folder with a file of each format", () => {
  const texts = [
    ...ELEMENT_FILES.map(([, text]) => text),
    THREE_TLES,
    rinexClockText(3, [galileoClock({ epochs: 3 })]),
  ];
  const files = Object.fromEntries(texts.map((text, k) => [`file-${10 + k}`, text]));

  test("inspect names each", () => {
    const { status, stdout } = altirel("inspect", folderWith(files), "--format", "json");
    const facts = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(facts.map(({ kind }) => kind)).toEqual([...Array(11).fill("elements"), "clocks"]);
    expect(new Set(facts.map(({ format }) => format)).size).toBe(8);
    expect(facts[0].satellites[2]).toMatchObject({ id: "G03", sets: 1, unhealthy_sets: 1 });
  });

  test("inspect and predict take the path of a zip archive's member", () => {
    const zip = join(
      folderWith({ "cycle.zip": zipOf({ "b.nc": passBytes(), tle: Buffer.from(THREE_TLES) }) }),
      "cycle.zip",
    );
    expect(JSON.parse(altirel("inspect", `${zip}/b.nc`, "--format", "json").stdout)).toMatchObject([
      { kind: "pass", records: 100 },
    ]);
    expect(predicted(`${zip}/tle`)).toHaveLength(3);
  });

  test("run skips them, and so does orbit", () => {
    const { status, stderr, summary } = runJob(folderWith({ ...files, "pass.nc": passBytes() }));
    expect([status, summary.length]).toEqual([0, 1]);
    expect(stderr).not.toContain("warning");
    expect(altirel("orbit", folderWith({ ...files, orbit: readFileSync(ORBIT) })).status).toBe(0);
  });
});
