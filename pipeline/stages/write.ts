/** Stage 5: the bytes of a pass's output. */
import { basename } from "node:path";
import type { PassTable } from "../../src/compare/pass-table.ts";
import { VERSION } from "../../src/package-files.ts";
import { passCsv } from "../../src/write/csv/record-csv.ts";
import { passNetcdf } from "../../src/write/netcdf/record-netcdf.ts";
import type { Recipe } from "../options.ts";

export interface Origin {
  readonly input: string;
  readonly orbitFiles: readonly string[] | undefined;
}

/** Each chunk is valid only until the next is asked for. */
export function write(table: PassTable, origin: Origin, { format, tables, gravity }: Recipe): Iterable<Uint8Array> {
  if (format === "csv") return passCsv(table, tables.leaps);
  const provenance = {
    source: `altirel ${VERSION}`,
    history: `altirel run ${basename(origin.input)}`,
    orbit_files: origin.orbitFiles?.join(" "),
    gravity_model: `${gravity.name} to degree ${gravity.degree}`,
  };
  return [passNetcdf(table, tables.leaps, provenance)];
}
