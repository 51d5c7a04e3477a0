/** The view of a NetCDF file that the classic reader and the NetCDF-4 readers all give. */
import { LIMITS, overLimit } from "../../limits.ts";

/** Each numeric type's size, and the fill value that the NetCDF library gives a variable without `_FillValue`. */
export const NUMERIC_TYPES = {
  int8: { bytes: 1, defaultFill: Number.NaN },
  uint8: { bytes: 1, defaultFill: Number.NaN },
  int16: { bytes: 2, defaultFill: -32767 },
  uint16: { bytes: 2, defaultFill: 65535 },
  int32: { bytes: 4, defaultFill: -2147483647 },
  uint32: { bytes: 4, defaultFill: 4294967295 },
  int64: { bytes: 8, defaultFill: -(2 ** 63) },
  uint64: { bytes: 8, defaultFill: 2 ** 64 },
  float32: { bytes: 4, defaultFill: 9.969209968386869e36 },
  float64: { bytes: 8, defaultFill: 9.969209968386869e36 },
} as const;
export type NumericType = keyof typeof NUMERIC_TYPES;

export type Attribute = string | { readonly type: NumericType; readonly values: Float64Array };

export interface Variable {
  readonly path: string;
  /** The stored type. It is undefined for text and compound types. An enumeration has the type of its codes. */
  readonly type: NumericType | undefined;
  readonly shape: readonly number[];
  /** True for a NetCDF-4 variable along an unlimited dimension. It may be shorter than the others along it. */
  readonly hasOwnLength?: boolean;
  attribute(name: string): Attribute | undefined;
  /** Reads the stored values, without scaling them. A value that was never written is NaN. */
  read(): Float64Array;
}

/** An open NetCDF file. Nothing is read until it is asked for. */
export interface Dataset {
  readonly name: string;
  readonly attributeNames: readonly string[];
  attribute(name: string): Attribute | undefined;
  /** Finds a variable by its path, such as `data_01/ku/range_ocean`. */
  variable(path: string): Variable | undefined;
}

export function valueCount(file: string, path: string, shape: readonly number[]): number {
  const count = shape.reduce((product, length) => product * length, 1);
  if (count > LIMITS.variableValues)
    throw overLimit(file, `variable ${path} has ${count} values`, LIMITS.variableValues);
  return count;
}

/** Decodes `count` numbers that lie `stride` bytes apart. */
export function decodeNumbers(
  view: DataView,
  type: NumericType,
  littleEndian: boolean,
  count: number,
  stride: number = NUMERIC_TYPES[type].bytes,
): Float64Array {
  const { bytes } = NUMERIC_TYPES[type];
  if (count > 0 && (count - 1) * stride + bytes > view.byteLength) throw new RangeError("values lie past their bytes");
  const values = new Float64Array(count);
  // Nearly all of a product's values have the first four types, so each gets a fast loop.
  if (type === "int8") for (let i = 0; i < count; i++) values[i] = view.getInt8(i * stride);
  else if (type === "int16") for (let i = 0; i < count; i++) values[i] = view.getInt16(i * stride, littleEndian);
  else if (type === "int32") for (let i = 0; i < count; i++) values[i] = view.getInt32(i * stride, littleEndian);
  else if (type === "float64") for (let i = 0; i < count; i++) values[i] = view.getFloat64(i * stride, littleEndian);
  else for (let i = 0; i < count; i++) values[i] = GETTERS[type](view, i * stride, littleEndian);
  return values;
}

const GETTERS = {
  uint8: (view, at) => view.getUint8(at),
  uint16: (view, at, littleEndian) => view.getUint16(at, littleEndian),
  uint32: (view, at, littleEndian) => view.getUint32(at, littleEndian),
  int64: (view, at, littleEndian) => Number(view.getBigInt64(at, littleEndian)),
  uint64: (view, at, littleEndian) => Number(view.getBigUint64(at, littleEndian)),
  float32: (view, at, littleEndian) => view.getFloat32(at, littleEndian),
} satisfies Record<string, (view: DataView, at: number, littleEndian: boolean) => number>;

const UTF8 = new TextDecoder();

/** Decodes UTF-8 text, up to its first NUL. */
export function decodeString(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return UTF8.decode(end < 0 ? bytes : bytes.subarray(0, end));
}
