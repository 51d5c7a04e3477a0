/** From satellite-days to a constellation's coefficient. */

import { groupBy } from "../collections.ts";
import { DAY_S } from "../constants.ts";
import { jackknifeError } from "../numeric/statistics.ts";
import type { FittedDay, OmittedDay, SatelliteDay } from "./gnss-days.ts";

/** Days closer than this share their errors, which follow the Sun's angle to each orbital plane. */
const SHARED_ERROR_S = 10 * DAY_S;
/** A longer run of days is cut, or a whole year would be one spell and have no error. */
const LONGEST_SPELL_S = 30 * DAY_S;

export interface PooledCoefficient {
  readonly constellation: string;
  readonly satellites: number;
  readonly satelliteDays: number;
  readonly days: number;
  /** Runs of days that are taken as independent of each other. With few of them the error is too small. */
  readonly spells: number;
  readonly j2Coefficient: number;
  /** NaN from one satellite on one day. */
  readonly standardError: number;
}

const bySatelliteAndDay = (a: SatelliteDay, b: SatelliteDay): number =>
  a.satellite === b.satellite ? a.midnightS - b.midnightS : a.satellite < b.satellite ? -1 : 1;

/**
 * Each satellite-day once, in order. Of several fits of one, that with the most weight stays, whatever their order.
 */
export function eachDayOnce(days: readonly (FittedDay | OmittedDay)[]): { fitted: FittedDay[]; omitted: OmittedDay[] } {
  const fitted: FittedDay[] = [];
  const omitted: OmittedDay[] = [];
  const weightOf = (day: FittedDay | OmittedDay): number => ("omission" in day ? -1 : day.weight);
  for (const copies of groupBy(days.toSorted(bySatelliteAndDay), (day) => `${day.satellite} ${day.midnightS}`)) {
    const [best, ...others] = copies.sort((a, b) => weightOf(b) - weightOf(a));
    if ("omission" in best) omitted.push(best);
    else fitted.push(best);
    for (const { satellite, midnightS } of others) omitted.push({ satellite, midnightS, omission: "repeated" });
  }
  return { fitted, omitted };
}

/**
 * The weighted mean of one constellation's days. Errors repeat within a satellite, a day and a spell of days, so the
 * standard error is the largest of three jackknives, which leave out each of those in turn.
 */
export function poolGnssDays(days: readonly FittedDay[]): PooledCoefficient {
  const spellOf = spellNumbers(days);
  const satellites = groupBy(days, (day) => day.satellite);
  const dates = groupBy(days, (day) => String(day.midnightS));
  const spells = groupBy(days, (day) => String(spellOf.get(day.midnightS)));
  const all = sumsOf(days);
  const errors = [satellites, dates, spells]
    .filter((groups) => groups.length > 1)
    .map((groups) => jackknifeError(groups.map(sumsOf).map((own) => (all.sum - own.sum) / (all.weight - own.weight))));
  return {
    constellation: days[0].constellation,
    satellites: satellites.length,
    satelliteDays: days.length,
    days: dates.length,
    spells: spells.length,
    j2Coefficient: all.sum / all.weight,
    standardError: errors.length > 0 ? Math.max(...errors) : Number.NaN,
  };
}

function sumsOf(days: readonly FittedDay[]): { sum: number; weight: number } {
  return {
    sum: days.reduce((sum, day) => sum + day.weight * day.j2Coefficient, 0),
    weight: days.reduce((sum, day) => sum + day.weight, 0),
  };
}

/** The number of the spell of each midnight. */
function spellNumbers(days: readonly SatelliteDay[]): Map<number, number> {
  const midnightsS = [...new Set(days.map((day) => day.midnightS))].sort((a, b) => a - b);
  const numbers = new Map<number, number>();
  let spell = 0;
  let startS = midnightsS[0];
  for (const [k, midnightS] of midnightsS.entries()) {
    if (midnightS - midnightsS[k - 1] >= SHARED_ERROR_S || midnightS - startS >= LONGEST_SPELL_S) {
      spell++;
      startS = midnightS;
    }
    numbers.set(midnightS, spell);
  }
  return numbers;
}
