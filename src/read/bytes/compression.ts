/** Files that are compressed with gzip or with Unix `compress` (.Z). */
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { codeOf, cutOff, damaged, InputError, messageOf } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, memorySource, readWhole, startsWith, viewOf } from "./byte-source.ts";
import { unpackLzw } from "./lzw.ts";

export function compressionOf(source: ByteSource): "gzip" | "compress" | undefined {
  const magic = source.read(0, 2);
  return startsWith(magic, [0x1f, 0x8b]) ? "gzip" : startsWith(magic, [0x1f, 0x9d]) ? "compress" : undefined;
}

/** Unpacks a gzip or .Z source into memory, also if it was compressed more than once. Any other source is returned as it is. */
export async function unpacked(source: ByteSource, layer = 1): Promise<ByteSource> {
  const compression = compressionAtLayer(source, layer);
  if (!compression) return source;
  const [name, packed] = [source.name, readWhole(source)];
  const content = compression === "gzip" ? await gunzip(name, packed) : unpackLzw(name, packed);
  return unpacked(memorySource(name, content), layer + 1);
}

/** Returns about the first `length` bytes of a source's content, without unpacking the rest. */
export function unpackedHead(source: ByteSource, length: number, layer = 1): Uint8Array {
  const [name, head] = [source.name, source.read(0, length)];
  const compression = compressionAtLayer(source, layer);
  if (!compression) return head;
  const content = compression === "gzip" ? gunzipHead(name, head) : unpackLzw(name, head, length);
  return unpackedHead(memorySource(name, content), length, layer + 1);
}

function compressionAtLayer(source: ByteSource, layer: number): ReturnType<typeof compressionOf> {
  const compression = compressionOf(source);
  if (!compression || layer <= LIMITS.packingDepth) return compression;
  throw new InputError(source.name, `it is compressed more than ${LIMITS.packingDepth} times. Unpack it with gunzip.`);
}

function gunzipHead(name: string, head: Uint8Array): Uint8Array {
  try {
    return gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch (error) {
    throw gzipError(name, error);
  }
}

async function gunzip(name: string, packed: Uint8Array): Promise<Uint8Array> {
  try {
    // The last four bytes give the unpacked size, unless the file is cut off, has several streams or is over 4 GiB.
    const stated = packed.length < 4 ? 0 : viewOf(packed).getUint32(packed.length - 4, true);
    if (stated > 0 && stated <= LIMITS.unpackedBytes / 4) {
      try {
        return gunzipSync(packed, { maxOutputLength: stated, chunkSize: 1 << 18 });
      } catch (error) {
        if (codeOf(error) !== "ERR_BUFFER_TOO_LARGE") throw error;
      }
    }
    await refuseIfTooLarge(name, packed);
    return gunzipSync(packed);
  } catch (error) {
    throw error instanceof InputError ? error : gzipError(name, error);
  }
}

/** Measures the unpacked size without keeping the bytes, and throws if it is over the limit. */
async function refuseIfTooLarge(name: string, packed: Uint8Array): Promise<void> {
  let size = 0;
  for await (const chunk of createGunzip({ chunkSize: 1 << 20 }).end(packed)) {
    size += (chunk as Uint8Array).length;
    if (size > LIMITS.unpackedBytes) throw overLimit(name, "the file unpacks to too many bytes", LIMITS.unpackedBytes);
  }
}

function gzipError(name: string, error: unknown): InputError {
  if (codeOf(error) === "Z_BUF_ERROR") return cutOff(name, "its gzip stream ends early");
  return damaged(name, `its gzip stream does not unpack (${messageOf(error)})`);
}
