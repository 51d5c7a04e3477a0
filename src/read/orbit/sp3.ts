/** Reads SP3 orbits of versions a to d, also those that break the format in the usual ways (see docs/orbits.md). */
import { DAY_S } from "../../constants.ts";
import { badLine, cutOff, InputError, quoted } from "../../errors.ts";
import { frameLabelled } from "../../orbit/frame-names.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { parseDecimal, splitLines, wholeText } from "../bytes/text.ts";
import { CLOCK_MARKS, type OrbitContents, type OrbitGrade, type OrbitReadOptions } from "./orbit-file.ts";
import { gradeOfLabels } from "./quality.ts";
import { settleFrame } from "./settle-frame.ts";
import { StateRows } from "./state-rows.ts";

/** The time systems of SP3 and RINEX. GLO is "the GLONASS UTC time system" (IGSMAIL-5399), and not Moscow time. */
const TIME_SYSTEMS = Object.entries({ gps: /^(GPS|GAL|QZS|IRN)$/, bdt: /^BD[ST]$/, utc: /^(UTC|GLO)$/, tai: /^TAI$/ });

export function scaleOfTimeSystem(system: string): TimeScale | undefined {
  return TIME_SYSTEMS.find(([, names]) => names.test(system))?.[0] as TimeScale | undefined;
}

/** A missing clock value is written as 999999.999999, sometimes with one digit more or less. */
const NO_CLOCK_US = 999999;
/** The columns in which a record's three coordinates end, and in which its clock value ends. */
const [COORDINATES_END, CLOCK_END] = [46, 60];
const EPOCH = /^\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?(?:\.\d*)?|\.\d+)\s*$/;

export function readSp3(source: ByteSource, options: OrbitReadOptions): OrbitContents {
  const { name } = source;
  const lines = splitLines(wholeText(source));
  const bodyStart = lines.findIndex((line) => line.startsWith("*"));
  if (bodyStart < 0) throw cutOff(name, "it ends before its first epoch");
  const header = lines.slice(0, bodyStart).filter((line) => line.trim());
  const notes = new Set<string>();
  const timeScale = timeScaleOf(name, header, options, notes);
  const promisedEpochs = parseDecimal(header[0]?.slice(32, 39) ?? "");
  const end = lines.findIndex((line) => line.startsWith("EOF"));
  if (end < 0) checkComplete(name, lines, promisedEpochs);
  else if (lines.splice(end).some((line) => line.startsWith("*")))
    throw new InputError(name, `line ${end + 1}: more epochs follow the EOF line. Give joined SP3 files one by one.`);
  const { rowsById, count } = readBody(name, lines, bodyStart, timeScale, options.leaps);

  if (count.epochs !== promisedEpochs)
    notes.add(`the header counts ${promisedEpochs} epochs, and the file has ${count.epochs}`);
  if (count.zeros > 0) notes.add(`positions of zero, taken as missing: ${count.zeros}`);
  if (rowsById.size === 0) throw new InputError(name, "the SP3 file has no position. Check how it was made.");
  const satellites = Array.from(rowsById.values(), (rows) => rows.finish(["dm/s", "m/s", "km/s"], "fixed", notes));
  // The frame's label is free text. Most labels in use name a version of the ITRF.
  const stated = frameLabelled(header[0]?.slice(46, 51) ?? "");
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  return {
    timeScale,
    frame,
    grade: sp3Grade(header, count.predicted / count.positions),
    satellites,
    notes: [...notes],
  };
}

/** The usual orbit types, such as FIT, do not say how good an orbit is. Some producers write POE or MOE in a comment. */
function sp3Grade(header: readonly string[], predictedFraction: number): OrbitGrade | undefined {
  const type = /\b(EXT|BCT)\b/.exec(header[0]?.slice(51, 57) ?? "")?.[1];
  // A final orbit may end with a predicted epoch, so a few flags do not count.
  if (type === "EXT" || predictedFraction > 0.05) return "predicted";
  return type ? "navigation" : gradeOfLabels(/^%?\/\*.*\b([PMR]OE)\b/m.exec(header.join("\n"))?.[1]);
}

function timeScaleOf(name: string, header: string[], options: OrbitReadOptions, notes: Set<string>): TimeScale {
  const systemLine = header.find((line) => line.startsWith("%c")) ?? "";
  const system = systemLine.slice(9, 12).trim().toUpperCase();
  const stated = scaleOfTimeSystem(system);
  if (stated) return stated;
  if (/^#[ ab]/.test(header[0]?.trimStart() ?? "")) {
    if (options.timeScale && options.timeScale !== "gps")
      notes.add("SP3 before version c is always in GPS time; --time-scale applies only to files that do not say");
    return "gps";
  }
  if (options.timeScale) return options.timeScale;
  if (system !== "" && system !== "CCC")
    throw new InputError(name, `its time system ${quoted(system)} is not known. Name it with --time-scale.`);
  notes.add("the header names no time system, which in SP3 means GPS time");
  return "gps";
}

/** Some producers leave out the EOF line, so a file without it counts as whole if its last epoch is complete. */
function checkComplete(name: string, lines: readonly string[], promisedEpochs: number): void {
  const records: number[] = [];
  for (const line of lines) {
    if (line.startsWith("*")) records.push(0);
    else if (/^[PV]/.test(line) && line.length >= COORDINATES_END && records.length > 0) records[records.length - 1]++;
  }
  if (records.length < promisedEpochs)
    throw cutOff(name, `it has no EOF line, and ${records.length} of the ${promisedEpochs} epochs in its header`);
  const lastLine = lines[lines.length - 1].trimEnd();
  const endsInClock = lastLine[0] === "P" && lastLine.length > COORDINATES_END && lastLine.length < CLOCK_END;
  if (endsInClock || (records.at(-1) ?? 0) < (records.at(-2) ?? 1))
    throw cutOff(name, "it has no EOF line, and its last epoch is incomplete");
}

/** Reads the flags in columns 75, 76, 79 and 80 of a position record. */
function marksOf(line: string): number {
  const clock = (line[74] === "E" ? CLOCK_MARKS.event : 0) | (line[75] === "P" ? CLOCK_MARKS.predicted : 0);
  return clock | (line[78] === "M" ? CLOCK_MARKS.manoeuvre : 0) | (line[79] === "P" ? CLOCK_MARKS.orbitPredicted : 0);
}

/** Reads the lines below the header, from index `start` on. */
function readBody(name: string, lines: readonly string[], start: number, timeScale: TimeScale, leaps: LeapTable) {
  const rowsById = new Map<string, StateRows>();
  const count = { epochs: 0, positions: 0, predicted: 0, zeros: 0 };
  let taiS = Number.NaN;
  /** The id in the last position record of this epoch, and its rows unless that position was missing. */
  let lastId: string | undefined;
  let lastRows: StateRows | undefined;

  function fail(index: number, expected: string): never {
    throw badLine(name, index + 1, expected, lines[index], "Fix the line, or download the file again.");
  }

  function readEpoch(line: string, index: number): void {
    const fields = EPOCH.exec(line) ?? fail(index, "year, month, day, hour, minute and second");
    const [month, day, hour, minute, second] = [+fields[2], +fields[3], +fields[4], +fields[5], +fields[6]];
    if (month > 12 || day > 32 || hour > 24 || minute > 60 || second >= 61) fail(index, "a date and time");
    let minuteS = calendarSeconds(+fields[1], month, day, hour, minute);
    // Some files write hour 24 with the next day's date. Then it means hour 0.
    if (hour === 24 && minuteS - DAY_S > taiS) minuteS -= DAY_S;
    taiS = toTai(leaps, timeScale, minuteS, second);
    lastId = undefined;
    count.epochs++;
  }

  function readRecord(line: string, index: number): void {
    // The fields must be cut by column, because with seven decimals no blank lies between them.
    const x = parseDecimal(line.slice(4, 18));
    const y = parseDecimal(line.slice(18, 32));
    const z = parseDecimal(line.slice(32, COORDINATES_END));
    if (line.length < COORDINATES_END || Number.isNaN(x + y + z)) fail(index, "three numbers in columns 5 to 46");
    const isMissing = x === 0 && y === 0 && z === 0;
    const id = line.slice(1, 4);
    if (line[0] === "V") {
      if (id !== lastId) fail(index, "this satellite's position before its velocity");
      if (!isMissing) lastRows?.addVelocity(x, y, z);
      return;
    }
    lastId = id;
    lastRows = isMissing ? undefined : (rowsById.get(id) ?? rowsOf(id));
    const clockUs = parseDecimal(line.slice(COORDINATES_END, CLOCK_END));
    const clockS = Math.abs(clockUs) < NO_CLOCK_US ? clockUs * 1e-6 : Number.NaN;
    lastRows?.addPosition(index + 1, taiS, x * 1e3, y * 1e3, z * 1e3, clockS);
    const marks = line.length > 74 ? marksOf(line) : 0;
    if (marks !== 0) lastRows?.addMarks(marks);
    if (marks & CLOCK_MARKS.orbitPredicted) count.predicted++;
    if (isMissing) count.zeros++;
    count.positions++;
  }

  function rowsOf(field: string): StateRows {
    // In version a the id has no letter for the system, which is always GPS.
    const id = field.replace(/^ /, "G").replaceAll(" ", "0");
    const rows = rowsById.get(id) ?? new StateRows(name, id);
    rowsById.set(id, rows);
    return rows;
  }

  for (let index = start; index < lines.length; index++) {
    const line = lines[index];
    if (line[0] === "*") readEpoch(line, index);
    else if (line[0] === "P" || line[0] === "V") readRecord(line, index);
    else if (!/^(E[PV]|%?\/\*|\s*$)/.test(line)) fail(index, "an epoch, position or velocity");
  }
  return { rowsById, count };
}
