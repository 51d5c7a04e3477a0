/** Puts findings and steps into words. */
import { counted } from "../../wording.ts";
import { SHORTEST_VERDICT_S } from "../verdict.ts";
import type { BudgetFinding } from "./budget.ts";
import type { Lack } from "./pass-sums.ts";
import type { Step } from "./steps.ts";

const CAUSES: Readonly<Record<Lack, string>> = {
  records: "no pass has any record",
  "net correction": "no pass has a net instrument correction (reduced products leave it out)",
  "altitude rate": "no record with a net instrument correction has an altitude rate, which its Doppler term needs",
  altitude: "no record with a net instrument correction has an altitude",
  "clock term":
    "no record with a net instrument correction has a velocity, which the clock term needs; the passes' warnings say why",
  "wave height": "no record with a net instrument correction has a wave height from 0 to 11 m",
  "unflagged record": "every record with a net instrument correction is flagged",
};

/** Writes the clock coefficient and its error, with enough decimals for two digits of the error. */
export function coefficientText({ clockCoeff, clockCoeffSe }: BudgetFinding): string {
  const decimals = Math.min(6, Math.max(3, 1 - Math.floor(Math.log10(clockCoeffSe))));
  return `${Number(clockCoeff.toFixed(decimals)).toFixed(decimals)} ± ${clockCoeffSe.toFixed(decimals)}`;
}

/** Says why a finding is `undetermined`. */
export function causeOf({ lack, durationS, clockCoeff }: BudgetFinding): string {
  if (lack) return CAUSES[lack];
  if (durationS < SHORTEST_VERDICT_S) {
    const time = durationS < 120 ? `${Math.floor(durationS)} s` : `${Math.floor(durationS / 60)} minutes`;
    return `the usable records cover too little time: ${time}, of the ${SHORTEST_VERDICT_S / 60} minutes that a verdict needs`;
  }
  return Number.isNaN(clockCoeff)
    ? "in these records the clock term cannot be told from the level and the Doppler term"
    : "the fit can neither exclude nor confirm the clock term";
}

/**
 * Writes a finding as one sentence that can be quoted.
 *
 * @param subject The words that open the sentence, such as the mission's name.
 * @param correctionVariable The variable that was fitted, if it is not the product's net instrument correction.
 */
export function describeFinding(subject: string, finding: BudgetFinding, correctionVariable?: string): string {
  const undetermined = `${subject}: undetermined${correctionVariable ? ` for ${correctionVariable}` : ""}, because ${causeOf(finding)}`;
  const { passes, verdict, dopplerSlopeMs, dopplerHeld, residualRmsMm } = finding;
  if (Number.isNaN(finding.clockCoeff)) return `${undetermined}.`;
  const coefficient = `coefficient ${coefficientText(finding)} from ${counted(passes, "pass", "passes")}`;
  const rest = `k ${dopplerHeld ? "held at the chirp's " : ""}${Number(dopplerSlopeMs.toFixed(3))} ms, residual ${residualRmsMm.toFixed(2)} mm`;
  if (verdict === "undetermined") return `${undetermined} (${coefficient}; ${rest}).`;
  const place = verdict === "absent" ? "absent from" : "present in";
  return `${subject}: c × the clock term is ${place} ${correctionVariable ?? "the net instrument correction"} (${coefficient}; 1 if applied one way, 0.5 if two ways; ${rest}).`;
}

/** Writes the warning for a step. `afterUtc` is the ISO time of the first pass at the new level. */
export function describeStep(step: Step & { readonly mission: string; readonly afterUtc: string }): string {
  const size = `${step.sizeM > 0 ? "+" : ""}${(step.sizeM * 1e3).toFixed(2)} mm`;
  return `${step.mission}: the level of the correction has a lasting step of ${size} on ${step.afterUtc.slice(0, 10)}, in the series "${step.series}". The fit allows for it, and steps.csv has its times and its error`;
}
