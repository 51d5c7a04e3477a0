import { knownRows } from "../numeric/arrays.ts";
import { LocalFit } from "./local-fit.ts";
import { type EarthFixedPositions, type EarthFixedStates, unknownStates } from "./states.ts";

/** Each fit serves a block of records, and reaches a margin past both its ends. */
const BLOCK_S = 60;
const MARGIN_S = 30;
/** Products round positions to 0.1 m, or 1 m in BUFR. A record this far from its neighbours' curve is wrong. */
const OUTLIER_M = 10;
/** A window with at least this many records, and no step longer than this, needs no check of how it magnifies noise. */
const DENSE_RECORDS = 30;
const DENSE_STEP_S = 2.5;
const LARGEST_GAIN_PER_S = 1;

export interface TrackStates {
  /** The states are NaN where a record has no position, is an outlier, or has too few neighbours. */
  readonly states: EarthFixedStates;
  readonly outlierRows: readonly number[];
}

/**
 * Derives states from positions alone, by local polynomial fits. No fit reaches over a gap of more than 30 s, or over a
 * seam, which is a row at which the track jumps a little.
 */
export function statesFromTrack(positions: EarthFixedPositions, seams: readonly number[] = []): TrackStates {
  const { taiS } = positions;
  const states = unknownStates(taiS);
  const outlierRows: number[] = [];
  const fit = new LocalFit(positions);
  const rows = knownRows(positions.xM);
  const timeS = (k: number): number => taiS[rows[k]];
  const isSeam = new Set(seams);
  const continues = (k: number): boolean =>
    timeS(k) - timeS(k - 1) <= MARGIN_S && !(seams.length > 0 && isSeam.has(rows[k]));

  for (let start = 0, end = 1; start < rows.length; start = end++) {
    while (end < rows.length && timeS(end) - timeS(start) < BLOCK_S && continues(end)) end++;
    // A short last block looks further back, to have as full a window as the others.
    const earliestS = Math.min(timeS(start) - MARGIN_S, timeS(end - 1) - BLOCK_S);
    let from = start;
    let to = end;
    while (from > 0 && timeS(from - 1) >= earliestS && continues(from)) from--;
    while (to < rows.length && timeS(to) <= timeS(end - 1) + MARGIN_S && continues(to)) to++;

    const window = rows.subarray(from, to);
    const kept = fitWithoutOutliers(fit, window);
    if (!kept) continue;
    const dense = isDense(taiS, kept);
    for (let k = start; k < end; k++) {
      const row = rows[k];
      if (kept !== window && !kept.includes(row)) outlierRows.push(row);
      else if (dense || fit.velocityGainPerS(row) <= LARGEST_GAIN_PER_S) fit.evaluate(row, states);
    }
  }
  return { states, outlierRows };
}

/** Drops the worst record until the rest agree. Gives up if over a quarter of them, or over 30, would be dropped. */
function fitWithoutOutliers(fit: LocalFit, window: Int32Array): Int32Array | undefined {
  const fewest = Math.max(0.75 * window.length, window.length - 30);
  for (let kept = window; kept.length >= fewest && fit.fit(kept); ) {
    let worstRow = -1;
    let worstM2 = OUTLIER_M * OUTLIER_M;
    for (let k = 0; k < kept.length; k++) {
      const missM2 = fit.missM2(kept[k]);
      if (missM2 <= worstM2) continue;
      worstM2 = missM2;
      worstRow = kept[k];
    }
    if (worstRow < 0) return kept;
    kept = kept.filter((row) => row !== worstRow);
  }
  return undefined;
}

function isDense(taiS: Float64Array, rows: Int32Array): boolean {
  for (let k = 1; k < rows.length; k++) if (taiS[rows[k]] - taiS[rows[k - 1]] > DENSE_STEP_S) return false;
  return rows.length >= DENSE_RECORDS && taiS[rows[rows.length - 1]] - taiS[rows[0]] >= DENSE_RECORDS / 2;
}
