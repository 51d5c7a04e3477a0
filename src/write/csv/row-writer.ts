/** The fast equal of `plainRows`, to which tests hold it. The WebAssembly in `kernel/` writes nearly every row. */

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

/** The exports of `kernel/rows.ts`. Numbers that place something are addresses in `memory`. */
interface Kernel {
  /** It never grows: that would detach its buffer, after which V8 checks every typed array of the thread at each access. */
  readonly memory: { readonly buffer: ArrayBuffer };
  /** The memory from this address on is the caller's. */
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

/** No power of two, or the columns would compete for the same places in the processor's cache. */
const CHUNK_ROWS = 1184;
const COLUMN_BYTES = 8 * CHUNK_ROWS;
/** The most that a number or a time takes, with its comma and the kernel's overhang. `toFixed` stops at 1e21. */
const CELL_BYTES = 64;

/** Texts as the kernel takes them: each in a slot, after its length and with its comma. */
interface Slots {
  readonly bytes: Uint8Array;
  readonly slotBytes: number;
}

const knownSlots = new WeakMap<readonly string[], Slots>();

function slotsOf(texts: readonly string[]): Slots {
  const known = knownSlots.get(texts);
  if (known) return known;
  const slotBytes = 5 + Math.max(...texts.map((text) => Buffer.byteLength(text)));
  const bytes = Buffer.alloc(slotBytes * texts.length);
  for (let k = 0; k < texts.length; k++)
    bytes.writeUInt32LE(bytes.write(`${texts[k]},`, k * slotBytes + 4), k * slotBytes);
  knownSlots.set(texts, { bytes, slotBytes });
  return { bytes, slotBytes };
}

/** Where the parts of one table lie in the kernel's memory. */
interface Layout {
  readonly memory: Buffer;
  readonly valuesAt: number;
  readonly rowsAt: number;
}

export class RowWriter {
  readonly #kernel: Kernel;

  private constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Undefined where WebAssembly cannot run: under `--jitless`, without SIMD, or with too little address space. */
  static start(): RowWriter | undefined {
    if (isAddressSpaceScarce()) return undefined;
    const code = readFileSync(packagePath("dist/wasm/rows.wasm"));
    try {
      return new RowWriter(new WebAssembly.Instance(new WebAssembly.Module(code)).exports);
    } catch {
      return undefined;
    }
  }

  /** Each chunk is valid only until the next is asked for, and a writer serves one table at a time. */
  *rows(table: CellTable): Generator<Uint8Array> {
    const layout = this.#layOut(table.columns);
    if (!layout) return yield* plainRows(table);
    for (let first = 0; first < table.taiS.length; first += CHUNK_ROWS) {
      const end = Math.min(first + CHUNK_ROWS, table.taiS.length);
      copyValues(table, first, end, layout);
      yield layout.memory.subarray(layout.rowsAt, this.#writeChunk(table, first, end, layout));
    }
  }

  /** Undefined if the texts are too long for the memory. */
  #layOut(columns: readonly Cells[]): Layout | undefined {
    const kernel = this.#kernel;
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
      const column = columns[k];
      const at = valuesAt + k * COLUMN_BYTES;
      if (column.kind === "times") kernel.addTimes(at);
      else if (column.kind === "numbers") kernel.addNumbers(at, column.decimals);
      else {
        const { bytes, slotBytes } = slotsOf(column.texts);
        memory.fill(0, at, at + CHUNK_ROWS).set(bytes, textsAt);
        kernel.addTexts(at, textsAt, slotBytes);
        textsAt += bytes.length;
      }
    }
    return { memory, valuesAt, rowsAt };
  }

  /** Gives the address of the chunk's end. */
  #writeChunk(table: CellTable, first: number, end: number, { memory, rowsAt }: Layout): number {
    const kernel = this.#kernel;
    let at = rowsAt;
    for (let row = first; row < end; ) {
      const { midnightUtcS } = utcReading(table.leaps, table.taiS[row]);
      memory.write(`${isoDate(midnightUtcS)}T`, kernel.dateAt.value, "latin1");
      const next = first + kernel.writeRows(row - first, end - first, at, toTai(table.leaps, "utc", midnightUtcS));
      // A row that is declined even with its own day's date is written plainly.
      at = next > row ? kernel.writtenTo() : at + memory.write(plainRow(table, row), at);
      row = Math.max(next, row + 1);
    }
    return at;
  }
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
