/** Links and attributes past the first eight live in a fractal heap (section III.G), indexed by a B-tree (III.A.2). */
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import { Cursor, demand, lookup3, UNDEFINED_ADDRESS } from "./cursor.ts";

const NODE_OVERHEAD_BYTES = 10;
const bytesToHold = (value: number): number => Math.floor(Math.log2(value) / 8) + 1;

/** The records of a version 2 B-tree of one or two levels, in no set order. */
function treeRecords(source: ByteSource, address: number): Cursor[] {
  const header = Cursor.over(source, address, 38).signature("BTHD\0").skip(1);
  const nodeBytes = header.uint(4);
  const recordBytes = header.uint(2);
  const depth = header.uint(2);
  const root = header.skip(2).uint(8);
  const rootCount = header.uint(2);
  const total = header.uint(8);
  header.checksum();
  demand(depth <= 1 && recordBytes > 0);
  const countBytes = bytesToHold(Math.floor((nodeBytes - NODE_OVERHEAD_BYTES) / recordBytes));

  const records: Cursor[] = [];
  const visit = (nodeAddress: number, count: number, isLeaf: boolean): void => {
    const node = Cursor.over(source, nodeAddress, nodeBytes)
      .signature(isLeaf ? "BTLF\0" : "BTIN\0")
      .skip(1);
    for (let k = 0; k < count; k++) records.push(new Cursor(node.take(recordBytes)));
    for (let k = 0; !isLeaf && k <= count; k++) visit(node.uint(8), node.uint(countBytes), true);
    node.checksum();
  };
  if (total > 0) visit(root, rootCount, depth === 0);
  demand(records.length === total);
  return records;
}

/** Opens a fractal heap, and returns a function that reads the object with a given id. */
function openHeap(source: ByteSource, address: number): (id: Cursor) => Uint8Array {
  const header = Cursor.over(source, address, 146).signature("FRHP\0").skip(2);
  const isFiltered = header.uint(2) !== 0;
  const hasChecksums = (header.uint(1) & 2) !== 0;
  const mostManagedBytes = header.uint(4);
  const hugeTree = header.skip(8).uint(8);
  const width = header.skip(80).uint(2);
  const firstBlockBytes = header.uint(8);
  const mostBlockBytes = header.uint(8);
  const offsetBytes = Math.ceil(header.uint(2) / 8);
  const root = header.skip(2).uint(8);
  const rows = header.uint(2);
  demand(!isFiltered && hasChecksums);
  header.checksum();
  const lengthBytes = Math.min(Math.ceil(Math.log2(mostBlockBytes) / 8), bytesToHold(mostManagedBytes));
  const prefixBytes = 13 + offsetBytes;

  const blocks: { start: number; size: number; address: number; bytes?: Uint8Array }[] = [];
  if (rows === 0) blocks.push({ start: 0, size: firstBlockBytes, address: root });
  else {
    const table = Cursor.over(source, root, prefixBytes + rows * width * 8 + 4)
      .signature("FHIB\0")
      .skip(prefixBytes - 5);
    // The first two rows have blocks of the first size, and each later row doubles it.
    for (let k = 0, start = 0; k < rows * width; start += blocks[k++].size) {
      const size = firstBlockBytes * 2 ** Math.max(0, Math.floor(k / width) - 1);
      blocks.push({ start, size, address: table.uint(8) });
    }
    table.checksum();
  }

  function readBlock(blockAddress: number, size: number): Uint8Array {
    demand(size <= mostBlockBytes);
    const block = Cursor.over(source, blockAddress, size)
      .signature("FHDB\0")
      .skip(prefixBytes - 5);
    // The checksum covers the whole block, with its own place as zeros.
    const blanked = new Uint8Array(block.bytes).fill(0, prefixBytes, prefixBytes + 4);
    demand(lookup3(viewOf(blanked), blanked.length) === block.uint(4));
    return block.bytes;
  }

  function hugeObject(key: number): Uint8Array {
    const record = treeRecords(source, hugeTree).find(({ bytes }) => new Cursor(bytes).skip(16).uint(8) === key);
    demand(record);
    return Cursor.over(source, record.uint(8), record.uint(8)).bytes;
  }

  return (id) => {
    const kind = id.uint(1);
    if (kind === 0x10) return hugeObject(id.uint(id.left));
    const offset = id.uint(offsetBytes);
    const block = blocks.find(({ start, size }) => offset < start + size);
    demand(kind === 0 && block);
    block.bytes ??= readBlock(block.address, block.size);
    return new Cursor(block.bytes).skip(offset - block.start).take(id.uint(lengthBytes));
  };
}

/** Opens the heap and the name index that an info message points to. There are none if the header holds all messages. */
function openStorage(
  source: ByteSource,
  info: Cursor,
  orderBytes: number,
): { objectOf: (id: Cursor) => Uint8Array; records: Cursor[] } | undefined {
  const tracksOrder = info.signature("\0").uint(1) & 1;
  const heap = info.skip(tracksOrder ? orderBytes : 0).uint(8);
  if (heap === UNDEFINED_ADDRESS) return undefined;
  return { objectOf: openHeap(source, heap), records: treeRecords(source, info.uint(8)) };
}

export function denseAttributes(source: ByteSource, info: Cursor): Uint8Array[] {
  const storage = openStorage(source, info, 2);
  if (!storage) return [];
  return storage.records.map((record) => {
    const id = new Cursor(record.take(8));
    // The message's flags, which are set if it is shared.
    demand(record.uint(1) === 0);
    return storage.objectOf(id);
  });
}

/** Returns a function that finds the link messages whose names have the same hash as a given name. */
export function denseLinks(source: ByteSource, info: Cursor): (name: string) => Uint8Array[] {
  const storage = openStorage(source, info, 8);
  if (!storage) return () => [];
  const { objectOf, records } = storage;
  const hashes = records.map((record) => record.uint(4));
  return (name) => {
    const bytes = Buffer.from(name);
    const hash = lookup3(viewOf(bytes), bytes.length);
    const messages: Uint8Array[] = [];
    for (let k = hashes.indexOf(hash); k >= 0; k = hashes.indexOf(hash, k + 1))
      messages.push(objectOf(new Cursor(records[k].bytes.subarray(4))));
    return messages;
  };
}
