/** Reads SP3 orbits of versions a to d, also those that break the format in the usual ways (see docs/orbits.md). */

import { DAY_S } from "../../constants.ts";
import { badLine, cutOff, InputError, quoted } from "../../errors.ts";
import { frameLabelled } from "../../orbit/frame-names.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { fixedField, splitLines, wholeText } from "../bytes/text.ts";
import { CLOCK_MARKS, type OrbitContents, type OrbitGrade, type OrbitReadOptions } from "./orbit-file.ts";
import { gradeOfLabels } from "./quality.ts";
import { settleFrame } from "./settle-frame.ts";
import { StateRows } from "./state-rows.ts";

const TIME_SYSTEMS: Readonly<Record<string, TimeScale>> = {
  GPS: "gps",
  GAL: "gps",
  QZS: "gps",
  IRN: "gps",
  BDT: "bdt",
  TAI: "tai",
  UTC: "utc",
  // GLO is "the GLONASS UTC time system" (IGSMAIL-5399). As in RINEX, it is not three hours ahead of UTC.
  GLO: "utc",
};

/** A missing clock value is written as 999999.999999, sometimes with one digit more or less. */
const NO_CLOCK_US = 999999;
/** The length of a record that has only its three coordinates. */
const SHORTEST_RECORD = 46;
const EPOCH = /^\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?(?:\.\d*)?|\.\d+)\s*$/;

export function readSp3(source: ByteSource, options: OrbitReadOptions): OrbitContents {
  const { name } = source;
  const lines = splitLines(wholeText(source));
  const bodyStart = lines.findIndex((line) => line.startsWith("*"));
  if (bodyStart < 0) throw cutOff(name, "it ends before its first epoch");
  const header = lines.slice(0, bodyStart).filter((line) => line.trim());
  const notes = new Set<string>();
  const timeScale = timeScaleOf(name, header, options, notes);
  const promisedEpochs = fixedField(header[0] ?? "", 32, 39);
  const body = new Sp3Body(name, timeScale, options.leaps);
  const end = lines.findIndex((line) => line.startsWith("EOF"));
  if (end < 0) checkComplete(name, lines, promisedEpochs);
  else if (lines.slice(end).some((line) => line.startsWith("*")))
    throw new InputError(name, `line ${end + 1}: more epochs follow the EOF line. Give joined SP3 files one by one.`);
  for (let index = bodyStart; index < (end < 0 ? lines.length : end); index++) body.readLine(lines[index], index + 1);

  if (body.epochs !== promisedEpochs)
    notes.add(`the header counts ${promisedEpochs} epochs, and the file has ${body.epochs}`);
  if (body.zeroPositions > 0) notes.add(`positions of zero, taken as missing: ${body.zeroPositions}`);
  if (body.satellites.size === 0) throw new InputError(name, "the SP3 file has no position. Check how it was made.");
  const satellites = [...body.satellites.values()].map((rows) =>
    rows.finish({ stated: "dm/s", mayDiffer: true }, "fixed", notes),
  );
  // The frame's label is free text. Most labels in use name a version of the ITRF.
  const stated = frameLabelled(header[0]?.slice(46, 51) ?? "");
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  return { timeScale, frame, grade: sp3Grade(header, body), satellites, notes: [...notes] };
}

/** The usual orbit types, such as FIT, do not say how good an orbit is. Some producers write POE or MOE in a comment. */
function sp3Grade(header: readonly string[], { positions, predictedPositions }: Sp3Body): OrbitGrade | undefined {
  const type = /\b(EXT|BCT)\b/.exec(header[0]?.slice(51, 57) ?? "")?.[1];
  // A final orbit may end with a predicted epoch, so a few flags do not count.
  if (type === "EXT" || predictedPositions > 0.05 * positions) return "predicted";
  return type ? "navigation" : gradeOfLabels(/^%?\/\*.*\b([PMR]OE)\b/m.exec(header.join("\n"))?.[1]);
}

function timeScaleOf(name: string, header: string[], options: OrbitReadOptions, notes: Set<string>): TimeScale {
  const systemLine = header.find((line) => line.startsWith("%c")) ?? "";
  const system = systemLine.slice(9, 12).trim().toUpperCase();
  if (Object.hasOwn(TIME_SYSTEMS, system)) return TIME_SYSTEMS[system];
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
    else if (/^[PV]/.test(line) && line.length >= SHORTEST_RECORD && records.length > 0) records[records.length - 1]++;
  }
  if (records.length < promisedEpochs)
    throw cutOff(name, `it has no EOF line, and ${records.length} of the ${promisedEpochs} epochs in its header`);
  if ((records.at(-1) ?? 0) < (records.at(-2) ?? 1))
    throw cutOff(name, "it has no EOF line, and its last epoch is incomplete");
}

/** Reads the flags in columns 75, 76, 79 and 80 of a position record. */
function marksOf(line: string): number {
  return (
    (line[74] === "E" ? CLOCK_MARKS.event : 0) |
    (line[75] === "P" ? CLOCK_MARKS.predicted : 0) |
    (line[78] === "M" ? CLOCK_MARKS.manoeuvre : 0) |
    (line[79] === "P" ? CLOCK_MARKS.orbitPredicted : 0)
  );
}

/** Reads the lines below the header. */
class Sp3Body {
  readonly satellites = new Map<string, StateRows>();
  epochs = 0;
  positions = 0;
  predictedPositions = 0;
  zeroPositions = 0;
  #taiS = Number.NaN;
  /** The id in the last position record of this epoch, and its rows unless that position was missing. */
  #lastId: string | undefined;
  #lastRows: StateRows | undefined;

  constructor(
    readonly name: string,
    readonly timeScale: TimeScale,
    readonly leaps: LeapTable,
  ) {}

  readLine(line: string, number: number): void {
    let expected: string | undefined;
    if (line[0] === "*") expected = this.#epoch(line);
    else if (line[0] === "P" || line[0] === "V") expected = this.#record(line, number);
    else if (!/^(E[PV]|%?\/\*|\s*$)/.test(line)) expected = "an epoch, position or velocity";
    if (expected) throw badLine(this.name, number, expected, line, "Fix the line, or download the file again.");
  }

  /** Reads an epoch line. If it cannot, it returns what the line should have held. */
  #epoch(line: string): string | undefined {
    const fields = EPOCH.exec(line);
    if (!fields) return "year, month, day, hour, minute and second";
    const [month, day, hour, minute, second] = [+fields[2], +fields[3], +fields[4], +fields[5], +fields[6]];
    if (month > 12 || day > 32 || hour > 24 || minute > 60 || second >= 61) return "a date and time";
    let minuteS = calendarSeconds(+fields[1], month, day) + hour * 3600 + minute * 60;
    // Some files write hour 24 with the next day's date. Then it means hour 0.
    if (hour === 24 && minuteS - DAY_S > this.#taiS) minuteS -= DAY_S;
    this.#taiS = toTai(this.leaps, this.timeScale, minuteS, second);
    this.#lastId = undefined;
    this.epochs++;
    return undefined;
  }

  /** Reads a position or velocity record. If it cannot, it returns what the line should have held. */
  #record(line: string, number: number): string | undefined {
    // The fields must be cut by column, because with seven decimals no blank lies between them.
    const x = fixedField(line, 4, 18);
    const y = fixedField(line, 18, 32);
    const z = fixedField(line, 32, 46);
    if (line.length < SHORTEST_RECORD || Number.isNaN(x + y + z)) return "three numbers in columns 5 to 46";
    const isMissing = x === 0 && y === 0 && z === 0;
    const id = line.slice(1, 4);
    if (line[0] === "V") {
      if (id !== this.#lastId) return "this satellite's position before its velocity";
      if (!isMissing) this.#lastRows?.addVelocity(x, y, z);
      return undefined;
    }
    this.#lastId = id;
    this.#lastRows = isMissing ? undefined : (this.satellites.get(id) ?? this.#rowsOf(id));
    if (isMissing) this.zeroPositions++;
    const clockUs = fixedField(line, 46, 60);
    const clockS = Math.abs(clockUs) < NO_CLOCK_US ? clockUs * 1e-6 : Number.NaN;
    this.#lastRows?.addPosition(number, this.#taiS, x * 1e3, y * 1e3, z * 1e3, clockS);
    const marks = line.length > 74 ? marksOf(line) : 0;
    if (marks !== 0) this.#lastRows?.addMarks(marks);
    if (marks & CLOCK_MARKS.orbitPredicted) this.predictedPositions++;
    this.positions++;
    return undefined;
  }

  #rowsOf(field: string): StateRows {
    // In version a the id has no letter for the system, which is always GPS.
    const id = field.replace(/^ /, "G").replaceAll(" ", "0");
    const rows = this.satellites.get(id) ?? new StateRows(this.name, id);
    this.satellites.set(id, rows);
    return rows;
  }
}
