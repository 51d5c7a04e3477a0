/** Turns samples at a high rate, such as Sentinel-3's 20 Hz, into values for the 1 Hz records. */
import { countUpTo, pickRows } from "../../numeric/arrays.ts";
import { timeOrder } from "./record-times.ts";

/** A record stands for the second around its time. */
const HALF_RECORD_S = 0.5;
/** A line through two samples misses by ½·h″·(t − t₀)(t − t₁), and an altitude's h″ is under 0.06 m/s²: 1 cm at this bound. */
const LARGEST_LEVER_S2 = 0.3;

/** The samples that have a time and a value, in time order. */
export interface Samples {
  readonly timeS: Float64Array;
  readonly values: Float64Array;
}

export function validSamples(timeS: Float64Array, values: Float64Array): Samples {
  const timed = timeS.slice();
  for (let i = 0; i < timed.length; i++) if (Number.isNaN(values[i])) timed[i] = Number.NaN;
  const order = timeOrder(timed);
  return order ? { timeS: pickRows(timeS, order), values: pickRows(values, order) } : { timeS, values };
}

/** The mean of the samples in each record's second. */
export function averagedAt(recordS: Float64Array, { timeS, values }: Samples): Float64Array {
  return recordS.map((time) => {
    const from = countUpTo(timeS, time - HALF_RECORD_S);
    const to = countUpTo(timeS, time + HALF_RECORD_S);
    let sum = 0;
    for (let i = from; i < to; i++) sum += values[i];
    return sum / (to - from);
  });
}

/**
 * The value at each record's own time, on the line through the two nearest samples. A mean would be wrong for the
 * track: where samples are missing, it belongs to another instant. Longitudes may cross the meridian.
 */
export function interpolatedAt(recordS: Float64Array, { timeS, values }: Samples, isLongitude: boolean): Float64Array {
  return recordS.map((time) => {
    const next = countUpTo(timeS, time);
    let value = Number.NaN;
    let leastS2 = LARGEST_LEVER_S2;
    for (let i = Math.max(next - 2, 0); i <= next && i + 1 < timeS.length; i++) {
      const leverS2 = Math.abs((time - timeS[i]) * (time - timeS[i + 1]));
      if (!(leverS2 < leastS2 && timeS[i + 1] > timeS[i])) continue;
      const rise = values[i + 1] - values[i];
      const turns = isLongitude ? Math.round(rise / 360) : 0;
      value = values[i] + ((rise - 360 * turns) * (time - timeS[i])) / (timeS[i + 1] - timeS[i]);
      leastS2 = leverS2;
    }
    return value;
  });
}

/** The mean of each record's valid samples, by an index that counts the records from 0. */
export function averagedByIndex(values: Float64Array, recordOf: Float64Array, records: number): Float64Array {
  const sums = new Float64Array(records);
  const counts = new Float64Array(records);
  for (let i = 0; i < values.length; i++) {
    if (Number.isNaN(values[i]) || !(recordOf[i] >= 0)) continue;
    sums[recordOf[i]] += values[i];
    counts[recordOf[i]]++;
  }
  return sums.map((sum, record) => sum / counts[record]);
}
