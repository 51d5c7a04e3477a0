/** Which records of a pass a fit may use. */
import { median } from "../numeric/statistics.ts";

/** A longer time between usable records is a gap, and counts as no time. */
const LONGEST_SPACING_S = 10.5;

/**
 * The rows whose value is within `limit` of the median of the five rows around it. Only rows with no gap between them
 * are compared, and at a gap the five are mirrored. Fewer than five rows between two gaps are all kept.
 */
export function withoutSpikes(taiS: Float64Array, values: Float64Array, rows: Int32Array, limit: number): Int32Array {
  const spikes = new Set<number>();
  for (let first = 0, last = 0; first < rows.length; first = ++last) {
    // A value can be far from the median only if it is far from a value next to it. That is rare, and quick to see.
    const suspects: number[] = [];
    for (; last + 1 < rows.length && taiS[rows[last + 1]] - taiS[rows[last]] <= LONGEST_SPACING_S; last++)
      if (Math.abs(values[rows[last + 1]] - values[rows[last]]) > limit) suspects.push(last, last + 1);
    for (const k of last - first >= 4 ? suspects : []) {
      const places = [k - 2, k - 1, k, k + 1, k + 2].map((at) => last - Math.abs(last - first - Math.abs(at - first)));
      if (Math.abs(values[rows[k]] - median(places.map((at) => values[rows[at]]))) > limit) spikes.add(k);
    }
  }
  return spikes.size === 0 ? rows : rows.filter((_, k) => !spikes.has(k));
}

/** The time from the first of these rows to the last, without the gaps. */
export function timeCoveredS(taiS: Float64Array, rows: Int32Array): number {
  let durationS = 0;
  for (let k = 1; k < rows.length; k++) {
    const spacingS = taiS[rows[k]] - taiS[rows[k - 1]];
    if (spacingS <= LONGEST_SPACING_S) durationS += spacingS;
  }
  return durationS;
}
