/** Which records of a pass a fit may use. */

/** A longer time between usable records is a gap, and counts as no time. */
const LONGEST_SPACING_S = 10.5;

/** The rows that have no flag, and a number in each of the columns. */
export function usableRows(flags: Uint8Array, columns: readonly Float64Array[]): Int32Array {
  const isUnusable = flags.slice();
  for (const column of columns) for (let i = 0; i < flags.length; i++) if (Number.isNaN(column[i])) isUnusable[i] = 1;
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (!isUnusable[i]) rows[count++] = i;
  return rows.subarray(0, count);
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
