import { shifted } from "../../numeric/arrays.ts";
import { quantile } from "../../numeric/statistics.ts";
import { type GeodeticTrack, trackPositions } from "../../orbit/geodetic.ts";
import { distanceM } from "../../orbit/states.ts";
import { isoDate } from "../../time/calendar.ts";
import { type LeapTable, taiMinusUtc } from "../../time/leap-seconds.ts";

/** Records this near to the leap second, and to each other, show by their distance how much time passed. */
const NEAR_S = 30;

export interface RecordTimes {
  readonly taiS: Float64Array;
  readonly note?: string;
}

/**
 * TAI for each record, in the file's order. The offset comes from the table: the sign of the files' own
 * `tai_utc_difference` differs from mission to mission.
 *
 * A count of UTC seconds has no place for a leap second. Producers repeat the second before midnight, or the one after,
 * or go on counting to the end of the file. The track tells which: the offset steps where the satellite has flown one
 * second further than the times say.
 */
export function recordTimesInTai(
  utcS: Float64Array,
  [firstS, lastS]: readonly [number, number],
  track: Omit<GeodeticTrack, "taiS">,
  leaps: LeapTable,
): RecordTimes {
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
  const straddles = steps.length >= 3 && utcS[near[0]] < midnightS - 1 && utcS[near[near.length - 1]] >= midnightS + 1;
  const countsOn = straddles && steps.every((step) => unstatedS(step) === 0);
  const taiS = new Float64Array(utcS.length);
  for (let i = 0; i < taiS.length; i++) {
    const byTable = utcS[i] >= midnightS;
    const isAfter =
      jump && Math.abs(utcS[i] - midnightS) < NEAR_S
        ? i >= jump.to || (i > jump.from && byTable)
        : byTable && !countsOn;
    taiS[i] = utcS[i] + (isAfter ? afterS : beforeS);
  }
  const note = `its times count on through the leap second before ${isoDate(midnightS)}, so later records are printed in true UTC, 1 s off the file's`;
  return countsOn ? { taiS, note } : { taiS };
}
