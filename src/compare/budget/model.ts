/**
 * The budget of the net instrument correction:
 *
 *   net = level(t) + s·altitude + table(wave height) + k·(altitude rate) + β·(c × clock term)
 *
 * The level is a straight line, and s a constant, in each 30 days of each series. A series has one table. k and β are
 * the mission's. docs/physics.md says what each part is.
 */
import { DAY_S } from "../../constants.ts";
import type { PassIdentity } from "../../pass/identity.ts";

export const LEVEL_WINDOW_S = 30 * DAY_S;

/** The table is straight between these wave heights. Records outside them stay out of the fit. */
export const KNOTS_M: readonly number[] = [0, 0.25, 0.4, 0.5, 0.6, 0.75, 1, 1.5, 2, 3, 4, 6, 8, 11];
/** The level could take up any constant in the table, which is therefore zero at this knot: 2 m, a usual sea. */
export const ZERO_KNOT = KNOTS_M.indexOf(2);

/** The knot at or below a wave height of the table's range, and never the last. */
export function knotBelow(waveHeightM: number): number {
  let knot = KNOTS_M.length - 2;
  while (KNOTS_M[knot] > waveHeightM) knot--;
  return knot;
}

/** Baselines and latencies can differ in level and table, so each is a series of its own. */
export function seriesOf({ latency, baseline }: PassIdentity, hasWaveHeights: boolean): string {
  const parts = [
    latency ?? "unknown latency",
    baseline && `baseline ${baseline}`,
    !hasWaveHeights && "no wave heights",
  ];
  return parts.filter(Boolean).join(", ");
}

/** The level of one series over about 30 days. */
export interface Level {
  readonly series: string;
  /** The times of its first and last records. */
  readonly startS: number;
  readonly endS: number;
  /** At `startS`, and at the altitude `altM`. */
  readonly levelM: number;
  readonly driftMS: number;
  readonly altM: number;
  /** s: the oscillator's frequency error, which scales the range. */
  readonly scale: number;
}

export interface WaveTable {
  readonly series: string;
  /** At each of `KNOTS_M`. */
  readonly correctionM: readonly number[];
  /** How many records bear on each knot. One with next to none just repeats its neighbour. */
  readonly records: readonly number[];
}

/** The level of a record, with s × its altitude. NaN for a series that the fit did not have. */
export function levelAtM(levels: readonly Level[], series: string, taiS: number, altM: number): number {
  const awayS = ({ startS, endS }: Level): number => Math.max(startS - taiS, taiS - endS, 0);
  let nearest: Level | undefined;
  for (const level of levels)
    if (level.series === series && (!nearest || awayS(level) < awayS(nearest))) nearest = level;
  if (!nearest) return Number.NaN;
  return nearest.levelM + nearest.driftMS * (taiS - nearest.startS) + nearest.scale * (altM - nearest.altM);
}

/** NaN outside the table. */
export function tableAtM({ correctionM }: WaveTable, waveHeightM: number): number {
  if (!(waveHeightM >= 0 && waveHeightM <= KNOTS_M[KNOTS_M.length - 1])) return Number.NaN;
  const knot = knotBelow(waveHeightM);
  const fraction = (waveHeightM - KNOTS_M[knot]) / (KNOTS_M[knot + 1] - KNOTS_M[knot]);
  return correctionM[knot] + fraction * (correctionM[knot + 1] - correctionM[knot]);
}
