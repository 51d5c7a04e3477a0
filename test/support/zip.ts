/** Writes zip archives, after PKWARE's APPNOTE. */
import { deflateRawSync, gzipSync } from "node:zlib";

const fields = (...pairs) =>
  Buffer.concat(pairs.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)));

/** `statedSize` lets a member lie about its size. `flags` and `method` are written as given, whatever the bytes are. */
export function zipOf(files, { stored = false, statedSize = undefined, flags = 0x800, method = stored ? 0 : 8 } = {}) {
  const [locals, directory] = [[], []];
  let offset = 0;
  for (const [name, text] of Array.isArray(files) ? files : Object.entries(files)) {
    const [label, content] = [Buffer.from(name), Buffer.from(text)];
    const packed = stored ? content : deflateRawSync(content);
    const crc = gzipSync(content).subarray(-8).readUInt32LE();
    const common = fields(
      [2, 20],
      [2, flags],
      [2, method],
      [4, 0],
      [4, crc],
      [4, packed.length],
      [4, statedSize ?? content.length],
      [2, label.length],
      [2, 0],
    );
    locals.push(fields([4, 0x04034b50]), common, label, packed);
    directory.push(
      fields([4, 0x02014b50], [2, 20]),
      common,
      fields([2, 0], [2, 0], [2, 0], [4, 0], [4, offset]),
      label,
    );
    offset += 30 + label.length + packed.length;
  }
  const [listing, count] = [Buffer.concat(directory), directory.length / 4];
  return Buffer.concat([
    ...locals,
    listing,
    fields([4, 0x06054b50], [4, 0], [2, count], [2, count], [4, listing.length], [4, offset], [2, 0]),
  ]);
}
