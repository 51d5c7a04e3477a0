/**
 * Writes one CSV cell and its comma. Each function writes at the address `at` and gives the address after the comma.
 * It may write up to sixteen bytes further, which the next cell then overwrites.
 */

export const COMMA: u8 = 0x2c;
export const MINUS: u8 = 0x2d;
export const POINT: u8 = 0x2e;
const ZERO: u32 = 0x30;
const COLON: u8 = 0x3a;
const ZULU: u8 = 0x5a;

/** The three ASCII digits of each number below 1000, as a little-endian word. */
const THREE_DIGITS: usize = memory.data(4000, 4);
for (let n: u32 = 0; n < 1000; n++)
  store<u32>(THREE_DIGITS + 4 * n, (ZERO + n / 100) | ((ZERO + ((n / 10) % 10)) << 8) | ((ZERO + (n % 10)) << 16));

function threeDigits(n: u32): u32 {
  return load<u32>(4 * n, THREE_DIGITS);
}

function putTwoDigits(at: usize, n: u32, separator: u8): void {
  store<u32>(at, (threeDigits(n) >> 8) | (u32(separator) << 16));
}

function putSixDigits(at: usize, n: u32): void {
  const high = n / 1000;
  store<u32>(at, threeDigits(high));
  store<u32>(at, threeDigits(n - 1000 * high), 3);
}

/** Writes a whole number without leading zeros, and without a comma. */
export function putWhole(at: usize, n: u32): usize {
  const leading = n < 1000 ? n : n < 1000000 ? n / 1000 : n / 1000000;
  const zeros: u32 = leading < 10 ? 2 : leading < 100 ? 1 : 0;
  store<u32>(at, threeDigits(leading) >> (8 * zeros));
  const end = at + 3 - zeros;
  if (n < 1000) return end;
  if (n < 1000000) {
    store<u32>(end, threeDigits(n - 1000 * leading));
    return end + 3;
  }
  putSixDigits(end, n - 1000000 * leading);
  return end + 6;
}

export function putEmpty(at: usize): usize {
  store<u8>(at, COMMA);
  return at + 1;
}

/** `units` is the number's size in units of its last decimal, below 1e12. `toMillionths` is 10^(6 − decimals). */
export function putNumber(at: usize, isNegative: bool, units: u64, decimals: u32, toMillionths: u32): usize {
  const millionths = decimals === 7 ? units / 10 : units * toMillionths;
  store<u8>(at, MINUS);
  const whole = u32(millionths / 1000000);
  const point = putWhole(at + u32(isNegative && units !== 0), whole);
  store<u8>(point, POINT);
  putSixDigits(point + 1, u32(millionths) - 1000000 * whole);
  if (decimals === 7) store<u8>(point, ZERO + u32(units - 10 * millionths), 7);
  return putEmpty(point + 1 + decimals);
}

/** `date` is the address of the eleven bytes `YYYY-MM-DDT`. */
export function putTime(at: usize, date: usize, secondOfDay: u32, microsecond: u32): usize {
  const minutes = secondOfDay / 60;
  const hours = minutes / 60;
  store<u64>(at, load<u64>(date));
  store<u32>(at, load<u32>(date, 8), 8);
  putTwoDigits(at + 11, hours, COLON);
  putTwoDigits(at + 14, minutes - 60 * hours, COLON);
  putTwoDigits(at + 17, secondOfDay - 60 * minutes, POINT);
  putSixDigits(at + 20, microsecond);
  store<u8>(at, ZULU, 26);
  return putEmpty(at + 27);
}

/** The text includes its comma. */
export function putText(at: usize, text: usize, length: u32): usize {
  v128.store(at, v128.load(text));
  for (let k: u32 = 16; k < length; k += 16) v128.store(at + k, v128.load(text + k));
  return at + length;
}
