/** The constants of classic NetCDF, from "File Format Specifications" in the NetCDF User's Guide. */
import { NUMERIC_TYPES, type NumericType } from "./dataset.ts";

export const LIST_TAGS = { dimensions: 10, variables: 11, attributes: 12 } as const;
/** The types in the order of their codes, which start at 1. The last five exist only in CDF-5. */
export const CLASSIC_TYPES = [
  ...(["int8", "char", "int16", "int32", "float32", "float64"] as const),
  ...(["uint8", "uint16", "uint32", "int64", "uint64"] as const),
];
export type ClassicType = NumericType | "char";

export function bytesOfType(type: ClassicType): number {
  return type === "char" ? 1 : NUMERIC_TYPES[type].bytes;
}

export function paddedToFour(bytes: number): number {
  return Math.ceil(bytes / 4) * 4;
}
