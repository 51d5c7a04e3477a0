/** The quality flags that orbit files set on single states. */
import { quoted } from "../../errors.ts";

const MOST_LABELS = 8;

/**
 * The meaning of each flag in CNES orbits. Passes use the same values in `orb_state_flag_rest`. An empty label means a
 * good state, and 0 stands for a missing flag.
 */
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

/**
 * Counts the states whose quality is not nominal. They are still used, because each pass checks its orbit against its
 * track.
 */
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
