/** The largest inputs that altirel accepts, so that one damaged or huge file cannot use up a machine's memory. */
import { InputError } from "./errors.ts";

const MIB = 2 ** 20;

/** Each limit is well above any real product. A reader checks the limit before it allocates memory. */
export const LIMITS = {
  /** A NetCDF file is read in pieces, so it may be larger than a file that is read whole. */
  netcdfBytes: 16384 * MIB,
  wholeFileBytes: 500 * MIB,
  unpackedBytes: 500 * MIB,
  /** The most zip archives inside each other, and the most layers of gzip or .Z on one file. */
  packingDepth: 4,
  netcdfHeaderBytes: 64 * MIB,
  /**
   * The most dimensions, variables or attributes in one NetCDF list. The same number limits the different keys of a
   * JSON file, the satellites of an orbit and the members of a zip archive.
   */
  headerEntries: 65536,
  /** The most values in one variable. A day at 40 Hz has 3.5 million. */
  variableValues: 4_000_000,
  passRecords: 500_000,
  orbitStates: 5_000_000,
  /** The most arcs of one satellite. An orbit is cut into arcs at its gaps. */
  orbitArcs: 100_000,
  /** Tables, OEM files and XML orbits are read as a stream, so the limit is on their lines and not on their size. */
  lineCharacters: MIB,
  /** The most lines of a text file that is read whole. Many more would fill the heap, which ends the process. */
  textLines: 10_000_000,
  /** The longest single text, key or number in a JSON table. */
  jsonValueCharacters: 16 * MIB,
  jsonDepth: 16,
  xmlDepth: 100,
  gravityDegree: 360,
  /** The time that the HDF5 library may take for one file. A damaged file can make it loop for ever. */
  hdf5Seconds: 60,
} as const;

/** The error for a file that is beyond one of the limits. `what` says what was found. */
export function overLimit(file: string, what: string, limit: number): InputError {
  return new InputError(file, `${what}, over the limit of ${limit}. If the file is sound, split it.`);
}

/** Throws the error of `overLimit` if a count is above its limit. */
export function checkLimit(file: string, what: string, count: number, limit: number): void {
  if (count > limit) throw overLimit(file, what, limit);
}
