/** A clock and its predicted terms as second differences, in which a step of frequency spoils one row and no more. */
import { DAY_S } from "../constants.ts";
import { angleDeg, orbitGeometry } from "../orbit/elements.ts";
import { GAP_FACTOR, usualStepS } from "../orbit/gaps.ts";
import { meanMotionRadS } from "../orbit/states.ts";
import { j2TermNs, keplerTermNs, rvTermNs } from "../relativity/periodic.ts";
import { clockPieces, clockRows, durationS, type MeasuredClock, medianRadiusM } from "./measured-clock.ts";

/** Second differences grow with the square of the step, and the noise of a reading does not: denser clocks are thinned. */
const MOST_STEPS_PER_REVOLUTION = 60;
/** Fewer do not resolve a term that comes twice per revolution. */
export const FEWEST_STEPS_PER_REVOLUTION = 6;

/** How fast each rate changes about one epoch, as corrections, in ps/s². */
export interface RateChange {
  readonly taiS: number;
  readonly argLatDeg: number;
  readonly measured: number;
  readonly kepler: number;
  readonly j2Kepler: number;
  /** Of 2r·v/c² alone. */
  readonly rv: number;
}

export interface RateChanges {
  readonly periodS: number;
  readonly stepS: number;
  readonly rows: readonly RateChange[];
}

/** For every three epochs in a row with no gap or break between them. Each epoch has an offset and a state. */
export function rateChanges(clock: MeasuredClock): RateChanges {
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
