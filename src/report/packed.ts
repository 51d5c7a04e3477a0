/**
 * A column of numbers as short text that loses no printed digit. Each value is counted in units of its last decimal.
 * The text holds the second differences of those counts, which are small along a smooth curve. They are written as in
 * source maps: a character holds five bits of the number, and a sixth bit that says whether more characters follow.
 */
export type Packed = `${number}:${string}`;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const BASE = 32;
const MISSING = 0;
/** Second differences of numbers up to this are still exact in a double. */
const MOST_UNITS = 2 ** 49;

/** Gives the fewest decimals that hold every value, up to `most`. */
function decimalsOf(values: Float64Array, most: number): number {
  const largest = values.reduce((a, value) => Math.max(a, Math.abs(value)), 0);
  const limit = Math.min(most, Math.floor(Math.log10(MOST_UNITS / largest)));
  for (let decimals = 0; decimals < limit; decimals++) {
    const scale = 10 ** decimals;
    if (values.every((value) => Math.round(value * scale) / scale === value)) return decimals;
  }
  return limit;
}

export function packNumbers(values: ArrayLike<number>, mostDecimals = 6): Packed {
  const decimals = decimalsOf(Float64Array.from(values).filter(Number.isFinite), mostDecimals);
  const digits: string[] = [];
  let [last, lastStep] = [0, 0];
  for (let i = 0; i < values.length; i++) {
    let code = MISSING;
    if (Number.isFinite(values[i])) {
      const step = Math.round(values[i] * 10 ** decimals) - last;
      code = step > lastStep ? 2 * (step - lastStep) : 2 * (lastStep - step) + 1;
      last += step;
      lastStep = step;
    }
    for (; code >= BASE; code = Math.floor(code / BASE)) digits.push(DIGITS[BASE + (code % BASE)]);
    digits.push(DIGITS[code]);
  }
  return `${decimals}:${digits.join("")}`;
}

/** Gives the numbers back, with NaN for a missing value. */
export function unpackNumbers(packed: Packed): number[] {
  const [decimals, digits] = packed.split(":");
  const scale = 10 ** Number(decimals);
  const values: number[] = [];
  let [last, step, code, weight] = [0, 0, 0, 1];
  for (const character of digits) {
    const digit = DIGITS.indexOf(character);
    code += (digit % BASE) * weight;
    weight *= BASE;
    if (digit >= BASE) continue;
    if (code !== MISSING) {
      step += code % 2 === 0 ? code / 2 : (1 - code) / 2;
      last += step;
    }
    values.push(code === MISSING ? Number.NaN : last / scale);
    code = 0;
    weight = 1;
  }
  return values;
}

export function unpackColumns<Name extends string>(columns: Readonly<Record<Name, Packed>>): Record<Name, number[]> {
  const entries = Object.entries<Packed>(columns).map(([name, packed]) => [name, unpackNumbers(packed)]);
  return Object.fromEntries(entries);
}
