/**
 * Sums of products of the budget's terms. A least-squares fit needs nothing else, and the sums of different records
 * can be added. So a mission is fitted from the sums of its passes, without reading any record again.
 */
import { zeros } from "../../numeric/arrays.ts";
import { KNOTS_M, knotBelow } from "./model.ts";

/** The place of each term in the sums. The first term is the constant 1. */
export const TERM = { one: 0, time: 1, alt: 2, rate: 3, clock: 4, net: 5 } as const;
export const TERMS = 6;

/**
 * A record gives a weight to each of the two knots beside its wave height. Each knot has these sums: its weight times
 * each term, then its weight squared, then its weight times the next knot's weight.
 */
export const KNOT_SUMS = TERMS + 2;
export const KNOT_SQUARE = TERMS;
export const KNOT_NEXT = TERMS + 1;

/** The sums over any set of records of one series. */
export interface Sums {
  /** The value that is subtracted from each term first, so that the sums lose no digits. For the constant it is 0. */
  readonly origin: readonly number[];
  /** The sum of each term times each term, row by row. */
  readonly products: readonly number[];
  /** The sums of each knot in turn. The list is empty for a product without wave heights. */
  readonly knots: readonly number[];
}

/** The sums over consecutive records of one pass. Receipts store blocks, so this layout must never change. */
export interface Block extends Sums {
  /** The times of the block's first and last records, in TAI. */
  readonly startS: number;
  readonly endS: number;
  /** The time that the records cover, without gaps. */
  readonly durationS: number;
}

/** The columns of a pass that the budget needs. */
export interface BudgetColumns {
  readonly taiS: Float64Array;
  readonly altM: Float64Array;
  readonly altRateMS: Float64Array;
  readonly clockLengthM: Float64Array;
  readonly netCorrM: Float64Array;
  readonly waveHeightM: Float64Array | undefined;
}

export const recordsOf = (sums: Sums): number => sums.products[0];

export function sumBlock(columns: BudgetColumns, rows: Int32Array, durationS: number): Block {
  const { taiS, altM, altRateMS, clockLengthM, netCorrM, waveHeightM } = columns;
  const first = rows[0];
  const origin = [0, taiS[first], altM[first], altRateMS[first], clockLengthM[first], netCorrM[first]];
  const products = zeros(TERMS * TERMS);
  const knots = zeros(waveHeightM ? KNOTS_M.length * KNOT_SUMS : 0);
  const terms = zeros(TERMS).fill(1);
  for (let r = 0; r < rows.length; r++) {
    const i = rows[r];
    terms[TERM.time] = taiS[i] - taiS[first];
    terms[TERM.alt] = altM[i] - altM[first];
    terms[TERM.rate] = altRateMS[i] - altRateMS[first];
    terms[TERM.clock] = clockLengthM[i] - clockLengthM[first];
    terms[TERM.net] = netCorrM[i] - netCorrM[first];
    for (let a = 0; a < TERMS; a++) addTerms(products, a * TERMS, terms[a], terms);
    if (!waveHeightM) continue;

    // A wave height between two knots shares its weight between them.
    const knot = knotBelow(waveHeightM[i]);
    const upper = (waveHeightM[i] - KNOTS_M[knot]) / (KNOTS_M[knot + 1] - KNOTS_M[knot]);
    for (let side = 0; side < 2; side++) {
      const weight = side === 0 ? 1 - upper : upper;
      addTerms(knots, (knot + side) * KNOT_SUMS, weight, terms);
      knots[(knot + side) * KNOT_SUMS + KNOT_SQUARE] += weight * weight;
    }
    knots[knot * KNOT_SUMS + KNOT_NEXT] += (1 - upper) * upper;
  }
  return { startS: taiS[first], endS: taiS[rows[rows.length - 1]], durationS, origin, products, knots };
}

function addTerms(sums: number[], at: number, weight: number, terms: number[]): void {
  sums[at] += weight;
  sums[at + 1] += weight * terms[1];
  sums[at + 2] += weight * terms[2];
  sums[at + 3] += weight * terms[3];
  sums[at + 4] += weight * terms[4];
  sums[at + 5] += weight * terms[5];
}

/** Adds sums of one series. The total refers to `origin`. Parts that refer to it already are the quickest to add. */
export function addSums(parts: readonly Sums[], origin = parts[0].origin): Sums {
  const total = { origin, products: zeros(TERMS * TERMS), knots: zeros(parts[0].knots.length) };
  const shift = zeros(TERMS);
  for (const part of parts) {
    if (part.origin === origin) {
      addEach(total.products, part.products);
      addEach(total.knots, part.knots);
    } else {
      for (let a = 0; a < TERMS; a++) shift[a] = part.origin[a] - origin[a];
      addShifted(total.products, total.knots, part, shift);
    }
  }
  return total;
}

function addEach(total: number[], part: readonly number[]): void {
  for (let k = 0; k < total.length; k++) total[k] += part[k];
}

/** Σ(x + d)(y + e) = Σxy + e·Σx + d·Σy + n·d·e, where the first row of the products holds n, Σx and Σy. */
function addShifted(products: number[], knots: number[], part: Sums, shift: readonly number[]): void {
  const added = part.products;
  for (let a = 0; a < TERMS; a++) {
    for (let b = 0; b < TERMS; b++)
      products[a * TERMS + b] +=
        added[a * TERMS + b] + shift[b] * added[a] + shift[a] * (added[b] + shift[b] * added[0]);
  }
  for (let at = 0; at < knots.length; at += KNOT_SUMS) {
    const weight = part.knots[at];
    if (weight === 0) continue;
    for (let a = 0; a < KNOT_SUMS; a++) knots[at + a] += part.knots[at + a] + (a < TERMS ? shift[a] * weight : 0);
  }
}

/** Makes one block from consecutive blocks of one pass. */
export function joinBlocks(blocks: readonly Block[]): Block {
  if (blocks.length === 1) return blocks[0];
  const { origin, products, knots } = addSums(blocks);
  const durationS = blocks.reduce((sum, block) => sum + block.durationS, 0);
  return { startS: blocks[0].startS, endS: blocks[blocks.length - 1].endS, durationS, origin, products, knots };
}
