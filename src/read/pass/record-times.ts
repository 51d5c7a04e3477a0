/** Reads the times of a pass, checks them, and converts them to TAI. */
import { DAY_S } from "../../constants.ts";
import { InputError, quoted } from "../../errors.ts";
import { shifted } from "../../numeric/arrays.ts";
import { extremes, quantile } from "../../numeric/statistics.ts";
import { type GeodeticTrack, trackPositions } from "../../orbit/geodetic.ts";
import { distanceM } from "../../orbit/states.ts";
import { isoDate, isSupportedTime } from "../../time/calendar.ts";
import { countToSeconds, parseTimeUnits } from "../../time/cf-units.ts";
import { type LeapTable, taiMinusUtc } from "../../time/leap-seconds.ts";
import type { Variable } from "../netcdf/dataset.ts";
import { textOf } from "../netcdf/packing.ts";

/** A pass lasts under an hour, but people also join a day or a cycle of passes into one file. */
const LONGEST_FILE_S = 40 * DAY_S;
/** Records this near to a leap second are used to measure how much time really passed across it. */
const NEAR_S = 30;

/** Converts the values of a time variable, in place, from its own units to seconds since 2000. */
export function secondsSince2000(
  file: string,
  variable: Variable,
  values: Float64Array,
  defaultUnits?: string,
): Float64Array {
  const text = textOf(variable.attribute("units")) ?? defaultUnits ?? "";
  const calendar = textOf(variable.attribute("calendar"));
  const units = parseTimeUnits(text, calendar);
  if (!units) {
    // The fill values of an empty subset need no units.
    if (values.every(Number.isNaN)) return values;
    const found = `${quoted(text)}${calendar ? ` in calendar ${quoted(calendar)}` : ""}`;
    const expected = 'CF units in the standard calendar, such as "seconds since 2000-01-01"';
    throw new InputError(file, `${variable.path}:units is ${found}. Expected ${expected}.`);
  }
  const tooCoarse = `${variable.path} is in single precision, which cannot place a satellite. Store time as a double.`;
  if (variable.type === "float32" && values.some((count) => Math.abs(count) * units.unitS > 1e4))
    throw new InputError(file, tooCoarse);
  if (units.unitS !== 1 || units.epochS !== 0)
    for (let i = 0; i < values.length; i++) values[i] = countToSeconds(units, values[i]);
  return values;
}

/** Returns the first and the last time, and refuses times that no pass can have. */
export function checkedSpan(file: string, path: string, utcS: Float64Array): [number, number] {
  const [firstS, lastS] = extremes(utcS);
  const advice = "The file is damaged, or the variable's units or fill value are wrong.";
  if (firstS > lastS) throw new InputError(file, `variable ${path} holds only fill values. ${advice}`);
  if (!isSupportedTime(firstS) || !isSupportedTime(lastS))
    throw new InputError(file, `variable ${path} has times outside 1972 to 2100. ${advice}`);
  if (lastS - firstS <= LONGEST_FILE_S) return [firstS, lastS];
  const found = `runs from ${isoDate(firstS)} to ${isoDate(lastS)}, too long for a pass`;
  const limit = `If it joins passes, join at most ${LONGEST_FILE_S / DAY_S} days of them`;
  throw new InputError(file, `variable ${path} ${found}. ${limit}; otherwise check its times, units and fill value.`);
}

/** Lists the rows that have a time, in time order. Returns undefined if all have one and are already in order. */
export function timeOrder(taiS: Float64Array): number[] | undefined {
  let inOrder = 0;
  while (inOrder < taiS.length && taiS[inOrder] >= taiS[Math.max(inOrder - 1, 0)]) inOrder++;
  if (inOrder === taiS.length) return undefined;
  return [...taiS.keys()].filter((i) => !Number.isNaN(taiS[i])).sort((a, b) => taiS[a] - taiS[b]);
}

/**
 * Converts each record's time to TAI. The offset comes from the leap-second table, because the sign of the files' own
 * `tai_utc_difference` differs from mission to mission.
 *
 * A count of UTC seconds has no place for a leap second. Producers repeat the second before midnight, or the one after,
 * or go on counting to the end of the file. The track shows which: the offset changes where the satellite has flown one
 * second further than the times say.
 */
export function recordTimesInTai(
  utcS: Float64Array,
  [firstS, lastS]: readonly [number, number],
  track: Omit<GeodeticTrack, "taiS">,
  leaps: LeapTable,
): { taiS: Float64Array; note?: string } {
  const index = leaps.steps.findLastIndex((step) => step.utcS > firstS - 1 && step.utcS <= lastS + 1);
  if (index < 1) return { taiS: shifted(utcS, taiMinusUtc(leaps, firstS)) };
  const { utcS: midnightS, taiMinusUtcS: afterS } = leaps.steps[index];
  const beforeS = leaps.steps[index - 1].taiMinusUtcS;
  const positions = trackPositions({ ...track, taiS: utcS });
  const near = [...utcS.keys()].filter((i) => Math.abs(utcS[i] - midnightS) < NEAR_S && !Number.isNaN(positions.xM[i]));
  const steps = near.slice(1).map((to, k) => ({
    from: near[k],
    to,
    statedS: utcS[to] - utcS[near[k]],
    flownM: distanceM(positions, near[k], positions, to),
  }));
  const speedMS = quantile(
    steps.map((step) => step.flownM / step.statedS),
    0.5,
  );
  const unstatedS = (step: (typeof steps)[number]): number => Math.round(step.flownM / speedMS - step.statedS);

  const jump = steps.find((step) => unstatedS(step) === afterS - beforeS);
  const coversLeap = steps.length >= 3 && utcS[near[0]] < midnightS - 1 && utcS[near[near.length - 1]] >= midnightS + 1;
  const keptCounting = coversLeap && steps.every((step) => unstatedS(step) === 0);
  const taiS = new Float64Array(utcS.length);
  for (let i = 0; i < taiS.length; i++) {
    const byTable = utcS[i] >= midnightS;
    const isAfter =
      jump && Math.abs(utcS[i] - midnightS) < NEAR_S
        ? i >= jump.to || (i > jump.from && byTable)
        : byTable && !keptCounting;
    taiS[i] = utcS[i] + (isAfter ? afterS : beforeS);
  }
  const note = `its times count on through the leap second before ${isoDate(midnightS)}, so later records are printed in true UTC, 1 s off the file's`;
  return keptCounting ? { taiS, note } : { taiS };
}
