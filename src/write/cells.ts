/** Turns numbers into the text of a table's cells. A missing number becomes an empty cell. */

export function fixedCell(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "";
  const text = value.toFixed(decimals);
  // A small negative number would be written as -0.000.
  return value < 0 && Number(text) === 0 ? text.slice(1) : text;
}

export function exponentCell(value: number, decimals: number): string {
  return Number.isFinite(value) ? value.toExponential(decimals) : "";
}

const POWERS_OF_TEN = Int32Array.of(1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7);

/** Rounds a value as a record's cell shows it. Unlike `toFixed`, it rounds 0.00035 up, although its double is smaller. */
export function roundFixed(value: number, decimals: number): number {
  const units = Math.floor(Math.abs(value) * POWERS_OF_TEN[decimals] + 0.5);
  if (units >= 1e12) return Number(value.toFixed(decimals));
  return (value < 0 && units > 0 ? -units : units) / POWERS_OF_TEN[decimals];
}
