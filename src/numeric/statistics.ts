/** Descriptive statistics. They skip missing values (NaN), and give NaN if no value is left. */
import { added } from "./arrays.ts";
import { removeLine } from "./least-squares.ts";

/** The standard deviation of normal errors, divided by their median size. */
export const SIGMA_PER_MEDIAN = 1.4826;

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += values[i];
    count++;
  }
  return sum / count;
}

/** The least and the greatest value. Without any value, they are ∞ and −∞. */
export function extremes(values: Float64Array): [least: number, greatest: number] {
  let least = Number.POSITIVE_INFINITY;
  let greatest = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < least) least = values[i];
    if (values[i] > greatest) greatest = values[i];
  }
  return [least, greatest];
}

/** The value at this fraction of the sorted list. Between two values, it is the lower one. */
export function quantile(values: ArrayLike<number>, fraction: number): number {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort();
  return sorted.length === 0 ? Number.NaN : sorted[Math.floor(fraction * (sorted.length - 1))];
}

/** The middle value of a list without NaN, or the mean of the two middle values. */
export function median(values: ArrayLike<number>): number {
  const sorted = Float64Array.from(values).sort();
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The rms of the values about their mean. */
export const standardDeviation = (values: ArrayLike<number>): number => rms(values, mean(values));

/** The root of the mean square of the values' distances from `centre`. */
export function rms(values: ArrayLike<number>, centre = 0): number {
  let sum = 0;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i])) continue;
    sum += (values[i] - centre) * (values[i] - centre);
    count++;
  }
  return Math.sqrt(sum / count);
}

export const rmsDifference = (a: Float64Array, b: Float64Array): number => rms(added(a, b, -1));

/** The rms of a − b about its least-squares line in x. */
export function rmsDifferenceOffLine(x: Float64Array, a: Float64Array, b: Float64Array): number {
  const difference = added(a, b, -1);
  removeLine(x, difference);
  return rms(difference);
}

/** Tukey's jackknife: the standard error of an estimate, from its values with each group of data left out in turn. */
export function jackknifeError(leftOutEstimates: readonly number[]): number {
  // Unlike the functions above, this gives NaN if any estimate is missing.
  if (leftOutEstimates.some(Number.isNaN)) return Number.NaN;
  return Math.sqrt(leftOutEstimates.length - 1) * standardDeviation(leftOutEstimates);
}
