/** CSV of records, written as bytes: papaparse would take many times as long over numbers. */

import { type PassTable, partsOf } from "../../compare/pass-table.ts";
import { FLAG_NAMES, flagBit } from "../../pass/flags.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { hasComponents, passColumns, type RecordColumn } from "../columns.ts";
import { type Cells, plainRows } from "./plain-rows.ts";
import { RowWriter } from "./row-writer.ts";

/** `cell` must already be quoted for CSV. */
export function constantCells(cell: string): Cells {
  return { kind: "texts", texts: [cell] };
}

export function csvHeader(columns: readonly RecordColumn<string>[]): Uint8Array {
  return Buffer.from(`${columns.map(({ name }) => name).join(",")}\n`);
}

let idleWriter: RowWriter | undefined;

/** The rows of a table. Each chunk is valid only until the next is asked for. */
export function* csvRows<Key extends string>(
  columns: readonly RecordColumn<Key>[],
  taiS: Float64Array,
  numbers: Readonly<Partial<Record<Key, Float64Array>>>,
  textCells: Readonly<Record<string, Cells>>,
  leaps: LeapTable,
): Generator<Uint8Array> {
  const cells = columns.map((column): Cells => {
    if (column.type === "datetime") return { kind: "times" };
    if (column.type !== "number") return textCells[column.name];
    return { kind: "numbers", values: numbers[column.key] as Float64Array, decimals: column.decimals };
  });
  const table = { taiS, leaps, columns: cells };
  const writer = idleWriter ?? RowWriter.start();
  idleWriter = undefined;
  try {
    yield* writer ? writer.rows(table) : plainRows(table);
  } finally {
    idleWriter = writer;
  }
}

const FLAG_TEXTS = Array.from({ length: 2 ** FLAG_NAMES.length }, (_, bits) =>
  FLAG_NAMES.filter((flag) => bits & flagBit(flag)).join(";"),
);

/** A pass's CSV, in chunks that are each valid only until the next is asked for. */
export function* passCsv(table: PassTable, leaps: LeapTable): Generator<Uint8Array> {
  const columns = passColumns(hasComponents(table));
  yield csvHeader(columns);
  for (const part of partsOf(table)) {
    const textCells = {
      cycle: constantCells(String(part.identity.cycle ?? "")),
      pass: constantCells(String(part.identity.pass ?? "")),
      state_source: constantCells(part.stateSource),
      flags: { kind: "texts", texts: FLAG_TEXTS, codes: part.flags },
    } as const;
    yield* csvRows(columns, part.taiS, part.columns, textCells, leaps);
  }
}
