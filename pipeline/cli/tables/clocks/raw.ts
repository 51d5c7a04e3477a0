/** `altirel clocks --raw`: fits both terms to clocks from which nothing was removed. */
import { constellationOf, joinClocks } from "../../../../src/clocks/measured-clock.ts";
import { fitRawClock, RAW_OMISSIONS, type RawFit } from "../../../../src/clocks/raw-fit.ts";
import { groupBy } from "../../../../src/collections.ts";
import { predict } from "../../../../src/relativity/predict.ts";
import { rawClockPage } from "../../../../src/report/clock-figures.ts";
import { html, table } from "../../../../src/report/html.ts";
import { formatUtc, type LeapTable } from "../../../../src/time/leap-seconds.ts";
import { counted } from "../../../../src/wording.ts";
import { fixedCell } from "../../../../src/write/cells.ts";
import { log } from "../../log.ts";
import {
  cellsOf,
  formatRows,
  jsonText,
  objectsOf,
  type PrintedColumn,
  printText,
  writeOutput,
} from "../write-output.ts";
import type { ClockFlags, ReadClock } from "./read-clocks.ts";

const LEGEND =
  "ecc_coeff and j2_coeff are the multiples of the Keplerian term and of its J2 term found in the clock. Theory says 1 for both. " +
  "Their errors do not include effects that repeat in every revolution, such as warming and cooling.";
/** The fit leaves the tides in the clock. They matter if they are more than this fraction of the J2 term. */
const TIDES_MATTER = 0.05;

function columnsOf(leaps: LeapTable): PrintedColumn<RawFit>[] {
  return [
    { name: "satellite", isText: true, cell: (fit) => fit.satellite },
    { name: "start_utc", isText: true, cell: (fit) => `${formatUtc(leaps, fit.span[0]).slice(0, 19)}Z` },
    { name: "epochs", cell: (fit) => String(fit.epochs) },
    { name: "revolutions", cell: (fit) => fixedCell(fit.revolutions, 1) },
    { name: "ecc_amplitude_ns", cell: (fit) => fixedCell(fit.eccentricityAmplitudeNs, 4) },
    { name: "ecc_coeff", cell: (fit) => fixedCell(fit.eccentricityCoefficient, 3) },
    { name: "ecc_coeff_se", cell: (fit) => fixedCell(fit.eccentricityError, 3) },
    { name: "j2_amplitude_ns", cell: (fit) => fixedCell(fit.j2AmplitudeNs, 4) },
    { name: "j2_coeff", cell: (fit) => fixedCell(fit.j2Coefficient, 3) },
    { name: "j2_coeff_se", cell: (fit) => fixedCell(fit.j2Error, 3) },
  ];
}

/** Fits the clocks, and prints a row for each satellite. The result is false if one could not be fitted. */
export async function reportRawClocks(
  clocks: readonly ReadClock[],
  { format = "table", plot, clock: clockFile }: ClockFlags,
  leaps: LeapTable,
): Promise<boolean> {
  const inOrder = clocks.toSorted((a, b) => (`${a.satellite} ${a.path}` < `${b.satellite} ${b.path}` ? -1 : 1));
  const satellites = groupBy(inOrder, ({ satellite }) => satellite);
  const fits = satellites.flatMap((members) => fitSatellite(members) ?? []);
  if (fits.length === 0) return false;

  const columns = columnsOf(leaps);
  // The page is written first, because the process ends when a program such as `head` closes stdout.
  if (plot !== undefined) {
    const [header, ...body] = cellsOf(columns, fits);
    await writeOutput(plot, [rawClockPage(fits, leaps, html`${table(header, body)}<p>${LEGEND}</p>`)]);
  }
  const text =
    format === "json" ? jsonText({ satellites: objectsOf(columns, fits) }) : formatRows(format, columns, fits);
  await printText(text);
  log.info(LEGEND);
  const isGnssProduct = clockFile === undefined && clocks.some(constellationOf);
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
