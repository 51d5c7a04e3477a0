/** The rows of a column without NaN, from its least value to its greatest. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): Uint32Array {
  const rows = new Uint32Array(values.length);
  for (let i = 0; i < rows.length; i++) rows[i] = i;
  return rows.sort((a, b) => values[a] - values[b]);
}
