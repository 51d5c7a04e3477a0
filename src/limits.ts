import { InputError } from "./errors.ts";

const MIB = 2 ** 20;

/** Bounds well above any real product. Readers check them before they allocate. */
export const LIMITS = {
  /** NetCDF is read piecewise, so it may be larger than a file that is read whole. */
  netcdfBytes: 16384 * MIB,
  wholeFileBytes: 500 * MIB,
  unpackedBytes: 500 * MIB,
  netcdfHeaderBytes: 64 * MIB,
  /** Dimensions, variables or attributes in one NetCDF list; different keys in a JSON file; satellites in an orbit. */
  headerEntries: 65536,
  /** Values of one variable: a day at 40 Hz is 3.5 million. */
  variableValues: 4_000_000,
  passRecords: 500_000,
  orbitStates: 5_000_000,
  /** Of one satellite: an orbit is cut into arcs at its gaps. */
  orbitArcs: 100_000,
  /** Tables, OEM and XML orbits are read as a stream, so their lines are bounded rather than their size. */
  lineCharacters: MIB,
  jsonDepth: 16,
  gravityDegree: 360,
  /** Time allowed to the HDF5 library for one file: a damaged one can make it loop. */
  hdf5Seconds: 60,
} as const;

export function overLimit(file: string, what: string, limit: number): InputError {
  return new InputError(file, `${what}, over the limit of ${limit}. If the file is sound, split it.`);
}
