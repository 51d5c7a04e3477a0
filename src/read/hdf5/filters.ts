/** Undoes the filters that HDF5 applies to chunks (section IV.A.2.l), and refuses those that need a plug-in. */
import { inflateSync } from "node:zlib";
import { InputError } from "../../errors.ts";
import { viewOf } from "../bytes/byte-source.ts";
import { type Cursor, demand, NotDirectlyReadable } from "./cursor.ts";

const FILTER = { deflate: 1, shuffle: 2, fletcher32: 3 } as const;
const CHECKSUM_BYTES = 4;
/** Ids below this are the HDF5 library's own. Any other filter is a plug-in. */
const FIRST_PLUG_IN = 256;
const LZF = 32000;
/** The names of common plug-ins, from the HDF Group's register of filters. */
const PLUG_IN_NAMES: Readonly<Record<number, string>> = {
  305: "LZO",
  307: "bzip2",
  [LZF]: "LZF",
  32001: "Blosc",
  32004: "LZ4",
  32008: "bitshuffle",
  32013: "ZFP",
  32015: "zstd",
  32017: "SZ",
  32026: "Blosc2",
};

/** Names a missing plug-in. The HDF5 library would only say that the file cannot be read, although it is sound. */
export function refusePlugIns(file: string, path: string, ids: readonly number[]): void {
  const id = ids.find((filter) => filter >= FIRST_PLUG_IN);
  if (id === undefined) return;
  const filter = id in PLUG_IN_NAMES ? `the ${PLUG_IN_NAMES[id]} filter (HDF5 filter ${id})` : `HDF5 filter ${id}`;
  const cure = "copy it with `nccopy -F none in.nc out.nc` where that plug-in is installed";
  const advice = id === LZF ? `save it again from h5py with compression="gzip", or ${cure}` : cure;
  throw new InputError(file, `variable ${path} is stored with ${filter}, which altirel lacks. To read it, ${advice}.`);
}

/** The filters' ids, in the order in which they were applied. */
export function filtersOf(pipeline: Cursor | undefined): number[] {
  if (!pipeline) return [];
  const isOld = pipeline.uint(1) === 1;
  const length = pipeline.uint(1);
  pipeline.skip(isOld ? 6 : 0);
  return Array.from({ length }, () => {
    const id = pipeline.uint(2);
    const nameBytes = isOld || id >= FIRST_PLUG_IN ? pipeline.uint(2) : 0;
    const parameters = pipeline.skip(2).uint(2);
    pipeline.skip(nameBytes + 4 * (parameters + (isOld ? parameters % 2 : 0)));
    return id;
  });
}

export function unfiltered(
  stored: Uint8Array,
  filters: readonly number[],
  chunkBytes: number,
  valueBytes: number,
): Uint8Array {
  const chunk = filters.reduceRight((bytes, id) => {
    if (id === FILTER.deflate) return inflated(bytes, chunkBytes + CHECKSUM_BYTES);
    if (id === FILTER.shuffle) return unshuffled(bytes, valueBytes);
    demand(id === FILTER.fletcher32);
    return verified(bytes);
  }, stored);
  demand(chunk.length === chunkBytes);
  return chunk;
}

function inflated(bytes: Uint8Array, mostBytes: number): Uint8Array {
  try {
    return inflateSync(bytes, { maxOutputLength: mostBytes, chunkSize: mostBytes + 64 });
  } catch {
    throw new NotDirectlyReadable();
  }
}

/** The shuffle filter stores the first bytes of all values, then the second bytes, and so on. Bytes left over stay last. */
function unshuffled(bytes: Uint8Array, valueBytes: number): Uint8Array {
  const out = new Uint8Array(bytes.length);
  const end = bytes.length - (bytes.length % valueBytes);
  for (let byte = 0, from = 0; byte < valueBytes; byte++) {
    for (let to = byte; to < end; to += valueBytes) out[to] = bytes[from++];
  }
  for (let at = end; at < out.length; at++) out[at] = bytes[at];
  return out;
}

/** Checks and removes a Fletcher-32 checksum: the sum of the big-endian 16-bit words, and of its running totals, mod 65535. */
function verified(bytes: Uint8Array): Uint8Array {
  const length = bytes.length - CHECKSUM_BYTES;
  demand(length >= 0);
  let sum = 0;
  let sumOfSums = 0;
  for (let at = 0; at < length; at += 2) {
    sum = (sum + 256 * bytes[at] + (at + 1 < length ? bytes[at + 1] : 0)) % 65535;
    sumOfSums = (sumOfSums + sum) % 65535;
  }
  const view = viewOf(bytes);
  demand(view.getUint16(length, true) % 65535 === sum && view.getUint16(length + 2, true) % 65535 === sumOfSums);
  return bytes.subarray(0, length);
}
