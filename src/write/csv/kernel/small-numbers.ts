/** Writes four numbers at a time, as `putNumber` would. They must be under 1000 and have at most six decimals. */
import { endOf, setEnd } from "./block";
import { COMMA, MINUS, POINT, putWhole } from "./cells";

const NEGATIVE: u32 = 1024;
/** A table with eight bytes for each whole part of either sign: the text up to the point, then its length. */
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

/** The vectors for one number of decimals. They are kept in memory, since V8 would build them again at each use. */
@unmanaged
class Vectors {
  toUnits!: v128;
  fromUnits!: v128;
  half!: v128;
  toFixedPoint!: v128;
  highWord!: v128;
  tooLarge!: v128;
  hundred!: v128;
  fractionBits!: v128;
  times103!: v128;
  times2559!: v128;
  zeros!: v128;
  /** A fraction's second word holds the digits after the fourth, then the comma. */
  laterDigits!: v128;
  laterText!: v128;
}

const VECTORS: usize = memory.data(3 * i32(offsetof<Vectors>()), 16);

function vectorsFor(decimals: u32): Vectors {
  return changetype<Vectors>(VECTORS + (decimals - 4) * offsetof<Vectors>());
}

for (let decimals: u32 = 4, scale: f64 = 1e4; decimals <= 6; decimals++, scale *= 10) {
  const vectors = vectorsFor(decimals);
  const comma: u32 = 1 << (8 * (decimals - 4));
  vectors.toUnits = f64x2.splat(scale);
  vectors.fromUnits = f64x2.splat(1 / scale);
  vectors.half = f64x2.splat(0.5);
  // Half a unit is added, so that no later rounding can reach the digit below.
  vectors.toFixedPoint = f64x2.splat(FIXED_POINT + 0.5 / scale);
  vectors.highWord = i32x4.splat(FIXED_POINT_HIGH_WORD);
  vectors.tooLarge = i32x4.splat(1000);
  vectors.hundred = i32x4.splat(100);
  vectors.fractionBits = i32x4.splat((1 << 25) - 1);
  vectors.times103 = i16x8.splat(103);
  vectors.times2559 = i16x8.splat(2559);
  vectors.zeros = i8x16.splat(0x30);
  vectors.laterDigits = i32x4.splat(comma - 1);
  vectors.laterText = i32x4.splat((0x3030 & (comma - 1)) + comma * COMMA);
}

function lowWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 0, 2, 4, 6);
}

function highWords(a: v128, b: v128): v128 {
  return i32x4.shuffle(a, b, 1, 3, 5, 7);
}

/** Turns each 16-bit number below 100 into its two digits, the tens first. 103/1024 is near enough to a tenth. */
function digitsOfPairs(pairs: v128, vectors: Vectors): v128 {
  const tens = i16x8.shr_u(i16x8.mul(pairs, vectors.times103), 10);
  // tens + 256 × (pairs − 10 × tens)
  return i16x8.sub(i16x8.shl(pairs, 8), i16x8.mul(tens, vectors.times2559));
}

function putCell(row: u32, leadOffset: u32, fraction: u64, fractionBytes: u32): void {
  const at = endOf(row);
  store<u64>(at, load<u64>(leadOffset, LEADS));
  const fractionAt = at + load<u8>(leadOffset, LEADS + 7);
  store<u64>(fractionAt, fraction);
  setEnd(row, fractionAt + fractionBytes);
}

/** Adds cells from row `first`, while the next four numbers are all small. Gives the first row not written. */
export function addSmallNumbers(values: usize, first: u32, rows: u32, decimals: u32): u32 {
  const vectors = vectorsFor(decimals);
  let row = first;
  for (; row + 4 <= rows; row += 4) {
    const a = v128.load(values + 8 * row);
    const b = v128.load(values + 8 * row, 16);
    const unitsA = f64x2.floor(f64x2.add(f64x2.mul(f64x2.abs(a), vectors.toUnits), vectors.half));
    const unitsB = f64x2.floor(f64x2.add(f64x2.mul(f64x2.abs(b), vectors.toUnits), vectors.half));
    const fixedA = f64x2.add(f64x2.mul(unitsA, vectors.fromUnits), vectors.toFixedPoint);
    const fixedB = f64x2.add(f64x2.mul(unitsB, vectors.fromUnits), vectors.toFixedPoint);
    const whole = i32x4.sub(highWords(fixedA, fixedB), vectors.highWord);
    // NaN and infinity end the loop too.
    if (v128.any_true(i32x4.ge_u(whole, vectors.tooLarge))) break;
    // A number that rounds to zero gets no sign.
    const signs = v128.andnot(highWords(a, b), i32x4.eq(highWords(unitsA, unitsB), i32x4.splat(0)));
    const leads = i32x4.shl(v128.or(whole, i32x4.shl(i32x4.shr_u(signs, 31), ctz(NEGATIVE))), 3);

    // Multiplying a fraction of 25 bits by 100 lifts its next two digits above them.
    const first2 = i32x4.mul(i32x4.shr_u(lowWords(fixedA, fixedB), 7), vectors.hundred);
    const second2 = i32x4.mul(v128.and(first2, vectors.fractionBits), vectors.hundred);
    const third2 = i32x4.mul(v128.and(second2, vectors.fractionBits), vectors.hundred);
    const pairs = v128.or(i32x4.shr_u(first2, 25), i32x4.shl(i32x4.shr_u(second2, 25), 16));
    const early = v128.or(digitsOfPairs(pairs, vectors), vectors.zeros);
    const later = v128.or(
      v128.and(digitsOfPairs(i32x4.shr_u(third2, 25), vectors), vectors.laterDigits),
      vectors.laterText,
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
