/** What the readers of elements and clocks share: numbered lines, records of several lines, and the report of a bad one. */
import type { ElementSet } from "../../elements/element-set.ts";
import { InputError, quoted } from "../../errors.ts";
import { calendarSeconds, isCalendarDate, isSupportedTime } from "../../time/calendar.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { lineChunks, parseFortran } from "../bytes/text.ts";

export type LinePlace = { readonly number: number };
/** A line with its number. The text has no blanks at its end. */
export type NumberedLine = LinePlace & { readonly text: string };

/** Yields the lines of a source that are not blank. */
export function* numberedLines(source: ByteSource): Generator<NumberedLine> {
  let number = 0;
  for (const lines of lineChunks(source)) {
    for (const line of lines) {
      number++;
      // Files that were joined keep their byte-order marks, and old ones end with Ctrl-Z.
      const text = line.replace(/^\uFEFF/, "").trimEnd();
      if (text !== "" && text !== "\x1a") yield { text, number };
    }
  }
}

/** Cuts lines into records. `startsRecord` is asked about each line but the first, with the record so far. */
export function* recordsOf(
  lines: Iterable<NumberedLine>,
  startsRecord: (line: NumberedLine, record: readonly NumberedLine[]) => boolean,
): Generator<NumberedLine[]> {
  let record: NumberedLine[] = [];
  for (const line of lines) {
    if (record.length > 0 && startsRecord(line, record)) {
      yield record;
      record = [];
    }
    record.push(line);
  }
  if (record.length > 0) yield record;
}

/** A fault that spoils one record, and not the rest of the file. */
class BadRecord extends Error {}

export function badRecord({ number }: LinePlace, problem: string): never {
  throw new BadRecord(`line ${number}: ${problem}`);
}

/** Returns a record if it has the number of lines that its format gives it, and refuses it if not. */
export function expectLines(record: NumberedLine[], count: number): NumberedLine[] {
  if (record.length === count) return record;
  const fault = record.length < count ? "is cut off" : "runs into the next one";
  return badRecord(record[0], `the record that starts here ${fault}: it has ${record.length} lines, not ${count}`);
}

/** Reads a number, which may have Fortran's D in place of E. `what` names it in the message if it is no number. */
export function fortranNumber(line: LinePlace, text: string, what: string): number {
  const value = parseFortran(text);
  return Number.isNaN(value) ? badRecord(line, `${what} is ${quoted(text.trim())}, which is not a number`) : value;
}

/** Returns the start of a minute in seconds since 2000, from its year, month, day, hour and minute. */
export function minuteOf(line: NumberedLine, [year, month, day, hour = 0, minute = 0]: readonly number[]): number {
  const minuteS = calendarSeconds(year, month, day, hour, minute);
  if (isCalendarDate(year, month, day) && hour <= 24 && minute < 60 && isSupportedTime(minuteS)) return minuteS;
  return badRecord(line, `${quoted(line.text.slice(0, 40))} has no valid date between 1972 and 2100`);
}

/** The most bad records of one file that are named one by one. */
const MOST_NAMED = 10;

/** Collects the faults of a file's records, so that reading can go on after each. */
export class RecordProblems {
  readonly #named: string[] = [];
  #count = 0;

  /** Runs the reading of one record. If the record is bad, that is noted here. */
  attempt(read: () => void): void {
    try {
      read();
    } catch (error) {
      if (!(error instanceof BadRecord)) throw error;
      this.add(`${error.message}. The record is skipped; fix it, or download the file again.`);
    }
  }

  add(problem: string): void {
    if (++this.#count <= MOST_NAMED) this.#named.push(problem);
  }

  /** Returns the problems as sentences. A file that gave nothing at all is refused, with the first of them as the reason. */
  list(file: string, isEmpty: boolean, reasonIfEmpty: string): string[] {
    if (isEmpty) throw new InputError(file, this.#named[0] ?? reasonIfEmpty);
    const more = this.#count - MOST_NAMED;
    return more > 0 ? [...this.#named, `${more} more records are damaged, and are skipped too.`] : this.#named;
  }
}

/** A set as a reader gives it. The file's name is added later. */
export type ParsedSet = Omit<ElementSet, "file">;

/** What a reader of elements is given beside its source. */
export interface ElementReading {
  readonly leaps: LeapTable;
  /** A time near the file's epoch, which settles a week number that has rolled over. */
  readonly nearTaiS: number | undefined;
  readonly problems: RecordProblems;
  readonly notes: Set<string>;
  /** Parses each record, and keeps the sets that are sound. A record that holds no set gives undefined. */
  take<Record>(records: Iterable<Record>, parse: (record: Record) => ParsedSet | undefined): void;
}
