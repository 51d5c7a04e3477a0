/** Writes the same bytes as `plainRows`, but fast: the WebAssembly in `kernel/` writes nearly every row. */
import { readFileSync } from "node:fs";
import { isAddressSpaceScarce } from "../../address-space.ts";
import { packagePath } from "../../package-files.ts";
import { isoDate } from "../../time/calendar.ts";
import { utcReading } from "../../time/leap-seconds.ts";
import { toTai } from "../../time/scales.ts";
import { type Cells, type CellTable, plainRow, plainRows } from "./plain-rows.ts";

/** Node's types leave this global out. */
declare const WebAssembly: {
  Module: new (code: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernel };
};

/** The exports of `kernel/rows.ts`. Names that end in `At`, and the arrays, are addresses in `memory`. */
interface Kernel {
  /** The memory never grows. Growing would detach its buffer, and V8 then slows down every typed array of the thread. */
  readonly memory: { readonly buffer: ArrayBuffer };
  /** The caller may use the memory from this address on. */
  readonly freeAt: { readonly value: number };
  readonly dateAt: { readonly value: number };
  readonly BLOCK_ROWS: { readonly value: number };
  startTable(linesAt: number, rowBytes: number): void;
  addTimes(taiS: number): void;
  addNumbers(values: number, decimals: number): void;
  addTexts(codes: number, texts: number, slotBytes: number): void;
  writeRows(first: number, end: number, at: number, midnightTaiS: number): number;
  writtenTo(): number;
}

/** This is no power of two, or the columns would compete for the same places in the processor's cache. */
const CHUNK_ROWS = 1184;
const COLUMN_BYTES = 8 * CHUNK_ROWS;
/** The most bytes that a number or a time takes, with its comma and the spare bytes that the kernel may overwrite. */
const CELL_BYTES = 64;

/** Arranges texts as the kernel takes them: each in a slot, after its length and with its comma. */
function slotsOf(texts: readonly string[]): { bytes: Uint8Array; slotBytes: number } {
  const slotBytes = 5 + Math.max(...texts.map((text) => Buffer.byteLength(text)));
  const bytes = Buffer.alloc(slotBytes * texts.length);
  for (let k = 0; k < texts.length; k++)
    bytes.writeUInt32LE(bytes.write(`${texts[k]},`, k * slotBytes + 4), k * slotBytes);
  return { bytes, slotBytes };
}

/** Where the parts of one table lie in the kernel's memory. */
type Layout = Readonly<{ kernel: Kernel; memory: Buffer; valuesAt: number; rowsAt: number }>;

/** A kernel serves one table at a time. The one that is free is kept, since starting one takes time. */
let idleKernel: Kernel | undefined;

/** Gives undefined if WebAssembly cannot run: under `--jitless`, without SIMD, or with too little address space. */
export function startKernel(): Kernel | undefined {
  if (isAddressSpaceScarce()) return undefined;
  const code = readFileSync(packagePath("dist/wasm/rows.wasm"));
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
  } catch {
    return undefined;
  }
}

/** Writes the rows of a table. Each chunk is valid only until the next is asked for. */
export function* fastRows(table: CellTable): Generator<Uint8Array> {
  const kernel = idleKernel ?? startKernel();
  idleKernel = undefined;
  try {
    const layout = kernel && layOut(kernel, table.columns);
    if (!layout) return yield* plainRows(table);
    for (let first = 0; first < table.taiS.length; first += CHUNK_ROWS) {
      const end = Math.min(first + CHUNK_ROWS, table.taiS.length);
      copyValues(table, first, end, layout);
      yield writeChunk(table, first, end, layout);
    }
  } finally {
    idleKernel = kernel;
  }
}

/** Tells the kernel where each column will lie. Gives undefined if the texts are too many or too long for it. */
function layOut(kernel: Kernel, columns: readonly Cells[]): Layout | undefined {
  if (columns.some((column) => column.kind === "texts" && column.texts.length > 256)) return undefined;
  const slots = columns.map((column) => (column.kind === "texts" ? slotsOf(column.texts) : undefined));
  const rowBytes = slots.reduce((sum, texts) => sum + CELL_BYTES + (texts?.slotBytes ?? 0), 0);
  const valuesAt = 8 * Math.ceil(kernel.freeAt.value / 8);
  let textsAt = valuesAt + columns.length * COLUMN_BYTES;
  const linesAt = slots.reduce((at, texts) => at + (texts?.bytes.length ?? 0), textsAt);
  const rowsAt = linesAt + kernel.BLOCK_ROWS.value * rowBytes;
  const memory = Buffer.from(kernel.memory.buffer);
  if (rowsAt + CHUNK_ROWS * rowBytes > memory.length) return undefined;

  kernel.startTable(linesAt, rowBytes);
  for (let k = 0; k < columns.length; k++) {
    const [column, texts, at] = [columns[k], slots[k], valuesAt + k * COLUMN_BYTES];
    if (texts) {
      memory.fill(0, at, at + CHUNK_ROWS).set(texts.bytes, textsAt);
      kernel.addTexts(at, textsAt, texts.slotBytes);
      textsAt += texts.bytes.length;
    } else if (column.kind === "numbers") kernel.addNumbers(at, column.decimals);
    else kernel.addTimes(at);
  }
  return { kernel, memory, valuesAt, rowsAt };
}

/** Writes the rows from `first` until `end`, and gives their bytes in the kernel's memory. */
function writeChunk(table: CellTable, first: number, end: number, { kernel, memory, rowsAt }: Layout): Uint8Array {
  let at = rowsAt;
  for (let row = first; row < end; ) {
    const { midnightUtcS } = utcReading(table.leaps, table.taiS[row]);
    memory.write(`${isoDate(midnightUtcS)}T`, kernel.dateAt.value, "latin1");
    const next = first + kernel.writeRows(row - first, end - first, at, toTai(table.leaps, "utc", midnightUtcS));
    // If the kernel refuses a row even with that row's date, the plain writer writes it.
    at = next > row ? kernel.writtenTo() : at + memory.write(plainRow(table, row), at);
    row = Math.max(next, row + 1);
  }
  return memory.subarray(rowsAt, at);
}

function copyValues({ taiS, columns }: CellTable, first: number, end: number, { memory, valuesAt }: Layout): void {
  const doubles = new Float64Array(memory.buffer, valuesAt, columns.length * CHUNK_ROWS);
  for (let k = 0; k < columns.length; k++) {
    const column = columns[k];
    if (column.kind !== "texts")
      doubles.set((column.kind === "times" ? taiS : column.values).subarray(first, end), k * CHUNK_ROWS);
    else if (column.codes) memory.set(column.codes.subarray(first, end), valuesAt + k * COLUMN_BYTES);
  }
}
