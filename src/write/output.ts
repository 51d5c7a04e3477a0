/** What the writers and readers of all output formats share. */
import { InputError } from "../errors.ts";
import type { GravityModel } from "../orbit/geopotential.ts";
import { VERSION } from "../package-files.ts";
import type { ByteSource } from "../read/bytes/byte-source.ts";
import { type DateReading, parseDateText } from "../time/date-text.ts";
import type { LeapTable } from "../time/leap-seconds.ts";

/** What a writer may need besides the table of the pass. */
export interface WriteContext {
  readonly leaps: LeapTable;
  readonly gravity: GravityModel;
  /** The names of the orbit files that gave the states, if any did. */
  readonly orbitFiles: readonly string[] | undefined;
}

/** The `history` attribute of an output. It also tells a NetCDF output from an input. */
export const HISTORY = "altirel run";

/** Says how an output was made. It names no input, since the same measurements are the same result under any name. */
export function provenanceAttributes({ gravity, orbitFiles }: WriteContext): Record<string, string | undefined> {
  return {
    source: `altirel ${VERSION}`,
    history: HISTORY,
    orbit_files: orbitFiles?.join(" "),
    gravity_model: `${gravity.name} to degree ${gravity.degree}`,
  };
}

/** Chooses the rows to read, given how many an output has. */
export type RowChoice = (records: number) => readonly number[];

/** The chosen rows of an output. */
export interface StoredRecords {
  /** How many rows the whole output has. */
  readonly records: number;
  readonly times: readonly Pick<DateReading, "minuteS" | "second">[];
  readonly isFlagged: readonly boolean[];
  /** Gives a numeric column with NaN for missing values, or undefined if the output has no column of this name. */
  column(name: string): Float64Array | undefined;
}

/** Reads some rows of an output again. Throws an `InputError` if the file is not as it was written. */
export type OutputReader = (source: ByteSource, chooseRows: RowChoice) => StoredRecords | Promise<StoredRecords>;

export function changedOutput(source: ByteSource): InputError {
  return new InputError(source.name, "it is not as altirel wrote it. Run again with its input to restore it.");
}

/** Parses a cell of the `time_utc` column. */
export function storedTime(source: ByteSource, text: string): DateReading {
  const time = parseDateText(text, "dmy");
  if (!time) throw changedOutput(source);
  return time;
}
