/** Finds where one pass ends and the next begins: a pass runs from one extreme of latitude to the other. */
import { knownRows, pickRows } from "../numeric/arrays.ts";
import { meanMotionRadS } from "../orbit/states.ts";

const MEAN_EARTH_RADIUS_M = 6371e3;
/** Jason's altitude, the highest of any altimeter, for a file that has none. */
const HIGHEST_ALTITUDE_M = 1350e3;
/** One altitude gives the period to under 1%. */
const PERIOD_MARGIN = 1.03;
/** Producers cut their files this near to the turn. */
const NEAR_TURN_S = 20;

/** The longest that a pass can last: half a revolution, with a margin. */
export function longestPassS(altM?: Float64Array): number {
  const heightM = altM?.find((value) => !Number.isNaN(value)) ?? HIGHEST_ALTITUDE_M;
  return (PERIOD_MARGIN * Math.PI) / meanMotionRadS(MEAN_EARTH_RADIUS_M + heightM);
}

/** The time at which each pass after the first begins, from records in time order. */
export function passStartsS(taiS: Float64Array, latDeg: Float64Array, longestS: number): number[] {
  const rows = knownRows(latDeg).filter((row, k, all) => k === 0 || taiS[row] > taiS[all[k - 1]]);
  const [timeS, lat] = [pickRows(taiS, rows), pickRows(latDeg, rows)];
  const headingAt = (k: number): number => Math.sign(lat[k] - lat[k - 1]);
  const startsS: number[] = [];
  let start = 0;
  let heading = 0;
  for (let k = 1; k < timeS.length; k++) {
    const elapsedS = timeS[k] - timeS[start];
    // One wild latitude also reverses the heading, but the steps after it go on as before.
    const goesOn = headingAt(k + 1) === heading && timeS[k + 1] - timeS[k - 1] < NEAR_TURN_S;
    const turns = heading !== 0 && headingAt(k) === -heading && elapsedS > NEAR_TURN_S;
    if (turns && goesOn) continue;
    if (turns || elapsedS > longestS) {
      start = turns ? firstAfterTurn(timeS, lat, k - 1, start) : k;
      startsS.push(timeS[start]);
      k = start;
      heading = 0;
    } else heading = headingAt(k) || heading;
  }
  return startsS;
}

/** Finds the first record of the next pass. A gap near the turn shows where two files met; otherwise the turn itself decides. */
function firstAfterTurn(timeS: Float64Array, latDeg: Float64Array, extreme: number, start: number): number {
  const stepS = (k: number): number => timeS[k] - timeS[k - 1];
  let first = extreme + 1;
  while (first - 1 > start && timeS[first - 1] >= timeS[extreme] - NEAR_TURN_S) first--;
  let longest = first;
  let shortest = first;
  for (let k = first; k < timeS.length && timeS[k - 1] <= timeS[extreme] + NEAR_TURN_S; k++) {
    if (stepS(k) > stepS(longest)) longest = k;
    if (stepS(k) < stepS(shortest)) shortest = k;
  }
  if (stepS(longest) > 1.5 * stepS(shortest)) return longest;
  const isPastTurn = Math.abs(latDeg[extreme] - latDeg[extreme - 1]) < Math.abs(latDeg[extreme] - latDeg[extreme + 1]);
  return isPastTurn ? extreme : extreme + 1;
}
