/** The header messages that describe types, shapes, links and attributes (section IV.A.2). */
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import { type Attribute, decodeNumbers, decodeString, NUMERIC_TYPES, type NumericType } from "../netcdf/dataset.ts";
import { Cursor, demand, UNDEFINED_ADDRESS } from "./cursor.ts";

export interface NumberFormat {
  readonly type: NumericType;
  readonly littleEndian: boolean;
}

const TYPE_CLASS = { integer: 0, float: 1, string: 3, enumeration: 8, variableLength: 9 } as const;
const IEEE_MANTISSA_BITS: Readonly<Record<number, number>> = { 4: 23, 8: 52 };

/** Reads a datatype, which must be a plain integer, an IEEE number, or an enumeration of integers. */
export function numberFormatOf(datatype: Cursor): NumberFormat {
  const kind = datatype.uint(1) & 15;
  const bits = datatype.uint(3);
  const size = datatype.uint(4);
  if (kind === TYPE_CLASS.enumeration && (datatype.bytes[datatype.at] & 15) === TYPE_CLASS.integer)
    return numberFormatOf(datatype);
  demand(datatype.uint(2) === 0 && datatype.uint(2) === 8 * size);
  const isIeee = kind === TYPE_CLASS.float && !(bits & 0x40) && datatype.skip(3).uint(1) === IEEE_MANTISSA_BITS[size];
  demand(kind === TYPE_CLASS.integer || isIeee);
  const type = `${kind === TYPE_CLASS.float ? "float" : bits & 8 ? "int" : "uint"}${8 * size}`;
  demand(type in NUMERIC_TYPES);
  return { type: type as NumericType, littleEndian: !(bits & 1) };
}

/** Reads a dataspace. One without values has the shape [0]. `isUnlimited` describes its first dimension. */
export function spaceOf(dataspace: Cursor): { shape: number[]; isUnlimited: boolean } {
  const version = dataspace.uint(1);
  const rank = dataspace.uint(1);
  const hasMaxima = (dataspace.uint(1) & 1) === 1 && rank > 0;
  const isNull = dataspace.uint(1) === 2 && version === 2;
  demand(version === 1 || version === 2);
  dataspace.skip(version === 1 ? 4 : 0);
  const shape = isNull ? [0] : Array.from({ length: rank }, () => dataspace.uint(8));
  return { shape, isUnlimited: hasMaxima && dataspace.uint(8) === UNDEFINED_ADDRESS };
}

/** A link's name, and the address of its object unless it is a soft or an external link. */
export function linkOf(bytes: Uint8Array): [name: string, address: number | undefined] {
  const link = new Cursor(bytes).signature("\x01");
  const flags = link.uint(1);
  const isHard = !(flags & 8) || link.uint(1) === 0;
  const name = decodeString(link.take(link.skip((flags & 4 ? 8 : 0) + (flags & 16 ? 1 : 0)).uint(1 << (flags & 3))));
  return [name, isHard ? link.uint(8) : undefined];
}

/** An attribute's name, and a function that decodes its value. */
export function attributeOf(source: ByteSource, bytes: Uint8Array): [name: string, value: () => Attribute | undefined] {
  const message = new Cursor(bytes);
  const version = message.uint(1);
  const isShared = message.uint(1) !== 0 && version > 1;
  const nameBytes = message.uint(2);
  const typeBytes = message.uint(2);
  const spaceBytes = message.uint(2);
  demand(version >= 1 && version <= 3);
  const field = (length: number): Uint8Array => message.take(version === 1 ? Math.ceil(length / 8) * 8 : length);
  message.skip(version === 3 ? 1 : 0);
  const name = decodeString(field(nameBytes));
  const datatype = field(typeBytes);
  const dataspace = field(spaceBytes);
  const data = message.take(message.left);

  const value = (): Attribute | undefined => {
    demand(!isShared);
    const count = spaceOf(new Cursor(dataspace)).shape.reduce((product, length) => product * length, 1);
    if (count === 0) return undefined;
    const kind = datatype[0] & 15;
    if (kind === TYPE_CLASS.variableLength && (datatype[1] & 15) === 1) return heapString(source, new Cursor(data));
    const values = new Cursor(data).take(count * new Cursor(datatype).skip(4).uint(4));
    if (kind === TYPE_CLASS.string) return decodeString(values);
    const { type, littleEndian } = numberFormatOf(new Cursor(datatype));
    return { type, values: decodeNumbers(viewOf(values), type, littleEndian, count) };
  };
  return [name, value];
}

/** A string of variable length, which lies in a global heap (section III.E). */
function heapString(source: ByteSource, reference: Cursor): string {
  const length = reference.uint(4);
  const address = reference.uint(8);
  const wanted = reference.uint(4);
  if (length === 0) return "";
  const heapBytes = Cursor.over(source, address, 16).signature("GCOL\x01").skip(3).uint(8);
  const heap = Cursor.over(source, address, heapBytes).skip(16);
  for (;;) {
    const index = heap.uint(2);
    const size = heap.skip(6).uint(8);
    if (index === wanted) return decodeString(heap.take(length));
    heap.skip(Math.ceil(size / 8) * 8);
  }
}
