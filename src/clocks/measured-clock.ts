/** A real clock with the states of its satellite, and the ways in which the fits cut, clean and join such clocks. */
import { joinColumns, pickRows } from "../numeric/arrays.ts";
import { quantile } from "../numeric/statistics.ts";
import { buildStates, type EarthFixedStates, joinStates, radiusM } from "../orbit/states.ts";

/** A real clock, with the state of its satellite at each reading. */
export interface MeasuredClock {
  readonly satellite: string;
  readonly states: EarthFixedStates;
  /** The offsets: reading minus true time, which is the negative of a correction. A missing one is NaN. */
  readonly offsetsS: Float64Array;
  /** A flag that is 1 where the offset was predicted by its producer, and not measured. */
  readonly predicted: Uint8Array;
  /** A flag that is 1 where the clock or the orbit is known to have jumped since the epoch before. */
  readonly breaks: Uint8Array;
}

/** The constellations, by the first letter of a satellite's id. */
const CONSTELLATIONS: Readonly<Record<string, string>> = {
  G: "GPS",
  R: "GLONASS",
  E: "Galileo",
  C: "BeiDou",
  J: "QZSS",
  I: "NavIC",
  S: "SBAS",
};
/** This is just below the perigee of Galileo E14 and E18, which is the lowest of all GNSS satellites. */
const LOWEST_GNSS_RADIUS_M = 20e6;
/** Even a clock with no drift moves by more than its last digit in this time. */
const LONGEST_STANDSTILL_S = 3600;

export function medianRadiusM(states: EarthFixedStates): number {
  const radiiM = states.xM.map((_, i) => radiusM(states, i));
  return quantile(radiiM, 0.5);
}

/** The name of a satellite's constellation. It is undefined if the id or the height is not that of a GNSS satellite. */
export function constellationOf(clock: Pick<MeasuredClock, "satellite" | "states">): string | undefined {
  const isGnss = /^[A-Z]\d+$/.test(clock.satellite) && medianRadiusM(clock.states) > LOWEST_GNSS_RADIUS_M;
  return isGnss ? CONSTELLATIONS[clock.satellite[0]] : undefined;
}

/** Keeps the given rows, which must be in order. A break at a skipped row moves to the next row that is kept. */
export function clockRows(clock: MeasuredClock, rows: ArrayLike<number>): MeasuredClock {
  const followsBreak = (row: number, k: number): boolean => clock.breaks.subarray(rows[k - 1] + 1, row + 1).includes(1);
  return {
    satellite: clock.satellite,
    states: buildStates((key) => pickRows(clock.states[key], rows)),
    offsetsS: pickRows(clock.offsetsS, rows),
    predicted: pickRows(clock.predicted, rows),
    breaks: Uint8Array.from(rows, (row, k) => Number(k > 0 && followsBreak(row, k))),
  };
}

export function clockWhere(clock: MeasuredClock, keep: (row: number) => boolean): MeasuredClock {
  return clockRows(clock, Int32Array.from(clock.offsetsS.keys()).filter(keep));
}

/** Drops the epochs with no offset, or with a placeholder for one: zero, or a value that stays the same for an hour. */
export function withoutPlaceholders(clock: MeasuredClock): MeasuredClock {
  const { offsetsS, states } = clock;
  const isHeld = new Uint8Array(offsetsS.length);
  for (let start = 0, end = 1; start < offsetsS.length; start = end++) {
    while (end < offsetsS.length && offsetsS[end] === offsetsS[start]) end++;
    if (states.taiS[end - 1] - states.taiS[start] >= LONGEST_STANDSTILL_S) isHeld.fill(1, start, end);
  }
  return clockWhere(clock, (row) => Number.isFinite(offsetsS[row]) && offsetsS[row] !== 0 && !isHeld[row]);
}

/** Drops the epochs that were predicted, and those at which the satellite's motion is unknown. */
export function onlyMeasured(clock: MeasuredClock): MeasuredClock {
  return clockWhere(clock, (row) => !clock.predicted[row] && !Number.isNaN(clock.states.vxMS[row]));
}

/** Cuts a clock into pieces. `startsPiece` is asked about each row but the first. */
export function clockPieces(clock: MeasuredClock, startsPiece: (row: number) => boolean): MeasuredClock[] {
  const pieces: number[][] = [];
  for (const row of clock.offsetsS.keys()) {
    if (row === 0 || startsPiece(row)) pieces.push([]);
    pieces[pieces.length - 1].push(row);
  }
  return pieces.map((rows) => clockRows(clock, rows));
}

/** The time from the first epoch to the last. It is 0 if there are no epochs. */
export function durationS({ states: { taiS } }: MeasuredClock): number {
  return taiS.length === 0 ? 0 : taiS[taiS.length - 1] - taiS[0];
}

/**
 * Joins one satellite's clocks from several files, with each instant once. Two solutions differ in level, so they are
 * never mixed: a file is used up to its end, and the next takes over with a break.
 */
export function joinClocks(clocks: readonly MeasuredClock[]): MeasuredClock {
  let lastS = Number.NEGATIVE_INFINITY;
  const parts = clocks
    .map((clock) => onlyMeasured(withoutPlaceholders(clock)))
    .filter(({ offsetsS }) => offsetsS.length > 0)
    .sort((a, b) => a.states.taiS[0] - b.states.taiS[0])
    .map((clock) => {
      const part = clockWhere(clock, (row) => clock.states.taiS[row] > lastS);
      lastS = part.states.taiS.at(-1) ?? lastS;
      return part;
    });
  // If none has a measured value, the first is returned whole, so that the fit can name the reason.
  if (parts.length === 0) return clocks[0];
  const offsetsS = joinColumns(parts.map((part) => part.offsetsS));
  return {
    satellite: clocks[0].satellite,
    states: joinStates(parts.map((part) => part.states)),
    offsetsS,
    predicted: new Uint8Array(offsetsS.length),
    breaks: Uint8Array.from(parts.flatMap((part) => Array.from(part.breaks, (flag, row) => (row === 0 ? 1 : flag)))),
  };
}
