/** Reads the values of a dataset that is compact, contiguous, or in one-dimensional chunks. */
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import { decodeNumbers, NUMERIC_TYPES } from "../netcdf/dataset.ts";
import { Cursor, demand, UNDEFINED_ADDRESS } from "./cursor.ts";
import { unfiltered } from "./filters.ts";
import type { NumberFormat } from "./messages.ts";
import { MESSAGE, type ObjectHeader } from "./object-header.ts";

const LAYOUT = { compact: 0, contiguous: 1, chunked: 2 } as const;
const MOST_CHUNK_BYTES = 1 << 25;
/** A chunk's size, filter mask and two offsets, and the address after them. */
const CHUNK_ENTRY_BYTES = 32;

/** Reads `count` values. Those that were never written are NaN. */
export function storedValues(
  source: ByteSource,
  header: ObjectHeader,
  filters: readonly number[],
  { type, littleEndian }: NumberFormat,
  count: number,
): Float64Array {
  const valueBytes = NUMERIC_TYPES[type].bytes;
  const length = count * valueBytes;
  const decoded = (bytes: Uint8Array): Float64Array => decodeNumbers(viewOf(bytes), type, littleEndian, count);
  const layout = header.required(MESSAGE.layout).signature("\x03");
  const kind = layout.uint(1);
  demand(!header.first(MESSAGE.externalFiles));
  if (kind === LAYOUT.compact) return decoded(layout.skip(2).take(length));

  demand(kind === LAYOUT.contiguous || (kind === LAYOUT.chunked && layout.uint(1) === 2));
  const address = layout.uint(8);
  if (address === UNDEFINED_ADDRESS) return new Float64Array(count).fill(Number.NaN);
  if (kind === LAYOUT.contiguous) return decoded(Cursor.over(source, address, length).take(length));

  const chunkBytes = layout.uint(4) * valueBytes;
  demand(chunkBytes > 0 && chunkBytes <= MOST_CHUNK_BYTES);
  const bytes = new Uint8Array(length);
  const holes: [from: number, to: number][] = [];
  let filled = 0;
  visitChunks(source, address, (first, stored) => {
    const start = first * valueBytes;
    demand(start >= filled && start < length && start % chunkBytes === 0);
    if (start > filled) holes.push([filled / valueBytes, first]);
    bytes.set(unfiltered(stored, filters, chunkBytes, valueBytes).subarray(0, length - start), start);
    filled = start + chunkBytes;
  });
  const values = decoded(bytes).fill(Number.NaN, filled / valueBytes);
  for (const [from, to] of holes) values.fill(Number.NaN, from, to);
  return values;
}

/** Walks a version 1 B-tree (section III.A.1), and gives each chunk with the index of its first value. */
function visitChunks(
  source: ByteSource,
  address: number,
  visit: (first: number, stored: Uint8Array) => void,
  expectedLevel?: number,
): void {
  const prefix = Cursor.over(source, address, 8).signature("TREE\x01");
  const level = prefix.uint(1);
  const entries = prefix.uint(2);
  demand(entries > 0 && level === (expectedLevel ?? level));
  const node = Cursor.over(source, address + 24, entries * CHUNK_ENTRY_BYTES);
  for (let k = 0; k < entries; k++) {
    const storedLength = node.uint(4);
    const skippedFilters = node.uint(4);
    const first = node.uint(8);
    const child = node.skip(8).uint(8);
    if (level > 0) visitChunks(source, child, visit, level - 1);
    else {
      demand(skippedFilters === 0);
      visit(first, Cursor.over(source, child, storedLength).take(storedLength));
    }
  }
}
