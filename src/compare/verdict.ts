/** The rule that turns a fitted coefficient into a verdict. */

export const VERDICTS = ["absent", "present", "undetermined"] as const;
/** Whether c × the clock term is in the net instrument correction. */
export type Verdict = (typeof VERDICTS)[number];

/** The verdict changes at this |β|, half-way between no clock term (0) and one that is applied two ways (0.5). */
const THRESHOLD = 0.25;
export const SIGMAS = 3;
export const SHORTEST_VERDICT_S = 20 * 60;

/** A fitted clock coefficient, and the verdict that follows from it. The numbers are NaN if there is no fit. */
export interface Finding {
  /** The passes and the records in the fit, and the time that the records cover. */
  readonly passes: number;
  readonly records: number;
  readonly durationS: number;
  /** k: the net correction per unit of altitude rate. */
  readonly dopplerSlopeMs: number;
  /** β: 0 if the term is not in the net correction, ±1 if it is applied one way, ±0.5 if two ways. */
  readonly clockCoeff: number;
  /** The standard error of β. */
  readonly clockCoeffSe: number;
  readonly verdict: Verdict;
}

export function verdictOf(clockCoeff: number, standardError: number, durationS: number): Verdict {
  if (durationS < SHORTEST_VERDICT_S) return "undetermined";
  if (Math.abs(clockCoeff) + SIGMAS * standardError < THRESHOLD) return "absent";
  return Math.abs(clockCoeff) - SIGMAS * standardError > THRESHOLD ? "present" : "undetermined";
}
