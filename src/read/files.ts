/** The library's readers for files on disk. Each also reads gzip and .Z files, and the members of zip archives. */
import type { Tables } from "../config/tables.ts";
import type { GravityModel } from "../orbit/geopotential.ts";
import type { Pass } from "../pass/pass.ts";
import { readTextFile, withFile } from "./bytes/file-source.ts";
import { loadTables } from "./config/load.ts";
import { parseGravityModel } from "./gravity/gfc.ts";
import type { OrbitFile, OrbitHints } from "./orbit/orbit-file.ts";
import { readPass } from "./pass/read-pass.ts";
import { readOrbit } from "./read-orbit.ts";
import type { ClockSeries } from "./state-table/clock-table.ts";

/**
 * Reads an altimeter pass from a NetCDF file.
 * @param tables The missions, variable names and leap seconds to use, if not the built-in ones.
 * @throws {InputError} If the file is not a pass that altirel can read.
 * @example
 * ```js
 * import { readPassFile } from "altirel";
 *
 * const pass = await readPassFile("data-samples/jason-2/JA2_SIMULATED_999_001_20150314_012325.nc");
 * console.log(pass.identity.mission, pass.taiS.length);
 * ```
 */
export function readPassFile(path: string, tables: Tables = loadTables()): Promise<Pass> {
  return withFile(path, (source) => readPass(source, tables));
}

/**
 * Reads an orbit in any format of docs/orbits.md, and converts it to TAI, metres and Earth-fixed axes.
 * @param hints What the file does not say itself, such as the time scale of a CSV table.
 * @throws {InputError} If the file is not an orbit that altirel can read, or if it needs a hint that is not given.
 * @example
 * ```js
 * import { readOrbitFile } from "altirel";
 *
 * const { satellites } = await readOrbitFile("data-samples/jason-2/simulated-jason-2.sp3");
 * console.log(satellites[0].id, satellites[0].states.taiS.length);
 * ```
 */
export function readOrbitFile(path: string, hints: OrbitHints = {}, tables: Tables = loadTables()): Promise<OrbitFile> {
  return withFile(path, (source) => readOrbit(source, { ...hints, leaps: tables.leaps }));
}

/**
 * Reads a table of times and clock offsets from CSV or JSON. It accepts the same forms as a table of state vectors.
 * @throws {InputError} If the file is not such a table, or if it does not give the unit of its offsets.
 */
export async function readClockFile(
  path: string,
  hints: OrbitHints = {},
  tables: Tables = loadTables(),
): Promise<ClockSeries> {
  const { readClockTable } = await import("./state-table/read-table.ts");
  return withFile(path, (source) => readClockTable(source, { ...hints, leaps: tables.leaps }));
}

/**
 * Reads a gravity field from an ICGEM .gfc file, up to the given degree.
 * @throws {InputError} If the file is not a fully normalised model of the Earth, or if it ends before that degree.
 */
export async function readGravityFile(path: string, degree: number): Promise<GravityModel> {
  return parseGravityModel(path, await readTextFile(path), degree);
}
