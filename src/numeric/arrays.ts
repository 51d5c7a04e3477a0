/** Small operations on columns, which are arrays with a value for each record. NaN marks a missing value. */

/** A column of missing values. */
export function missingColumn(length: number): Float64Array {
  return new Float64Array(length).fill(Number.NaN);
}

/** The given rows of a column, in the order given. */
export function pickRows<Column extends Float64Array | Uint8Array>(column: Column, rows: ArrayLike<number>): Column {
  const picked = (column instanceof Uint8Array ? new Uint8Array(rows.length) : new Float64Array(rows.length)) as Column;
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

export function joinColumns(parts: readonly Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** How many values of a sorted column are at most `value`. */
export function countUpTo(sorted: Float64Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  const product = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) product[i] = values[i] * factor;
  return product;
}

export function shifted(values: Float64Array, offset: number): Float64Array {
  const sum = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) sum[i] = values[i] + offset;
  return sum;
}

/** The column a + factor × b. */
export function added(a: Float64Array, b: Float64Array, factor = 1): Float64Array {
  const total = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) total[i] = a[i] + factor * b[i];
  return total;
}

/** The rows that have a number in both columns. */
export function knownRows(a: Float64Array, b: Float64Array = a): Int32Array {
  const rows = new Int32Array(a.length);
  let count = 0;
  for (let i = 0; i < a.length; i++) if (!Number.isNaN(a[i] + b[i])) rows[count++] = i;
  return rows.subarray(0, count);
}

/** This list starts with fractions, so that the JavaScript engine stores it, and its copies, as doubles. */
const ZEROS = Array.from({ length: 1024 }, () => 0.5).fill(0);

/** Makes a small vector or matrix of zeros. A short plain array is far cheaper to make than a typed one. */
export function zeros(length: number): number[] {
  return length <= ZEROS.length ? ZEROS.slice(0, length) : new Array<number>(length).fill(0);
}

/** The rows of a column without NaN, from its least value to its greatest. Equal values keep their order. */
export function ascendingOrder(values: Float64Array): Uint32Array {
  const rows = new Uint32Array(values.length);
  for (let i = 0; i < rows.length; i++) rows[i] = i;
  return rows.sort((a, b) => values[a] - values[b]);
}
