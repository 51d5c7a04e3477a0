/**
 * The formats in which the records of a pass can be written. The options, the help, datapackage.json and the readers
 * of old outputs all ask this table. A new format needs its writer and reader, an entry here, and its documentation.
 */
import type { PassTable } from "../compare/pass-table.ts";
import { passCsv, readPassCsv } from "./csv/record-csv.ts";
import { passNetcdf, readPassNetcdf } from "./netcdf/record-netcdf.ts";
import { changedOutput, HISTORY, type OutputReader, provenanceAttributes, type WriteContext } from "./output.ts";
import { passParquet, readPassParquet } from "./parquet.ts";

/** The bytes of one output. Each chunk is valid only until the next is asked for. */
export type OutputChunks = Iterable<Uint8Array>;

export interface FormatEntry {
  /** The ending of an output's name, with its dot. It is empty for the format that writes no file. */
  readonly ending: string;
  /** The media type that datapackage.json gives for an output. */
  readonly mediaType: string;
  /** Text that every output has in its first kilobyte. A format needs it only if inputs have the same ending. */
  readonly mark?: string;
  /** Whether an output holds the names of its orbit files, so that it is written again when they are renamed. */
  readonly namesOrbitFiles: boolean;
  write(table: PassTable, context: WriteContext): OutputChunks | Promise<OutputChunks>;
  readonly read: OutputReader;
}

export const FORMATS = {
  csv: {
    ending: ".csv",
    mediaType: "text/csv",
    namesOrbitFiles: false,
    write: (table, { leaps }) => passCsv(table, leaps),
    read: readPassCsv,
  },
  netcdf: {
    ending: ".nc",
    mediaType: "application/x-netcdf",
    mark: HISTORY,
    namesOrbitFiles: true,
    write: (table, context) => [passNetcdf(table, context.leaps, provenanceAttributes(context))],
    read: readPassNetcdf,
  },
  parquet: {
    ending: ".parquet",
    mediaType: "application/vnd.apache.parquet",
    namesOrbitFiles: true,
    write: passParquet,
    read: readPassParquet,
  },
  // This format gives only the summaries and the verdict. It stays last, since every path has its empty ending.
  none: {
    ending: "",
    mediaType: "",
    namesOrbitFiles: false,
    write: () => [],
    read: (source) => Promise.reject(changedOutput(source)),
  },
} as const satisfies Record<string, FormatEntry>;

export type OutputFormat = keyof typeof FORMATS;
export const OUTPUT_FORMATS = Object.keys(FORMATS) as readonly OutputFormat[];
export const DEFAULT_FORMAT: OutputFormat = "csv";

/** Tells the format of an output by the ending of its path. A result without an output has an empty path. */
export function formatOfOutput(path: string): OutputFormat {
  return OUTPUT_FORMATS.find((format) => path.endsWith(FORMATS[format].ending)) ?? "none";
}
