/** Writes classic NetCDF (CDF-1), the container that every NetCDF tool reads. */
import { endianness } from "node:os";
import { bytesOfType, CLASSIC_TYPES, LIST_TAGS, paddedToFour } from "../../read/netcdf/classic-format.ts";

const ARRAYS = { char: Uint8Array, int8: Int8Array, int16: Int16Array, int32: Int32Array, float64: Float64Array };

export interface TypedValues {
  readonly type: keyof typeof ARRAYS;
  readonly values: ArrayLike<number>;
}

/** Attributes by name. A plain number is written as a double. */
export type Attributes = Readonly<Record<string, string | number | TypedValues | undefined>>;

export interface NewVariable extends TypedValues {
  readonly name: string;
  readonly dimensions: readonly string[];
  readonly attributes: Attributes;
}

interface NewDataset {
  /** A length of 0 makes a dimension the unlimited one, with no records. */
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: Attributes;
  readonly variables: readonly NewVariable[];
}

/** Gives the values in big-endian order, padded with zeros to a multiple of four bytes. */
function encodeValues({ type, values }: TypedValues): Uint8Array {
  const size = bytesOfType(type);
  const bytes = Buffer.alloc(paddedToFour(values.length * size));
  new ARRAYS[type](bytes.buffer, bytes.byteOffset, values.length).set(values);
  if (size === 1 || endianness() === "BE") return bytes;
  return size === 2 ? bytes.swap16() : size === 4 ? bytes.swap32() : bytes.swap64();
}

const words = (...values: number[]): Uint8Array => encodeValues({ type: "int32", values });
const characters = (text: string): TypedValues => ({ type: "char", values: new TextEncoder().encode(text) });
const double = (value: number): TypedValues => ({ type: "float64", values: [value] });
const withLength = (typed: TypedValues): Uint8Array[] => [words(typed.values.length), encodeValues(typed)];
const typeCode = ({ type }: TypedValues): Uint8Array => words(CLASSIC_TYPES.indexOf(type) + 1);

function list(kind: keyof typeof LIST_TAGS, entries: Uint8Array[][]): Uint8Array[] {
  return [words(entries.length > 0 ? LIST_TAGS[kind] : 0, entries.length), ...entries.flat()];
}

function attributeList(attributes: Attributes): Uint8Array[] {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    const typed = typeof value === "object" ? value : typeof value === "string" ? characters(value) : double(value);
    return [[...withLength(characters(name)), typeCode(typed), ...withLength(typed)]];
  });
  return list("attributes", entries);
}

export function encodeClassic({ dimensions, attributes, variables }: NewDataset): Uint8Array {
  const names = Object.keys(dimensions);
  const sizesAndOffsets = variables.map(() => words(0, 0));
  const dimensionEntries = names.map((name) => [...withLength(characters(name)), words(dimensions[name])]);
  const variableEntries = variables.map((variable, k) => [
    ...withLength(characters(variable.name)),
    words(variable.dimensions.length, ...variable.dimensions.map((name) => names.indexOf(name))),
    ...attributeList(variable.attributes),
    typeCode(variable),
    sizesAndOffsets[k],
  ]);
  const lists = [list("dimensions", dimensionEntries), attributeList(attributes), list("variables", variableEntries)];
  const header = [Uint8Array.of(0x43, 0x44, 0x46, 1), words(0), ...lists.flat()];
  // Each variable's size and offset can be filled in once the header's length is known.
  let offset = header.reduce((sum, part) => sum + part.length, 0);
  for (const [k, variable] of variables.entries()) {
    const size = paddedToFour(
      variable.dimensions.reduce((bytes, name) => bytes * (dimensions[name] || 1), bytesOfType(variable.type)),
    );
    sizesAndOffsets[k].set(words(size, offset));
    offset += size;
  }
  return Buffer.concat([...header, ...variables.map(encodeValues)]);
}
