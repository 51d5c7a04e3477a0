/** `altirel orbit`: writes the clock terms at every epoch of an orbit, and sums them up on stderr. */

import { basename } from "node:path";
import { missionOfOrbit, nominalElements } from "../../../src/config/tables.ts";
import { missingColumn, pickRows } from "../../../src/numeric/arrays.ts";
import { mean } from "../../../src/numeric/statistics.ts";
import { Geopotential } from "../../../src/orbit/geopotential.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { loadSunAndMoon } from "../../../src/read/ephemeris.ts";
import { routeDifferences } from "../../../src/relativity/clock-terms.ts";
import { harmonicAmplitudes, type OrbitTerms, orbitTerms } from "../../../src/relativity/orbit-terms.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { ROUTE_FIGURES } from "../../../src/report/figures.ts";
import { html } from "../../../src/report/html.ts";
import type { Curves, LineFigure } from "../../../src/report/page-data.ts";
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
import { ELEMENTS_COLUMN, ELEMENTS_FIGURES, ElementsComparison } from "./orbit-elements.ts";
import { joinSatellites, readOrbits } from "./read-orbits.ts";
import { refuseToOverwrite, writeOutput } from "./write-output.ts";

interface OrbitFlags {
  readonly sat?: string[];
  readonly step?: number;
  readonly elements?: string[];
  readonly out?: string;
  readonly plot?: string;
}

/** One satellite's terms along a stretch of its orbit that has no long gap. */
interface Stretch {
  readonly id: string;
  readonly terms: OrbitTerms;
  readonly elementsNs: Float64Array | undefined;
}

const MOST_PLOTTED_POINTS = 150_000;

export async function main(invocation: Invocation<OrbitFlags>): Promise<number> {
  const { flags, tables, gravity } = invocation;
  const { satellites, failed } = await readOrbits(invocation);
  if (satellites.length === 0) return EXIT.failed;
  const orbits = joinSatellites(satellites, tables);
  const elements = flags.elements && (await ElementsComparison.read(flags.elements, orbits, tables));
  const inputs = [...new Set([...satellites.map(({ path }) => path), ...(elements?.paths ?? [])])];
  for (const output of [flags.out, flags.plot]) refuseToOverwrite(output, inputs);
  const field = new Geopotential(gravity);
  const tides = loadSunAndMoon();
  const columns = elements ? [...ORBIT_COLUMNS, ELEMENTS_COLUMN] : ORBIT_COLUMNS;
  const figures = [...(elements ? ELEMENTS_FIGURES : []), ...ROUTE_FIGURES];

  /** Computes one stretch of orbit at a time, so that memory does not grow with the number of satellites. */
  function* stretches(): Generator<Stretch> {
    for (const { id, trajectory } of orbits) {
      const nominal = nominalElements(tables, missionOfOrbit(tables, id));
      for (const terms of orbitTerms(trajectory, field, { stepS: flags.step, nominal, tides }))
        yield { id, terms, elementsNs: elements?.termsNs(id, terms.states.taiS) };
    }
  }
  function* csv(): Generator<Uint8Array> {
    yield csvHeader(columns);
    for (const { id, terms, elementsNs } of stretches()) {
      const satellite = constantCells(csvLines([[id]]).slice(0, -1));
      yield* csvRows(
        columns,
        terms.states.taiS,
        { ...terms.states, ...terms.columns, ...(elementsNs && { elementsNs }) },
        { satellite },
        tables.leaps,
      );
      describe(id, terms, tables.leaps);
      if (elements && elementsNs) log.info(elements.add(id, terms, elementsNs));
    }
  }

  // The page is written first, because the process ends when a program such as `head` closes stdout.
  if (flags.plot !== undefined) {
    const most = Math.floor(MOST_PLOTTED_POINTS / orbits.length);
    const curves = Array.from(stretches(), (stretch) => plotted(stretch, most, figures, tables.leaps));
    const files = inputs.map((path) => basename(path)).join(", ");
    const note = html`<p>From ${files}, with ${gravity.name} to degree ${gravity.degree}, the Sun and the Moon. At most ${MOST_PLOTTED_POINTS} evenly spaced epochs are drawn in all.</p>`;
    await writeOutput(flags.plot, [renderPlotPage("Clock terms along the orbit", curves, figures, note)]);
  }
  await writeOutput(flags.out, csv());
  elements?.printSummary();
  return failed || elements?.failed ? EXIT.failed : EXIT.done;
}

/** Prints the mean elements of a stretch, its mean rate, and how well the routes agree. */
function describe(satellite: string, terms: OrbitTerms, leaps: LeapTable): void {
  const { states, columns, geometry } = terms;
  const [startUtc, endUtc] = spanOf(states).map((taiS) => formatUtc(leaps, taiS));
  const { semiMajorAxisM, eccentricity, inclinationDeg, perigeeDeg } = geometry.elements;
  const meanRate = Number.isNaN(terms.meanRate) ? mean(columns.clockRatePsS) * 1e-12 : terms.meanRate;
  const amplitudesNs = harmonicAmplitudes(terms, columns.totalRvNs);
  const rms = routeDifferences(states.taiS, columns);
  log.event({
    event: "orbit",
    satellite,
    epochs: states.taiS.length,
    startUtc,
    endUtc,
    elements: geometry.elements,
    meanRate,
    amplitudesNs,
    rms,
    notes: terms.notes,
  });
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

/** The curves of a stretch for the page, thinned to at most `most` epochs. */
function plotted({ id, terms, elementsNs }: Stretch, most: number, figures: LineFigure[], leaps: LeapTable): Curves {
  const { states, columns } = terms;
  const rows = evenRows(states.taiS.length, most);
  const numbers = { ...states, ...columns, elementsNs };
  const values = Object.fromEntries(
    [...ORBIT_COLUMNS, ELEMENTS_COLUMN].flatMap((column) =>
      column.type === "number"
        ? [[column.name, pickRows(numbers[column.key] ?? missingColumn(states.taiS.length), rows)]]
        : [],
    ),
  );
  const offsetS = taiMinusUtc(leaps, states.taiS[0]);
  const label = `${id}, from ${formatUtc(leaps, states.taiS[0]).slice(0, 10)}`;
  return curvesOf(
    { label, group: id },
    pickRows(states.taiS, rows).map((taiS) => taiS - offsetS),
    true,
    values,
    figures,
  );
}
