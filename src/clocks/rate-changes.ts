/** Turns a clock and its predicted terms into second differences, in which a step of frequency spoils only one row. */
import { DAY_S } from "../constants.ts";
import { shifted } from "../numeric/arrays.ts";
import { mean } from "../numeric/statistics.ts";
import { angleDeg, orbitGeometry } from "../orbit/elements.ts";
import { GAP_FACTOR, usualStepS } from "../orbit/gaps.ts";
import { meanMotionRadS } from "../orbit/states.ts";
import { j2TermNs, keplerTermNs, rvTermNs } from "../relativity/periodic.ts";
import { clockPieces, clockRows, durationS, type MeasuredClock, medianRadiusM } from "./measured-clock.ts";

/** Second differences grow with the square of the step, and the noise of a reading does not: denser clocks are thinned. */
const MOST_STEPS_PER_REVOLUTION = 60;
/** Fewer steps than this do not resolve a term that comes twice per revolution. */
export const FEWEST_STEPS_PER_REVOLUTION = 6;

/** How fast each rate changes about one epoch, as corrections, in ps/s². */
export interface RateChange {
  readonly taiS: number;
  readonly argLatDeg: number;
  readonly measured: number;
  readonly kepler: number;
  readonly j2Kepler: number;
  /** The change that 2r·v/c² alone predicts. */
  readonly rv: number;
}

/** Gives the change of rate over every three epochs with no gap or break. Each epoch must have an offset and a state. */
export function rateChanges(clock: MeasuredClock): { periodS: number; stepS: number; rows: RateChange[] } {
  const periodS = (2 * Math.PI) / meanMotionRadS(medianRadiusM(clock.states));
  const sparse = thinned(clock, periodS / MOST_STEPS_PER_REVOLUTION);
  const { taiS } = sparse.states;
  const stepS = usualStepS(taiS);
  const longestS = Math.min(GAP_FACTOR * stepS, periodS / FEWEST_STEPS_PER_REVOLUTION);
  // The perigee moves by degrees in a day, so each day or so has mean elements of its own.
  const dayS = (durationS(sparse) + 1) / Math.max(1, Math.round(durationS(sparse) / DAY_S));
  const dayOf = (row: number): number => Math.floor((taiS[row] - taiS[0]) / dayS);
  const days = clockPieces(sparse, (row) => dayOf(row) !== dayOf(row - 1));
  return { periodS, stepS, rows: days.flatMap((day) => changesWithin(day, longestS)) };
}

function thinned(clock: MeasuredClock, shortestS: number): MeasuredClock {
  const { taiS } = clock.states;
  const rows: number[] = [];
  for (const row of taiS.keys()) if (row === 0 || taiS[row] - taiS[rows[rows.length - 1]] >= shortestS) rows.push(row);
  return clockRows(clock, rows);
}

function changesWithin({ states, offsetsS, breaks }: MeasuredClock, longestS: number): RateChange[] {
  const { taiS } = states;
  const { cosU, sinU, elements } = orbitGeometry(states);
  const measuredNs = offsetsS.map((offsetS) => (offsetsS[0] - offsetS) * 1e9);
  const keplerNs = keplerTermNs(elements, cosU, sinU);
  const j2KeplerNs = j2TermNs("kepler", elements, cosU, sinU);
  const rvNs = rvTermNs(states);
  const rows: RateChange[] = [];
  for (let i = 1; i + 1 < taiS.length; i++) {
    const [beforeS, afterS] = [taiS[i] - taiS[i - 1], taiS[i + 1] - taiS[i]];
    if (Math.max(beforeS, afterS) > longestS || breaks[i] || breaks[i + 1]) continue;
    const change = (ns: Float64Array): number =>
      (2e3 * ((ns[i + 1] - ns[i]) / afterS - (ns[i] - ns[i - 1]) / beforeS)) / (beforeS + afterS);
    rows.push({
      taiS: taiS[i],
      argLatDeg: angleDeg(cosU[i], sinU[i]),
      measured: change(measuredNs),
      kepler: change(keplerNs),
      j2Kepler: change(j2KeplerNs),
      rv: change(rvNs),
    });
  }
  return rows;
}

/** A profile has at most this many bins around the orbit. */
const MOST_BINS = 36;

/** Rates as corrections, each less its mean, at even steps of the argument of latitude from 0 to 360°. */
export interface RateProfile {
  readonly argLatDeg: Float64Array;
  /** The time at which the first revolution passed each of those angles. */
  readonly taiS: Float64Array;
  readonly measuredPsS: Float64Array;
  /** The rate of the Keplerian term with its J2 term. */
  readonly predictedPsS: Float64Array;
  /** The rate of 2r·v/c² alone. */
  readonly rvPsS: Float64Array;
}

/**
 * Averages the changes of rate in bins of u, weighted by 1/σ², and adds them up around the orbit. Averaging the rate
 * itself would let in every step of frequency. The rate is NaN at the end of a bin that has no row.
 */
export function rateProfile(
  { rows, periodS, stepS }: ReturnType<typeof rateChanges>,
  sigmas: Float64Array,
): RateProfile {
  const count = Math.min(MOST_BINS, Math.floor(periodS / stepS));
  const bins = Array.from({ length: count }, (): number[] => []);
  for (const [k, row] of rows.entries()) bins[Math.floor((row.argLatDeg / 360) * count) % count].push(k);

  function ratePsS(change: (row: RateChange) => number): Float64Array {
    const means = bins.map(
      (bin) => mean(bin.map((k) => change(rows[k]) / sigmas[k] ** 2)) / mean(bin.map((k) => 1 / sigmas[k] ** 2)),
    );
    const drift = mean(means);
    const rates = new Float64Array(count + 1);
    let sum = 0;
    for (const [bin, value] of means.entries()) {
      if (!Number.isNaN(value)) sum += ((value - drift) * periodS) / count;
      rates[bin + 1] = Number.isNaN(value) ? value : sum;
    }
    return shifted(rates, -mean(rates.subarray(1)));
  }
  const argLatDeg = Float64Array.from({ length: count + 1 }, (_, bin) => (360 * bin) / count);
  return {
    argLatDeg,
    taiS: argLatDeg.map((degrees) => rows[0].taiS + ((degrees - rows[0].argLatDeg) / 360) * periodS),
    measuredPsS: ratePsS((row) => row.measured),
    predictedPsS: ratePsS((row) => row.kepler + row.j2Kepler),
    rvPsS: ratePsS((row) => row.rv),
  };
}
