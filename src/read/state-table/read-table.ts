/** The two kinds of table, each from CSV or JSON. */
import type { ByteSource } from "../bytes/byte-source.ts";
import { decodeText, JSON_START } from "../bytes/text.ts";
import type { OrbitFile, OrbitReadOptions } from "../orbit/orbit-file.ts";
import { CLOCK_TABLE, type ClockSeries, clockOfTable } from "./clock-table.ts";
import { STATE_TABLE, type TableKind } from "./column-names.ts";
import { csvBatches } from "./csv.ts";
import type { Batches } from "./table.ts";
import { orbitOfTable } from "./table-states.ts";

async function batchesOf(source: ByteSource, kind: TableKind, isJson: boolean): Promise<Batches> {
  return isJson ? (await import("./json.ts")).jsonBatches(source, kind) : () => csvBatches(source, kind);
}

export async function readStateTable(
  source: ByteSource,
  format: "state-csv" | "state-json",
  options: OrbitReadOptions,
): Promise<OrbitFile> {
  return orbitOfTable(source.name, await batchesOf(source, STATE_TABLE, format === "state-json"), format, options);
}

export async function readClockTable(source: ByteSource, options: OrbitReadOptions): Promise<ClockSeries> {
  const isJson = JSON_START.test(decodeText(source.read(0, 1024)).trimStart());
  return clockOfTable(source.name, await batchesOf(source, CLOCK_TABLE, isJson), options);
}
