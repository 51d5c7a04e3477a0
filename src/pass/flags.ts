/** The reasons for leaving a record out of the fit. Each is one bit of `flags`, in this order, so add new ones last. */
export const FLAGS = {
  bad_correction: "the product marks its instrument correction as bad",
  manoeuvre: "the product marks a manoeuvre",
  repeated_time: "the record before has the same time",
  no_position: "latitude, longitude or altitude is missing",
  track_outlier: "the position is over 10 m from the curve through its neighbours",
  few_neighbours: "too few consistent neighbours for a velocity",
  zero_filled: "the file holds zero bytes in place of some of the record's values",
  inconsistent: "the time, position, altitude or net correction does not fit the rest of the pass, or the orbit",
} as const;
export type Flag = keyof typeof FLAGS;
export const FLAG_NAMES = Object.keys(FLAGS) as readonly Flag[];

export function flagBit(flag: Flag): number {
  return 1 << FLAG_NAMES.indexOf(flag);
}

/** The rows that have no flag, and a number in each of the columns. */
export function usableRows(flags: Uint8Array, columns: readonly Float64Array[]): Int32Array {
  const isUnusable = flags.slice();
  for (const column of columns) for (let i = 0; i < flags.length; i++) if (Number.isNaN(column[i])) isUnusable[i] = 1;
  const rows = new Int32Array(flags.length);
  let count = 0;
  for (let i = 0; i < flags.length; i++) if (!isUnusable[i]) rows[count++] = i;
  return rows.subarray(0, count);
}
