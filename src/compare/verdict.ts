import { jackknifeError } from "../numeric/statistics.ts";
import type { Evidence, NetFit } from "./net-fit.ts";

export const VERDICTS = ["absent", "present", "undetermined"] as const;
export type Verdict = (typeof VERDICTS)[number];

/** Half-way between no clock term and one applied two ways (|β| = 0.5). */
const THRESHOLD = 0.25;
export const SIGMAS = 3;
export const SHORTEST_VERDICT_S = 20 * 60;

/** Whether c × clock term is inside the net correction. The numbers are NaN where nothing could be fitted. */
export interface Finding {
  readonly passes: number;
  readonly records: number;
  readonly durationS: number;
  readonly dopplerSlopeMs: number;
  /** β: 0 if the term is not in the net correction, ±1 if it is applied one way, ±0.5 if two ways. */
  readonly clockCoeff: number;
  readonly clockCoeffSe: number;
  readonly verdict: Verdict;
}

export function verdictOf(clockCoeff: number, standardError: number, durationS: number): Verdict {
  if (durationS < SHORTEST_VERDICT_S) return "undetermined";
  if (Math.abs(clockCoeff) + SIGMAS * standardError < THRESHOLD) return "absent";
  return Math.abs(clockCoeff) - SIGMAS * standardError > THRESHOLD ? "present" : "undetermined";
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
