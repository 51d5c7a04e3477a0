/** Numbers under 1000 with up to six decimals, which nearly all are, four at a time. `putNumber` is the plain equal. */
import { endOf, setEnd } from "./block";
import { COMMA, MINUS, POINT, putWhole } from "./cells";

const NEGATIVE: u32 = 1024;
/** Eight bytes for each whole part, and for its negative: the text up to the point, and in the last byte its length. */
const LEADS: usize = memory.data(16 * NEGATIVE, 8);
for (let index: u32 = 0; index < 2 * NEGATIVE; index++) {
  const lead = LEADS + 8 * index;
  store<u8>(lead, MINUS);
  const point = putWhole(lead + index / NEGATIVE, (index % NEGATIVE) % 1000);
  store<u8>(point, POINT);
  store<u8>(lead, point + 1 - lead, 7);
}

/** A double from 2²⁰ to 2²¹ has its whole part in its high word, and its fraction in units of 2⁻³² in its low word. */
const FIXED_POINT: f64 = 1048576;
const FIXED_POINT_HIGH_WORD: i32 = 0x41300000;

function lowWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 2, 4, 6);
}

function highWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 1, 3, 5, 7);
}

/** Turns each 16-bit number below 100 into its two digits, the tens first. 103/1024 is near enough to a tenth. */
function digitsOfPairs(pairs: v128, times103: v128, times2559: v128): v128 {
  const tens = i16x8.shr_u(i16x8.mul(pairs, times103), 10);
  // tens + 256 × (pairs − 10 × tens)
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, times2559));
}

function putCell(row: u32, leadOffset: u32, fraction: u64, fractionBytes: u32): void {
  const at = endOf(row);
  store<u64>(at, load<u64>(leadOffset, LEADS));
  const fractionAt = at + load<u8>(leadOffset, LEADS + 7);
  store<u64>(fractionAt, fraction);
  setEnd(row, fractionAt + fractionBytes);
}

/** Adds cells from row `first`, while the next four numbers are all small. Gives the first row that it left. */
export function addSmallNumbers(values: usize, first: u32, rows: u32, decimals: u32, scale: f64): u32 {
  const toUnits = f64x2.splat(scale);
  const fromUnits = f64x2.splat(1 / scale);
  const half = f64x2.splat(0.5);
  // Half a unit more, so that no later rounding can reach the digit below.
  const toFixedPoint = f64x2.splat(FIXED_POINT + 0.5 / scale);
  const hundred = i32x4.splat(100);
  const fractionBits = i32x4.splat((1 << 25) - 1);
  const times103 = i16x8.splat(103);
  const times2559 = i16x8.splat(2559);
  const zeros = i8x16.splat(0x30);
  // The second word of a fraction holds the digits after the fourth, then the comma.
  const commaBit = 8 * (decimals - 4);
  const laterDigits = i32x4.splat((1 << commaBit) - 1);
  const laterText = i32x4.splat((0x3030 & ((1 << commaBit) - 1)) | (u32(COMMA) << commaBit));

  let row = first;
  for (; row + 4 <= rows; row += 4) {
    const a = v128.load(values + 8 * row);
    const b = v128.load(values + 8 * row, 16);
    const unitsA = f64x2.floor(f64x2.add(f64x2.mul(f64x2.abs(a), toUnits), half));
    const unitsB = f64x2.floor(f64x2.add(f64x2.mul(f64x2.abs(b), toUnits), half));
    const fixedA = f64x2.add(f64x2.mul(unitsA, fromUnits), toFixedPoint);
    const fixedB = f64x2.add(f64x2.mul(unitsB, fromUnits), toFixedPoint);
    const whole = i32x4.sub(highWords(fixedA, fixedB), i32x4.splat(FIXED_POINT_HIGH_WORD));
    // NaN and infinity fail this too.
    if (!i32x4.all_true(i32x4.lt_u(whole, i32x4.splat(1000)))) break;
    // What rounds to zero has no sign.
    const signs = v128.and(highWords(a, b), i32x4.ne(highWords(unitsA, unitsB), i32x4.splat(0)));
    const leads = i32x4.shl(v128.or(whole, i32x4.shl(i32x4.shr_u(signs, 31), ctz(NEGATIVE))), 3);

    // Multiplying a fraction of 25 bits by 100 lifts its next two digits above them.
    const first2 = i32x4.mul(i32x4.shr_u(lowWords(fixedA, fixedB), 7), hundred);
    const second2 = i32x4.mul(v128.and(first2, fractionBits), hundred);
    const third2 = i32x4.mul(v128.and(second2, fractionBits), hundred);
    const pairs = v128.or(i32x4.shr_u(first2, 25), i32x4.shl(i32x4.shr_u(second2, 25), 16));
    const early = v128.or(digitsOfPairs(pairs, times103, times2559), zeros);
    const later = v128.or(
      v128.and(digitsOfPairs(i32x4.shr_u(third2, 25), times103, times2559), laterDigits),
      laterText,
    );

    const textsA = i32x4.shuffle(early, later, 0, 4, 1, 5);
    const textsB = i32x4.shuffle(early, later, 2, 6, 3, 7);
    putCell(row, i32x4.extract_lane(leads, 0), i64x2.extract_lane(textsA, 0), decimals + 1);
    putCell(row + 1, i32x4.extract_lane(leads, 1), i64x2.extract_lane(textsA, 1), decimals + 1);
    putCell(row + 2, i32x4.extract_lane(leads, 2), i64x2.extract_lane(textsB, 0), decimals + 1);
    putCell(row + 3, i32x4.extract_lane(leads, 3), i64x2.extract_lane(textsB, 1), decimals + 1);
  }
  return row;
}
