/** Simulated files of orbital elements and RINEX clocks. Each satellite passes its perigee at START_S, as `twoBody` has it. */
import { GM_M3_S2 } from "../../src/constants.ts";
import { UNIX_AT_2000_S } from "../../src/time/calendar.ts";
import { START_S, twoBody } from "./simulated.ts";

export const GPS = { a: 26560e3, e: 0.012, iDeg: 55.4, perigeeDeg: 40 };
export const GALILEO = { a: 29600.3e3, e: 0.0004, iDeg: 56.2, perigeeDeg: 110 };
export const GLONASS = { a: 25508e3, e: 0.002, iDeg: 64.8, perigeeDeg: 0 };

/** START_S is 14 March 2015, 00:00 TAI. In GPS time that is 19 s before day 6 of week 1835. */
const [WEEK, DAY_6_S] = [1835, 6 * 86400];
/** How long after START_S it is midnight in each system's time. */
const MIDNIGHT_S = { G: 19, E: 19, J: 19, C: 33, R: 35 };

const meanMotion = ({ a }) => Math.sqrt(GM_M3_S2 / a ** 3);
const radians = (degrees) => (degrees * Math.PI) / 180;
const fortran = (value, width = 19) =>
  value
    .toExponential(12)
    .replace(/e([+-])(\d)$/, "e$10$2")
    .toUpperCase()
    .padStart(width);
const spaced = (...values) => values.map((value) => fortran(value, 20)).join("");
const dateOf = (seconds) => new Date((seconds + UNIX_AT_2000_S) * 1e3).toISOString().slice(0, 19).replace(/\D/g, " ");
const joined = (lines) => `${lines.flat().join("\n")}\n`;

export const yumaText = (prns = [1, 2, 3], orbit = GPS) =>
  joined(
    prns.map((prn) => [
      `******** Week ${WEEK - 1024} almanac for PRN-${prn} ********`,
      `ID:                         ${prn}`,
      `Health:                     ${prn === 3 ? "063" : "000"}`,
      `Eccentricity:              ${fortran(orbit.e)}`,
      `Time of Applicability(s):  ${DAY_6_S}.0000`,
      `Orbital Inclination(rad):   ${radians(orbit.iDeg)}`,
      "Rate of Right Ascen(r/s):  -0.8E-008",
      `SQRT(A)  (m 1/2):           ${Math.sqrt(orbit.a)}`,
      "Right Ascen at Week(rad):   0.7",
      `Argument of Perigee(rad):   ${radians(orbit.perigeeDeg)}`,
      `Mean Anom(rad):            ${fortran(19 * meanMotion(orbit))}`,
      "Af0(s):                     0.0",
      "Af1(s/s):                   0.0",
      `week:                        ${WEEK - 1024}`,
      "",
    ]),
  );

const anomalySemicircles = (orbit) => (19 * meanMotion(orbit)) / Math.PI;

export const semText = () =>
  joined([
    ["3  SIMULATED.ALM", ` ${WEEK - 1024} ${DAY_6_S}`],
    ...[1, 2, 3].map((prn) => [
      ...["", prn, 60 + prn, 0],
      spaced(GPS.e, GPS.iDeg / 180 - 0.3, -2e-9),
      spaced(Math.sqrt(GPS.a), 0.2, GPS.perigeeDeg / 180),
      spaced(anomalySemicircles(GPS), 0, 0),
      ...[prn === 3 ? 63 : 0, 11],
    ]),
  ]);

export const agpText = () =>
  joined(
    [1, 2, 3].map((prn) => [
      "11 03 2015   84301",
      ` ${prn}  ${prn === 3 ? 63 : 0}  ${WEEK}  ${DAY_6_S}  14 03 2015  0.000${spaced(0, 0, 0)}`,
      spaced(0.2, GPS.iDeg / 180, GPS.perigeeDeg / 180, GPS.e, Math.sqrt(GPS.a), anomalySemicircles(GPS)),
    ]),
  );

/** The perigee of `GLONASS` is at the node, which it crosses at 02:59:25 Moscow time. */
export const aglText = () =>
  joined(
    [1, 2, 3].map((slot) => [
      "14 03 2015    3600",
      ` ${slot}  -4  ${slot === 3 ? 0 : 1}  14 03 2015${spaced(3 * 3600 - 35, 0, 0, 0)}`,
      spaced(0.2, (GLONASS.iDeg - 63) / 180, 0, GLONASS.e, (2 * Math.PI) / meanMotion(GLONASS) - 43200, 0),
    ]),
  );

export function galileoXmlText() {
  const tags = (values) => Object.entries(values).map(([tag, value]) => `<${tag}>${value}</${tag}>`);
  const satellites = [1, 2, 3].map((SVID) => [
    "<svAlmanac>",
    ...tags({ SVID, aSqRoot: Math.sqrt(GALILEO.a) - Math.sqrt(29600e3), ecc: GALILEO.e }),
    ...tags({ deltai: (GALILEO.iDeg - 56) / 180, w: GALILEO.perigeeDeg / 180, m0: anomalySemicircles(GALILEO) }),
    ...tags({ t0a: DAY_6_S, wna: WEEK % 4, statusE5a: 0, statusE1B: SVID === 3 ? 3 : 0 }),
    "</svAlmanac>",
  ]);
  const start = ['<?xml version="1.0"?>', "<signalData>", "<issueDate>2015-03-16T09:00:00.0Z</issueDate>"];
  return joined([start, ...satellites, "</signalData>"]);
}

const rinexHeader = (version, type, ...more) => [
  `${version.toFixed(2).padStart(9).padEnd(20)}${type.padEnd(40)}RINEX VERSION / TYPE`,
  ...more,
  `${"".padEnd(60)}END OF HEADER`,
];

/** The numbers of a record, line by line. Those that a reader must not use are 7. */
function navigationRows({ id, hour = 0, orbit = id[0] === "R" ? GLONASS : GPS, health = 0, message }, version) {
  const sinceS = 3600 * hour + MIDNIGHT_S[id[0]];
  if (id[0] === "R") {
    const { states } = twoBody(orbit, Float64Array.of(START_S + sinceS));
    const rows = ["x", "y", "z"].map((axis) => [states[`${axis}M`][0] / 1e3, states[`v${axis}MS`][0] / 1e3, 0, health]);
    return version >= 3.05 ? [...rows, [7, 7, 7, 7]] : rows;
  }
  const [lines, healthLine] = { CNAV: [8, 6], CNV1: [9, 8], CNV3: [8, 7] }[message] ?? [7, 6];
  const rows = Array.from({ length: lines }, () => [7, 7, 7, 7]);
  rows[0] = [7, 7, 0, sinceS * meanMotion(orbit)];
  rows[1] = [7, orbit.e, 7, Math.sqrt(orbit.a)];
  if (message !== "CNAV") rows[2][0] = (DAY_6_S + 3600 * hour) % (7 * 86400);
  rows[3] = [radians(orbit.iDeg), 7, radians(orbit.perigeeDeg), 7];
  rows[healthLine - 1][1] = health;
  return rows;
}

export function navigationText(version, records) {
  const body = records.map((record) => {
    const { id, hour = 0, message = { R: "FDMA", E: "INAV", C: "D1" }[id[0]] ?? "LNAV" } = record;
    const date = dateOf(START_S + 3600 * hour);
    const epoch =
      version < 3 ? `${String(Number(id.slice(1))).padStart(2)} ${date.slice(2, 16)}  0.0` : `${id} ${date}`;
    const rows = navigationRows(record, version).map((row) => row.map((value) => fortran(value)).join(""));
    const indent = " ".repeat(version < 3 ? 3 : 4);
    const lines = [epoch + fortran(0).repeat(3), ...rows.map((row) => indent + row)];
    return version < 4 ? lines : ["> STO G01 LNAV", `    ${date} GPUT`, `> EPH ${id} ${message}`, ...lines];
  });
  return joined([
    rinexHeader(version, version < 3 && records[0].id[0] === "R" ? "GLONASS NAV DATA" : "NAVIGATION DATA"),
    ...body,
  ]);
}

/** Three satellites of one system, of which the third is unhealthy. */
export const threeOf = (system) =>
  [1, 2, 3].map((k) => ({ id: `${system.padEnd(2, "0")}${k}`, health: k === 3 ? 2 : 0 }));

const withChecksum = (line) =>
  line + ([...line].reduce((sum, letter) => sum + (letter === "-" ? 1 : Number(letter) || 0), 0) % 10);

/** A TLE of an orbit like Jason's, with the frozen perigee of 270° that its TLEs have. */
export const tleText = ({ name = "", number = 90001, day = 73, e = "0008000", anomaly = " 90.0000" } = {}) =>
  joined([
    name ? [name] : [],
    withChecksum(`1 ${number}U 15001A   15${day.toFixed(8).padStart(12, "0")}  .00000000  00000-0  00000+0 0  999`),
    withChecksum(`2 ${number}  66.0400 120.0000 ${e} 270.0000 ${anomaly} 12.80930000    1`),
  ]);

/** A RINEX clock file in GPS time. A station's name starts with AS, as that of ASPA does in real headers. */
export function rinexClockText(version, clocks) {
  const width = version >= 3.04 ? 9 : 4;
  const record = (type, name, taiS, offsetS) =>
    `${type} ${name.padEnd(width)} ${dateOf(taiS - 19)}.000000  2   ${fortran(offsetS)} ${fortran(1e-11)}`;
  const body = clocks.map(({ satellite, states, offsetsS }) =>
    Array.from(offsetsS, (offsetS, row) => record("AS", satellite, states.taiS[row], offsetS)),
  );
  const header = rinexHeader(version, "CLOCK DATA", `${"ASPA 50503S006".padEnd(60)}SOLN STA NAME / NUM`);
  return joined([header, record("AR", "ASPA", START_S + 19, 1e-6), ...body]);
}

/** One file of each format: its text, the format, the first satellite's id, and its orbit. */
export const ELEMENT_FILES = [
  ["YUMA", yumaText(), "yuma", "G01", GPS],
  ["SEM", semText(), "sem", "G01", GPS],
  ["AGP", agpText(), "agp", "G01", GPS],
  ["AGL", aglText(), "agl", "R01", GLONASS],
  ["Galileo's XML", galileoXmlText(), "galileo-xml", "E01", GALILEO],
  ["RINEX 2 of GPS", navigationText(2.11, threeOf("G")), "rinex-navigation", "G01", GPS],
  ["RINEX 2 of GLONASS", navigationText(2.01, threeOf("R")), "rinex-navigation", "R01", GLONASS],
  ["RINEX 3.04 of BeiDou", navigationText(3.04, threeOf("C2")), "rinex-navigation", "C21", GPS],
  ["RINEX 3.05 of GLONASS", navigationText(3.05, threeOf("R")), "rinex-navigation", "R01", GLONASS],
  ["RINEX 4", navigationText(4, threeOf("E")), "rinex-navigation", "E01", GPS],
];
export const THREE_TLES = [1, 2, 3].map((k) => tleText({ name: `SIMULATED ${k}`, number: 90000 + k })).join("");
