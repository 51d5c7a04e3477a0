/** Files that are compressed with gzip or with Unix `compress` (.Z). */
import { constants, createGunzip, gunzipSync } from "node:zlib";
import { codeOf, cutOff, damaged, InputError, messageOf } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
import { type ByteSource, memorySource, readWhole, viewOf } from "./byte-source.ts";
import { unpackLzw } from "./lzw.ts";

/** Tells how a source is compressed. `layer` is 1 for a file, 2 for what the file unpacks to, and so on. */
export function compressionOf(source: ByteSource, layer = 1): "gzip" | "compress" | undefined {
  const magic = source.read(0, 2);
  if (magic[0] !== 0x1f || (magic[1] !== 0x8b && magic[1] !== 0x9d)) return undefined;
  if (layer <= LIMITS.packingDepth) return magic[1] === 0x8b ? "gzip" : "compress";
  throw new InputError(source.name, `it is compressed more than ${LIMITS.packingDepth} times. Unpack it with gunzip.`);
}

/** Unpacks a gzip or .Z source into memory, also if it was compressed more than once. Any other source is returned as it is. */
export async function unpacked(source: ByteSource, layer = 1): Promise<ByteSource> {
  const compression = compressionOf(source, layer);
  if (!compression) return source;
  const [name, packed] = [source.name, readWhole(source)];
  if (compression === "compress") return unpacked(memorySource(name, unpackLzw(name, packed)), layer + 1);
  const content = await gunzip(name, packed).catch((error: unknown) => failOnGzip(name, error));
  return unpacked(memorySource(name, content), layer + 1);
}

/** Returns about the first `length` bytes of a source's content, without unpacking the rest. */
export function unpackedHead(source: ByteSource, length: number, layer = 1): Uint8Array {
  const [name, head] = [source.name, source.read(0, length)];
  const compression = compressionOf(source, layer);
  if (!compression) return head;
  const upToTheCut = { finishFlush: constants.Z_SYNC_FLUSH };
  try {
    const content = compression === "gzip" ? gunzipSync(head, upToTheCut) : unpackLzw(name, head, length);
    return unpackedHead(memorySource(name, content), length, layer + 1);
  } catch (error) {
    return failOnGzip(name, error);
  }
}

async function gunzip(name: string, packed: Uint8Array): Promise<Uint8Array> {
  // The last four bytes give the unpacked size, unless the file is cut off, has several streams or is over 4 GiB.
  const stated = packed.length < 4 ? 0 : viewOf(packed).getUint32(packed.length - 4, true);
  try {
    if (stated > 0 && stated <= LIMITS.unpackedBytes / 4)
      return gunzipSync(packed, { maxOutputLength: stated, chunkSize: 1 << 18 });
  } catch (error) {
    if (codeOf(error) !== "ERR_BUFFER_TOO_LARGE") throw error;
  }
  // Otherwise the size is measured first, without keeping the bytes.
  let size = 0;
  for await (const chunk of createGunzip({ chunkSize: 1 << 20 }).end(packed)) {
    size += (chunk as Uint8Array).length;
    checkLimit(name, "the file unpacks to too many bytes", size, LIMITS.unpackedBytes);
  }
  return gunzipSync(packed);
}

function failOnGzip(name: string, error: unknown): never {
  if (error instanceof InputError) throw error;
  if (codeOf(error) === "Z_BUF_ERROR") throw cutOff(name, "its gzip stream ends early");
  throw damaged(name, `its gzip stream does not unpack (${messageOf(error)})`);
}
