/**
 * The fit net = constant + k·(altitude rate) + β·(c × clock term) to one pass. The library keeps it for its users;
 * `altirel run` fits the whole budget, which `budget/` has.
 */

import { timeCoveredS, usableRows } from "../compare/usable-records.ts";
import { type Finding, verdictOf } from "../compare/verdict.ts";
import { jackknifeError } from "../numeric/statistics.ts";

/** Blocks of a pass, five or six minutes each, that the jackknife leaves out in turn. */
const BLOCKS = 10;
/**
 * Over a shorter time the regressors are so alike that the clock term stands in for the altitude rate, which products
 * round to 1 cm/s. That is a bias, which no amount of pooling removes: 0.2 for pieces of three minutes.
 */
const SHORTEST_FIT_S = 480;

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
  const rows = usableRows(flags, [altRateMS, clockLengthM, netCorrM]);
  const durationS = timeCoveredS(taiS, rows);
  if (durationS < SHORTEST_FIT_S || rows.length < 2 * BLOCKS) return undefined;
  const blocks = Array.from({ length: BLOCKS }, (_, b) => {
    const block = rows.subarray(Math.floor((b * rows.length) / BLOCKS), Math.floor(((b + 1) * rows.length) / BLOCKS));
    return sumOverRows(block, columns, rows[0]);
  });
  const total = blocks.reduce((sum, block) => sum.map((value, k) => value + block[k]));
  const whole = evidenceFrom(total);
  const leftOut = blocks.map((block) => evidenceFrom(total.map((value, k) => value - block[k])));
  const independent = 1e-9 * centred(total, LL, L, L);
  if (![whole, ...leftOut].every(([weightM2]) => weightM2 > independent && Number.isFinite(weightM2))) return undefined;
  const rateSums = [centred(total, XX, X, X), centred(total, XL, X, L), centred(total, XY, X, Y)] as const;
  return { records: rows.length, durationS, whole, leftOut, rateSums };
}

/** Values count from those of the row `origin`, so that the sums lose no digits to the constant. */
function sumOverRows(rows: Int32Array, columns: NetFitColumns, origin: number): Float64Array {
  const { altRateMS, clockLengthM, netCorrM } = columns;
  const sums = new Float64Array(SUMS);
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
  return sums;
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

/**
 * One β for any number of passes, each with its own constant and its own k. The standard error is the larger of two
 * jackknives: over the blocks of every pass, and over whole passes, which shows what they disagree on.
 */
export function poolFits(fits: readonly NetFit[]): Finding {
  const total = (part: (fit: NetFit) => number): number => fits.reduce((sum, fit) => sum + part(fit), 0);
  const weightM2 = total((fit) => fit.whole[0]);
  const signalM2 = total((fit) => fit.whole[1]);
  const clockCoeff = signalM2 / weightM2;
  const replacing = ({ whole }: NetFit, [weight, signal]: Evidence): number =>
    (signalM2 - whole[1] + signal) / (weightM2 - whole[0] + weight);

  // An error estimated from B blocks is itself uncertain. Student's t, with B − 1 degrees, widens its variance so.
  const widening = ({ leftOut }: NetFit): number => (leftOut.length - 1) / (leftOut.length - 3);
  const byBlocks = Math.sqrt(
    total((fit) => widening(fit) * jackknifeError(fit.leftOut.map((rest) => replacing(fit, rest))) ** 2),
  );
  const byPasses = fits.length > 1 ? jackknifeError(fits.map((fit) => replacing(fit, [0, 0]))) : 0;
  const clockCoeffSe = fits.length > 0 ? Math.max(byBlocks, byPasses) : Number.NaN;
  const durationS = total((fit) => fit.durationS);
  const slopeS = total(({ rateSums }) => rateSums[2] - clockCoeff * rateSums[1]) / total(({ rateSums }) => rateSums[0]);
  return {
    passes: fits.length,
    records: total((fit) => fit.records),
    durationS,
    dopplerSlopeMs: slopeS * 1e3,
    clockCoeff,
    clockCoeffSe,
    verdict: verdictOf(clockCoeff, clockCoeffSe, durationS),
  };
}
