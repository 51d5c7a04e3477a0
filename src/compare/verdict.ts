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
