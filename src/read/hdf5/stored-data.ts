/** The bytes of a one-dimensional dataset: compact, contiguous, or in chunks that may be shuffled and deflated. */
import { inflateSync } from "node:zlib";
import type { ByteSource } from "../bytes/byte-source.ts";
import { Cursor, demand, NotDirectlyReadable } from "./cursor.ts";
import { MESSAGE, type ObjectHeader } from "./object-header.ts";

const LAYOUT = { compact: 0, contiguous: 1, chunked: 2 } as const;
const FILTER = { deflate: 1, shuffle: 2 } as const;
const MOST_CHUNK_BYTES = 1 << 25;
/** A chunk's size, filter mask and two offsets, and the address after them. */
const CHUNK_ENTRY_BYTES = 32;

export function storedBytes(source: ByteSource, header: ObjectHeader, count: number, valueBytes: number): Uint8Array {
  const length = count * valueBytes;
  const layout = header.required(MESSAGE.layout).signature("\x03");
  const kind = layout.uint(1);
  demand(!header.first(MESSAGE.externalFiles));
  if (kind === LAYOUT.compact) return layout.skip(2).take(length);
  if (kind === LAYOUT.contiguous) return Cursor.over(source, layout.uint(8), length).take(length);

  demand(kind === LAYOUT.chunked && layout.uint(1) === 2);
  const tree = layout.uint(8);
  const chunkBytes = layout.uint(4) * valueBytes;
  demand(chunkBytes > 0 && chunkBytes <= MOST_CHUNK_BYTES);
  const filters = filtersOf(header.first(MESSAGE.filters));
  const out = new Uint8Array(length);
  let filled = 0;
  // A version 1 B-tree (section III.A.1). A chunk that was never written leaves a hole, and is left to the library.
  const visit = (address: number, expectedLevel?: number): void => {
    const prefix = Cursor.over(source, address, 8).signature("TREE\x01");
    const level = prefix.uint(1);
    const entries = prefix.uint(2);
    demand(entries > 0 && level === (expectedLevel ?? level));
    const node = Cursor.over(source, address + 24, entries * CHUNK_ENTRY_BYTES);
    for (let k = 0; k < entries; k++) {
      const storedLength = node.uint(4);
      const skippedFilters = node.uint(4);
      const start = node.uint(8) * valueBytes;
      const child = node.skip(8).uint(8);
      demand(start === filled && filled < length);
      if (level > 0) visit(child, level - 1);
      else {
        demand(skippedFilters === 0);
        const chunk = unfiltered(
          Cursor.over(source, child, storedLength).take(storedLength),
          filters,
          chunkBytes,
          valueBytes,
        );
        out.set(chunk.subarray(0, length - filled), filled);
        filled += chunkBytes;
      }
    }
  };
  visit(tree);
  demand(filled >= length);
  return out;
}

/** The filters' ids, in the order in which they were applied. */
function filtersOf(pipeline: Cursor | undefined): number[] {
  if (!pipeline) return [];
  const isOld = pipeline.uint(1) === 1;
  const length = pipeline.uint(1);
  pipeline.skip(isOld ? 6 : 0);
  return Array.from({ length }, () => {
    const id = pipeline.uint(2);
    demand(id === FILTER.deflate || id === FILTER.shuffle);
    const nameBytes = isOld ? pipeline.uint(2) : 0;
    const parameters = pipeline.skip(2).uint(2);
    pipeline.skip(nameBytes + 4 * (parameters + (isOld ? parameters % 2 : 0)));
    return id;
  });
}

function unfiltered(
  stored: Uint8Array,
  filters: readonly number[],
  chunkBytes: number,
  valueBytes: number,
): Uint8Array {
  const chunk = filters.reduceRight(
    (bytes, id) => (id === FILTER.deflate ? inflated(bytes, chunkBytes) : unshuffled(bytes, valueBytes)),
    stored,
  );
  demand(chunk.length === chunkBytes);
  return chunk;
}

function inflated(bytes: Uint8Array, length: number): Uint8Array {
  try {
    return inflateSync(bytes, { maxOutputLength: length, chunkSize: length + 64 });
  } catch {
    throw new NotDirectlyReadable();
  }
}

/** The shuffle filter stores the first bytes of all values, then the second bytes, and so on. */
function unshuffled(bytes: Uint8Array, valueBytes: number): Uint8Array {
  const out = new Uint8Array(bytes.length);
  for (let byte = 0, from = 0; byte < valueBytes; byte++) {
    for (let to = byte; to < out.length; to += valueBytes) out[to] = bytes[from++];
  }
  return out;
}
