/**
 * Walks through the header of a classic NetCDF file, checks every length in it, and notes where each variable lies.
 * Names and attributes are stepped over, because decoding them is nearly all the cost of reading a header.
 */
import { cutOff, damaged } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import { bytesOfType, CLASSIC_TYPES, type ClassicType, LIST_TAGS, paddedToFour } from "./classic-format.ts";
import { type Attribute, decodeNumbers, decodeString } from "./dataset.ts";

/** The size of the first read from a file. It holds most headers: that of a Jason GDR has 66 kB. */
const FIRST_READ_BYTES = 96 * 1024;

/** Attributes by name. Each function decodes one value. */
export type AttributeList = ReadonlyMap<string, () => Attribute>;

export interface VariableOutline {
  readonly type: ClassicType;
  /** The length of each dimension. A first length of 0 stands for the unlimited dimension. */
  readonly lengths: readonly number[];
  /** Where its values start in the file. */
  readonly offset: number;
  /** Where its name, its attributes and its stated size start in the header. The offset follows the size. */
  readonly nameAt: number;
  readonly attributesAt: number;
  readonly sizeAt: number;
}

export interface HeaderOutline {
  /** The header itself, from the file's first byte. */
  readonly bytes: Uint8Array;
  /** 1 for the classic format, 2 for 64-bit offsets, 5 for CDF-5. */
  readonly version: number;
  /** The length of the unlimited dimension. A streamed file does not state it. */
  readonly records: number | undefined;
  readonly attributesAt: number;
  readonly variablesAt: number;
  readonly variables: readonly VariableOutline[];
}

/** A position in a header. It reads more of the file whenever the position passes the bytes read so far. */
export class HeaderCursor {
  readonly version: number;
  bytes: Uint8Array;
  readonly #source: ByteSource;
  #view: DataView;

  constructor(
    source: ByteSource,
    public at: number,
  ) {
    this.#source = source;
    this.bytes = source.read(0, FIRST_READ_BYTES);
    this.#view = viewOf(this.bytes);
    this.version = this.bytes[3];
  }

  /** Steps over `length` bytes and their padding, and returns where they start. */
  skip(length: number): number {
    const start = this.at;
    this.at += paddedToFour(length);
    if (this.at > this.bytes.length) this.#readMore();
    return start;
  }

  #readMore(): void {
    const { name, size } = this.#source;
    if (this.at > LIMITS.netcdfHeaderBytes)
      throw overLimit(name, `its NetCDF header claims ${this.at} bytes`, LIMITS.netcdfHeaderBytes);
    this.bytes = this.#source.read(0, 2 * this.at);
    this.#view = viewOf(this.bytes);
    if (this.at > this.bytes.length) throw cutOff(name, `it ends at byte ${size}, inside its NetCDF header`);
  }

  word(): number {
    const start = this.skip(4);
    return this.#view.getUint32(start);
  }

  longWord(): number {
    return this.word() * 2 ** 32 + this.word();
  }

  count(): number {
    return this.version === 5 ? this.longWord() : this.word();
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

  /** Reads the start of a list, and returns the number of its entries. */
  list(what: keyof typeof LIST_TAGS): number {
    const tag = this.word();
    if (tag !== LIST_TAGS[what] && tag !== 0) this.fail(`tag ${tag} for its ${what}`);
    return this.entries(what);
  }

  /** Steps over a list of attributes, and returns where it starts. */
  skipAttributes(): number {
    const start = this.at;
    for (let left = this.list("attributes"); left > 0; left--) {
      this.skip(this.count());
      this.skip(bytesOfType(this.type()) * this.count());
    }
    return start;
  }

  name(): string {
    return decodeString(this.#take(this.count()));
  }

  attributes(): AttributeList {
    const attributes = new Map<string, () => Attribute>();
    for (let left = this.list("attributes"); left > 0; left--) {
      const [name, type, count] = [this.name(), this.type(), this.count()];
      const bytes = this.#take(count * bytesOfType(type));
      attributes.set(name, () =>
        type === "char" ? decodeString(bytes) : { type, values: decodeNumbers(viewOf(bytes), type, false, count) },
      );
    }
    return attributes;
  }

  #take(length: number): Uint8Array {
    const start = this.skip(length);
    return this.bytes.subarray(start, start + length);
  }

  fail(found: string): never {
    throw damaged(this.#source.name, `its NetCDF header has ${found} before byte ${this.at}`);
  }
}

export function outlineHeader(source: ByteSource): HeaderOutline {
  const cursor = new HeaderCursor(source, 4);
  const { version } = cursor;
  const statedRecords = cursor.count();
  const dimensions: number[] = [];
  for (let left = cursor.list("dimensions"); left > 0; left--) {
    cursor.skip(cursor.count());
    dimensions.push(cursor.count());
  }
  const attributesAt = cursor.skipAttributes();
  const variablesAt = cursor.at;
  const variables: VariableOutline[] = [];
  for (let left = cursor.list("variables"); left > 0; left--) variables.push(outlineVariable(cursor, dimensions));
  const records = statedRecords === (version === 5 ? 2 ** 64 : 2 ** 32 - 1) ? undefined : statedRecords;
  return { bytes: cursor.bytes.subarray(0, cursor.at), version, records, attributesAt, variablesAt, variables };
}

function outlineVariable(cursor: HeaderCursor, dimensions: readonly number[]): VariableOutline {
  const nameAt = cursor.at;
  cursor.skip(cursor.count());
  const lengths: number[] = [];
  for (let rank = cursor.entries("dimensions"); rank > 0; rank--)
    lengths.push(dimensions[cursor.count()] ?? cursor.fail("an unknown dimension"));
  const attributesAt = cursor.skipAttributes();
  const type = cursor.type();
  // The stated size overflows for large variables, so the shape is used instead.
  const sizeAt = cursor.skip(cursor.version === 5 ? 8 : 4);
  const offset = cursor.version === 1 ? cursor.word() : cursor.longWord();
  if (offset < cursor.at) cursor.fail("data inside it");
  return { type, lengths, offset, nameAt, attributesAt, sizeAt };
}
