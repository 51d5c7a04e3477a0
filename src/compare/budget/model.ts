/**
 * The budget is a least-squares fit that explains the net instrument correction by its parts:
 *
 *   net = level(t) + s·altitude + table(wave height) + k·(altitude rate) + β·(c × clock term)
 *
 * docs/physics.md says what each part is. The files of this folder use four words, each with one meaning:
 *
 * - A series is all the passes of one kind of product. It has one table.
 * - A window is about 30 days of one series, or less if a step in the level cuts it. In a window the level is a
 *   straight line, and s is a constant.
 * - A block is a group of consecutive records of one pass, of which only sums are kept.
 * - A stretch is a twentieth of all the records, in time order. The jackknife leaves out each stretch in turn.
 *
 * The whole mission has one k and one β.
 */
import { DAY_S } from "../../constants.ts";
import type { PassIdentity } from "../../pass/identity.ts";

export const LEVEL_WINDOW_S = 30 * DAY_S;
/** It takes this many passes to establish a level, or a scatter. With fewer, one wrong pass cannot be recognised. */
export const FEWEST_PASSES = 5;
/** Two levels differ if they are further apart than this distance, and than this many times their usual scatter. */
export const LEAST_DISTANCE_M = 1e-3;
export const SCATTERS = 6;
/** The rms error of rounding to the products' last digit, which is 0.1 mm. */
export const ROUNDING_M = 1e-4 / Math.sqrt(12);

/** The table's knots. It is straight between these wave heights. Records outside their range stay out of the fit. */
export const KNOTS_M: readonly number[] = [0, 0.25, 0.4, 0.5, 0.6, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 11];
/** The fit cannot tell a constant in the table from the level. So the table is zero at this knot: 2 m, a usual sea. */
export const ZERO_KNOT = KNOTS_M.indexOf(2);

/** The index of the knot that starts the table's piece for a wave height, which must be in the table's range. */
export function knotBelow(waveHeightM: number): number {
  let knot = KNOTS_M.length - 2;
  while (KNOTS_M[knot] > waveHeightM) knot--;
  return knot;
}

/** The name of a pass's series. Latencies, baselines and radar modes can differ in level and in table. */
export function seriesOf({ latency, baseline, mode }: PassIdentity, hasWaveHeights: boolean): string {
  const parts = [
    latency ?? "unknown latency",
    baseline && `baseline ${baseline}`,
    // Low resolution is the usual mode, and results of releases before 1.2 do not say which mode they have.
    mode === "HR" && "high resolution",
    !hasWaveHeights && "no wave heights",
  ];
  return parts.filter(Boolean).join(", ");
}

/** The fitted level of the net correction in one window, which is about 30 days of one series, or less beside a step. */
export interface Level {
  /** The name of the series, such as "final, baseline D". */
  readonly series: string;
  /** The time of the window's first record, in TAI seconds since 2000. */
  readonly startS: number;
  /** The time of the window's last record. */
  readonly endS: number;
  /** The level at the time `startS` and at the altitude `altM`. */
  readonly levelM: number;
  /** The level's change with time, in m/s. */
  readonly driftMS: number;
  /** The altitude that `levelM` refers to. */
  readonly altM: number;
  /** The level's change with altitude, s. It is the oscillator's frequency error, which scales the range. */
  readonly scale: number;
}

/** The fitted part of the net correction that depends on the wave height, for one series. */
export interface WaveTable {
  /** The name of the series, such as "final, baseline D". */
  readonly series: string;
  /** The correction at the knots: wave heights of 0, 0.25, 0.4, 0.5, 0.6, 0.75, 1, 1.5, 2, 3, 4, 6, 8 and 11 m. */
  readonly correctionM: readonly number[];
  /** The number of records near each knot. A knot with almost no records repeats its neighbour's correction. */
  readonly records: readonly number[];
}

/** The fitted level at a record's time and altitude. It is NaN for a series that was not in the fit. */
export function levelAtM(levels: readonly Level[], series: string, taiS: number, altM: number): number {
  const awayS = ({ startS, endS }: Level): number => Math.max(startS - taiS, taiS - endS, 0);
  let nearest: Level | undefined;
  for (const level of levels)
    if (level.series === series && (!nearest || awayS(level) < awayS(nearest))) nearest = level;
  if (!nearest) return Number.NaN;
  return nearest.levelM + nearest.driftMS * (taiS - nearest.startS) + nearest.scale * (altM - nearest.altM);
}

/** The table's correction at a wave height. It is NaN outside the table's range. */
export function tableAtM({ correctionM }: WaveTable, waveHeightM: number): number {
  if (!(waveHeightM >= 0 && waveHeightM <= KNOTS_M[KNOTS_M.length - 1])) return Number.NaN;
  const knot = knotBelow(waveHeightM);
  const fraction = (waveHeightM - KNOTS_M[knot]) / (KNOTS_M[knot + 1] - KNOTS_M[knot]);
  return correctionM[knot] + fraction * (correctionM[knot + 1] - correctionM[knot]);
}
