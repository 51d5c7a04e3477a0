/**
 * Applies `valid_min`, `valid_max` and `valid_range` (CF, section 2.5.1). They bound the stored values, but some producers
 * write them in unpacked units, and tools that unpack a variable leave them in packed ones. The values show which.
 */
import { extremes } from "../../numeric/statistics.ts";
import { parseDecimal } from "../bytes/text.ts";
import type { Attribute, Variable } from "./dataset.ts";

type Bounds = readonly [low: number, high: number];
const SMALL_BOUND = 1000;

/** How the stored values become physical ones. */
export interface Packing {
  readonly scale: number;
  readonly offset: number;
  /** Gives a stored integer the sign that `_Unsigned` says. */
  readonly withSign: (stored: number) => number;
}

export function numbersOf(attribute: Attribute | undefined): number[] {
  if (attribute === undefined) return [];
  if (typeof attribute !== "string") return [...attribute.values];
  const words = attribute.trim().split(/[\s,]+/);
  return words.map(parseDecimal);
}

/** Sets to NaN the stored values that the variable declares invalid. Returns a warning if one is needed. */
export function blankInvalid(variable: Variable, stored: Float64Array, packing: Packing): string | undefined {
  const range = variable.attribute("valid_range");
  const least = range ?? variable.attribute("valid_min");
  const most = range ?? variable.attribute("valid_max");
  const attribute = least ?? most;
  if (attribute === undefined) return undefined;

  const hasSameType = typeof attribute !== "string" && attribute.type === variable.type;
  const asStored = (bound: number): number =>
    variable.type === "float32" ? Math.fround(bound) : hasSameType ? packing.withSign(bound) : bound;
  const [low = Number.NEGATIVE_INFINITY] = numbersOf(least);
  const high = numbersOf(most)[range ? 1 : 0] ?? Number.POSITIVE_INFINITY;
  const packed: Bounds = [asStored(low), asStored(high)];
  const [lowest, highest] = extremes(stored);
  if (isWithin(packed, lowest) && isWithin(packed, highest)) return undefined;
  const known = stored.filter((value) => !Number.isNaN(value));
  const keptBy = (bounds: Bounds): number => known.filter((value) => isWithin(bounds, value)).length / known.length;

  const isPacked = packing.scale !== 1 || packing.offset !== 0;
  const wasUnpacked = !isPacked && isFloat(variable.type) && typeof attribute !== "string" && !isFloat(attribute.type);
  // Bounds of the variable's own type are doubted only if they keep almost nothing, and the values are not all the same.
  const isDoubted = hasSameType
    ? keptBy(packed) < 0.01 && known.some((value) => value !== known[0])
    : keptBy(packed) < 0.5;
  if (isDoubted && wasUnpacked)
    return `the valid range of ${variable.path} is ignored: it was left in packed units when the variable was unpacked`;
  const unpacked = boundsOfStored([low, high], packing);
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

function isFloat(type: Variable["type"]): boolean {
  return type === "float32" || type === "float64";
}

function isWithin([low, high]: Bounds, value: number): boolean {
  return !(value < low || value > high);
}

/** Converts bounds to packed units, and widens them by half a step so that a value on a bound stays valid. */
function boundsOfStored(bounds: Bounds, { scale, offset }: Packing): Bounds {
  const [one, other] = bounds.map((bound) => (bound - offset) / scale);
  return scale > 0 ? [one - 0.5, other + 0.5] : [other - 0.5, one + 0.5];
}
