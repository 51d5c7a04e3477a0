import { shifted } from "../numeric/arrays.ts";
import { mean } from "../numeric/statistics.ts";
import type { RateChange } from "./rate-changes.ts";

const MOST_BINS = 36;

/** Rates as corrections, each less its mean, at even steps of the argument of latitude from 0 to 360°. */
export interface RateProfile {
  readonly argLatDeg: Float64Array;
  /** When the first revolution passed each of them. */
  readonly taiS: Float64Array;
  readonly measuredPsS: Float64Array;
  /** The Keplerian term with its J2 term. */
  readonly predictedPsS: Float64Array;
  /** 2r·v/c² alone. */
  readonly rvPsS: Float64Array;
}

/**
 * Averages the changes of rate in bins of u, weighted by 1/σ², and adds them up around the orbit. Averaging the rate
 * itself would let in every step of frequency. NaN at the end of a bin that has no row.
 */
export function rateProfile(
  rows: readonly RateChange[],
  sigmas: Float64Array,
  periodS: number,
  stepS: number,
): RateProfile {
  const count = Math.min(MOST_BINS, Math.floor(periodS / stepS));
  const bins = Array.from({ length: count }, (): number[] => []);
  for (const [k, row] of rows.entries()) bins[Math.floor((row.argLatDeg / 360) * count) % count].push(k);

  function ratePsS(change: (row: RateChange) => number): Float64Array {
    const means = bins.map(
      (own) => mean(own.map((k) => change(rows[k]) / sigmas[k] ** 2)) / mean(own.map((k) => 1 / sigmas[k] ** 2)),
    );
    const drift = mean(means);
    const rates = new Float64Array(count + 1);
    let sum = 0;
    for (const [bin, value] of means.entries()) {
      if (!Number.isNaN(value)) sum += ((value - drift) * periodS) / count;
      rates[bin + 1] = Number.isNaN(value) ? value : sum;
    }
    return shifted(rates, -mean(rates.subarray(1)));
  }
  const argLatDeg = Float64Array.from({ length: count + 1 }, (_, bin) => (360 * bin) / count);
  return {
    argLatDeg,
    taiS: argLatDeg.map((degrees) => rows[0].taiS + ((degrees - rows[0].argLatDeg) / 360) * periodS),
    measuredPsS: ratePsS((row) => row.measured),
    predictedPsS: ratePsS((row) => row.kepler + row.j2Kepler),
    rvPsS: ratePsS((row) => row.rv),
  };
}
