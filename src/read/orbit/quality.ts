/** The words in which orbit files grade their states. */
import { quoted } from "../../errors.ts";

const MOST_LABELS = 8;

/** The scale of CNES orbits, which passes repeat in `orb_state_flag_rest`. 0 stands here for no flag. */
const CNES_LABELS: Readonly<Record<number, string>> = {
  0: "",
  3: "",
  4: "manoeuvre",
  5: "interpolated over a gap in the tracking",
  6: "extrapolated",
  7: "extrapolated",
  8: "extrapolated",
};

export function cnesQuality(flag: number): string {
  return CNES_LABELS[flag] ?? `flag ${flag}`;
}

/** Counts the states that are less than nominal. They are used, since a pass's track checks its orbit. */
export class QualityTally {
  readonly #counts = new Map<string, number>();

  add(label: string): "nominal" | "manoeuvre" | "degraded" {
    if (/^(0*|nominal)$/i.test(label)) return "nominal";
    if (/man(oeu|eu|oe)v/i.test(label)) return "manoeuvre";
    const key = this.#counts.has(label) || this.#counts.size < MOST_LABELS ? label : "other";
    this.#counts.set(key, (this.#counts.get(key) ?? 0) + 1);
    return "degraded";
  }

  notes(): string[] {
    return Array.from(
      this.#counts,
      ([label, count]) => `states used though their quality is ${quoted(label)}: ${count}`,
    );
  }
}
