import type { PassTable } from "../../src/compare/pass-table.ts";
import { VERSION } from "../../src/package-files.ts";
import { passCsv } from "../../src/write/csv/record-csv.ts";
import { passNetcdf } from "../../src/write/netcdf/record-netcdf.ts";
import type { Recipe } from "../options.ts";

/** Each chunk is valid only until the next is asked for. */
export function write(
  table: PassTable,
  orbitFiles: readonly string[] | undefined,
  { format, tables, gravity }: Recipe,
): Iterable<Uint8Array> {
  if (format === "csv") return passCsv(table, tables.leaps);
  const provenance = {
    source: `altirel ${VERSION}`,
    // It names no input, since the same measurements are the same result under any name.
    history: "altirel run",
    orbit_files: orbitFiles?.join(" "),
    gravity_model: `${gravity.name} to degree ${gravity.degree}`,
  };
  return [passNetcdf(table, tables.leaps, provenance)];
}
