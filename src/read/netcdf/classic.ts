/** Reads the classic NetCDF formats: CDF-1, CDF-2 (64-bit offsets) and CDF-5. */
import { cutOff } from "../../errors.ts";
import { joinColumns } from "../../numeric/arrays.ts";
import { type ByteSource, viewOf } from "../bytes/byte-source.ts";
import { bytesOfType, paddedToFour } from "./classic-format.ts";
import { decodeHeader, type HeaderCache } from "./classic-header.ts";
import { type Dataset, decodeNumbers, type NumericType, type Variable, valueCount } from "./dataset.ts";
import { type AttributeList, outlineHeader, type VariableOutline } from "./header-outline.ts";

const RECORD_READ_BYTES = 1 << 20;

const isRecordVariable = (entry: VariableOutline): boolean => entry.lengths[0] === 0;

/** The size of a whole variable, or of one record if it lies along the unlimited dimension. */
function slabBytes(entry: VariableOutline): number {
  return entry.lengths.reduce((bytes, length) => bytes * (length || 1), bytesOfType(entry.type));
}

/** Reads the header, and checks that the file holds all the data that the header promises. */
export function openClassic(source: ByteSource, cache?: HeaderCache): Dataset {
  const outline = outlineHeader(source);
  const entries = outline.variables;
  const recordEntries = entries.filter(isRecordVariable);
  // A lone record variable is stored without padding.
  const recordBytes =
    recordEntries.length === 1
      ? slabBytes(recordEntries[0])
      : recordEntries.reduce((sum, entry) => sum + paddedToFour(slabBytes(entry)), 0);
  const records =
    outline.records ?? Math.max(0, Math.ceil((source.size - (recordEntries[0]?.offset ?? 0)) / recordBytes));

  const promisedBytes = entries.reduce((most, entry) => {
    if (!isRecordVariable(entry)) return Math.max(most, entry.offset + slabBytes(entry));
    return records === 0 ? most : Math.max(most, entry.offset + (records - 1) * recordBytes + slabBytes(entry));
  }, 0);
  if (!(promisedBytes <= source.size))
    throw cutOff(source.name, `it has ${source.size} bytes of the ${promisedBytes} that its header promises`);
  const header = decodeHeader(outline, cache);

  function readRun(type: NumericType, offset: number, count: number, stride: number): Float64Array {
    if (count === 0) return new Float64Array(0);
    const length = (count - 1) * stride + bytesOfType(type);
    const bytes = source.read(offset, length);
    if (bytes.length < length) throw cutOff(source.name, "it shrank while it was being read");
    return decodeNumbers(viewOf(bytes), type, false, count, stride);
  }

  function readValues(entry: VariableOutline, type: NumericType, count: number): Float64Array {
    const valueBytes = bytesOfType(type);
    if (!isRecordVariable(entry)) return readRun(type, entry.offset, count, valueBytes);
    const perRecord = slabBytes(entry) / valueBytes;
    const together = perRecord === 1 ? Math.ceil(RECORD_READ_BYTES / recordBytes) : 1;
    const runs: Float64Array[] = [];
    for (let record = 0; record < records; record += together) {
      const offset = entry.offset + record * recordBytes;
      if (perRecord === 1) runs.push(readRun(type, offset, Math.min(together, records - record), recordBytes));
      else runs.push(readRun(type, offset, perRecord, valueBytes));
    }
    return joinColumns(runs);
  }

  function variable(path: string): Variable | undefined {
    const named = header.variables.get(path);
    if (!named) return undefined;
    const entry = entries[named.index];
    const type = entry.type === "char" ? undefined : entry.type;
    const shape = isRecordVariable(entry) ? [records, ...entry.lengths.slice(1)] : entry.lengths;
    let attributes: AttributeList | undefined;
    return {
      path,
      type,
      shape,
      attribute(name) {
        attributes ??= named.attributes();
        return attributes.get(name)?.();
      },
      read: () => readValues(entry, type ?? "uint8", valueCount(source.name, path, shape)),
    };
  }

  const attributeNames = [...header.attributes.keys()];
  return { name: source.name, attributeNames, attribute: (name) => header.attributes.get(name)?.(), variable };
}
