/** The header of a classic NetCDF file. netcdfjs reads those of CDF-1 and CDF-2 (64-bit offsets). */
import { type Attribute as GivenAttribute, NetCDFReader } from "netcdfjs";
import { LIMITS } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import {
  type AttributeList,
  type ClassicHeader,
  type ClassicType,
  FIRST_READ_BYTES,
  type VariableEntry,
} from "./classic-format.ts";
import { type Attribute, decodeString } from "./dataset.ts";
import { walkHeader } from "./header-walker.ts";

const TYPES: Readonly<Record<string, ClassicType>> = {
  byte: "int8",
  char: "char",
  short: "int16",
  int: "int32",
  float: "float32",
  double: "float64",
};
const STREAMED_RECORDS = 2 ** 32 - 1;

export function readClassicHeader(source: ByteSource): ClassicHeader {
  const reader = openWithLibrary(source);
  return (reader && headerOf(reader)) ?? walkHeader(source);
}

/** Undefined if netcdfjs refuses the file. Nothing states a header's length, so it is given more bytes until it ends. */
function openWithLibrary(source: ByteSource): NetCDFReader | undefined {
  for (let length = FIRST_READ_BYTES; length <= LIMITS.netcdfHeaderBytes; length *= 8) {
    const bytes = source.read(0, length);
    try {
      return new NetCDFReader(bytes);
    } catch (error) {
      if (!(error instanceof RangeError) || length >= source.size) break;
    }
  }
  return undefined;
}

/** Undefined if the header has a fault that netcdfjs lets through. */
function headerOf({ header, buffer }: NetCDFReader): ClassicHeader | undefined {
  const { dimensions = [], variables: given = [], globalAttributes, recordDimension } = header;
  const variables = new Map<string, VariableEntry>();
  for (const { name, type, offset, attributes, dimensions: ids } of given) {
    if (!TYPES[type] || offset < buffer.offset || ids.some((id) => id >= dimensions.length)) return undefined;
    const lengths = ids.map((id) => dimensions[id].size);
    variables.set(asUtf8(name), { type: TYPES[type], lengths, offset, attributes: () => attributeList(attributes) });
  }
  const records = recordDimension.length === STREAMED_RECORDS ? undefined : recordDimension.length;
  return { records, attributes: attributeList(globalAttributes), variables };
}

function attributeList(attributes: readonly GivenAttribute[]): AttributeList {
  return new Map(attributes.map((attribute) => [asUtf8(attribute.name), () => attributeOf(attribute)]));
}

function attributeOf({ type: name, value }: GivenAttribute): Attribute {
  const type = TYPES[name];
  if (type === "char") return asUtf8(String(value));
  const values = (Array.isArray(value) ? value : [value]) as number[];
  // netcdfjs takes bytes as unsigned.
  return { type, values: new Float64Array(type === "int8" ? new Int8Array(values) : values) };
}

/** netcdfjs makes a character of each byte. */
function asUtf8(text: string): string {
  return /[^ -~]/.test(text) ? decodeString(Buffer.from(text, "latin1")) : text;
}
