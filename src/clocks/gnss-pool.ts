/** Pools the fits of single satellite-days into one coefficient for a constellation. */
import { ascending, groupBy } from "../collections.ts";
import { DAY_S } from "../constants.ts";
import { jackknifeError } from "../numeric/statistics.ts";
import type { FittedDay, OmittedDay, SatelliteDay } from "./gnss-days.ts";

/** Days closer than this share their errors, which follow the Sun's angle to each orbital plane. */
const SHARED_ERROR_S = 10 * DAY_S;
/** A longer period is cut. Otherwise a whole year would be one period, and its error could not be estimated. */
const LONGEST_PERIOD_S = 30 * DAY_S;

/** The multiple of the predicted J2 term that a constellation's clocks hold. Theory says 1. */
export interface PooledCoefficient {
  readonly constellation: string;
  readonly satellites: number;
  readonly satelliteDays: number;
  readonly days: number;
  /** The number of periods: groups of neighbouring days that count as independent. With few, the error is too small. */
  readonly spells: number;
  readonly j2Coefficient: number;
  /** The standard error of the coefficient. It is NaN if there is only one satellite on one day. */
  readonly standardError: number;
}

const bySatelliteAndDay = (a: SatelliteDay, b: SatelliteDay): number =>
  ascending(a.satellite, b.satellite) || a.midnightS - b.midnightS;

/** Sorts satellite-days, and keeps each once. If a day was fitted more than once, the fit with the most weight stays. */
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
 * Gives the weighted mean of one constellation's days. Errors repeat within a satellite, a day and a period of days, so
 * the standard error is the largest of three jackknives, which leave out each of those in turn.
 */
export function poolGnssDays(days: readonly FittedDay[]): PooledCoefficient {
  const periodOf = periodStarts(days);
  const satellites = groupBy(days, (day) => day.satellite);
  const dates = groupBy(days, (day) => String(day.midnightS));
  const periods = groupBy(days, (day) => String(periodOf.get(day.midnightS)));
  const all = sumsOf(days);
  const errors = [satellites, dates, periods]
    .filter((groups) => groups.length > 1)
    .map((groups) => jackknifeError(groups.map(sumsOf).map((out) => (all.sum - out.sum) / (all.weight - out.weight))));
  return {
    constellation: days[0].constellation,
    satellites: satellites.length,
    satelliteDays: days.length,
    days: dates.length,
    spells: periods.length,
    j2Coefficient: all.sum / all.weight,
    standardError: errors.length > 0 ? Math.max(...errors) : Number.NaN,
  };
}

const sumsOf = (days: readonly FittedDay[]): { sum: number; weight: number } => ({
  sum: days.reduce((sum, day) => sum + day.weight * day.j2Coefficient, 0),
  weight: days.reduce((sum, day) => sum + day.weight, 0),
});

/** Gives, for each day's midnight, the first midnight of the period that it is in. */
function periodStarts(days: readonly SatelliteDay[]): Map<number, number> {
  const midnightsS = [...new Set(days.map((day) => day.midnightS))].sort(ascending);
  const starts = new Map<number, number>();
  let startS = midnightsS[0];
  for (const [k, midnightS] of midnightsS.entries()) {
    if (midnightS - midnightsS[k - 1] >= SHARED_ERROR_S || midnightS - startS >= LONGEST_PERIOD_S) startS = midnightS;
    starts.set(midnightS, startS);
  }
  return starts;
}
