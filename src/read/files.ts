/** The readers, for files on disk. Each takes gzip and .Z too, and throws `InputError` for a file it cannot read. */

import type { Tables } from "../config/tables.ts";
import type { GravityModel } from "../orbit/geopotential.ts";
import type { Pass } from "../pass/pass.ts";
import { readTextFile, withFile } from "./bytes/file-source.ts";
import { loadTables } from "./config/load.ts";
import { parseGravityModel } from "./gravity/gfc.ts";
import type { OrbitFile, OrbitHints } from "./orbit/orbit-file.ts";
import { readOrbit } from "./orbit/read-orbit.ts";
import { readPass } from "./pass/read-pass.ts";
import type { ClockSeries } from "./state-table/clock-table.ts";

export function readPassFile(path: string, tables: Tables = loadTables()): Promise<Pass> {
  return withFile(path, (source) => readPass(source, tables));
}

export function readOrbitFile(path: string, hints: OrbitHints = {}, tables: Tables = loadTables()): Promise<OrbitFile> {
  return withFile(path, (source) => readOrbit(source, { ...hints, leaps: tables.leaps }));
}

/** A table of times and clock offsets, in CSV or JSON, read as tables of state vectors are. */
export async function readClockFile(
  path: string,
  hints: OrbitHints = {},
  tables: Tables = loadTables(),
): Promise<ClockSeries> {
  const { readClockTable } = await import("./state-table/read-table.ts");
  return withFile(path, (source) => readClockTable(source, { ...hints, leaps: tables.leaps }));
}

/** An ICGEM .gfc file, up to a degree. */
export async function readGravityFile(path: string, degree: number): Promise<GravityModel> {
  return parseGravityModel(path, await readTextFile(path), degree);
}
