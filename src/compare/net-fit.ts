/** The fit net = constant + k·(altitude rate) + β·(c × clock term) to one pass. */
import { compiled, newColumn, newRows } from "../numeric/column-pool.ts";
import type { Index } from "../numeric/compiled-loops.ts";

/** Blocks of a pass, five or six minutes each, that the jackknife leaves out in turn. */
const BLOCKS = 10;
/**
 * Over a shorter time the regressors are so alike that the clock term stands in for the altitude rate, which products
 * round to 1 cm/s. That is a bias, which no amount of pooling removes: 0.2 for pieces of three minutes.
 */
const SHORTEST_FIT_S = 480;
/** A longer step between usable records is a gap, and counts as no time. */
const LONGEST_STEP_S = 10.5;

/**
 * What a set of records says about β once its own constant and k are fitted out: β = signal / weight.
 * Both add over passes, which is all that pooling needs.
 */
export type Evidence = readonly [weightM2: number, signalM2: number];

export interface NetFit {
  readonly records: number;
  readonly durationS: number;
  readonly whole: Evidence;
  /** With each block left out. */
  readonly leftOut: readonly Evidence[];
  /** Centred sums of altitude rate × itself, × clock length and × net correction: k = (net − β·clock) / itself. */
  readonly rateSums: readonly [itself: number, clock: number, net: number];
}

export interface NetFitColumns {
  readonly altRateMS: Float64Array;
  readonly clockLengthM: Float64Array;
  readonly netCorrM: Float64Array;
}

/** Places in a vector of sums over records, of x (altitude rate), l (clock length) and y (net correction). */
const N = 0;
const X = 1;
const L = 2;
const Y = 3;
const XX = 4;
const XL = 5;
const LL = 6;
const XY = 7;
const LY = 8;
const SUMS = 9;

/** Fits the records that have no flag and no missing value. Undefined if they are too few to tell k from β. */
export function fitNetCorrection(taiS: Float64Array, columns: NetFitColumns, flags: Uint8Array): NetFit | undefined {
  const { altRateMS, clockLengthM, netCorrM } = columns;
  const room = newRows(flags.length);
  const rows = room.subarray(0, compiled(listUsableRows)(altRateMS, clockLengthM, netCorrM, flags, room));
  const durationS = compiled(timeCoveredS)(taiS, rows);
  if (durationS < SHORTEST_FIT_S || rows.length < 2 * BLOCKS) return undefined;
  const blocks = Array.from({ length: BLOCKS }, (_, b) => {
    const block = rows.subarray(Math.floor((b * rows.length) / BLOCKS), Math.floor(((b + 1) * rows.length) / BLOCKS));
    const sums = newColumn(SUMS);
    compiled(sumOverRows)(block, altRateMS, clockLengthM, netCorrM, rows[0], sums);
    return sums;
  });
  const total = blocks.reduce((sum, block) => sum.map((value, k) => value + block[k]));
  const whole = evidenceFrom(total);
  const leftOut = blocks.map((block) => evidenceFrom(total.map((value, k) => value - block[k])));
  const independent = 1e-9 * centred(total, LL, L, L);
  if (![whole, ...leftOut].every(([weightM2]) => weightM2 > independent && Number.isFinite(weightM2))) return undefined;
  const rateSums = [centred(total, XX, X, X), centred(total, XL, X, L), centred(total, XY, X, Y)] as const;
  return { records: rows.length, durationS, whole, leftOut, rateSums };
}

function listUsableRows(
  altRateMS: Float64Array,
  clockLengthM: Float64Array,
  netCorrM: Float64Array,
  flags: Uint8Array,
  rows: Int32Array,
): Index {
  let count = 0;
  for (let i = 0; i < flags.length; i++) {
    if (flags[i] === 0 && !Number.isNaN(altRateMS[i] + clockLengthM[i] + netCorrM[i])) rows[count++] = i;
  }
  return count;
}

function timeCoveredS(taiS: Float64Array, rows: Int32Array): number {
  let durationS: number = 0;
  for (let k = 1; k < rows.length; k++) {
    const stepS = taiS[rows[k]] - taiS[rows[k - 1]];
    if (stepS <= LONGEST_STEP_S) durationS += stepS;
  }
  return durationS;
}

/** Values count from those of the row `origin`, so that the sums lose no digits to the constant. */
function sumOverRows(
  rows: Int32Array,
  altRateMS: Float64Array,
  clockLengthM: Float64Array,
  netCorrM: Float64Array,
  origin: Index,
  sums: Float64Array,
): void {
  sums[N] = rows.length;
  for (let r = 0; r < rows.length; r++) {
    const x = altRateMS[rows[r]] - altRateMS[origin];
    const l = clockLengthM[rows[r]] - clockLengthM[origin];
    const y = netCorrM[rows[r]] - netCorrM[origin];
    sums[X] += x;
    sums[L] += l;
    sums[Y] += y;
    sums[XX] += x * x;
    sums[XL] += x * l;
    sums[LL] += l * l;
    sums[XY] += x * y;
    sums[LY] += l * y;
  }
}

function centred(sums: Float64Array, product: number, a: number, b: number): number {
  return sums[product] - (sums[a] * sums[b]) / sums[N];
}

/** The Frisch–Waugh reduction: regress what the altitude rate leaves of y on what it leaves of l. */
function evidenceFrom(sums: Float64Array): Evidence {
  const xl = centred(sums, XL, X, L);
  const slope = xl / centred(sums, XX, X, X);
  return [centred(sums, LL, L, L) - slope * xl, centred(sums, LY, L, Y) - slope * centred(sums, XY, X, Y)];
}
