/** Reads NetCDF-4 through the HDF5 library. This is slower than the direct reader, but it knows every form of the format. */
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import type { Attribute, Dataset, NumericType, Variable } from "../netcdf/dataset.ts";
import { decodeNumbers, decodeString, NUMERIC_TYPES, valueCount } from "../netcdf/dataset.ts";
import { refusePlugIns } from "./filters.ts";
import { type Hdf5Library, type Hdf5Metadata, withHdf5File } from "./library.ts";

/** h5wasm hands over little-endian values, whatever the order in the file. */
const LITTLE_ENDIAN = true;
const TYPE_CLASS = { integer: 0, float: 1, string: 3, enumeration: 8 } as const;
/** An unlimited dimension's greatest length is all ones, in however many bits. */
const UNLIMITED = 2 ** 32 - 1;
/** Two bytes to fill memory with before a read. No number made of either byte is NaN. */
const UNWRITTEN_MARKS = [0xa5, 0x5a];

function numericType({ type, size, signed }: Hdf5Metadata): NumericType | undefined {
  const isInteger = type === TYPE_CLASS.integer || type === TYPE_CLASS.enumeration;
  const kind = type === TYPE_CLASS.float ? "float" : !isInteger ? "other" : signed ? "int" : "uint";
  const name = `${kind}${8 * size}`;
  return name in NUMERIC_TYPES ? (name as NumericType) : undefined;
}

export function withLibraryDataset<Result>(source: ByteSource, use: (dataset: Dataset) => Result): Promise<Result> {
  return withHdf5File(source, (library, file) => use(datasetOf(source.name, library, file)));
}

function datasetOf(name: string, library: Hdf5Library, file: bigint): Dataset {
  function withMemory<Result>(
    length: number,
    fill: (into: bigint) => number,
    decode: (bytes: Uint8Array) => Result,
  ): Result {
    const pointer = library._malloc(Math.max(length, 1));
    if (pointer === 0 || fill(BigInt(pointer)) < 0) throw new Error("a read failed");
    const result = decode(library.HEAPU8.subarray(pointer, pointer + length));
    library._free(pointer);
    return result;
  }

  function attribute(path: string, key: string): Attribute | undefined {
    const metadata = library.get_attribute_metadata(file, path, key);
    const type = numericType(metadata);
    const count = metadata.shape ? valueCount(name, `${path}:${key}`, metadata.shape) : 0;
    if (count === 0 || (!type && metadata.type !== TYPE_CLASS.string)) return undefined;
    const fill = (into: bigint): number => library.get_attribute_data(file, path, key, into);
    return withMemory(count * metadata.size, fill, (bytes) => {
      if (type) return { type, values: decodeNumbers(viewOf(bytes), type, LITTLE_ENDIAN, count) };
      if (!metadata.vlen) return decodeString(bytes);
      const text = library.UTF8ToString(viewOf(bytes).getUint32(0, true));
      library.reclaim_vlen_memory(file, path, key, BigInt(bytes.byteOffset));
      return text;
    });
  }

  // The library fails in the same way for a missing name as for a damaged one, so the group's listing is checked first.
  const listings = new Map<string, ReadonlySet<string>>();
  function exists(path: string): boolean {
    const cut = path.lastIndexOf("/");
    const group = path.slice(0, Math.max(cut, 0));
    if (group && !exists(group)) return false;
    if (!listings.has(group)) listings.set(group, new Set(library.get_names(file, `/${group}`, false)));
    return listings.get(group)?.has(path.slice(cut + 1)) ?? false;
  }

  /**
   * Where nothing was written and the variable is not to be filled, the library leaves memory as it finds it. So memory
   * is marked first, and a value that keeps each of two marks was never written.
   */
  function valuesOf(path: string, type: NumericType, count: number): Float64Array {
    const { bytes } = NUMERIC_TYPES[type];
    const readOver = (mark: number): Float64Array => {
      const fill = (into: bigint): number => {
        library.HEAPU8.fill(mark, Number(into), Number(into) + count * bytes);
        return library.get_dataset_data(file, path, null, null, null, into);
      };
      return withMemory(count * bytes, fill, (stored) => decodeNumbers(viewOf(stored), type, LITTLE_ENDIAN, count));
    };
    const [mark, otherMark] = UNWRITTEN_MARKS;
    const [marked] = decodeNumbers(viewOf(new Uint8Array(bytes).fill(mark)), type, LITTLE_ENDIAN, 1);
    const values = readOver(mark);
    if (!values.includes(marked)) return values;
    return readOver(otherMark).map((value, i) => (value === values[i] ? value : Number.NaN));
  }

  function variable(path: string): Variable | undefined {
    if (!exists(path)) return undefined;
    const metadata = library.get_dataset_metadata(file, path);
    const type = numericType(metadata);
    const shape = metadata.shape ?? [0];
    let keys: string[] | undefined;
    return {
      path,
      type,
      shape,
      hasOwnLength: (metadata.maxshape?.[0] ?? 0) >= UNLIMITED,
      attribute(key) {
        keys ??= library.get_attribute_names(file, path);
        return keys.includes(key) ? attribute(path, key) : undefined;
      },
      read() {
        const count = valueCount(name, path, shape);
        if (count === 0 || !type) return new Float64Array(0);
        const filters = library.get_dataset_filters(file, path).map(({ id }) => id);
        refusePlugIns(name, path, filters);
        return valuesOf(path, type, count);
      },
    };
  }

  const attributeNames = library.get_attribute_names(file, "/");
  const globalAttribute = (key: string) => (attributeNames.includes(key) ? attribute("/", key) : undefined);
  return { name, attributeNames, attribute: globalAttribute, variable };
}
