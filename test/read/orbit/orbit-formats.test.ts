import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { missionOfOrbit } from "../../../src/config/tables.ts";
import { InputError } from "../../../src/errors.ts";
import { canInterpolate } from "../../../src/orbit/arcs.ts";
import { buildStates, distanceM, STATE_COMPONENTS, sliceStates, spanOf } from "../../../src/orbit/states.ts";
import { coveringArcs, outlineOf, Trajectory } from "../../../src/orbit/trajectory.ts";
import { packagePath } from "../../../src/package-files.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { readOrbitFile } from "../../../src/read/files.ts";
import { CLOCK_MARKS } from "../../../src/read/orbit/orbit-file.ts";
import { readOrbit } from "../../../src/read/read-orbit.ts";
import { sniff } from "../../../src/read/sniff.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { calendarSeconds } from "../../../src/time/calendar.ts";
import { largestDifference } from "../../support/cli.ts";
import { earthExplorer, iso, oem, oemSegment, swotOrbit } from "../../support/orbit-text.ts";
import { describeReal, realFile } from "../../support/real-data.ts";
import { bytesOf, jasonOrbit, orbitOf, passBytes, START_S, tables, times, twoBody } from "../../support/simulated.ts";
import { cnesVor } from "../../support/vor-text.ts";

const truth = sliceStates(jasonOrbit, 0, 30);
const part = (start, end) => sliceStates(truth, start, end);
const [EOF, OEM, SP3] = [earthExplorer(truth), oem(oemSegment(truth)), sp3Text("L27", truth)];
const sniffed = (content, name = "file") => sniff(memorySource(name, bytesOf(content)));
const satelliteOf = async (content, hints = {}) => (await orbitOf(content, hints)).satellites[0];
const COVARIANCE = "COVARIANCE_START\nEPOCH = 2015-03-14T00:00:00\n1e-6\n1e-9 1e-6\nCOVARIANCE_STOP";

test.each([
  ["Earth Explorer XML", EOF, "sentinel-3a"],
  ["XML in UTF-16", Buffer.from(`\ufeff${EOF}`, "utf16le"), "sentinel-3a"],
  ["XML with UTC alone, and no frame", EOF.replace(/<(TAI|Ref_Frame)>.*?<\/\1>/g, ""), "sentinel-3a"],
  ["XML with a namespace prefix", EOF.replace(/<(\/?)(?=\w)/g, "<$1eo:"), "sentinel-3a"],
  ["XML that names a series", EOF.replace("Sentinel-3A", "Sentinel-3").replace("SIMULATED", "S3B_X"), "sentinel-3b"],
  ["an OEM", OEM, "jason-2"],
  [
    "an OEM with comments, CRLF and a covariance",
    oem("COMMENT x", oemSegment(truth), COVARIANCE).replaceAll("\n", "\r\n"),
    "jason-2",
  ],
  ["an OEM with accelerations", OEM.replace(/^2015.*$/gm, "$& 0 0 0"), "jason-2"],
  ["an OEM with days of the year", OEM.replaceAll("2015-03-14", "2015-073"), "jason-2"],
  ["an OEM in UTC", oem(oemSegment(truth, { TIME_SYSTEM: "UTC" }, (taiS) => iso(taiS - 35))), "jason-2"],
  ["an OEM in GPS time", oem(oemSegment(truth, { TIME_SYSTEM: "GPS" }, (taiS) => iso(taiS - 19))), "jason-2"],
  ["two OEMs joined", oem(oemSegment(part(0, 15))) + oem(oemSegment(part(14))), "jason-2"],
  ["a SWOT orbit", swotOrbit(truth), "swot"],
  [
    "SP3 in GLO time",
    sp3Text("L27", { ...truth, taiS: truth.taiS.map((taiS) => taiS - 35) }).replace("cc TAI", "cc GLO"),
    "jason-2",
  ],
])("%s", async (_, content, mission) => {
  const { id, states } = await satelliteOf(content, { timeScale: "bdt", frame: "j2000" });
  expect([missionOfOrbit(tables, id), states.taiS]).toEqual([mission, truth.taiS]);
  for (const key of STATE_COMPONENTS)
    expect(largestDifference(states[key], truth[key]), key).toBeLessThan(key.startsWith("v") ? 1e-6 : 1e-3);
});

test.each([
  [/cut off: its XML ends early/, EOF.slice(0, -200)],
  [/line 6: this is not valid XML/, EOF.replace("</X>", "</Y>")],
  [/line 6: expected a number .* in X, found ".* ft"/, EOF.replace('unit="m"', 'unit="ft"')],
  [/line 6: the OSV that ends here has no Z/, EOF.replace(/<Z .*?<\/Z>/, "")],
  [/Ref_Frame is "HEL_MEAN_2000"/, EOF.replace("EARTH_FIXED", "HEL_MEAN_2000")],
  [/cut off: its last state is 120 s before its STOP_TIME/, OEM.replace(/(.*\n){2}$/, "")],
  [/cut off: its last state is 60 s before/, OEM.replace(/.{5}\n.*\n$/, "")],
  [/cut off: it ends within its covariance/, OEM + COVARIANCE.slice(0, -20)],
  [/line 11: expected a time and a state vector/, OEM.replace(/^(2015.*) \S+$/m, "$1")],
  [/CENTER_NAME "MOON"/, OEM.replace("EARTH", "MOON")],
  [/TIME_SYSTEM "MET"/, OEM.replace("TAI", "MET")],
  [/REF_FRAME is "RTN"/, OEM.replace("ITRF2014", "RTN")],
  [/says j2000, but the motion is that of an earth-fixed frame/, OEM.replace("ITRF2014", "EME2000")],
  [/position has the shape 30, not 30 × 3/, swotOrbit(truth, { position: truth.xM })],
  [/it is not an orbit/, passBytes()],
])("refused: %s", (cause, content) => expect(orbitOf(content)).rejects.toThrow(cause));

test.each([
  ["XML", earthExplorer(part(0, 8))],
  ["OEM", oem(oemSegment(part(0, 8), { USEABLE_START_TIME: iso(START_S + 30) }), COVARIANCE, oemSegment(part(7, 14)))],
  ["SWOT", swotOrbit(part(0, 8))],
])("damaged %s is read or refused, and never crashes", async (_, content) => {
  const valid = Buffer.from(content);
  const place = fc.noBias(fc.nat(valid.length - 1));
  const damage = fc.asyncProperty(place, fc.option(fc.nat(127)), async (at, byte) => {
    const bytes = byte === null ? valid.subarray(0, at) : Buffer.from(valid).fill(byte, at, at + 1);
    await orbitOf(bytes).catch((error) => expect(error).toBeInstanceOf(InputError));
  });
  await fc.assert(damage, { seed: 6, numRuns: 300 });
});

describe("time scales", () => {
  test.each([
    ["a", 19],
    ["b", 19],
    ["c", 35],
  ])("SP3-%s without a time system, given --time-scale utc", async (version, aheadS) => {
    const text = SP3.replace("#c", `#${version}`).replace("cc TAI", "cc ccc");
    expect((await satelliteOf(text, { timeScale: "utc" })).states.taiS[0]).toBe(START_S + aheadS);
  });

  test("TDB is 1.6 ms ahead of TT in March", async () => {
    const { states } = await satelliteOf(OEM.replace("TAI", "TDB"));
    expect(START_S - 32.184 - states.taiS[0]).toBeCloseTo(1.55e-3, 4);
  });

  test("Earth Explorer times that disagree with the leap seconds get a note", async () => {
    const text = EOF.replace(
      /UTC=([^<]+)/g,
      (_, time) => `UTC=${new Date(Date.parse(`${time}Z`) + 1000).toISOString()}`,
    );
    const utcFirst = text.replace("<Ref_Frame>", "<Time_Reference>UTC</Time_Reference><Ref_Frame>");
    expect((await orbitOf(text)).notes).toEqual([expect.stringMatching(/disagree by 1 s .* TAI is used/)]);
    expect((await satelliteOf(utcFirst)).states.taiS[0]).toBe(START_S + 1);
  });

  test("a SWOT orbit keeps a state in a leap second apart from the next", async () => {
    const taiS = times(calendarSeconds(2015, 7, 1) + 30, 12, 1);
    const { states } = twoBody({ a: 7268e3, e: 0.001, iDeg: 77.6, perigeeDeg: 90 }, taiS);
    const time = taiS.map((value, i) => value - (i < 5 ? 35 : 36));
    expect((await satelliteOf(swotOrbit(states, { time, time_tai: taiS }))).states.taiS).toEqual(taiS);
  });
});

describe("inertial axes", () => {
  const orbit = { a: 7714428, e: 0.001, iDeg: 66, perigeeDeg: 90 };
  const [inertial, fixed] = [0, undefined].map((rotation) => twoBody(orbit, truth.taiS, rotation).states);
  const labelled = (label, states = inertial) => sp3Text("L27", states).replace("ITRF ", label.padEnd(5));
  const speeds = ({ vxMS, vyMS, vzMS }) => vxMS.map((vx, i) => Math.hypot(vx, vyMS[i], vzMS[i]));

  test.each([
    ["SP3 in GCRF", labelled("GCRF"), "j2000"],
    ["SP3 in EME00, without velocities", labelled("EME00").replace(/^V.*\n/gm, ""), "j2000"],
    ["SP3 in TOD", labelled("TOD"), "inertial"],
    ["SP3 with no known label, given --frame", labelled("UNDEF"), "inertial"],
    ["an OEM in TEME", oem(oemSegment(inertial, { REF_FRAME: "TEME" })), "inertial"],
    ["XML in GEO_MEAN_2000", earthExplorer(inertial).replace("EARTH_FIXED", "GEO_MEAN_2000"), "j2000"],
  ])("%s", async (_, content, frame) => {
    const file = await orbitOf(content, { frame: "inertial" });
    const [{ states }] = file.satellites;
    expect(file.frame).toBe(frame);
    expect(largestDifference(rvTermNs(states), rvTermNs(fixed))).toBeLessThan(1e-4);
    // The pole of J2000 is 0.085° from that of 2015, which tilts the Earth's 560 m/s at this height.
    expect(largestDifference(speeds(states), speeds(fixed))).toBeLessThan(frame === "j2000" ? 1 : 1e-5);
  });

  test.each([
    [/inertial frame. Say which with --frame/, labelled("UNDEF")],
    [/the file says earth-fixed, but the motion is that of an inertial/, labelled("IGS14")],
    [/the file says j2000, but the motion is that of an earth-fixed/, labelled("J2000", fixed)],
  ])("a frame that the motion contradicts is refused: %s", (cause, text) =>
    expect(orbitOf(text)).rejects.toThrow(cause),
  );
});

describe("manoeuvres", () => {
  const flagged = (states, epoch, flags) => {
    let seen = 0;
    return sp3Text("L27", states).replace(/^PL27.*$/gm, (line) => (seen++ === epoch ? line.padEnd(74) + flags : line));
  };
  const midway = truth.taiS.subarray(0, -1).map((taiS) => taiS + 30);
  const uncrossed = (arcs) =>
    [...new Trajectory(arcs).statesAt(midway).xM.entries()].flatMap(([k, x]) => (Number.isNaN(x) ? [k] : []));
  const covers = (arcs) =>
    coveringArcs(JSON.parse(JSON.stringify(arcs.filter(canInterpolate).map(outlineOf))), spanOf(truth)) !== undefined;

  test.each([
    ["SP3", [flagged(truth, 15, "    M ")], [14]],
    ["the first epoch of the next SP3", [sp3Text("L27", part(0, 15)), flagged(part(15), 0, "    M ")], [14]],
    ["XML", [earthExplorer(truth, (i) => (i === 15 || i === 16 ? "DEGRADED-MANOEUVRE" : "NOMINAL"))], [14, 15, 16]],
    [
      "the last epoch of an XML file",
      [earthExplorer(part(0, 15), (i) => (i === 14 ? "DEGRADED-MANOEUVRE" : "0")), earthExplorer(part(15))],
      [13, 14],
    ],
    ["VOR", [cnesVor(truth).replace(/^(.{5} {2}900\.0{6}.*)3$/m, (_, record) => `${record}4`)], [14, 15]],
    ["a SWOT orbit", [swotOrbit(truth, { orbit_qual: truth.taiS.map((_, i) => (i === 15 ? 4 : 3)) })], [14, 15]],
    ["OEM segments a step apart", [oem(oemSegment(part(0, 15)), oemSegment(part(15)))], [14]],
  ])("nothing crosses one in %s", async (_, contents, steps) => {
    const arcs = (await Promise.all(contents.map((content) => satelliteOf(content)))).flatMap(({ arcs }) => arcs);
    expect([uncrossed(arcs), covers(arcs)]).toEqual([steps, false]);
    expect(new Trajectory(arcs).epochs().taiS).toEqual(truth.taiS);
  });

  test("other flags and grades cut nothing", async () => {
    const { arcs, clockMarks } = await satelliteOf(flagged(truth, 3, "EP   P"));
    expect([covers(arcs), clockMarks[2], clockMarks[3]]).toEqual([
      true,
      0,
      CLOCK_MARKS.event | CLOCK_MARKS.predicted | CLOCK_MARKS.orbitPredicted,
    ]);
    const degraded = await orbitOf(earthExplorer(truth, (i) => (i < 4 ? "DEGRADED-OBSNUMBER" : "NOMINAL")));
    expect(covers(degraded.satellites[0].arcs)).toBe(true);
    expect(degraded.notes).toEqual(['states used though their quality is "DEGRADED-OBSNUMBER": 4']);
  });

  const raised = buildStates((key) => truth[key].map((value) => (key === "zM" ? value + 5 : value)));
  const missesM = (arcs) => {
    const [got, wanted] = [arcs, [truth]].map((some) => new Trajectory(some).statesAt(midway.map((taiS) => taiS - 10)));
    return Array.from(midway, (_, i) => Number(distanceM(got, i, wanted, i).toFixed(2)));
  };

  test("OEM segments that share an epoch cover it, each with its own states", async () => {
    const { arcs } = await satelliteOf(oem(oemSegment(part(0, 16)), oemSegment(sliceStates(raised, 15))));
    expect([covers(arcs), missesM(arcs)]).toEqual([true, [...Array(15).fill(0), ...Array(14).fill(5)]]);
  });

  test.each([
    ["four states", 600, 780],
    ["no state", 610, 650],
  ])("states outside the useable times interpolate within them, which hold %s", async (_, fromS, toS) => {
    const useable = { USEABLE_START_TIME: iso(START_S + fromS), USEABLE_STOP_TIME: iso(START_S + toS) };
    const { arcs } = await satelliteOf(oem(oemSegment(truth, useable)));
    const isInside = (taiS) => taiS - 10 > START_S + fromS && taiS - 10 < START_S + toS;
    expect(missesM(arcs)).toEqual(Array.from(midway, (taiS) => (isInside(taiS) ? 0 : Number.NaN)));
  });

  test("useable times part segments that overlap, also between epochs", async () => {
    const boundary = iso(START_S + 10 * 60 + 25);
    const text = oem(
      oemSegment(part(0, 25), { USEABLE_STOP_TIME: boundary }),
      oemSegment(sliceStates(raised, 5), { USEABLE_START_TIME: boundary }),
    );
    const { arcs } = await satelliteOf(text);
    expect([covers(arcs), missesM(arcs)]).toEqual([true, [...Array(11).fill(0), ...Array(18).fill(5)]]);
  });
});

describe("OEM objects", () => {
  const other = twoBody({ a: 7177930, e: 0.001, iDeg: 98.6, perigeeDeg: 90 }, truth.taiS).states;
  const segment = (states, OBJECT_NAME, OBJECT_ID) => oemSegment(states, { OBJECT_NAME, OBJECT_ID });

  test.each([
    ["two ids under one name are two", [segment(truth, "SAT", "A"), segment(other, "SAT", "B")], ["A", "B"]],
    ["one id under two names is one", [segment(part(0, 16), "X", "A"), segment(part(15), "X (FM1)", "A")], ["X"]],
    ["unknown ids leave it to the names", [segment(truth, "X", "UNKNOWN"), segment(other, "Y", "UNKNOWN")], ["X", "Y"]],
    ["an unknown name leaves it to the id", [segment(truth, "UNKNOWN", "A")], ["A"]],
    ["one id in two places is a placeholder", [segment(truth, "X", "0"), segment(other, "Y", "0")], ["X", "Y"]],
  ])("%s", async (_, segments, ids) => {
    const { satellites } = await orbitOf(oem(...segments));
    expect(satellites.map(({ id, states }) => [id, states.taiS.length])).toEqual(ids.map((id) => [id, 30]));
  });
});

describe("grades", () => {
  const typed = (type) => EOF.replace("<Mission>", `<File_Type>${type}</File_Type><Mission>`);
  const predictedFrom = (epoch) => {
    let count = 0;
    return SP3.replace(/^PL27.*$/gm, (line) => (count++ < epoch ? line : `${line.padEnd(79)}P`));
  };

  test.each([
    ["precise", "predicted.EOF", typed("AUX_POEORB")],
    ["predicted", "S3A_OPER_AUX_POEORB.EOF", typed("AUX_PREORB")],
    ["restituted", "a", typed("AUX_RESORB")],
    ["medium", "a", typed("AUX_MOEORB")],
    ["medium", "a", typed("SR___MDO_AX")],
    ["navigation", "a", typed("DOR_NAV_0_")],
    ["restituted", "S6A_AX____ROE__AX_20210314.EOF", EOF],
    ["precise", "a", cnesVor(truth)],
    ["medium", "a", cnesVor(truth).replace("_VOR_", "_POR_").replace("POE_", "MOE_")],
    ["medium", "SWOT_POR_AXVCNE20230101.nc", swotOrbit(truth)],
    ["predicted", "ssaja220.b15073.e15074.DG_.sp3", SP3.replace(" FIT ", " EXT ")],
    ["navigation", "a", SP3.replace(" FIT ", " BCT ")],
    ["predicted", "a", predictedFrom(15)],
    [undefined, "a", predictedFrom(29)],
    ["medium", "a", SP3.replace("/* ", "/* MOE ")],
    ["precise", "ssaja220.b15073.e15074.DG_.sp3.001", SP3],
    ["predicted", "extja220.b15073.e15074.D__.sp3", SP3],
    [undefined, "predicted/report_of_the_navy.oem", OEM],
  ])("%s: %s (%#)", async (grade, name, content) =>
    expect((await readOrbit(memorySource(name, bytesOf(content)), tables)).grade).toBe(grade),
  );
});

describe("telling formats apart", () => {
  const fixture = (name) => readFileSync(packagePath(`test/fixtures/${name}`));

  test("a SWOT orbit in NetCDF-4 is known by its content, and passes are not taken for one", async () => {
    const { states } = await satelliteOf(fixture("swot-orbit/orbit.nc"), {});
    expect([states.taiS[1], states.yM[1], states.vzMS[0]]).toEqual([700000047, 15000, 7200]);
    expect(sniffed(gzipSync(swotOrbit(truth)))).toEqual({ kind: "orbit", format: "swot-vor" });
    for (const name of ["netcdf4.nc", "groups-gdr-f.nc", "classic.nc.gz"])
      expect(sniffed(fixture(`containers/${name}`)).kind).toBe("pass");
  });

  const TLE = [
    "1 99999U 08032A   15073.00000000  .00000000  00000-0  00000-0 0  9990",
    "2 99999  66.0400 100.0000 0007000 270.0000  90.0000 12.80930000000010",
  ].join("\n");

  test.each([
    [/OEM in XML/, '<?xml version="1.0"?>\n<ndm><oem id="CCSDS_OEM_VERS" version="2.0">'],
    [/OPM/, "CCSDS_OPM_VERS = 2.0\n"],

    [/CPF/, "H1 CPF  2  SIM 2015  3 14  0  731 jason2\n"],
    [/STK/, "stk.v.11.0\n\nBEGIN Ephemeris\n"],
    [/SPICE/, "DAF/SPK \x02\0\0\0"],
  ])("an unread orbit is named: %s", (name, text) => {
    expect(sniffed(text)).toMatchObject({
      kind: "other",
      isData: true,
      error: { problem: expect.stringMatching(name) },
    });
  });

  test.each([
    ["tle", TLE],
    ["tle", `SIMULATED\r\n${TLE}`],
    ["rinex-navigation", "     3.04           N: GNSS NAV DATA    M: MIXED            RINEX VERSION / TYPE\n"],
  ])("a file for another command is a sidecar: %s", (sidecar, text) =>
    expect(sniffed(text)).toEqual({ kind: "other", error: expect.any(InputError), sidecar }),
  );

  test.each(["<Earth_Explorer_Header><Mission>CryoSat</Mission>", `# Notes\n\nA TLE looks so:\n${TLE}`])(
    "a stray is not: %j",
    (text) => {
      expect(sniffed(text)).toEqual({ kind: "other", error: expect.any(InputError) });
    },
  );
});

describeReal("Earth Explorer orbits", () => {
  test.each([
    ["ORBDOR", "cryosat-2", 1560, calendarSeconds(2010, 7, 6, 22), -4644608],
    ["CS__VOR", "cryosat-2", 1589, calendarSeconds(2010, 7, 6, 21, 56), -5556966.3494],
    ["RESORB", undefined, 10, calendarSeconds(2022, 10, 1, 22, 41, 7.358185), 2451935.385735],
  ])("%s", async (name, mission, count, taiS, xM) => {
    const [{ id, arcs }] = (await readOrbitFile(realFile("products", name))).satellites;
    expect([missionOfOrbit(tables, id), arcs.length, arcs[0].taiS.length]).toEqual([mission, 1, count]);
    expect(arcs[0].taiS[0]).toBeCloseTo(taiS, 6);
    expect(arcs[0].xM[0]).toBeCloseTo(xM, 3);
  });
});
