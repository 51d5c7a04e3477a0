/** `altirel clocks` for GNSS clocks: fits each day, pools the days and explains what was left out. */
import { type FittedDay, fitGnssDays, OMISSIONS, type OmittedDay } from "../../../../src/clocks/gnss-days.ts";
import { eachDayOnce, poolGnssDays } from "../../../../src/clocks/gnss-pool.ts";
import { groupBy } from "../../../../src/collections.ts";
import { loadSunAndMoon } from "../../../../src/read/ephemeris.ts";
import { gnssClockPage } from "../../../../src/report/clock-figures.ts";
import { html, table } from "../../../../src/report/html.ts";
import type { LeapTable } from "../../../../src/time/leap-seconds.ts";
import { counted, listed } from "../../../../src/wording.ts";
import { log } from "../../log.ts";
import { cellsOf, printText, writeOutput } from "../write-output.ts";
import { CONSTELLATION_COLUMNS, gnssText } from "./gnss-tables.ts";
import type { ClockFlags, ReadClock } from "./read-clocks.ts";

const LEGEND =
  "j2_coeff is the multiple of the predicted J2 term found in the clock, after the tides are removed. Theory says 1. " +
  "The error of one day is too small, by about half: j2_coeff_se allows for that only if the days fall in several periods, ten days or more apart (the column spells counts them).";
const RAW_ADVICE = "Add --raw for a clock from which nothing was removed, as in low orbit.";
const FEWEST_PERIODS = 4;

/** Fits, pools and prints GNSS clocks. The result is false if a file gave nothing to fit. */
export async function reportGnssClocks(
  clocks: readonly ReadClock[],
  { format = "table", plot }: ClockFlags,
  leaps: LeapTable,
): Promise<boolean> {
  const tides = loadSunAndMoon();
  const files = groupBy(clocks, ({ path }) => path).map((ofFile) => ({
    ...ofFile[0],
    days: ofFile.flatMap((clock) => fitGnssDays(clock, tides, clock.taiMinusScaleS, clock.allanTauS)),
  }));
  const { fitted, omitted } = eachDayOnce(files.flatMap(({ days }) => days));
  const problems = files.flatMap(({ path, days, isSpare }) => (isSpare ? [] : (problemOf(path, days) ?? [])));
  for (const problem of problems) log.error(problem);
  if (fitted.length === 0) {
    if (problems.length === 0) log.error("every day of these clocks has a jump or a manoeuvre. Give other days.");
    log.info(...omissionLines(omitted));
    return false;
  }

  const constellations = groupBy(fitted, (day) => day.constellation).map(poolGnssDays);
  const leftOut = [...omissionLines(omitted), ...partialLines(fitted)];
  // The page is written first, because the process ends when a program such as `head` closes stdout.
  if (plot !== undefined) {
    const [header, ...body] = cellsOf(CONSTELLATION_COLUMNS, constellations);
    const notes = [LEGEND, ...leftOut].map((line) => html`<p>${line}</p>`);
    await writeOutput(plot, [gnssClockPage(fitted, leaps, html`${table(header, body)}${notes}`)]);
  }
  await printText(gnssText(format, fitted, omitted, constellations));
  log.info(...leftOut, LEGEND);
  const few = constellations.filter(({ spells }) => spells < FEWEST_PERIODS).map((row) => row.constellation);
  const reason = `it rests on fewer than ${FEWEST_PERIODS} separate periods. Add days from other months.`;
  if (few.length > 0) log.warning(`j2_coeff_se is too small for ${few.join(", ")}: ${reason}`);
  return problems.length === 0;
}

/** Says what is wrong with a file in which no day could be fitted. A jump of the clock is not a fault of the file. */
function problemOf(path: string, days: readonly (FittedDay | OmittedDay)[]): string | undefined {
  const omissions = days.map((day) => ("omission" in day ? day.omission : undefined));
  if (omissions.includes(undefined) || omissions.includes("jump")) return undefined;
  if (omissions.includes("not_gnss"))
    return `${path}: this is not a GNSS satellite, so its clock may still hold 2r·v/c². ${RAW_ADVICE}`;
  if (omissions.every((omission) => omission === "no_clock"))
    return `${path}: the file has no clocks, or only placeholders. Give a GNSS SP3 file with clocks; DORIS orbits have none. For a clock in a separate table, add --clock FILE.csv, and in low orbit --raw.`;
  return `${path}: no satellite has most of a day of measured clock values on an inclined orbit. Give a GNSS SP3 file of a whole day.`;
}

function omissionLines(omitted: readonly OmittedDay[]): string[] {
  return Object.entries(OMISSIONS).flatMap(([omission, reason]) => {
    const days = omitted.filter((day) => day.omission === omission);
    const advice = omission === "not_gnss" ? ` ${RAW_ADVICE}` : "";
    return days.length === 0 ? [] : `Left out ${daysText(days)}: ${reason}.${advice}`;
  });
}

function partialLines(fitted: readonly FittedDay[]): string[] {
  const days = fitted.filter(({ unusedEpochs }) => unusedEpochs > 0);
  const reason = "values that are predicted, outliers, without a state or beyond a jump are not used";
  return days.length === 0 ? [] : [`Fitted ${daysText(days)} in part: ${reason}.`];
}

function daysText(days: readonly (FittedDay | OmittedDay)[]): string {
  return `${counted(days.length, "satellite-day")} (${listed([...new Set(days.map((day) => day.satellite))])})`;
}
