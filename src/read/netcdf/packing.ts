/** Unpacks values and marks the missing ones, as the CF conventions describe them (sections 2.5.1 and 8.1). */
import { InputError, quoted } from "../../errors.ts";
import { parseDecimal } from "../bytes/text.ts";
import { type Attribute, NUMERIC_TYPES, type NumericType, type Variable } from "./dataset.ts";
import { blankInvalid, numbersOf } from "./valid-range.ts";

/** The first number of an attribute, which may be written as text. NaN if it holds none. */
export function numberOf(attribute: Attribute): number {
  return typeof attribute === "string" ? parseDecimal(attribute) : (attribute.values[0] ?? Number.NaN);
}

/** Reads a scale factor. In single precision, 1e-4 is stored inexactly, so it is rounded back to six digits. */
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
 * Reads a variable as (stored × scale_factor + add_offset) × `factor`, in double precision, with NaN for missing and
 * invalid values. Warnings for the user are added to `notes`.
 */
export function unpack(file: string, variable: Variable, factor = 1, notes?: Set<string>): Float64Array {
  const { path, type } = variable;
  if (!type) throw new InputError(file, `variable ${path} does not hold numbers. Name the right one with --config.`);
  const packing = (name: string, read: (attribute: Attribute) => number, otherwise: number): number => {
    const attribute = variable.attribute(name);
    const value = attribute === undefined ? otherwise : read(attribute);
    if (Number.isFinite(value)) return value;
    const found = quoted(textOf(attribute) ?? String(value));
    throw new InputError(file, `${path}:${name} is ${found}, not a number. Fix the attribute.`);
  };
  const scale = packing("scale_factor", scaleOf, 1);
  const offset = packing("add_offset", numberOf, 0);
  const withSign = signChange(variable, type);
  const [fill = NUMERIC_TYPES[type].defaultFill] = numbersOf(variable.attribute("_FillValue"));

  const values = variable.read();
  if (withSign !== unchanged) for (let i = 0; i < values.length; i++) values[i] = withSign(values[i]);
  for (const missing of [fill, ...numbersOf(variable.attribute("missing_value"))])
    blank(values, type === "float32" ? Math.fround(missing) : withSign(missing));
  const note = blankInvalid(variable, values, { scale, offset, withSign });
  if (note) notes?.add(note);
  rescale(values, scale * factor, offset * factor);
  return values;
}

const unchanged = (stored: number): number => stored;

/** `_Unsigned` overrides the sign of an integer type, because some formats have only signed types, or only unsigned ones. */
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
