/** The epoch, position and velocity records of an SP3 file. */
import { DAY_S } from "../../constants.ts";
import { InputError, quoted } from "../../errors.ts";
import { calendarSeconds } from "../../time/calendar.ts";
import { type TimeScale, toTai } from "../../time/scales.ts";
import { fixedField } from "./fixed-field.ts";
import { CLOCK_MARKS, type OrbitReadOptions } from "./orbit-file.ts";
import { StateRows } from "./state-rows.ts";

/** "No clock" is 999999.999999, give or take a digit. */
const NO_CLOCK_US = 999999;
/** Fields are cut by column, never split on blanks: with seven decimals they touch. */
const X_AT = 4;
const Y_AT = 18;
const Z_AT = 32;
export const CLOCK_AT = 46;
const CLOCK_END = 60;
const HOUR_AT = 13;
const MINUTE_AT = 16;
const SECOND_AT = 19;
const EPOCH_END = 31;
const EPOCH = /^\*\s+(\d{4})\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?)\s+(\d\d?(?:\.\d*)?|\.\d+)\s*$/;

/** The flags in columns 75, 76, 79 and 80 of a position record. */
function marksOf(line: string): number {
  return (
    (line[74] === "E" ? CLOCK_MARKS.event : 0) |
    (line[75] === "P" ? CLOCK_MARKS.predicted : 0) |
    (line[78] === "M" ? CLOCK_MARKS.manoeuvre : 0) |
    (line[79] === "P" ? CLOCK_MARKS.orbitPredicted : 0)
  );
}

export class Sp3Body {
  readonly satellites = new Map<string, StateRows>();
  epochs = 0;
  zeroPositions = 0;
  #taiS = Number.NaN;
  #dateText = "";
  #midnightS = Number.NaN;
  /** Ids are compared as three character codes in one number, to spare a string for each line. */
  readonly #rowsById = new Map<number, StateRows>();
  #lastId = -1;
  #lastRows: StateRows | undefined;

  constructor(
    readonly name: string,
    readonly timeScale: TimeScale,
    readonly options: OrbitReadOptions,
  ) {}

  read(line: string, number: number): void {
    const kind = line[0];
    if (kind === "*") this.#epoch(line, number);
    else if (kind === "P" || kind === "V") this.#record(line, number);
    else if (!/^(E[PV]|%?\/\*|\s*$)/.test(line)) this.#fail(line, number, "an epoch, position or velocity");
  }

  #epoch(line: string, number: number): void {
    const isRegular =
      line.length >= EPOCH_END && line[HOUR_AT] === " " && line[MINUTE_AT] === " " && line[SECOND_AT] === " ";
    let hour: number;
    let minute: number;
    let second: number;
    if (isRegular && this.#dateText !== "" && line.startsWith(this.#dateText)) {
      hour = fixedField(line, HOUR_AT, MINUTE_AT);
      minute = fixedField(line, MINUTE_AT, SECOND_AT);
      second = fixedField(line, SECOND_AT, EPOCH_END);
    } else [hour, minute, second] = this.#freeEpoch(line, number, isRegular);
    if (!(hour >= 0 && hour <= 24 && minute >= 0 && minute <= 60 && second >= 0 && second < 61))
      this.#fail(line, number, "a date and time");

    let minuteS = this.#midnightS + hour * 3600 + minute * 60;
    // Some files write hour 24 with the date already advanced: then it means hour 0.
    if (hour === 24 && minuteS - DAY_S > this.#taiS) minuteS -= DAY_S;
    this.#taiS = toTai(this.options.leaps, this.timeScale, minuteS, second);
    this.#lastId = -1;
    this.epochs++;
  }

  /** Reads an epoch line whatever its columns, and remembers its date for the regular lines that follow. */
  #freeEpoch(line: string, number: number, isRegular: boolean): number[] {
    const fields = EPOCH.exec(line) ?? this.#fail(line, number, "year, month, day, hour, minute and second");
    const [year, month, day, ...clock] = fields.slice(1).map(Number);
    if (month > 12 || day > 32) this.#fail(line, number, "a date");
    this.#midnightS = calendarSeconds(year, month, day);
    this.#dateText =
      isRegular && fixedField(line, HOUR_AT - 3, HOUR_AT) === day && fixedField(line, SECOND_AT, EPOCH_END) === clock[2]
        ? line.slice(0, HOUR_AT)
        : "";
    return clock;
  }

  #record(line: string, number: number): void {
    const x = fixedField(line, X_AT, Y_AT);
    const y = fixedField(line, Y_AT, Z_AT);
    const z = fixedField(line, Z_AT, CLOCK_AT);
    if (line.length < CLOCK_AT || Number.isNaN(x + y + z)) this.#fail(line, number, "three numbers in columns 5 to 46");
    const absent = x === 0 && y === 0 && z === 0;
    const id = (line.charCodeAt(1) << 16) | (line.charCodeAt(2) << 8) | line.charCodeAt(3);
    if (line[0] === "V") {
      if (id !== this.#lastId) this.#fail(line, number, "this satellite's position before its velocity");
      if (!absent) this.#lastRows?.addVelocity(x, y, z);
      return;
    }
    this.#lastId = id;
    this.#lastRows = absent ? undefined : (this.#rowsById.get(id) ?? this.#newRows(id, line.slice(1, X_AT)));
    if (absent) this.zeroPositions++;
    const clockUs = fixedField(line, CLOCK_AT, CLOCK_END);
    this.#lastRows?.addPosition(
      number,
      this.#taiS,
      x * 1e3,
      y * 1e3,
      z * 1e3,
      Math.abs(clockUs) < NO_CLOCK_US ? clockUs * 1e-6 : Number.NaN,
    );
    if (line.length > 74) this.#lastRows?.addMarks(marksOf(line));
  }

  #newRows(code: number, field: string): StateRows {
    // Version a has no system letter, and means GPS.
    const id = field.includes(" ") ? field.replace(/^ /, "G").replaceAll(" ", "0") : field;
    const rows = this.satellites.get(id) ?? new StateRows(this.name, id);
    this.satellites.set(id, rows);
    this.#rowsById.set(code, rows);
    return rows;
  }

  #fail(line: string, number: number, expected: string): never {
    throw new InputError(
      this.name,
      `line ${number}: expected ${expected}, found ${quoted(line)}. Mend the line, or download the file again.`,
    );
  }
}
