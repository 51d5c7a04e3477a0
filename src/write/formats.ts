/** The formats in which the records of a pass can be written. Everything else asks this table. */
import type { PassTable } from "../compare/pass-table.ts";
import type { GravityModel } from "../orbit/geopotential.ts";
import { VERSION } from "../package-files.ts";
import type { LeapTable } from "../time/leap-seconds.ts";
import { passCsv } from "./csv/record-csv.ts";
import { passNetcdf } from "./netcdf/record-netcdf.ts";

/** What a writer may need besides the table of the pass. */
export interface WriteContext {
  readonly leaps: LeapTable;
  readonly gravity: GravityModel;
  /** The names of the orbit files that gave the states, if any did. */
  readonly orbitFiles: readonly string[] | undefined;
}

/** The bytes of one output. Each chunk is valid only until the next is asked for. */
export type OutputChunks = Iterable<Uint8Array>;

export interface FormatEntry {
  /** The ending of an output's name, with its dot. */
  readonly ending: string;
  /** Whether an output holds the names of its orbit files, so that it is written again when they are renamed. */
  readonly namesOrbitFiles: boolean;
  write(table: PassTable, context: WriteContext): OutputChunks | Promise<OutputChunks>;
}

export const FORMATS = {
  csv: { ending: ".csv", namesOrbitFiles: false, write: (table, { leaps }) => passCsv(table, leaps) },
  netcdf: {
    ending: ".nc",
    namesOrbitFiles: true,
    write: (table, { leaps, gravity, orbitFiles }) => [
      passNetcdf(table, leaps, {
        source: `altirel ${VERSION}`,
        // The history names no input, since the same measurements are the same result under any name.
        history: "altirel run",
        orbit_files: orbitFiles?.join(" "),
        gravity_model: `${gravity.name} to degree ${gravity.degree}`,
      }),
    ],
  },
} as const satisfies Record<string, FormatEntry>;

export type OutputFormat = keyof typeof FORMATS;
export const OUTPUT_FORMATS = Object.keys(FORMATS) as readonly OutputFormat[];
