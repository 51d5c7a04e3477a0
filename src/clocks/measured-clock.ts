import { pickRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { buildStates, type EarthFixedStates, radiusM } from "../orbit/states.ts";

/** A real clock, with the state of its satellite at each reading. */
export interface MeasuredClock {
  readonly satellite: string;
  readonly states: EarthFixedStates;
  /** Reading minus true time, the negative of a correction. NaN where there is none. */
  readonly offsetsS: Float64Array;
  /** 1 where the offset is its producer's prediction. */
  readonly predicted: Uint8Array;
  /** 1 where the clock or the orbit is known to have jumped since the epoch before. */
  readonly breaks: Uint8Array;
}

/** By the first letter of an SP3 id. */
const CONSTELLATIONS: Readonly<Record<string, string>> = {
  G: "GPS",
  R: "GLONASS",
  E: "Galileo",
  C: "BeiDou",
  J: "QZSS",
  I: "NavIC",
  S: "SBAS",
};
/** Under the perigee of Galileo E14 and E18, the lowest of them all. */
const LOWEST_GNSS_RADIUS_M = 20e6;
/** Even a clock with no drift moves by more than its last digit in this time. */
const LONGEST_STANDSTILL_S = 3600;

export function medianRadiusM(states: EarthFixedStates): number {
  const radiiM = states.xM.map((_, i) => radiusM(states, i));
  return quantile(radiiM, 0.5);
}

/** Undefined for a satellite that is not GNSS, by its id or by its height. */
export function constellationOf({ satellite, states }: MeasuredClock): string | undefined {
  const isGnss = /^[A-Z]\d+$/.test(satellite) && medianRadiusM(states) > LOWEST_GNSS_RADIUS_M;
  return isGnss ? CONSTELLATIONS[satellite[0]] : undefined;
}

/** These rows, which are in order. A break at a row that is passed over moves to the next row kept. */
export function clockRows(clock: MeasuredClock, rows: ArrayLike<number>): MeasuredClock {
  return {
    satellite: clock.satellite,
    states: buildStates((key) => pickRows(clock.states[key], rows)),
    offsetsS: pickRows(clock.offsetsS, rows),
    predicted: pickRows(clock.predicted, rows),
    breaks: Uint8Array.from(rows, (row, k) =>
      Number(k > 0 && clock.breaks.subarray(rows[k - 1] + 1, row + 1).includes(1)),
    ),
  };
}

export function clockWhere(clock: MeasuredClock, keep: (row: number) => boolean): MeasuredClock {
  return clockRows(clock, Int32Array.from(clock.offsetsS.keys()).filter(keep));
}

/** Without the epochs that lack an offset, or have what producers write for none: zero, or one value for an hour. */
export function withoutPlaceholders(clock: MeasuredClock): MeasuredClock {
  const { offsetsS, states } = clock;
  const isHeld = new Uint8Array(offsetsS.length);
  for (let start = 0, end = 1; start < offsetsS.length; start = end++) {
    while (end < offsetsS.length && offsetsS[end] === offsetsS[start]) end++;
    if (states.taiS[end - 1] - states.taiS[start] >= LONGEST_STANDSTILL_S) isHeld.fill(1, start, end);
  }
  return clockWhere(clock, (row) => Number.isFinite(offsetsS[row]) && offsetsS[row] !== 0 && !isHeld[row]);
}

/** Without the epochs that were predicted, or at which the satellite's motion is unknown. */
export function onlyMeasured(clock: MeasuredClock): MeasuredClock {
  return clockWhere(clock, (row) => !clock.predicted[row] && !Number.isNaN(clock.states.vxMS[row]));
}

/** Cuts a clock wherever `startsPiece` says so of a row after the first. */
export function clockPieces(clock: MeasuredClock, startsPiece: (row: number) => boolean): MeasuredClock[] {
  const pieces: number[][] = [];
  for (const row of clock.offsetsS.keys()) {
    if (row === 0 || startsPiece(row)) pieces.push([]);
    pieces[pieces.length - 1].push(row);
  }
  return pieces.map((rows) => clockRows(clock, rows));
}

/** From the first epoch to the last; 0 if there is none. */
export function durationS({ states: { taiS } }: MeasuredClock): number {
  return taiS.length === 0 ? 0 : taiS[taiS.length - 1] - taiS[0];
}
