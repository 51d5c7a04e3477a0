/**
 * Writes the rows of a CSV. This is AssemblyScript: the build turns this folder into WebAssembly.
 * `../row-writer.ts` puts the columns into the kernel's memory, and writes the rows that the kernel refuses.
 */
import { BLOCK_ROWS, close, endOf, open, setEnd } from "./block";
import { putEmpty, putNumber, putText, putTime } from "./cells";
import { addSmallNumbers } from "./small-numbers";

export { BLOCK_ROWS };

const TIMES: u32 = 0;
const NUMBERS: u32 = 1;
const TEXTS: u32 = 2;
/** The last second of a day is refused, since a leap second may follow it. */
const LAST_SECOND: f64 = 86399;
/** The kernel refuses numbers from this size on, in units of their last decimal. */
const NUMBERS_BELOW: f64 = 1e12;

@unmanaged
class Column {
  kind: u32 = 0;
  /** The address of a double for each row, or of a byte for each row that chooses a text. */
  values: usize = 0;
  scale: f64 = 0;
  decimals: u32 = 0;
  toMillionths: u32 = 0;
  /** The address of the texts. Each takes `slotBytes`: its length as a word, then the text and its comma. */
  texts: usize = 0;
  slotBytes: u32 = 0;
}

const MOST_COLUMNS: usize = 64;
const COLUMN_BYTES: usize = offsetof<Column>();
const COLUMNS: usize = memory.data(i32(MOST_COLUMNS * COLUMN_BYTES), 8);

/** The address where the caller puts `YYYY-MM-DDT`. */
export const dateAt: usize = memory.data(16, 8);
/** The caller may use the memory from this address on. */
export const freeAt: usize = __heap_base;

let columnsEnd: usize = COLUMNS;
let lines: usize = 0;
let lineBytes: u32 = 0;
let rowsEnd: usize = 0;

/** Starts a table without columns. At `linesAt` there is room for `BLOCK_ROWS` rows of `rowBytes`. */
export function startTable(linesAt: usize, rowBytes: u32): void {
  columnsEnd = COLUMNS;
  lines = linesAt;
  lineBytes = rowBytes;
}

function addColumn(kind: u32, values: usize): Column {
  if (columnsEnd === COLUMNS + MOST_COLUMNS * COLUMN_BYTES) unreachable();
  const column = changetype<Column>(columnsEnd);
  columnsEnd += COLUMN_BYTES;
  column.kind = kind;
  column.values = values;
  return column;
}

export function addTimes(taiS: usize): void {
  addColumn(TIMES, taiS);
}

export function addNumbers(values: usize, decimals: u32): void {
  const column = addColumn(NUMBERS, values);
  column.decimals = decimals;
  column.scale = f64(i32(10) ** i32(decimals));
  column.toMillionths = i32(10) ** (6 - i32(decimals));
}

export function addTexts(codes: usize, texts: usize, slotBytes: u32): void {
  const column = addColumn(TEXTS, codes);
  column.texts = texts;
  column.slotBytes = slotBytes;
}

/** Reads the whole part of a number from 0 to 2⁵² from its bits. A checked conversion would cost more. */
function wholePart(value: f64): u64 {
  return reinterpret<u64>(floor(value) + 4503599627370496.0) & 0xfffffffffffff;
}

/** The next three functions add a cell to `rows` rows of the block, and give the first row refused, or else `rows`. */
function addNumberCells(column: Column, first: u32, rows: u32): u32 {
  const values = column.values + 8 * first;
  let row: u32 = 0;
  while (row < rows) {
    if (column.decimals <= 6 && abs(load<f64>(values + 8 * row)) < 1000)
      row = addSmallNumbers(values, row, rows, column.decimals);
    for (const end = min(row + 4, rows); row < end; row++) {
      const value = load<f64>(values + 8 * row);
      const units = abs(value) * column.scale + 0.5;
      if (units < NUMBERS_BELOW)
        setEnd(row, putNumber(endOf(row), value < 0, wholePart(units), column.decimals, column.toMillionths));
      else if (abs(value) < f64.POSITIVE_INFINITY) return row;
      else setEnd(row, putEmpty(endOf(row)));
    }
  }
  return rows;
}

function addTimeCells(column: Column, first: u32, rows: u32, midnightTaiS: f64): u32 {
  for (let row: u32 = 0; row < rows; row++) {
    const sinceS = load<f64>(column.values + 8 * (first + row)) - midnightTaiS;
    const microseconds = (sinceS - floor(sinceS)) * 1e6 + 0.5;
    if (!(sinceS >= 0 && sinceS < LAST_SECOND && microseconds < 1e6)) return row;
    setEnd(row, putTime(endOf(row), dateAt, u32(wholePart(sinceS)), u32(wholePart(microseconds))));
  }
  return rows;
}

function addTextCells(column: Column, first: u32, rows: u32): u32 {
  const codes = column.values + first;
  const texts = column.texts;
  const slotBytes = column.slotBytes;
  for (let row: u32 = 0; row < rows; row++) {
    const slot = texts + slotBytes * load<u8>(codes + row);
    setEnd(row, putText(endOf(row), slot + 4, load<u32>(slot)));
  }
  return rows;
}

/**
 * Writes rows from `first` until `end` at the address `to`, and gives the first row that it did not write. It refuses
 * a row with a huge number, or with a time outside the day that starts at `midnightTaiS`.
 */
export function writeRows(first: u32, end: u32, to: usize, midnightTaiS: f64): u32 {
  rowsEnd = to;
  for (let start = first; start < end; start += BLOCK_ROWS) {
    const wanted = min(BLOCK_ROWS, end - start);
    let rows = wanted;
    open(lines, lineBytes);
    for (let next = COLUMNS; next < columnsEnd; next += COLUMN_BYTES) {
      const column = changetype<Column>(next);
      if (column.kind === NUMBERS) rows = addNumberCells(column, start, rows);
      else if (column.kind === TEXTS) rows = addTextCells(column, start, rows);
      else rows = addTimeCells(column, start, rows, midnightTaiS);
    }
    rowsEnd = close(lines, lineBytes, rows, rowsEnd);
    if (rows < wanted) return start + rows;
  }
  return end;
}

/** The address after the rows that `writeRows` last wrote. */
export function writtenTo(): usize {
  return rowsEnd;
}
