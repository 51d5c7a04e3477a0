/** `altirel orbit`: writes the clock terms at every epoch of an orbit, and sums them up on stderr. */

import { basename } from "node:path";
import { missionOfOrbit, nominalElements } from "../../../src/config/tables.ts";
import { pickRows, shifted } from "../../../src/numeric/arrays.ts";
import { mean } from "../../../src/numeric/statistics.ts";
import { Geopotential } from "../../../src/orbit/geopotential.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { loadSunAndMoon } from "../../../src/read/ephemeris.ts";
import { routeDifferences } from "../../../src/relativity/clock-terms.ts";
import { harmonicAmplitudes, type OrbitTerms, orbitTerms } from "../../../src/relativity/orbit-terms.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { ROUTE_FIGURES } from "../../../src/report/figures.ts";
import { html } from "../../../src/report/html.ts";
import type { Curves } from "../../../src/report/page-data.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { formatUtc, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { counted } from "../../../src/wording.ts";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import { ORBIT_COLUMNS } from "../../../src/write/columns.ts";
import { constantCells, csvHeader, csvRows } from "../../../src/write/csv/record-csv.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { evenRows } from "../../../src/write/read-back/sample.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import { differencesOf, ELEMENTS_COLUMN, ELEMENTS_FIGURES, printDifferences, withElements } from "./orbit-elements.ts";
import { readElementFiles } from "./read-element-files.ts";
import { joinSatellites, readOrbits } from "./read-orbits.ts";
import { refuseToOverwrite, writeOutput } from "./write-output.ts";

interface OrbitFlags {
  readonly sat?: string[];
  readonly step?: number;
  readonly elements?: string[];
  readonly out?: string;
  readonly plot?: string;
}

const MOST_PLOTTED_POINTS = 150_000;

export async function main(invocation: Invocation<OrbitFlags>): Promise<number> {
  const { flags, tables, gravity } = invocation;
  const { satellites, failed } = await readOrbits(invocation);
  if (satellites.length === 0) return EXIT.failed;
  const orbits = joinSatellites(satellites, tables);
  const sets = flags.elements && (await readElementFiles(flags.elements, tables, satellites[0].states.taiS[0]));
  const compared = sets ? orbits.map((orbit) => withElements(orbit, sets.satellites, tables)) : [];
  const inputs = [...new Set([...satellites.map(({ path }) => path), ...(sets?.paths ?? [])])];
  for (const output of [flags.out, flags.plot]) refuseToOverwrite(output, inputs);
  const field = new Geopotential(gravity);
  const tides = loadSunAndMoon();
  const columns = sets ? [...ORBIT_COLUMNS, ELEMENTS_COLUMN] : ORBIT_COLUMNS;
  const figures = [...(sets ? ELEMENTS_FIGURES : []), ...ROUTE_FIGURES];

  /** Computes one stretch of orbit at a time, so that memory does not grow with the number of satellites. */
  function* stretches(): Generator<[id: string, terms: OrbitTerms, numbers: Record<string, Float64Array>]> {
    for (const [k, { id, trajectory }] of orbits.entries()) {
      const nominal = nominalElements(tables, missionOfOrbit(tables, id));
      for (const terms of orbitTerms(trajectory, field, { stepS: flags.step, nominal, tides })) {
        const elementsNs = compared[k]?.series.termsNs(terms.states.taiS);
        yield [id, terms, { ...terms.states, ...terms.columns, elementsNs }];
      }
    }
  }
  function* csv(): Generator<Uint8Array> {
    yield csvHeader(columns);
    for (const [id, terms, numbers] of stretches()) {
      const satellite = constantCells(csvLines([[id]]).slice(0, -1));
      yield* csvRows(columns, numbers.taiS, numbers, { satellite }, tables.leaps);
      describe(id, terms, tables.leaps);
    }
  }
  /** The curves of a stretch for the page, thinned to this satellite's share of the points. */
  function plotted(id: string, numbers: Record<string, Float64Array>): Curves {
    const { taiS } = numbers;
    const rows = evenRows(taiS.length, Math.floor(MOST_PLOTTED_POINTS / orbits.length));
    const drawn = columns.filter((column) => column.type === "number");
    const values = Object.fromEntries(drawn.map(({ name, key }) => [name, pickRows(numbers[key], rows)]));
    const utcS = shifted(pickRows(taiS, rows), -taiMinusUtc(tables.leaps, taiS[0]));
    const label = `${id}, from ${formatUtc(tables.leaps, taiS[0]).slice(0, 10)}`;
    return curvesOf({ label, group: id }, utcS, true, values, figures);
  }

  // The page is written first, because the process ends when a program such as `head` closes stdout.
  if (flags.plot !== undefined) {
    const curves = Array.from(stretches(), ([id, , numbers]) => plotted(id, numbers));
    const files = inputs.map((path) => basename(path)).join(", ");
    const differences = differencesOf(compared).map(({ sentence }) => html`<p>${sentence}.</p>`);
    const note = html`${differences}<p>From ${files}, with ${gravity.name} to degree ${gravity.degree}, the Sun and the Moon. At most ${MOST_PLOTTED_POINTS} evenly spaced epochs are drawn in all.</p>`;
    await writeOutput(flags.plot, [renderPlotPage("Clock terms along the orbit", curves, figures, note)]);
  }
  await writeOutput(flags.out, csv());
  if (sets) printDifferences(compared);
  return failed || sets?.failed ? EXIT.failed : EXIT.done;
}

/** Prints the mean elements of a stretch, its mean rate, and how well the routes agree. */
function describe(satellite: string, terms: OrbitTerms, leaps: LeapTable): void {
  const { states, columns, geometry } = terms;
  const [startUtc, endUtc] = spanOf(states).map((taiS) => formatUtc(leaps, taiS));
  const { semiMajorAxisM, eccentricity, inclinationDeg, perigeeDeg } = geometry.elements;
  const meanRate = Number.isNaN(terms.meanRate) ? mean(columns.clockRatePsS) * 1e-12 : terms.meanRate;
  const amplitudesNs = harmonicAmplitudes(terms, columns.totalRvNs);
  const rms = routeDifferences(states.taiS, columns);
  const stretch = { satellite, epochs: states.taiS.length, startUtc, endUtc, elements: geometry.elements };
  log.event({ event: "orbit", ...stretch, meanRate, amplitudesNs, rms, notes: terms.notes });
  log.info(`${satellite}: ${counted(states.taiS.length, "epoch")} from ${startUtc} to ${endUtc}`);
  const unknown = columns.rvNs.filter(Number.isNaN).length;
  if (unknown > 0)
    log.warning(
      `${satellite}: no clock terms at ${counted(unknown, "epoch")}: the file has no velocity there, and too few epochs in a row to derive one`,
    );
  if (unknown === states.taiS.length) return;

  const ns = (value: number, decimals = 4): string =>
    Number.isNaN(value) ? "unknown" : `${fixedCell(value, decimals)} ns`;
  const perigee = `perigee ${fixedCell(perigeeDeg, 1)}°${geometry.hasNode ? "" : " (no node: angles count from Greenwich at the first epoch)"}`;
  log.info(
    `  mean elements  a ${fixedCell(semiMajorAxisM, 1)} m, e ${fixedCell(eccentricity, 7)}, i ${fixedCell(inclinationDeg, 4)}°, ${perigee}`,
    `  mean rate      ${exponentCell(meanRate, 5)} (${fixedCell(meanRate * 86400e6, 3)} µs/day; positive when the clock runs slow)`,
    `  amplitudes     ${amplitudesNs ? `${ns(amplitudesNs.once)} once per revolution, ${ns(amplitudesNs.twice)} twice (of total_rv_ns)` : "unknown, because the orbit spans under half a revolution"}`,
    `  rms            rv − kepler ${ns(rms.rvMinusKeplerNs)}, total_rv − total_kepler ${ns(rms.totalRvMinusTotalKeplerNs)}, total_rv − integrated ${ns(rms.totalRvMinusIntegratedNs)}`,
    `  closed form    total − integrated ${ns(rms.totalMinusIntegratedNs, 6)} rms, less a straight line`,
    ...terms.notes.map((note) => `note: ${satellite}: ${note}`),
  );
}
