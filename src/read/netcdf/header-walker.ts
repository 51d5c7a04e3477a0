/**
 * Our own reader of a classic header, for what netcdfjs cannot do: CDF-5, offsets past 4 GB, and saying what is wrong
 * with a damaged file.
 */
import { cutOff, damaged } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import {
  type AttributeList,
  bytesOfType,
  CLASSIC_TYPES,
  type ClassicHeader,
  type ClassicType,
  FIRST_READ_BYTES,
  LIST_TAGS,
  paddedToFour,
  type VariableEntry,
} from "./classic-format.ts";
import { type Attribute, decodeNumbers, decodeString } from "./dataset.ts";

class HeaderCursor {
  at = 4;
  readonly version: number;
  readonly #source: ByteSource;
  #bytes: Uint8Array;
  #view: DataView;

  constructor(source: ByteSource) {
    this.#source = source;
    this.#bytes = source.read(0, FIRST_READ_BYTES);
    this.#view = viewOf(this.#bytes);
    this.version = this.#bytes[3];
  }

  /** Steps over `length` bytes, and gives where they start. */
  take(length: number): number {
    const start = this.at;
    this.at += length;
    if (this.at > this.#bytes.length) this.#readMore();
    return start;
  }

  #readMore(): void {
    const { name, size } = this.#source;
    if (this.at > LIMITS.netcdfHeaderBytes)
      throw overLimit(name, `its NetCDF header claims ${this.at} bytes`, LIMITS.netcdfHeaderBytes);
    this.#bytes = this.#source.read(0, 2 * this.at);
    this.#view = viewOf(this.#bytes);
    if (this.at > this.#bytes.length) throw cutOff(name, `it ends at byte ${size}, inside its NetCDF header`);
  }

  word(): number {
    const start = this.take(4);
    return this.#view.getUint32(start);
  }

  longWord(): number {
    return this.word() * 2 ** 32 + this.word();
  }

  count(): number {
    return this.version === 5 ? this.longWord() : this.word();
  }

  slice(start: number, length: number): Uint8Array {
    return this.#bytes.subarray(start, start + length);
  }

  name(): string {
    const length = this.count();
    const start = this.take(paddedToFour(length));
    return decodeString(this.slice(start, length));
  }

  type(): ClassicType {
    const code = this.word();
    return CLASSIC_TYPES[code - 1] ?? this.fail(`type ${code}`);
  }

  entries(what: string): number {
    const entries = this.count();
    if (entries <= LIMITS.headerEntries) return entries;
    throw overLimit(this.#source.name, `its NetCDF header claims ${entries} ${what}`, LIMITS.headerEntries);
  }

  list(what: keyof typeof LIST_TAGS): number {
    const tag = this.word();
    if (tag !== LIST_TAGS[what] && tag !== 0) this.fail(`tag ${tag} for its ${what}`);
    return this.entries(what);
  }

  fail(found: string): never {
    throw damaged(this.#source.name, `its NetCDF header has ${found} before byte ${this.at}`);
  }
}

function readAttributes(cursor: HeaderCursor): AttributeList {
  const attributes = new Map<string, () => Attribute>();
  for (let left = cursor.list("attributes"); left > 0; left--) {
    const name = cursor.name();
    const type = cursor.type();
    const count = cursor.count();
    const start = cursor.take(paddedToFour(count * bytesOfType(type)));
    attributes.set(name, () => {
      const bytes = cursor.slice(start, count * bytesOfType(type));
      return type === "char" ? decodeString(bytes) : { type, values: decodeNumbers(viewOf(bytes), type, false, count) };
    });
  }
  return attributes;
}

export function walkHeader(source: ByteSource): ClassicHeader {
  const cursor = new HeaderCursor(source);
  const records = cursor.count();
  const dimensions: number[] = [];
  for (let left = cursor.list("dimensions"); left > 0; left--) {
    cursor.name();
    dimensions.push(cursor.count());
  }
  const attributes = readAttributes(cursor);
  const variables = new Map<string, VariableEntry>();
  for (let left = cursor.list("variables"); left > 0; left--) {
    const name = cursor.name();
    const lengths: number[] = [];
    for (let rank = cursor.entries("dimensions"); rank > 0; rank--) {
      lengths.push(dimensions[cursor.count()] ?? cursor.fail("an unknown dimension"));
    }
    const own = readAttributes(cursor);
    const type = cursor.type();
    cursor.count(); // The stated size overflows for large variables; the shape gives it.
    const offset = cursor.version === 1 ? cursor.word() : cursor.longWord();
    if (offset < cursor.at) cursor.fail("data inside it");
    variables.set(name, { type, lengths, offset, attributes: () => own });
  }
  const streamed = records === (cursor.version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  return { records: streamed ? undefined : records, attributes, variables };
}
