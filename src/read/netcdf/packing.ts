/** Unpacks values and marks the missing ones, as the CF conventions describe them (sections 2.5.1 and 8.1). */
import { InputError, quoted } from "../../errors.ts";
import { extremes } from "../../numeric/statistics.ts";
import { parseDecimal } from "../bytes/text.ts";
import { type Attribute, NUMERIC_TYPES, type NumericType, type Variable } from "./dataset.ts";

type Bounds = readonly [low: number, high: number];
const SMALL_BOUND = 1000;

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
  const note = blankInvalid(variable, values, [scale, offset], withSign);
  if (note) notes?.add(note);
  rescale(values, scale * factor, offset * factor);
  return values;
}

type SignChange = (stored: number) => number;
const unchanged: SignChange = (stored) => stored;

/** `_Unsigned` overrides the sign of an integer type, because some formats have only signed types, or only unsigned ones. */
function signChange(variable: Variable, type: NumericType): SignChange {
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

function numbersOf(attribute: Attribute | undefined): number[] {
  if (attribute === undefined) return [];
  if (typeof attribute !== "string") return [...attribute.values];
  const words = attribute.trim().split(/[\s,]+/);
  return words.map(parseDecimal);
}

/**
 * Sets to NaN the values outside `valid_min`, `valid_max` or `valid_range`, and returns a warning if one is needed. These
 * bound the stored values, but some producers write them in unpacked units, and tools that unpack a variable leave them
 * in packed ones. The values show which.
 */
function blankInvalid(
  variable: Variable,
  stored: Float64Array,
  [scale, offset]: number[],
  withSign: SignChange,
): string | undefined {
  const range = variable.attribute("valid_range");
  const least = range ?? variable.attribute("valid_min");
  const most = range ?? variable.attribute("valid_max");
  const attribute = least ?? most;
  if (attribute === undefined) return undefined;

  const hasSameType = typeof attribute !== "string" && attribute.type === variable.type;
  const asStored = (bound: number): number =>
    variable.type === "float32" ? Math.fround(bound) : hasSameType ? withSign(bound) : bound;
  const [low = Number.NEGATIVE_INFINITY] = numbersOf(least);
  const high = numbersOf(most)[range ? 1 : 0] ?? Number.POSITIVE_INFINITY;
  const packed: Bounds = [asStored(low), asStored(high)];
  const [lowest, highest] = extremes(stored);
  if (isWithin(packed, lowest) && isWithin(packed, highest)) return undefined;
  const known = stored.filter((value) => !Number.isNaN(value));
  const keptBy = (bounds: Bounds): number => known.filter((value) => isWithin(bounds, value)).length / known.length;

  const isPacked = scale !== 1 || offset !== 0;
  const wasUnpacked = !isPacked && isFloat(variable.type) && typeof attribute !== "string" && !isFloat(attribute.type);
  // Bounds of the variable's own type are doubted only if they keep almost nothing, and the values are not all the same.
  const isDoubted = hasSameType
    ? keptBy(packed) < 0.01 && known.some((value) => value !== known[0])
    : keptBy(packed) < 0.5;
  if (isDoubted && wasUnpacked)
    return `the valid range of ${variable.path} is ignored: it was left in packed units when the variable was unpacked`;
  // Bounds in unpacked units are widened by half a step, so that a value on a bound stays valid.
  const ends = [low, high].map((bound) => (bound - offset) / scale);
  const unpacked: Bounds = scale > 0 ? [ends[0] - 0.5, ends[1] + 0.5] : [ends[1] - 0.5, ends[0] + 0.5];
  // Small bounds, such as ±90 for a latitude, are plainly not in packed units. Large ones of the same type may be. They
  // are then believed if the values would fit between them but for an offset.
  const mayBePacked = hasSameType && packed.some((bound) => Number.isFinite(bound) && Math.abs(bound) > SMALL_BOUND);
  const wouldFit = mayBePacked && highest - lowest <= packed[1] - packed[0];
  const bounds = isDoubted && isPacked && !wouldFit && keptBy(unpacked) > keptBy(packed) ? unpacked : packed;

  for (let i = 0; i < stored.length; i++) if (!isWithin(bounds, stored[i])) stored[i] = Number.NaN;
  if (keptBy(bounds) < 0.5) return `most values of ${variable.path} are outside its valid range, and count as missing`;
  if (bounds === packed || !mayBePacked) return undefined;
  return `the valid range of ${variable.path} is taken to be in unpacked units, because its stored values lie outside it`;
}

const isFloat = (type: Variable["type"]): boolean => type === "float32" || type === "float64";
const isWithin = ([low, high]: Bounds, value: number): boolean => !(value < low || value > high);
