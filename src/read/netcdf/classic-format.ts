/** The terms of classic NetCDF, after "File Format Specifications" in the NetCDF User's Guide. */
import { type Attribute, NUMERIC_TYPES, type NumericType } from "./dataset.ts";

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

/** Each attribute is decoded when it is asked for. */
export type AttributeList = ReadonlyMap<string, () => Attribute>;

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
export const FIRST_READ_BYTES = 96 * 1024;
