import { compiled, newColumn, newRows } from "../numeric/column-pool.ts";
import { added, missingColumn } from "../numeric/columns.ts";
import type { Index } from "../numeric/compiled-loops.ts";
import { removeLine } from "../numeric/least-squares.ts";

/** The clock's rate at times in ascending order; NaN where the orbit is not known. */
export type RateFunction = (taiS: Float64Array) => Float64Array;

/** The trapezoid rule errs by under 0.01 ps over one step of this length. */
const LONGEST_TRAPEZOID_S = 30;
/** Where the orbit is at hand, longer steps are integrated along it, in parts of at most `GAUSS_PART_S`. */
const GAUSS_FROM_S = 2.5;
const GAUSS_PART_S = 180;
/** The three-point Gauss–Legendre rule on [0, 1]. */
const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

export interface Integral {
  /** ∫ rate dt, less the straight line that best fits its difference from the closed form. */
  readonly integratedNs: Float64Array;
  /** The slope of that line: the rate without its periodic terms. */
  readonly meanRate: number;
}

/**
 * Integrates the rate from record to record. Over a gap where the motion is unknown nothing can be integrated: the
 * difference from the closed form then goes on at the mean slope that it has elsewhere. All is NaN if no step at all
 * can be integrated.
 */
export function integrateRate(
  taiS: Float64Array,
  rate: Float64Array,
  closedFormNs: Float64Array,
  rateAt?: RateFunction,
): Integral {
  const previous = newRows(taiS.length);
  compiled(findPreviousKnownRows)(rate, previous);
  const stepNs = missingColumn(taiS.length);
  compiled(fillTrapezoidSteps)(taiS, rate, previous, stepNs);
  if (rateAt) refineLongSteps(taiS, previous, rateAt, stepNs);
  const driftNsS = compiled(subtractClosedForm)(taiS, previous, closedFormNs, stepNs);
  if (!Number.isFinite(driftNsS)) return { integratedNs: missingColumn(taiS.length), meanRate: Number.NaN };
  const differenceNs = newColumn(taiS.length);
  compiled(sumLessDrift)(taiS, rate, previous, stepNs, driftNsS, differenceNs);
  const slopeNsS = compiled(removeLine)(taiS, differenceNs);
  return { integratedNs: added(closedFormNs, differenceNs), meanRate: (driftNsS + slopeNsS) * 1e-9 };
}

/** Leaves in each step what the closed form does not explain, and gives the mean rate of that. */
function subtractClosedForm(
  taiS: Float64Array,
  previous: Int32Array,
  closedFormNs: Float64Array,
  stepNs: Float64Array,
): number {
  let excessNs: number = 0;
  let integratedS: number = 0;
  for (let i = 0; i < taiS.length; i++) {
    if (Number.isNaN(stepNs[i])) continue;
    stepNs[i] -= closedFormNs[i] - closedFormNs[previous[i]];
    excessNs += stepNs[i];
    integratedS += taiS[i] - taiS[previous[i]];
  }
  return excessNs / integratedS;
}

function sumLessDrift(
  taiS: Float64Array,
  rate: Float64Array,
  previous: Int32Array,
  stepNs: Float64Array,
  driftNsS: number,
  sumsNs: Float64Array,
): void {
  let sumNs: number = 0;
  for (let i = 0; i < taiS.length; i++) {
    if (!Number.isNaN(stepNs[i])) sumNs += stepNs[i] - driftNsS * (taiS[i] - taiS[previous[i]]);
    sumsNs[i] = Number.isNaN(rate[i]) ? Number.NaN : sumNs;
  }
}

/** For each row with a rate, the last one before it that has a rate too; otherwise −1. */
function findPreviousKnownRows(rate: Float64Array, previous: Int32Array): void {
  for (let i = 0, last = -1; i < rate.length; i++) {
    const isKnown = !Number.isNaN(rate[i]);
    previous[i] = isKnown ? last : -1;
    if (isKnown) last = i;
  }
}

function fillTrapezoidSteps(taiS: Float64Array, rate: Float64Array, previous: Int32Array, stepNs: Float64Array): void {
  for (let i = 0; i < taiS.length; i++) {
    if (previous[i] < 0) continue;
    const lengthS = taiS[i] - taiS[previous[i]];
    if (lengthS <= LONGEST_TRAPEZOID_S) stepNs[i] = 0.5e9 * (rate[i] + rate[previous[i]]) * lengthS;
  }
}

function listRowsAfterLongSteps(taiS: Float64Array, previous: Int32Array, rows: Int32Array): Index {
  let count = 0;
  for (let i = 0; i < taiS.length; i++)
    if (previous[i] >= 0 && taiS[i] - taiS[previous[i]] >= GAUSS_FROM_S) rows[count++] = i;
  return count;
}

function refineLongSteps(taiS: Float64Array, previous: Int32Array, rateAt: RateFunction, stepNs: Float64Array): void {
  const rows = newRows(taiS.length);
  const count = compiled(listRowsAfterLongSteps)(taiS, previous, rows);
  if (count === 0) return;
  const nodesS: number[] = [];
  const steps = Array.from(rows.subarray(0, count), (row) => {
    const lengthS = taiS[row] - taiS[previous[row]];
    const parts = Math.ceil(lengthS / GAUSS_PART_S);
    for (let part = 0; part < parts; part++) {
      for (const node of GAUSS_NODES) nodesS.push(taiS[previous[row]] + ((part + node) * lengthS) / parts);
    }
    return { row, parts, partS: lengthS / parts };
  });
  const rates = rateAt(Float64Array.from(nodesS));
  let next = 0;
  for (const { row, parts, partS } of steps) {
    let sum = 0;
    for (let k = 0; k < 3 * parts; k++) sum += GAUSS_WEIGHTS[k % 3] * rates[next++];
    if (!Number.isNaN(sum)) stepNs[row] = 1e9 * sum * partS;
  }
}
