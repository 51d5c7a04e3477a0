/** The rate of an orbiting clock against ground time, and its integral along the orbit. */
import { C2_M2_S2, L_G } from "../constants.ts";
import { added, knownRows, missingColumn } from "../numeric/arrays.ts";
import { removeLine } from "../numeric/least-squares.ts";
import { dot } from "../numeric/vector.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import { potentialAlong } from "../orbit/potential-along.ts";
import { type EarthFixedStates, inertialVelocityMS } from "../orbit/states.ts";
import type { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { tidalPotentialM2S2 } from "./tides.ts";

/**
 * dTT/dτ − 1 = (w²/2 + U)/c² − L_G, with w the inertial velocity (IERS Conventions 2010, section 10.2). In seconds per
 * second, and positive for a clock that runs slow, as in low orbit. U is the Earth's potential, plus the `tides` if given.
 */
export function clockRate(field: Geopotential, states: EarthFixedStates, tides?: SunAndMoon): Float64Array {
  const earthM2S2 = potentialAlong(field, states);
  const potentialM2S2 = tides ? added(earthM2S2, tidalPotentialM2S2(tides, states)) : earthM2S2;
  const rate = new Float64Array(potentialM2S2.length);
  for (let i = 0; i < rate.length; i++) {
    const w = inertialVelocityMS(states, i);
    rate[i] = (dot(w, w) / 2 + potentialM2S2[i]) / C2_M2_S2 - L_G;
  }
  return rate;
}

/** The clock's rate at times in ascending order. It is NaN where the orbit is not known. */
type RateFunction = (taiS: Float64Array) => Float64Array;

/** The trapezoid rule errs by under 0.01 ps over one step of this length. */
const LONGEST_TRAPEZOID_S = 30;
/** If the orbit is given, longer steps are integrated along it, in parts of at most `GAUSS_PART_S`. */
const GAUSS_FROM_S = 2.5;
const GAUSS_PART_S = 180;
/** The three-point Gauss–Legendre rule on [0, 1]. */
const GAUSS_NODES = [0.5 - Math.sqrt(0.15), 0.5, 0.5 + Math.sqrt(0.15)];
const GAUSS_WEIGHTS = [5 / 18, 8 / 18, 5 / 18];

/**
 * Integrates the rate from record to record. Over a gap where the motion is unknown nothing can be integrated: the
 * difference from the closed form then goes on at the mean slope that it has elsewhere. Every value is NaN if no step
 * can be integrated.
 *
 * @returns ∫ rate dt without the straight line that best fits its difference from the closed form, and the slope of that
 * line, which is the rate without its periodic terms.
 */
export function integrateRate(
  taiS: Float64Array,
  rate: Float64Array,
  closedFormNs: Float64Array,
  rateAt?: RateFunction,
): { integratedNs: Float64Array; meanRate: number } {
  const rows = knownRows(rate);
  const stepsNs = trapezoidStepsNs(taiS, rows, rate);
  if (rateAt) refineLongSteps(taiS, rows, rateAt, stepsNs);
  const driftNsS = subtractClosedForm(taiS, rows, closedFormNs, stepsNs);
  if (!Number.isFinite(driftNsS)) return { integratedNs: missingColumn(taiS.length), meanRate: Number.NaN };

  const differenceNs = runningSumNs(taiS, rows, stepsNs, driftNsS);
  const slopeNsS = removeLine(taiS, differenceNs);
  return { integratedNs: added(closedFormNs, differenceNs), meanRate: (driftNsS + slopeNsS) * 1e-9 };
}

/** The integral over the step that ends at each of `rows`. It is NaN where there is no step, or it is too long. */
function trapezoidStepsNs(taiS: Float64Array, rows: Int32Array, rate: Float64Array): Float64Array {
  const stepsNs = missingColumn(rows.length);
  for (let k = 1; k < rows.length; k++) {
    const lengthS = taiS[rows[k]] - taiS[rows[k - 1]];
    if (lengthS <= LONGEST_TRAPEZOID_S) stepsNs[k] = 0.5e9 * (rate[rows[k]] + rate[rows[k - 1]]) * lengthS;
  }
  return stepsNs;
}

/** Reduces each step to the part that the closed form does not explain. Gives the mean rate of those parts, in ns/s. */
function subtractClosedForm(taiS: Float64Array, rows: Int32Array, formNs: Float64Array, stepsNs: Float64Array): number {
  let excessNs = 0;
  let integratedS = 0;
  for (let k = 1; k < rows.length; k++) {
    if (Number.isNaN(stepsNs[k])) continue;
    stepsNs[k] -= formNs[rows[k]] - formNs[rows[k - 1]];
    excessNs += stepsNs[k];
    integratedS += taiS[rows[k]] - taiS[rows[k - 1]];
  }
  return excessNs / integratedS;
}

/** Adds up the steps, each less the steady drift. A step that is NaN adds nothing. */
function runningSumNs(taiS: Float64Array, rows: Int32Array, stepsNs: Float64Array, driftNsS: number): Float64Array {
  const sumsNs = missingColumn(taiS.length);
  for (let k = 0, sumNs = 0; k < rows.length; k++) {
    if (!Number.isNaN(stepsNs[k])) sumNs += stepsNs[k] - driftNsS * (taiS[rows[k]] - taiS[rows[k - 1]]);
    sumsNs[rows[k]] = sumNs;
  }
  return sumsNs;
}

/** Integrates each long step again, along the orbit, where that is known. */
function refineLongSteps(taiS: Float64Array, rows: Int32Array, rateAt: RateFunction, stepsNs: Float64Array): void {
  const nodesS: number[] = [];
  const steps: { k: number; parts: number; partS: number }[] = [];
  for (let k = 1; k < rows.length; k++) {
    const startS = taiS[rows[k - 1]];
    const lengthS = taiS[rows[k]] - startS;
    if (lengthS < GAUSS_FROM_S) continue;
    const parts = Math.ceil(lengthS / GAUSS_PART_S);
    for (let part = 0; part < parts; part++)
      for (const node of GAUSS_NODES) nodesS.push(startS + ((part + node) * lengthS) / parts);
    steps.push({ k, parts, partS: lengthS / parts });
  }
  if (steps.length === 0) return;
  const rates = rateAt(Float64Array.from(nodesS));
  let next = 0;
  for (const { k, parts, partS } of steps) {
    let sum = 0;
    for (let node = 0; node < 3 * parts; node++) sum += GAUSS_WEIGHTS[node % 3] * rates[next++];
    if (!Number.isNaN(sum)) stepsNs[k] = 1e9 * sum * partS;
  }
}
