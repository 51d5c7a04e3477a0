/** Two-line element sets. Their elements have a meaning only in SGP4, which the package satellite.js provides. */
import type * as SatelliteJs from "satellite.js";
import { DAY_S, RAD_PER_DEG } from "../../constants.ts";
import { withJ3Term } from "../../elements/element-set.ts";
import { quoted } from "../../errors.ts";
import type { Vector } from "../../numeric/vector.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import { toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { ElementReading, NumberedLine, ParsedSet } from "./text-records.ts";
import { badRecord, numberedLines, recordsOf } from "./text-records.ts";

const LINE_LENGTH = 69;
/** The columns of the two lines. A checksum cannot see a letter in place of a zero, or a blank that has moved. */
const LINE_FORMS = [
  /^1 .{5}. .{8} \d\d[ \d]{3}\.\d{8} [ +\-0]\.\d{8} [ +-][ \d]{5}[ +-][ \d] [ +-][ \d]{5}[ +-][ \d] /,
  /^2 .{5} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{7} [ \d]{3}\.\d{4} [ \d]{3}\.\d{4} [ \d]{2}\.\d{8}/,
];
/** SGP4's start-up values take a few kilobytes for each set, so only this many are kept at a time. */
const MOST_KEPT = 64;

/** Returns 1 or 2 for the two lines of elements, and 0 for a name line. */
const lineType = ({ text }: NumberedLine): number =>
  /^[12]( [\dA-Z ][\d ]{3}\d| ?\d{0,4}$)/.test(text) ? Number(text[0]) : 0;

export async function readTles(source: ByteSource, reading: ElementReading): Promise<void> {
  const library = await import("satellite.js");
  const kept = new Map<NumberedLine, SatelliteJs.SatRec>();
  function initialised(first: NumberedLine, second: NumberedLine): SatelliteJs.SatRec {
    const satrec = kept.get(first) ?? library.twoline2satrec(first.text, second.text);
    if (kept.size >= MOST_KEPT) kept.clear();
    kept.set(first, satrec);
    return satrec;
  }

  function parse(record: NumberedLine[]): ParsedSet {
    const [first, second] = checkedLines(record);
    const satrec = initialised(first, second);
    // SGP4 starts in 1957, so two-digit years from 57 on are in the last century.
    const year = satrec.epochyr + (satrec.epochyr < 57 ? 2000 : 1900);
    if (!(satrec.epochdays >= 1 && satrec.epochdays < 367)) badRecord(first, "the epoch is not a day of the year");
    const epochTaiS = toTai(reading.leaps, "utc", calendarSeconds(year, 1, 0) + satrec.epochdays * DAY_S);
    const written = {
      // This is the axis that SGP4 works with. Kepler's law on the written mean motion gives up to 3 km more or less.
      semiMajorAxisM: satrec.a * library.constants.earthRadius * 1e3,
      eccentricity: satrec.ecco,
      inclinationDeg: satrec.inclo / RAD_PER_DEG,
      perigeeDeg: satrec.argpo / RAD_PER_DEG,
      meanAnomalyRad: satrec.mo,
      meanMotionRadS: satrec.mdot / 60,
    };
    return {
      satellite: first.text.slice(2, 7).trim(),
      // In the three-line form, the name line starts with a 0.
      name: record.length > 2 ? record[0].text.replace(/^0 /, "").trim() : undefined,
      kind: "tle",
      line: first.number,
      epochTaiS,
      ...withJ3Term(written),
      writtenEccentricity: written.eccentricity,
      stateAt(taiS) {
        const current = initialised(first, second);
        const state = library.sgp4(current, (taiS - epochTaiS) / 60);
        if (!state) return undefined;
        // SGP4 gives km and km/s in the TEME frame, which Greenwich sidereal time turns into Earth-fixed axes.
        const siderealRad = library.gstime(current.jdsatepoch + (taiS - epochTaiS) / DAY_S);
        const earthFixed = ({ x, y, z }: Vector): Vector =>
          library.eciToEcf({ x: 1e3 * x, y: 1e3 * y, z: 1e3 * z }, siderealRad);
        return { positionM: earthFixed(state.position), inertialVelocityMS: earthFixed(state.velocity) };
      },
    };
  }

  const isComment = ([{ text }]: readonly NumberedLine[]): boolean => text.startsWith("#");
  const startsSet = (line: NumberedLine, set: readonly NumberedLine[]): boolean =>
    isComment(set) || lineType(line) <= lineType(set[set.length - 1]);
  reading.take(recordsOf(numberedLines(source), startsSet), (lines) => (isComment(lines) ? undefined : parse(lines)));
}

/** Returns the two lines of elements in a record, after checking their length, their checksums and their columns. */
function checkedLines(record: readonly NumberedLine[]): NumberedLine[] {
  const lines = record.filter((line) => lineType(line) > 0);
  for (const line of lines) {
    const { text } = line;
    if (text.length < LINE_LENGTH) badRecord(line, `the line is cut off after ${text.length} of its 69 columns`);
    // The checksum is the sum of the digits modulo 10, with each minus sign counted as 1.
    const digits = Array.from(text.slice(0, LINE_LENGTH - 1), (letter) => (letter === "-" ? 1 : Number(letter) || 0));
    const sum = digits.reduce((a, b) => a + b) % 10;
    if (String(sum) !== text[LINE_LENGTH - 1])
      badRecord(line, `the checksum is ${quoted(text[LINE_LENGTH - 1])}, but the line's digits give ${sum}`);
    if (!LINE_FORMS[lineType(line) - 1].test(text)) badRecord(line, "the numbers are not in the columns of a TLE");
  }
  const start = lines[0] ?? record[0];
  if (lines.length < 2) badRecord(start, `the set ${quoted(start.text.slice(0, 24))} lacks a line of elements`);
  const [first, second] = lines.map(({ text }) => text.slice(2, 7));
  if (first !== second) badRecord(lines[1], `the line is of satellite ${second}, and the one before of ${first}`);
  return lines;
}
