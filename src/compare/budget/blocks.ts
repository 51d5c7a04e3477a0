/**
 * Sums of products of the budget's terms over a few minutes of records. They add from block to block, so a mission's
 * fit needs no record again.
 */
import { zeros } from "../../numeric/arrays.ts";
import { KNOTS_M, knotBelow } from "./model.ts";

/** The terms that every record has, by their places in a block's sums. The first is the constant 1. */
export const TERM = { one: 0, time: 1, alt: 2, rate: 3, clock: 4, net: 5 } as const;
export const TERMS = 6;

/** A knot's sums: its weight times each term, times itself, and times the next knot's. */
export const KNOT_SQUARE = TERMS;
export const KNOT_NEXT = TERMS + 1;
export const KNOT_SUMS = TERMS + 2;

/** Receipts store blocks, so this layout must never change. */
export interface Block {
  /** The times of its first and last records, and the time that they cover. */
  readonly startS: number;
  readonly endS: number;
  readonly durationS: number;
  /** Each term counts from its value here, so that the sums lose no digits to it. That of the constant is 0. */
  readonly origin: readonly number[];
  /** Each term times each other, row by row. */
  readonly products: readonly number[];
  /** The sums of each knot in turn; none for a product without wave heights. */
  readonly knots: readonly number[];
}

export interface BudgetColumns {
  readonly taiS: Float64Array;
  readonly altM: Float64Array;
  readonly altRateMS: Float64Array;
  readonly clockLengthM: Float64Array;
  readonly netCorrM: Float64Array;
  readonly waveHeightM: Float64Array | undefined;
}

export const recordsOf = (block: Block): number => block.products[0];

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

/** One block from several of one series, in time order. Its terms count from `origin`. */
export function joinBlocks(blocks: readonly Block[], origin = blocks[0].origin): Block {
  const products = zeros(TERMS * TERMS);
  const knots = zeros(blocks[0].knots.length);
  const shift = zeros(TERMS);
  let [endS, durationS] = [blocks[0].endS, 0];
  for (const block of blocks) {
    const own = block.products;
    for (let a = 0; a < TERMS; a++) shift[a] = block.origin[a] - origin[a];
    // Σ(x + d)(y + e) = Σxy + e·Σx + d·Σy + n·d·e, and the first row holds n, Σx and Σy.
    for (let a = 0; a < TERMS; a++) {
      for (let b = 0; b < TERMS; b++)
        products[a * TERMS + b] += own[a * TERMS + b] + shift[b] * own[a] + shift[a] * (own[b] + shift[b] * own[0]);
    }
    for (let at = 0; at < knots.length; at += KNOT_SUMS) {
      const weight = block.knots[at];
      if (weight === 0) continue;
      for (let a = 0; a < KNOT_SUMS; a++) knots[at + a] += block.knots[at + a] + (a < TERMS ? shift[a] * weight : 0);
    }
    endS = Math.max(endS, block.endS);
    durationS += block.durationS;
  }
  return { startS: blocks[0].startS, endS, durationS, origin, products, knots };
}
