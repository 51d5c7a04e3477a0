/** Reads SP3 orbits of versions a to d, also those that break the format in the usual ways (see docs/orbits.md). */

import { DAY_S } from "../../constants.ts";
import { badLine, cutOff, InputError, quoted } from "../../errors.ts";
import { frameLabelled } from "../../orbit/frame-names.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { fixedField, wholeText } from "../bytes/text.ts";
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

export function readSp3(source: ByteSource, options: OrbitReadOptions): OrbitContents {
  const { name } = source;
  const written = wholeText(source);
  const text = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
  const bodyStart = text.indexOf("\n*") + 1;
  if (bodyStart === 0) throw cutOff(name, "it ends before its first epoch");
  const linesAbove = text.slice(0, bodyStart - 1).split("\n");
  const header = linesAbove.filter((line) => line.trim());
  const notes = new Set<string>();
  const timeScale = timeScaleOf(name, header, options, notes);
  const body = new Sp3Body(name, text, timeScale, options);

  const end = text.indexOf("\nEOF", bodyStart) + 1;
  const promisedEpochs = fixedField(header[0] ?? "", 32, 39);
  if (end === 0) checkComplete(name, text, promisedEpochs);
  else if (text.includes("\n*", end)) {
    const line = text.slice(0, end).split("\n").length;
    throw new InputError(name, `line ${line}: more epochs follow the EOF line. Give joined SP3 files one by one.`);
  }
  body.readLines(bodyStart, end || text.length, linesAbove.length + 1);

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

/**
 * Checks a file that has no EOF line. Some producers leave it out, so the file is whole if its last epoch is complete.
 */
function checkComplete(name: string, text: string, promisedEpochs: number): void {
  const records: number[] = [];
  for (const [start] of text.matchAll(/^(\*|[PV].{45})/gm)) {
    if (start === "*") records.push(0);
    else if (records.length > 0) records[records.length - 1]++;
  }
  if (records.length < promisedEpochs)
    throw cutOff(name, `it has no EOF line, and ${records.length} of the ${promisedEpochs} epochs in its header`);
  if ((records.at(-1) ?? 0) < (records.at(-2) ?? 1))
    throw cutOff(name, "it has no EOF line, and its last epoch is incomplete");
}

/** A missing clock value is written as 999999.999999, sometimes with one digit more or less. */
const NO_CLOCK_US = 999999;
/**
 * Where the fields of a record start. They must be cut by column, because with seven decimals no blank lies between
 * them.
 */
const X_AT = 4;
const Y_AT = 18;
const Z_AT = 32;
const CLOCK_AT = 46;
const CLOCK_END = 60;
const HOUR_AT = 13;
const MINUTE_AT = 16;
const SECOND_AT = 19;
const EPOCH_END = 31;
const EPOCH = /^\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?(?:\.\d*)?|\.\d+)\s*$/;

/** Reads the flags in columns 75, 76, 79 and 80 of a position record. */
function marksOf(line: string): number {
  return (
    (line[74] === "E" ? CLOCK_MARKS.event : 0) |
    (line[75] === "P" ? CLOCK_MARKS.predicted : 0) |
    (line[78] === "M" ? CLOCK_MARKS.manoeuvre : 0) |
    (line[79] === "P" ? CLOCK_MARKS.orbitPredicted : 0)
  );
}

/**
 * Reads the lines below the header. It reads them in place, because making a string for each line would slow every run.
 */
class Sp3Body {
  readonly satellites = new Map<string, StateRows>();
  epochs = 0;
  positions = 0;
  predictedPositions = 0;
  zeroPositions = 0;
  /** The start, the end and the number of the line that is being read. */
  #start = 0;
  #end = 0;
  #number = 0;
  #taiS = Number.NaN;
  #dateText = "";
  #midnightS = Number.NaN;
  /** The rows of each satellite. The key is the three character codes of its id, packed into one number. */
  readonly #rowsById = new Map<number, StateRows>();
  #lastId = -1;
  #lastRows: StateRows | undefined;

  /** Every line of `text` ends in a line feed alone. */
  constructor(
    readonly name: string,
    readonly text: string,
    readonly timeScale: TimeScale,
    readonly options: OrbitReadOptions,
  ) {}

  readLines(from: number, to: number, firstNumber: number): void {
    const { text } = this;
    this.#number = firstNumber;
    for (this.#start = from; this.#start < to; this.#start = this.#end + 1, this.#number++) {
      const lineFeed = text.indexOf("\n", this.#start);
      this.#end = lineFeed < 0 ? to : lineFeed;
      const kind = text[this.#start];
      if (kind === "*") this.#epoch();
      else if (kind === "P" || kind === "V") this.#record(kind);
      else if (!/^(E[PV]|%?\/\*|\s*$)/.test(this.#line())) this.#fail("an epoch, position or velocity");
    }
  }

  #line(): string {
    return this.text.slice(this.#start, this.#end);
  }

  #field(from: number, to: number): number {
    return fixedField(this.text, this.#start + from, Math.min(this.#start + to, this.#end));
  }

  #epoch(): void {
    const { text } = this;
    const start = this.#start;
    const isRegular =
      this.#end - start >= EPOCH_END &&
      text[start + HOUR_AT] === " " &&
      text[start + MINUTE_AT] === " " &&
      text[start + SECOND_AT] === " ";
    let hour: number;
    let minute: number;
    let second: number;
    if (isRegular && this.#dateText !== "" && text.startsWith(this.#dateText, start)) {
      hour = this.#field(HOUR_AT, MINUTE_AT);
      minute = this.#field(MINUTE_AT, SECOND_AT);
      second = this.#field(SECOND_AT, EPOCH_END);
    } else [hour, minute, second] = this.#freeEpoch(isRegular);
    if (!(hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60 && second >= 0 && second < 61))
      this.#fail("a date and time");

    let minuteS = this.#midnightS + hour * 3600 + minute * 60;
    // Some files write hour 24 with the next day's date. Then it means hour 0.
    if (hour === 24 && minuteS - DAY_S > this.#taiS) minuteS -= DAY_S;
    this.#taiS = toTai(this.options.leaps, this.timeScale, minuteS, second);
    this.#lastId = -1;
    this.epochs++;
  }

  /**
   * Reads an epoch line whose fields may be in any columns, and remembers its date for the lines that follow. Returns
   * the hour, minute and second.
   */
  #freeEpoch(isRegular: boolean): number[] {
    const line = this.#line();
    const fields = EPOCH.exec(line) ?? this.#fail("year, month, day, hour, minute and second");
    const [year, month, day, ...clock] = fields.slice(1).map(Number);
    if (month > 12 || day > 32) this.#fail("a date");
    this.#midnightS = calendarSeconds(year, month, day);
    this.#dateText =
      isRegular && this.#field(HOUR_AT - 3, HOUR_AT) === day && this.#field(SECOND_AT, EPOCH_END) === clock[2]
        ? line.slice(0, HOUR_AT)
        : "";
    return clock;
  }

  #record(kind: "P" | "V"): void {
    const { text } = this;
    const start = this.#start;
    const x = this.#field(X_AT, Y_AT);
    const y = this.#field(Y_AT, Z_AT);
    const z = this.#field(Z_AT, CLOCK_AT);
    if (this.#end - start < CLOCK_AT || Number.isNaN(x + y + z)) this.#fail("three numbers in columns 5 to 46");
    const absent = x === 0 && y === 0 && z === 0;
    const id = (text.charCodeAt(start + 1) << 16) | (text.charCodeAt(start + 2) << 8) | text.charCodeAt(start + 3);
    if (kind === "V") {
      if (id !== this.#lastId) this.#fail("this satellite's position before its velocity");
      if (!absent) this.#lastRows?.addVelocity(x, y, z);
      return;
    }
    this.#lastId = id;
    this.#lastRows = absent ? undefined : (this.#rowsById.get(id) ?? this.#newRows(id, this.#line().slice(1, X_AT)));
    if (absent) this.zeroPositions++;
    const clockUs = this.#field(CLOCK_AT, CLOCK_END);
    const clockS = Math.abs(clockUs) < NO_CLOCK_US ? clockUs * 1e-6 : Number.NaN;
    this.#lastRows?.addPosition(this.#number, this.#taiS, x * 1e3, y * 1e3, z * 1e3, clockS);
    const marks = this.#end - start > 74 ? marksOf(this.#line()) : 0;
    if (marks !== 0) this.#lastRows?.addMarks(marks);
    if (marks & CLOCK_MARKS.orbitPredicted) this.predictedPositions++;
    this.positions++;
  }

  #newRows(code: number, field: string): StateRows {
    // In version a the id has no letter for the system, which is always GPS.
    const id = field.includes(" ") ? field.replace(/^ /, "G").replaceAll(" ", "0") : field;
    const rows = this.satellites.get(id) ?? new StateRows(this.name, id);
    this.satellites.set(id, rows);
    this.#rowsById.set(code, rows);
    return rows;
  }

  #fail(expected: string): never {
    throw badLine(this.name, this.#number, expected, this.#line(), "Fix the line, or download the file again.");
  }
}
