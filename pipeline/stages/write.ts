import type { PassTable } from "../../src/compare/pass-table.ts";
import { FORMATS } from "../../src/write/formats.ts";
import type { RunSettings } from "../options.ts";

export function write(
  table: PassTable,
  orbitFiles: readonly string[] | undefined,
  { format, tables, gravity }: RunSettings,
): Iterable<Uint8Array> {
  return FORMATS[format].write(table, { leaps: tables.leaps, gravity, orbitFiles });
}
