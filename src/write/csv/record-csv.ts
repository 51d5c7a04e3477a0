/** Writes and reads the CSV of a pass. It is written as bytes, since papaparse is many times slower with numbers. */
import { type PassTable, partsOf } from "../../compare/pass-table.ts";
import { type ByteSource, readWhole } from "../../read/bytes/byte-source.ts";
import { decodeText, parseDecimal } from "../../read/bytes/text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { flagWords, hasComponents, passColumns, type RecordColumn } from "../columns.ts";
import { changedOutput, type RowChoice, type StoredRecords, storedTime } from "../output.ts";
import type { Cells } from "./plain-rows.ts";
import { fastRows } from "./row-writer.ts";

export function csvHeader(columns: readonly RecordColumn<string>[]): Uint8Array {
  return Buffer.from(`${columns.map(({ name }) => name).join(",")}\n`);
}

/**
 * Writes the rows of a table. In `texts`, a plain string stands for the same cell in every row, and must already be
 * quoted for CSV. Each chunk is valid only until the next is asked for.
 */
export function csvRows<Key extends string>(
  columns: readonly RecordColumn<Key>[],
  taiS: Float64Array,
  numbers: Readonly<Partial<Record<Key, Float64Array>>>,
  texts: Readonly<Record<string, Cells | string>>,
  leaps: LeapTable,
): Generator<Uint8Array> {
  const cells = columns.map((column): Cells => {
    if (column.type === "datetime") return { kind: "times" };
    if (column.type === "number")
      return { kind: "numbers", values: numbers[column.key] as Float64Array, decimals: column.decimals };
    const given = texts[column.name];
    return typeof given === "string" ? { kind: "texts", texts: [given] } : given;
  });
  return fastRows({ taiS, leaps, columns: cells });
}

function flagCells(flags: PassTable["flags"]): Cells {
  const combinations = [0];
  const codes = new Uint16Array(flags.length);
  for (let row = 0; row < flags.length; row++) {
    if (flags[row] === 0) continue;
    if (!combinations.includes(flags[row])) combinations.push(flags[row]);
    codes[row] = combinations.indexOf(flags[row]);
  }
  return { kind: "texts", texts: combinations.map(flagWords), codes };
}

/** Writes a pass's CSV, in chunks that are each valid only until the next is asked for. */
export function* passCsv(table: PassTable, leaps: LeapTable): Generator<Uint8Array> {
  const columns = passColumns(hasComponents(table));
  yield csvHeader(columns);
  for (const part of partsOf(table)) {
    const [cycle, pass] = [part.identity.cycle, part.identity.pass].map((number) => String(number ?? ""));
    const texts = { cycle, pass, state_source: part.stateSource, flags: flagCells(part.flags) };
    yield* csvRows(columns, part.taiS, part.columns, texts, leaps);
  }
}

export function readPassCsv(source: ByteSource, chooseRows: RowChoice): StoredRecords {
  // No cell of a pass's CSV is quoted, so it can be split at every line end and comma.
  const [header, ...lines] = decodeText(readWhole(source)).trimEnd().split(/\r?\n/);
  const names = header.split(",");
  const rows = chooseRows(lines.length).map((row) => lines[row].split(","));
  const flagsAt = names.indexOf("flags");
  if (names[0] !== "time_utc" || flagsAt < 0 || rows.some((cells) => cells.length !== names.length))
    throw changedOutput(source);
  return {
    records: lines.length,
    times: rows.map(([text]) => storedTime(source, text)),
    isFlagged: rows.map((cells) => cells[flagsAt] !== ""),
    column(name) {
      const at = names.indexOf(name);
      return at < 0 ? undefined : Float64Array.from(rows, (cells) => parseDecimal(cells[at]));
    },
  };
}
