/** What a pass's positions and times must be like, whatever its product. */

import { DAY_S } from "../../constants.ts";
import { InputError } from "../../errors.ts";
import { extremes } from "../../numeric/statistics.ts";
import { flagBit } from "../../pass/flags.ts";
import { isoDate, isSupportedTime } from "../../time/calendar.ts";

/** A pass lasts under an hour; people also join a day or a cycle of them into one file. */
const LONGEST_FILE_S = 40 * DAY_S;
const LOWEST_M = 100e3;
const HIGHEST_M = 3000e3;

/** Brings longitude to 0–360°, and blanks and flags a position that no altimetry satellite can have. */
export function checkPositions(
  file: string,
  latDeg: Float64Array,
  lonDeg: Float64Array,
  altM: Float64Array,
  flags: Uint8Array,
): void {
  let impossible = 0;
  for (let i = 0; i < flags.length; i++) if (isImpossible(latDeg[i], lonDeg[i], altM[i])) impossible++;
  if (impossible > flags.length / 2) {
    const i = latDeg.findIndex((_, row) => isImpossible(latDeg[row], lonDeg[row], altM[row]));
    const example = `record ${i} has latitude ${latDeg[i]}°, longitude ${lonDeg[i]}° and altitude ${altM[i]} m`;
    throw new InputError(file, `most positions are impossible: ${example}. Check scale_factor, add_offset and units.`);
  }
  const noPosition = flagBit("no_position");
  for (let i = 0; i < flags.length; i++) {
    if (isBadLatitude(latDeg[i])) latDeg[i] = Number.NaN;
    if (isBadLongitude(lonDeg[i])) lonDeg[i] = Number.NaN;
    if (isBadAltitude(altM[i])) altM[i] = Number.NaN;
    if (lonDeg[i] < 0 || lonDeg[i] >= 360) lonDeg[i] -= 360 * Math.floor(lonDeg[i] / 360);
    if (Number.isNaN(latDeg[i] + lonDeg[i] + altM[i])) flags[i] |= noPosition;
  }
}

function isImpossible(latDeg: number, lonDeg: number, altM: number): boolean {
  return isBadLatitude(latDeg) || isBadLongitude(lonDeg) || isBadAltitude(altM);
}

function isBadLatitude(latDeg: number): boolean {
  return Math.abs(latDeg) > 90;
}

function isBadLongitude(lonDeg: number): boolean {
  return Math.abs(lonDeg) > 720;
}

function isBadAltitude(altM: number): boolean {
  return altM < LOWEST_M || altM > HIGHEST_M;
}

export function checkedSpan(file: string, path: string, utcS: Float64Array): [number, number] {
  if (utcS.length === 0) return [0, 0];
  const [firstS, lastS] = extremes(utcS);
  const advice = "The file is damaged, or the variable's units or fill value are wrong.";
  if (firstS > lastS) throw new InputError(file, `variable ${path} holds only fill values. ${advice}`);
  if (!isSupportedTime(firstS) || !isSupportedTime(lastS))
    throw new InputError(file, `variable ${path} has times outside 1972 to 2100. ${advice}`);
  if (lastS - firstS > LONGEST_FILE_S)
    throw new InputError(
      file,
      `variable ${path} runs from ${isoDate(firstS)} to ${isoDate(lastS)}, too long for a pass. If it joins passes, join at most ${LONGEST_FILE_S / DAY_S} days of them; otherwise check the variable's units and fill value.`,
    );
  return [firstS, lastS];
}

/** The rows that have a time, in time order; undefined if that is all of them as they stand. */
export function timeOrder(taiS: Float64Array): number[] | undefined {
  let inOrder = 0;
  while (inOrder < taiS.length && taiS[inOrder] >= taiS[Math.max(inOrder - 1, 0)]) inOrder++;
  if (inOrder === taiS.length) return undefined;
  return [...taiS.keys()].filter((i) => !Number.isNaN(taiS[i])).sort((a, b) => taiS[a] - taiS[b]);
}

export function flagRepeats(taiS: Float64Array, flags: Uint8Array): void {
  const bit = flagBit("repeated_time");
  for (let i = 1; i < taiS.length; i++) if (taiS[i] === taiS[i - 1]) flags[i] |= bit;
}
