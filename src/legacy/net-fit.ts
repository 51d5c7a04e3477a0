/**
 * The fit of release 1.0, which is superseded by the budget in src/compare/budget/. It is kept for programs that call
 * it, and for results that release 1.0 stored. It fits each pass alone, with no wave-height table:
 *
 *   net = constant + k·(altitude rate) + β·(c × clock term)
 */

import { addSums, type BudgetColumns, recordsOf, type Sums, sumBlock, TERM, TERMS } from "../compare/budget/blocks.ts";
import { timeCoveredS } from "../compare/usable-records.ts";
import { type Finding, verdictOf } from "../compare/verdict.ts";
import { jackknifeError } from "../numeric/statistics.ts";
import { usableRows } from "../pass/flags.ts";

/** A pass is cut into this many blocks, and the jackknife leaves out each in turn. */
const BLOCKS = 10;
/**
 * Over a shorter time the clock term is so like the altitude rate, which products round to 1 cm/s, that the fit takes
 * one for the other. This bias stays however many passes are pooled. It is 0.2 for pieces of three minutes.
 */
const SHORTEST_FIT_S = 480;

/** What some records say about β, after their constant and k are removed: β = signal / weight. Both add over passes. */
export type Evidence = readonly [weightM2: number, signalM2: number];

/** The sums that `fitNetCorrection` keeps of one pass, for `poolFits`. Superseded by `BudgetSums`. */
export interface NetFit {
  readonly records: number;
  readonly durationS: number;
  readonly whole: Evidence;
  /** The evidence of the pass with each of its blocks left out in turn. */
  readonly leftOut: readonly Evidence[];
  /** The sums of the altitude rate times three terms, each about its mean: k = (net − β·clock) / itself. */
  readonly rateSums: readonly [itself: number, clock: number, net: number];
}

export type NetFitColumns = Pick<BudgetColumns, "altRateMS" | "clockLengthM" | "netCorrM">;

const { rate, clock, net } = TERM;

/**
 * Fits one pass with a constant, a Doppler term and the clock term. Records with a flag or a missing value are left out.
 *
 * @returns The sums for `poolFits`, or undefined if the records are too few to tell k from β.
 * @deprecated Use `budgetSums` and `fitBudget`, which also fit the level's drift and the wave-height table.
 */
export function fitNetCorrection(taiS: Float64Array, columns: NetFitColumns, flags: Uint8Array): NetFit | undefined {
  const { altRateMS, clockLengthM, netCorrM } = columns;
  const rows = usableRows(flags, [altRateMS, clockLengthM, netCorrM]);
  const durationS = timeCoveredS(taiS, rows);
  if (durationS < SHORTEST_FIT_S || rows.length < 2 * BLOCKS) return undefined;
  // This fit has no altitude term, so any column can stand in its place.
  const terms = { taiS, altM: taiS, altRateMS, clockLengthM, netCorrM, waveHeightM: undefined };
  const edge = (b: number): number => Math.floor((b * rows.length) / BLOCKS);
  const blocks = Array.from({ length: BLOCKS }, (_, b) => sumBlock(terms, rows.subarray(edge(b), edge(b + 1)), 0));
  const total = addSums(blocks);
  const whole = evidenceFrom(total);
  const leftOut = blocks.map((_, b) => evidenceFrom(addSums(blocks.toSpliced(b, 1))));
  const independent = 1e-9 * centred(total, clock, clock);
  if (![whole, ...leftOut].every(([weightM2]) => weightM2 > independent && Number.isFinite(weightM2))) return undefined;
  const rateSums = [centred(total, rate, rate), centred(total, rate, clock), centred(total, rate, net)] as const;
  return { records: rows.length, durationS, whole, leftOut, rateSums };
}

/** The sum of the products of two terms, each about its mean. */
function centred(sums: Sums, a: number, b: number): number {
  return sums.products[a * TERMS + b] - (sums.products[a] * sums.products[b]) / recordsOf(sums);
}

/** The Frisch–Waugh reduction: remove the altitude rate from the net correction and from the clock term. */
function evidenceFrom(sums: Sums): Evidence {
  const slope = centred(sums, rate, clock) / centred(sums, rate, rate);
  const reduced = (term: number): number => centred(sums, clock, term) - slope * centred(sums, rate, term);
  return [reduced(clock), reduced(net)];
}

/**
 * Gives one β for the passes of `fitNetCorrection`, each with its own constant and k. The standard error is the larger
 * of two jackknives: one leaves out blocks of each pass, and the other whole passes.
 *
 * @deprecated Use `budgetSums` and `fitBudget`.
 */
export function poolFits(fits: readonly NetFit[]): Finding {
  const total = (part: (fit: NetFit) => number): number => fits.reduce((sum, fit) => sum + part(fit), 0);
  const weightM2 = total((fit) => fit.whole[0]);
  const signalM2 = total((fit) => fit.whole[1]);
  const clockCoeff = signalM2 / weightM2;
  const replacing = ({ whole }: NetFit, [weight, signal]: Evidence): number =>
    (signalM2 - whole[1] + signal) / (weightM2 - whole[0] + weight);

  // An error estimated from B blocks is itself uncertain. Student's t, with B − 1 degrees of freedom, widens its variance.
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
