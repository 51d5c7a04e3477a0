/** Object headers, version 2 (section IV.A.1.b), which is what the NetCDF library writes. */
import type { ByteSource } from "../bytes/byte-source.ts";
import { Cursor, demand } from "./cursor.ts";

export const MESSAGE = {
  dataspace: 1,
  linkInfo: 2,
  datatype: 3,
  link: 6,
  externalFiles: 7,
  layout: 8,
  filters: 11,
  attribute: 12,
  continuation: 16,
  attributeInfo: 21,
} as const;

const SHARED = 2;
const MOST_BLOCKS = 1000;

/** The messages of a group or a dataset. */
export class ObjectHeader {
  readonly #messages: { type: number; flags: number; bytes: Uint8Array }[] = [];

  constructor(source: ByteSource, address: number) {
    const prefix = Cursor.over(source, address, 40).signature("OHDR\x02");
    const flags = prefix.uint(1);
    const length = prefix
      .skip(flags & 0x20 ? 16 : 0)
      .skip(flags & 0x10 ? 4 : 0)
      .uint(1 << (flags & 3));
    const blocks = [Cursor.over(source, address, prefix.at + length + 4).skip(prefix.at)];
    const orderBytes = flags & 4 ? 2 : 0;
    for (const block of blocks) {
      while (block.left >= 8 + orderBytes) {
        const type = block.uint(1);
        const size = block.uint(2);
        const message = { type, flags: block.uint(1), bytes: block.skip(orderBytes).take(size) };
        this.#messages.push(message);
        if (type !== MESSAGE.continuation) continue;
        const pointer = new Cursor(message.bytes);
        demand(blocks.push(Cursor.over(source, pointer.uint(8), pointer.uint(8)).signature("OCHK")) < MOST_BLOCKS);
      }
      block.skip(block.left - 4).checksum();
    }
  }

  all(type: number): Uint8Array[] {
    const found = this.#messages.filter((message) => message.type === type);
    demand(found.every(({ flags }) => !(flags & SHARED)));
    return found.map(({ bytes }) => bytes);
  }

  first(type: number): Cursor | undefined {
    const [bytes] = this.all(type);
    return bytes && new Cursor(bytes);
  }

  required(type: number): Cursor {
    const cursor = this.first(type);
    demand(cursor);
    return cursor;
  }
}
