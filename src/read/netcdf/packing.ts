/** Packed and missing data, as the CF conventions describe them (sections 2.5.1 and 8.1). */
import { InputError, quoted } from "../../errors.ts";
import { parseDecimal } from "../bytes/text.ts";
import { type Attribute, NUMERIC_TYPES, type Variable } from "./dataset.ts";

/** The first number of an attribute, which may be written as text. NaN if it holds none. */
export function numberOf(attribute: Attribute): number {
  if (typeof attribute === "string") return parseDecimal(attribute);
  // A single-precision 1e-4 stands for 1e-4, not for the double nearest to its bits.
  const [value = Number.NaN] = attribute.values;
  if (attribute.type !== "float32") return value;
  return (
    [7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((short) => Math.fround(short) === value) ?? value
  );
}

export function textOf(attribute: Attribute | undefined): string | undefined {
  return typeof attribute === "string" && attribute.trim() ? attribute.trim() : undefined;
}

function missingValues(attribute: Attribute | undefined): number[] {
  if (attribute === undefined) return [];
  return typeof attribute === "string" ? [parseDecimal(attribute)] : [...attribute.values];
}

/** (stored × scale_factor + add_offset) × `factor`, in double precision, with NaN for what is missing. */
export function unpack(file: string, variable: Variable, factor = 1): Float64Array {
  const { path, type } = variable;
  if (!type)
    throw new InputError(
      file,
      `variable ${path} does not hold numbers. Name the right one in a layout, with --config.`,
    );
  const packing = (name: string, otherwise: number): number => {
    const attribute = variable.attribute(name);
    const value = attribute === undefined ? otherwise : numberOf(attribute);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      file,
      `${path}:${name} is ${quoted(textOf(attribute) ?? String(value))}, not a number. Mend the attribute.`,
    );
  };
  const scale = packing("scale_factor", 1) * factor;
  const offset = packing("add_offset", 0) * factor;
  const [fill = NUMERIC_TYPES[type].defaultFill] = missingValues(variable.attribute("_FillValue"));
  const alsoMissing = missingValues(variable.attribute("missing_value"));
  const wrap =
    type.startsWith("int") && textOf(variable.attribute("_Unsigned")) === "true" ? 256 ** NUMERIC_TYPES[type].bytes : 0;

  const values = variable.read();
  for (const missing of alsoMissing) {
    const stored = type === "float32" ? Math.fround(missing) : missing;
    for (let i = 0; i < values.length; i++) if (values[i] === stored) values[i] = Number.NaN;
  }
  rescale(values, fill, wrap, scale, offset);
  return values;
}

function rescale(values: Float64Array, fill: number, wrap: number, scale: number, offset: number): void {
  for (let i = 0; i < values.length; i++) {
    const stored = values[i];
    const value = (stored < 0 ? stored + wrap : stored) * scale + offset;
    values[i] = stored !== fill && Number.isFinite(value) ? value : Number.NaN;
  }
}
