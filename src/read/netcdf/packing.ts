/** Packed and missing data, as the CF conventions describe them (sections 2.5.1 and 8.1). */
import { InputError, quoted } from "../../errors.ts";
import { parseDecimal } from "../bytes/text.ts";
import { type Attribute, NUMERIC_TYPES, type NumericType, type Variable } from "./dataset.ts";
import { blankInvalid, numbersOf } from "./valid-range.ts";

/** The first number of an attribute, which may be written as text. NaN if it holds none. */
export function numberOf(attribute: Attribute): number {
  return typeof attribute === "string" ? parseDecimal(attribute) : (attribute.values[0] ?? Number.NaN);
}

/** A single-precision scale of 1e-4 stands for 1e-4, not for the double nearest to its bits. Any six digits survive in one. */
function scaleOf(attribute: Attribute): number {
  const value = numberOf(attribute);
  if (typeof attribute === "string" || attribute.type !== "float32") return value;
  const decimal = Number(value.toPrecision(6));
  return Math.fround(decimal) === value ? decimal : value;
}

export function textOf(attribute: Attribute | undefined): string | undefined {
  return typeof attribute === "string" && attribute.trim() ? attribute.trim() : undefined;
}

/**
 * (stored × scale_factor + add_offset) × `factor`, in double precision, with NaN for what is missing or invalid.
 * What the user should know is added to `notes`.
 */
export function unpack(file: string, variable: Variable, factor = 1, notes?: Set<string>): Float64Array {
  const { path, type } = variable;
  if (!type)
    throw new InputError(
      file,
      `variable ${path} does not hold numbers. Name the right one in a layout, with --config.`,
    );
  const packing = (name: string, read: (attribute: Attribute) => number, otherwise: number): number => {
    const attribute = variable.attribute(name);
    const value = attribute === undefined ? otherwise : read(attribute);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      file,
      `${path}:${name} is ${quoted(textOf(attribute) ?? String(value))}, not a number. Mend the attribute.`,
    );
  };
  const scale = packing("scale_factor", scaleOf, 1);
  const offset = packing("add_offset", numberOf, 0);
  const resigned = signChange(variable, type);
  const [fill = NUMERIC_TYPES[type].defaultFill] = numbersOf(variable.attribute("_FillValue"));

  const values = variable.read();
  if (resigned !== unchanged) for (let i = 0; i < values.length; i++) values[i] = resigned(values[i]);
  for (const missing of [fill, ...numbersOf(variable.attribute("missing_value"))])
    blank(values, type === "float32" ? Math.fround(missing) : resigned(missing));
  const note = blankInvalid(variable, values, { scale, offset, resigned });
  if (note) notes?.add(note);
  rescale(values, scale * factor, offset * factor);
  return values;
}

const unchanged = (stored: number): number => stored;

/** `_Unsigned` overrides the sign of an integer type, in containers and services that have only the other. */
function signChange(variable: Variable, type: NumericType): (stored: number) => number {
  const attribute =
    variable.attribute("_Unsigned") ?? variable.attribute("_unsigned") ?? variable.attribute("_UNSIGNED");
  const said = textOf(attribute)?.toLowerCase();
  const wrap = 256 ** NUMERIC_TYPES[type].bytes;
  if (said === "true" && type.startsWith("int")) return (stored) => (stored < 0 ? stored + wrap : stored);
  if (said === "false" && type.startsWith("uint")) return (stored) => (stored >= wrap / 2 ? stored - wrap : stored);
  return unchanged;
}

function blank(values: Float64Array, missing: number): void {
  for (let i = 0; i < values.length; i++) if (values[i] === missing) values[i] = Number.NaN;
}

function rescale(values: Float64Array, scale: number, offset: number): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i] * scale + offset;
    values[i] = Number.isFinite(value) ? value : Number.NaN;
  }
}
