/** Estimates k and β with their errors, and decides whether k is fitted or held at the chirp's value. */
import { groupsByKey } from "../../collections.ts";
import { jackknifeError } from "../../numeric/statistics.ts";
import { Adjustment, type Solution } from "./adjustment.ts";
import { addSums, type Block, recordsOf } from "./blocks.ts";
import type { FittedBudget } from "./fitted.ts";
import { ROUNDING_M } from "./model.ts";

/** The jackknife cuts the records into this many stretches of time. It sees any error that lasts about one stretch. */
export const STRETCHES = 20;
const FEWEST_STRETCHES = 5;
/** The fewest passes for which a second jackknife, which leaves out whole passes, is made. */
const FEWEST_WHOLE_PASSES = 3;
/** The radar's chirp gives k to this fraction. Where the data give k less well, it is held at the chirp's value. */
const CHIRP_ACCURACY = 0.01;

export interface Estimate extends Solution {
  readonly slopeSeS: number;
  readonly clockCoeffSe: number;
  /** The part of `clockCoeffSe` that the jackknife gives. */
  readonly jackknifeSe: number;
  readonly isHeld: boolean;
}

/** Gives undefined if the records are too few, or too much alike, for an error to be estimated. */
export function estimate(fitted: FittedBudget, chirpSlopeMs: number | undefined): Estimate | undefined {
  const chirpSlopeS = chirpSlopeMs === undefined ? undefined : chirpSlopeMs * 1e-3;
  const stretchOf = stretchesOf(fitted);
  if (new Set(stretchOf.values()).size < FEWEST_STRETCHES) return undefined;
  const byStretch = leaveOutEachGroup(fitted, (block) => stretchOf.get(block));
  // With few passes, several stretches lie in one pass and share its error. Leaving out whole passes shows that error.
  const hasFewPasses = fitted.passes >= FEWEST_WHOLE_PASSES && fitted.passes <= STRETCHES;
  const byPass = hasFewPasses ? leaveOutEachGroup(fitted, (_, pass) => pass) : [];

  /** Gives the whole error and the jackknife's part. `squares` is `rateSquares` or `clockSquares`, as the unknown needs. */
  function errorsOf(unknown: keyof Solution, squares: number, heldSlopeS?: number): number[] {
    const errorFrom = (fits: Adjustment[]): number => widenedError(fits.map((fit) => fit.solve(heldSlopeS)[unknown]));
    const jackknife = Math.max(errorFrom(byStretch), errorFrom(byPass) || 0, ROUNDING_M / Math.sqrt(squares));
    // An error that repeats with the revolution is in every stretch, so the jackknife cannot see it and more data do not
    // reduce it. By convention it is as large as the rounding, and has the shape that changes the unknown most.
    return [Math.hypot(jackknife, ROUNDING_M / Math.sqrt(squares / fitted.records)), jackknife];
  }

  const free = fitted.adjustment.solve();
  const [slopeSeS, slopeNoiseS] = errorsOf("slopeS", free.rateSquares);
  if (chirpSlopeS === undefined || !shouldHold(free.slopeS, slopeSeS, slopeNoiseS, chirpSlopeS)) {
    const [clockCoeffSe, jackknifeSe] = errorsOf("clockCoeff", free.clockSquares);
    if (!Number.isFinite(free.clockCoeff + clockCoeffSe)) return undefined;
    return { ...free, slopeSeS, clockCoeffSe, jackknifeSe, isHeld: false };
  }
  const held = fitted.adjustment.solve(chirpSlopeS);
  const fromChirp = fitted.adjustment.solve((1 + CHIRP_ACCURACY) * chirpSlopeS).clockCoeff - held.clockCoeff;
  const [fromData, jackknifeSe] = errorsOf("clockCoeff", held.clockSquares, chirpSlopeS);
  const clockCoeffSe = Math.hypot(fromData, fromChirp);
  if (!Number.isFinite(clockCoeffSe)) return undefined;
  return { ...held, slopeSeS: CHIRP_ACCURACY * Math.abs(chirpSlopeS), clockCoeffSe, jackknifeSe, isHeld: true };
}

/** A jackknife of B groups is itself uncertain. Its variance is widened as for Student's t with B − 1 degrees of freedom. */
function widenedError(estimates: readonly number[]): number {
  const groups = estimates.length;
  return Math.sqrt(groups >= FEWEST_STRETCHES ? (groups - 1) / (groups - 3) : 1) * jackknifeError(estimates);
}

/**
 * k is not held if the data show that it differs from the chirp's, as it does in another radar band. Holding a wrong k
 * would fake a clock term, so that test uses only the jackknife's part of the error, `slopeNoiseS`.
 */
function shouldHold(slopeS: number, slopeSeS: number, slopeNoiseS: number, chirpSlopeS: number): boolean {
  const accuracyS = CHIRP_ACCURACY * Math.abs(chirpSlopeS);
  const isWellFitted = slopeSeS <= accuracyS;
  const clearlyDiffers = Math.abs(slopeS - chirpSlopeS) > 5 * slopeNoiseS + 10 * accuracyS;
  return !isWellFitted && !clearlyDiffers;
}

/** The number of each block's stretch, in time order. With few blocks, each block is a stretch. */
function stretchesOf({ windows, records }: FittedBudget): Map<Block, number> {
  const blocks = windows.flatMap(({ members }) => members.flatMap((member) => member.blocks));
  const stretchOf = new Map<Block, number>();
  let recordsBefore = 0;
  for (const block of blocks.sort((a, b) => a.startS - b.startS)) {
    const byRecords = Math.floor((STRETCHES * (recordsBefore + recordsOf(block) / 2)) / records);
    stretchOf.set(block, blocks.length <= STRETCHES ? stretchOf.size : byRecords);
    recordsBefore += recordsOf(block);
  }
  return stretchOf;
}

/** Repeats the fit once for each group of blocks, with that group left out. */
function leaveOutEachGroup(fitted: FittedBudget, groupOf: (block: Block, pass: number) => unknown): Adjustment[] {
  // Add up each group's blocks in each window once. All parts of a window refer to one origin, so they add quickly.
  const parts = fitted.windows.map(({ members, sums }) => {
    const blocks = members.flatMap(({ pass, blocks }) => blocks.map((block) => ({ block, pass })));
    return [...groupsByKey(blocks, ({ block, pass }) => groupOf(block, pass))].map(([group, inGroup]) => {
      const ofGroup = inGroup.map(({ block }) => block);
      return { group, sums: addSums(ofGroup, sums.origin) };
    });
  });
  return [...new Set(parts.flat().map(({ group }) => group))].map((leftOut) => {
    const rest = fitted.windows.flatMap(({ series }, k) => {
      const kept = parts[k].filter(({ group }) => group !== leftOut).map(({ sums }) => sums);
      return kept.length > 0 ? { series, sums: addSums(kept) } : [];
    });
    return new Adjustment(rest, fitted.weightOf);
  });
}
