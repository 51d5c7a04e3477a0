/** `altirel clocks`: fits the predicted terms to real clocks, and explains what was left out. */
import { type FittedDay, fitGnssDays, OMISSIONS, type OmittedDay } from "../../../src/clocks/gnss-days.ts";
import { eachDayOnce, type PooledCoefficient, poolGnssDays } from "../../../src/clocks/gnss-pool.ts";
import { constellationOf, joinClocks } from "../../../src/clocks/measured-clock.ts";
import { fitRawClock, RAW_OMISSIONS, type RawFit } from "../../../src/clocks/raw-fit.ts";
import { ascending, groupBy } from "../../../src/collections.ts";
import { loadSunAndMoon } from "../../../src/read/ephemeris.ts";
import { predict } from "../../../src/relativity/predict.ts";
import { gnssClockPage, rawClockPage } from "../../../src/report/clock-figures.ts";
import { type Html, html, table } from "../../../src/report/html.ts";
import { isoDate } from "../../../src/time/calendar.ts";
import { formatUtc, type LeapTable } from "../../../src/time/leap-seconds.ts";
import { counted, listed } from "../../../src/wording.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import { type ClockFlags, type ReadClock, readClocks } from "./read-clocks.ts";
import { cellsOf, exponent, fixed, formatRows, jsonOfRows, type Row, writeResults } from "./write-output.ts";

const GNSS_LEGEND =
  "j2_coeff is the multiple of the predicted J2 term found in the clock, after the tides are removed. Theory says 1. " +
  "The error of one day is too small, by about half: j2_coeff_se allows for that only if the days fall in several periods, ten days or more apart (the column spells counts them).";
const RAW_LEGEND =
  "ecc_coeff and j2_coeff are the multiples of the Keplerian term and of its J2 term found in the clock. Theory says 1 for both. " +
  "Their errors do not include effects that repeat in every revolution, such as warming and cooling.";
const RAW_ADVICE = "Add --raw for a clock from which nothing was removed, as in low orbit.";
const FEWEST_PERIODS = 4;
/** The fit of a raw clock leaves the tides in. They matter if they are more than this fraction of the J2 term. */
const TIDES_MATTER = 0.05;

export async function clocksCommand(invocation: Invocation<ClockFlags>): Promise<number> {
  const { flags, tables } = invocation;
  const { clocks, failed } = await readClocks(invocation);
  if (clocks.length === 0) return EXIT.failed;
  const allFitted = await (flags.raw ? reportRawClocks : reportGnssClocks)(clocks, flags, tables.leaps);
  return allFitted && !failed ? EXIT.done : EXIT.failed;
}

/** Makes what a page shows below its figures: a table, and some paragraphs. */
function tableAndNotes(rows: readonly Row[], notes: readonly string[]): Html {
  const [header, ...body] = cellsOf(rows);
  return html`${table(header, body)}${notes.map((note) => html`<p>${note}</p>`)}`;
}

/** Fits, pools and prints GNSS clocks. The result is false if a file gave nothing to fit. */
async function reportGnssClocks(clocks: readonly ReadClock[], flags: ClockFlags, leaps: LeapTable): Promise<boolean> {
  const tides = loadSunAndMoon();
  const files = groupBy(clocks, ({ path }) => path).map((ofFile) => ({
    ...ofFile[0],
    days: ofFile.flatMap((clock) => fitGnssDays(clock, tides, clock.taiMinusScaleS, clock.allanTauS)),
  }));
  const { fitted, omitted } = eachDayOnce(files.flatMap(({ days }) => days));
  const problems = files.flatMap(({ path, days, origin }) => (origin === "spare" ? [] : (problemOf(path, days) ?? [])));
  for (const problem of problems) log.error(problem);
  const leftOut = leftOutLines(fitted, omitted);
  if (fitted.length === 0) {
    if (problems.length === 0) log.error("every day of these clocks has a jump or a manoeuvre. Give other days.");
    log.info(...leftOut);
    return false;
  }

  const pooled = groupBy(fitted, (day) => day.constellation).map(poolGnssDays);
  const means = pooled.map(constellationRow);
  const page = (): string => gnssClockPage(fitted, leaps, tableAndNotes(means, [GNSS_LEGEND, ...leftOut]));
  await writeResults(flags, page, [gnssText(flags, fitted.map(dayRow), means, omitted)]);
  log.info(...leftOut, GNSS_LEGEND);
  const few = pooled.filter(({ spells }) => spells < FEWEST_PERIODS).map(({ constellation }) => constellation);
  const reason = `it rests on fewer than ${FEWEST_PERIODS} separate periods. Add days from other months.`;
  if (few.length > 0) log.warning(`j2_coeff_se is too small for ${few.join(", ")}: ${reason}`);
  return problems.length === 0;
}

const dayRow = (day: FittedDay): Row => ({
  satellite: day.satellite,
  constellation: day.constellation,
  day: isoDate(day.midnightS),
  epochs: day.epochs,
  j2_amplitude_ns: fixed(day.j2AmplitudeNs, 4),
  j2_coeff: fixed(day.j2Coefficient, 3),
  residual_rms_ns: fixed(day.residualRmsNs, 4),
  allan_tau_s: fixed(day.allanTauS, 0),
  allan_dev: exponent(day.allanDeviation, 2),
});

const constellationRow = (pooled: PooledCoefficient): Row => ({
  constellation: pooled.constellation,
  satellites: pooled.satellites,
  j2_coeff: fixed(pooled.j2Coefficient, 3),
  j2_coeff_se: fixed(pooled.standardError, 3),
  satellite_days: pooled.satelliteDays,
  days: pooled.days,
  spells: pooled.spells,
});

function gnssText({ format = "table" }: ClockFlags, days: Row[], means: Row[], omitted: OmittedDay[]): string {
  if (format === "table") return `${formatRows(format, days)}\n${formatRows(format, means)}`;
  // One CSV holds both tables: a constellation's row has `mean` for its satellite.
  const rows = [...days, ...means.map((row) => ({ satellite: "mean", ...row }))];
  if (format === "csv") return csvLines(cellsOf(rows, Object.keys({ ...days[0], ...means[0] })));
  const leftOut = omitted.map((day) => ({
    satellite: day.satellite,
    day: isoDate(day.midnightS),
    reason: day.omission,
  }));
  return jsonOfRows({ satellites: days, constellations: means, left_out: leftOut });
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

/** Says which days were left out, whole or in part, and why. */
function leftOutLines(fitted: readonly FittedDay[], omitted: readonly OmittedDay[]): string[] {
  const named = (days: readonly (FittedDay | OmittedDay)[]): string =>
    `${counted(days.length, "satellite-day")} (${listed([...new Set(days.map((day) => day.satellite))])})`;
  const lines = Object.entries(OMISSIONS).flatMap(([omission, reason]) => {
    const days = omitted.filter((day) => day.omission === omission);
    const advice = omission === "not_gnss" ? ` ${RAW_ADVICE}` : "";
    return days.length === 0 ? [] : `Left out ${named(days)}: ${reason}.${advice}`;
  });
  const partial = fitted.filter(({ unusedEpochs }) => unusedEpochs > 0);
  const reason = "values that are predicted, outliers, without a state or beyond a jump are not used";
  return partial.length === 0 ? lines : [...lines, `Fitted ${named(partial)} in part: ${reason}.`];
}

/** Fits both terms to clocks from which nothing was removed. The result is false if a satellite could not be fitted. */
async function reportRawClocks(clocks: readonly ReadClock[], flags: ClockFlags, leaps: LeapTable): Promise<boolean> {
  const inOrder = clocks.toSorted((a, b) => ascending(a.satellite, b.satellite) || ascending(a.path, b.path));
  const satellites = groupBy(inOrder, ({ satellite }) => satellite);
  const fits = satellites.flatMap((members) => fitSatellite(members) ?? []);
  if (fits.length === 0) return false;

  const rows = fits.map((fit) => ({
    satellite: fit.satellite,
    start_utc: `${formatUtc(leaps, fit.span[0]).slice(0, 19)}Z`,
    epochs: fit.epochs,
    revolutions: fixed(fit.revolutions, 1),
    ecc_amplitude_ns: fixed(fit.eccentricityAmplitudeNs, 4),
    ecc_coeff: fixed(fit.eccentricityCoefficient, 3),
    ecc_coeff_se: fixed(fit.eccentricityError, 3),
    j2_amplitude_ns: fixed(fit.j2AmplitudeNs, 4),
    j2_coeff: fixed(fit.j2Coefficient, 3),
    j2_coeff_se: fixed(fit.j2Error, 3),
  }));
  const text = flags.format === "json" ? jsonOfRows({ satellites: rows }) : formatRows(flags.format ?? "table", rows);
  await writeResults(flags, () => rawClockPage(fits, leaps, tableAndNotes(rows, [RAW_LEGEND])), [text]);
  log.info(RAW_LEGEND);
  const isGnssProduct = clocks.some((clock) => clock.origin !== "table" && constellationOf(clock));
  if (isGnssProduct) log.warning("GNSS products have 2r·v/c² taken out, so these numbers test nothing. Drop --raw.");
  else for (const fit of fits) warnOfTides(fit);
  return fits.length === satellites.length;
}

function fitSatellite(clocks: readonly ReadClock[]): RawFit | undefined {
  const [{ satellite }] = clocks;
  const fit = fitRawClock(joinClocks(clocks));
  if (typeof fit === "string") {
    const advice = fit === "no_clock" ? " Give the clock with --clock FILE.csv; DORIS orbits have none." : "";
    const paths = clocks.map(({ path }) => path).join(", ");
    log.error(`${paths}: ${satellite} cannot be fitted: ${RAW_OMISSIONS[fit]}.${advice}`);
    return undefined;
  }
  const unused = clocks.reduce((sum, { offsetsS }) => sum + offsetsS.length, 0) - fit.epochs;
  const reason = "without a state or a measured clock value, or given more than once";
  if (unused > 0) log.info(`note: ${satellite}: left out ${counted(unused, "epoch")} ${reason}`);
  return fit;
}

function warnOfTides({ satellite, elements, j2AmplitudeNs }: RawFit): void {
  const { moonAmplitudeNs, sunAmplitudeNs } = predict(elements);
  if (moonAmplitudeNs + sunAmplitudeNs > TIDES_MATTER * j2AmplitudeNs)
    log.warning(`${satellite}: on this orbit the tides are large. --raw leaves them in, so they bias j2_coeff.`);
}
