/**
 * The header of a classic NetCDF file: CDF-1, CDF-2 (64-bit offsets) and CDF-5 (64-bit data), after "File Format
 * Specifications" in the NetCDF User's Guide. netcdfjs reads no CDF-5 and decodes every attribute, which takes as long
 * as all the rest of a pass; here attributes are stepped over until asked for, and tests hold the result to netcdfjs.
 */
import { cutOff, damaged } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, viewOf } from "../byte-source.ts";
import { bufferOf } from "../text.ts";
import { type Attribute, decodeNumbers, decodeString, NUMERIC_TYPES, type NumericType } from "./dataset.ts";

export const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;
/** By type code, less one. */
export const CLASSIC_TYPES = [
  "int8",
  "char",
  "int16",
  "int32",
  "float32",
  "float64",
  "uint8",
  "uint16",
  "uint32",
  "int64",
  "uint64",
] as const;
export type ClassicType = NumericType | "char";

export function bytesOfType(type: ClassicType): number {
  return type === "char" ? 1 : NUMERIC_TYPES[type].bytes;
}

export function paddedToFour(bytes: number): number {
  return Math.ceil(bytes / 4) * 4;
}

/** Decodes an attribute when asked for it. */
export type AttributeList = Map<string, () => Attribute>;

export interface VariableEntry {
  readonly type: ClassicType;
  /** A length of 0 in first place is the unlimited dimension. */
  readonly lengths: readonly number[];
  readonly offset: number;
  attributes(): AttributeList;
}

export interface ClassicHeader {
  /** Undefined in a file that was streamed, whose size gives the count. */
  readonly records: number | undefined;
  readonly attributes: AttributeList;
  readonly variables: ReadonlyMap<string, VariableEntry>;
}

/** A Jason GDR's header has 66 kB. */
const FIRST_READ_BYTES = 96 * 1024;
const NOT_PLAIN_ASCII = /[^ -~]/;

class HeaderCursor {
  at = 4;
  readonly version: number;
  readonly #source: ByteSource;
  #bytes: Buffer;
  #view: DataView;

  constructor(source: ByteSource) {
    this.#source = source;
    this.#bytes = bufferOf(source.read(0, FIRST_READ_BYTES));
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
    this.#bytes = bufferOf(this.#source.read(0, 2 * this.at));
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
    // Faster than a UTF-8 decoder, which hardly any name needs.
    const name = this.#bytes.toString("latin1", start, start + length);
    return NOT_PLAIN_ASCII.test(name) ? decodeString(this.slice(start, length)) : name;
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

function skipAttributes(cursor: HeaderCursor): void {
  for (let left = cursor.list("attributes"); left > 0; left--) {
    cursor.take(paddedToFour(cursor.count()));
    cursor.take(paddedToFour(bytesOfType(cursor.type()) * cursor.count()));
  }
}

function readAttributes(cursor: HeaderCursor): AttributeList {
  const attributes: AttributeList = new Map();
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

export function readClassicHeader(source: ByteSource): ClassicHeader {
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
    const attributesAt = cursor.at;
    skipAttributes(cursor);
    const type = cursor.type();
    cursor.count(); // The stated size overflows for large variables; the shape gives it.
    const offset = cursor.version === 1 ? cursor.word() : cursor.longWord();
    if (offset < cursor.at) cursor.fail("data inside it");
    const lazyAttributes = (): AttributeList => {
      cursor.at = attributesAt;
      return readAttributes(cursor);
    };
    variables.set(name, { type, lengths, offset, attributes: lazyAttributes });
  }
  const streamed = records === (cursor.version === 5 ? 2 ** 64 : 2 ** 32 - 1);
  return { records: streamed ? undefined : records, attributes, variables };
}
