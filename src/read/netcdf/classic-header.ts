/** Decodes the names and attributes in a classic NetCDF header, with netcdfjs wherever it can read them. */
import { type Attribute as LibraryAttribute, NetCDFReader } from "netcdfjs";
import { memorySource } from "../bytes/byte-source.ts";
import { CLASSIC_TYPES } from "./classic-format.ts";
import { type Attribute, decodeString } from "./dataset.ts";
import { type AttributeList, HeaderCursor, type HeaderOutline } from "./header-outline.ts";

/** netcdfjs's names for the first six of `CLASSIC_TYPES`. */
const LIBRARY_TYPES = ["byte", "char", "short", "int", "float", "double"];
/** netcdfjs needs some 50 bytes of memory for each byte of text, so it is not given a longer header than this. */
const LONGEST_LIBRARY_HEADER_BYTES = 1 << 20;
const EMPTY_LIST = new Uint8Array(8);
const MOST_CACHED_LISTS = 8;

/** The place of each variable in the header's list, and its attributes, by its name. */
type VariableList = ReadonlyMap<string, { readonly index: number; attributes(): AttributeList }>;

export interface HeaderText {
  readonly attributes: AttributeList;
  readonly variables: VariableList;
}

/**
 * Remembers the last few lists of variables that were decoded. The passes of one product usually have the same list
 * but for the variables' sizes and offsets, and decoding it is a third of the cost of reading a pass. A list is reused
 * only if all its other bytes are equal, so a changed scale factor, or any other attribute, is never missed.
 */
export class HeaderCache {
  #lists: { readonly bytes: Uint8Array; readonly variables: VariableList }[] = [];

  variablesOf(outline: HeaderOutline): VariableList {
    const bytes = variableListBytes(outline);
    const known = this.#lists.find((list) => bytes.equals(list.bytes));
    const list = known ?? { bytes, variables: decodeVariables(bytes) };
    this.#lists = [list, ...this.#lists.filter((other) => other !== list)].slice(0, MOST_CACHED_LISTS);
    return list.variables;
  }
}

export function decodeHeader(outline: HeaderOutline, cache = new HeaderCache()): HeaderText {
  if (outline.version === 5 || outline.bytes.length > LONGEST_LIBRARY_HEADER_BYTES) return decodeDirectly(outline);
  try {
    const withoutVariables = Buffer.concat([outline.bytes.subarray(0, outline.variablesAt), EMPTY_LIST]);
    const attributes = attributeList(new NetCDFReader(withoutVariables).globalAttributes);
    return { attributes, variables: cache.variablesOf(outline) };
  } catch {
    // netcdfjs is stricter than the NetCDF library: it refuses an unsigned attribute, for example.
    return decodeDirectly(outline);
  }
}

/** Decodes a header without netcdfjs, which cannot read CDF-5. */
export function decodeDirectly(outline: HeaderOutline): HeaderText {
  const cursorAt = (at: number): HeaderCursor => new HeaderCursor(memorySource("header", outline.bytes), at);
  const variables = outline.variables.map(({ nameAt, attributesAt }, index) => {
    return [cursorAt(nameAt).name(), { index, attributes: () => cursorAt(attributesAt).attributes() }] as const;
  });
  return { attributes: cursorAt(outline.attributesAt).attributes(), variables: new Map(variables) };
}

/** Makes a header that holds nothing but the list of variables, with zeros for their sizes and offsets. */
function variableListBytes({ bytes, version, variablesAt, variables }: HeaderOutline): Buffer {
  const noRecords = new Uint8Array(4);
  const list = Buffer.concat([bytes.subarray(0, 4), noRecords, EMPTY_LIST, EMPTY_LIST, bytes.subarray(variablesAt)]);
  const shift = list.length - bytes.length;
  const sizeAndOffsetBytes = version === 1 ? 8 : 12;
  for (const { sizeAt } of variables) for (let k = 0; k < sizeAndOffsetBytes; k++) list[sizeAt + shift + k] = 0;
  return list;
}

function decodeVariables(listBytes: Uint8Array): VariableList {
  const { variables = [] } = new NetCDFReader(listBytes).header;
  return new Map(
    variables.map(({ name, attributes }, index) => {
      let list: AttributeList | undefined;
      return [asUtf8(name), { index, attributes: () => (list ??= attributeList(attributes)) }];
    }),
  );
}

function attributeList(attributes: readonly LibraryAttribute[]): AttributeList {
  return new Map(attributes.map((attribute) => [asUtf8(attribute.name), () => convertAttribute(attribute)]));
}

function convertAttribute({ type: name, value }: LibraryAttribute): Attribute {
  const type = CLASSIC_TYPES[LIBRARY_TYPES.indexOf(name)];
  if (type === "char") return asUtf8(String(value));
  const values = (Array.isArray(value) ? value : [value]) as number[];
  // netcdfjs reads bytes as unsigned.
  return { type, values: new Float64Array(type === "int8" ? new Int8Array(values) : values) };
}

/** Decodes text as UTF-8. netcdfjs has made one character of each byte. */
function asUtf8(text: string): string {
  return /[^ -~]/.test(text) ? decodeString(Buffer.from(text, "latin1")) : text;
}
