/** `altirel orbit`: writes the clock terms at every epoch of an orbit, and sums them up on stderr. */
import { basename } from "node:path";
import { constellationOf } from "../../../src/clocks/measured-clock.ts";
import { groupBy } from "../../../src/collections.ts";
import { missionOfOrbit, nominalElements, type Tables } from "../../../src/config/tables.ts";
import { ElementSeries, tlesOfOrbit } from "../../../src/elements/element-series.ts";
import { type ElementSet, VALIDITY_S } from "../../../src/elements/element-set.ts";
import { added, joinColumns, pickRows, shifted } from "../../../src/numeric/arrays.ts";
import { mean, rms } from "../../../src/numeric/statistics.ts";
import { Geopotential } from "../../../src/orbit/geopotential.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { loadSunAndMoon } from "../../../src/read/ephemeris.ts";
import { routeDifferences } from "../../../src/relativity/clock-terms.ts";
import { harmonicAmplitudes, type OrbitTerms, orbitTerms } from "../../../src/relativity/orbit-terms.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { ROUTE_FIGURES } from "../../../src/report/figures.ts";
import { html } from "../../../src/report/html.ts";
import type { Curves, LineFigure } from "../../../src/report/page-data.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { formatUtc, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { counted, listed } from "../../../src/wording.ts";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import { ELEMENTS_COLUMN, ORBIT_COLUMNS } from "../../../src/write/columns.ts";
import { csvHeader, csvRows } from "../../../src/write/csv/record-csv.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { evenRows } from "../../../src/write/read-back.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import * as read from "./read-satellites.ts";
import { writeResults } from "./write-output.ts";

type OrbitFlags = read.TableFlags & { readonly step?: number; readonly elements?: string[] };

const MOST_PLOTTED_POINTS = 150_000;

const ELEMENTS_FIGURES: readonly LineFigure[] = [
  {
    kind: "lines",
    id: "elements",
    title: "2r·v/c² against the term from the elements",
    caption: "The elements' term is what a receiver computes. It is not drawn where no set is near enough in time.",
    yLabel: "Clock correction (ns)",
    lines: [
      { column: "rv_ns", label: "2r·v/c² of the precise orbit" },
      { column: "elements_ns", label: "From the elements", dashed: true },
    ],
  },
  {
    kind: "lines",
    id: "elements-difference",
    title: "What the elements miss",
    caption:
      "A Keplerian formula misses a wave that comes twice per revolution, because J2 bends the orbit. SGP4 includes that wave. A step shows where the next set takes over.",
    yLabel: "rv_ns − elements_ns (ps)",
    lines: [
      { column: "rv_ns", label: "Difference", derived: { name: "difference_ps", factor: 1e3, less: "elements_ns" } },
    ],
  },
];

export async function orbitCommand(invocation: Invocation<OrbitFlags>): Promise<number> {
  const { flags, tables, gravity } = invocation;
  const { satellites, failed } = await read.readOrbits(invocation);
  if (satellites.length === 0) return EXIT.failed;
  const orbits = read.joinSatellites(satellites, tables);
  const startTaiS = satellites[0].states.taiS[0];
  const sets = flags.elements && (await read.readElementFiles({ ...invocation, args: flags.elements }, startTaiS));
  const compared = sets ? orbits.map((orbit) => withElements(orbit, sets.satellites, tables)) : [];
  const differences = differencesOf(compared);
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
      const satellite = csvLines([[id]]).slice(0, -1);
      yield* csvRows(columns, numbers.taiS, numbers, { satellite }, tables.leaps);
      describe(id, terms, tables.leaps);
    }
  }
  /** Gives the curves of a stretch for the page, thinned to this satellite's share of the points. */
  function plotted(id: string, numbers: Record<string, Float64Array>): Curves {
    const { taiS } = numbers;
    const rows = evenRows(taiS.length, Math.floor(MOST_PLOTTED_POINTS / orbits.length));
    const drawn = columns.filter((column) => column.type === "number");
    const values = Object.fromEntries(drawn.map(({ name, key }) => [name, pickRows(numbers[key], rows)]));
    const utcS = shifted(pickRows(taiS, rows), -taiMinusUtc(tables.leaps, taiS[0]));
    const label = `${id}, from ${formatUtc(tables.leaps, taiS[0]).slice(0, 10)}`;
    return curvesOf({ label, group: id }, utcS, true, values, figures);
  }
  function page(): string {
    const curves = Array.from(stretches(), ([id, , numbers]) => plotted(id, numbers));
    const paths = new Set([...satellites.map(({ path }) => path), ...(sets?.paths ?? [])]);
    const files = Array.from(paths, (path) => basename(path)).join(", ");
    const note = html`${differences.map(({ sentence }) => html`<p>${sentence}.</p>`)}<p>From ${files}, with ${gravity.name} to degree ${gravity.degree}, the Sun and the Moon. At most ${MOST_PLOTTED_POINTS} evenly spaced epochs are drawn in all.</p>`;
    return renderPlotPage("Clock terms along the orbit", curves, figures, note);
  }

  await writeResults(flags, page, csv());
  const uncovered = compared.filter(({ differencesNs }) => differencesNs.length === 0).map(({ id }) => id);
  const empty = `elements_ns is empty for ${listed(uncovered)}: no set of that satellite is near enough in time`;
  if (uncovered.length === orbits.length) log.warning(`${empty}. Give elements of the same satellites and days.`);
  else if (uncovered.length > 0) log.info(`note: ${empty}`);
  for (const { event, sentence } of differences) {
    log.event(event);
    log.info(sentence);
  }
  return failed || sets?.failed ? EXIT.failed : EXIT.done;
}

/** Prints the mean elements of a stretch, its mean rate, and how well the routes agree. */
function describe(satellite: string, terms: OrbitTerms, leaps: LeapTable): void {
  const { states, columns, geometry } = terms;
  const [startUtc, endUtc] = spanOf(states).map((taiS) => formatUtc(leaps, taiS));
  const { semiMajorAxisM, eccentricity, inclinationDeg, perigeeDeg } = geometry.elements;
  const meanRate = Number.isNaN(terms.meanRate) ? mean(columns.clockRatePsS) * 1e-12 : terms.meanRate;
  const amplitudesNs = harmonicAmplitudes(terms);
  const between = routeDifferences(states.taiS, columns);
  const stretch = { satellite, epochs: states.taiS.length, startUtc, endUtc, elements: geometry.elements };
  log.event({ event: "orbit", ...stretch, meanRate, amplitudesNs, rms: between, notes: terms.notes });
  log.info(`${satellite}: ${counted(states.taiS.length, "epoch")} from ${startUtc} to ${endUtc}`);
  const unknown = columns.rvNs.filter(Number.isNaN).length;
  const reason = "the file has no velocity there, and too few epochs in a row to derive one";
  if (unknown > 0) log.warning(`${satellite}: no clock terms at ${counted(unknown, "epoch")}: ${reason}`);
  if (unknown === states.taiS.length) return;

  const ns = (value: number, decimals = 4): string =>
    Number.isNaN(value) ? "unknown" : `${fixedCell(value, decimals)} ns`;
  const perigee = `perigee ${fixedCell(perigeeDeg, 1)}°${geometry.hasNode ? "" : " (no node: angles count from Greenwich at the first epoch)"}`;
  log.info(
    `  mean elements  a ${fixedCell(semiMajorAxisM, 1)} m, e ${fixedCell(eccentricity, 7)}, i ${fixedCell(inclinationDeg, 4)}°, ${perigee}`,
    `  mean rate      ${exponentCell(meanRate, 5)} (${fixedCell(meanRate * 86400e6, 3)} µs/day; positive when the clock runs slow)`,
    `  amplitudes     ${amplitudesNs ? `${ns(amplitudesNs.once)} once per revolution, ${ns(amplitudesNs.twice)} twice (of total_rv_ns)` : "unknown, because the orbit spans under half a revolution"}`,
    `  rms            rv − kepler ${ns(between.rvMinusKeplerNs)}, total_rv − total_kepler ${ns(between.totalRvMinusTotalKeplerNs)}, total_rv − integrated ${ns(between.totalRvMinusIntegratedNs)}`,
    `  closed form    total − integrated ${ns(between.totalMinusIntegratedNs, 6)} rms, less a straight line`,
    ...terms.notes.map((note) => `note: ${satellite}: ${note}`),
  );
}

/** An orbit with its sets of elements, for `--elements`. */
interface OrbitWithElements {
  readonly id: string;
  /** The satellite's constellation, or its id if it belongs to none. */
  readonly constellation: string;
  readonly series: ElementSeries;
  /** The values of rv_ns − elements_ns at the epochs of the orbit file, without those that lack either. */
  readonly differencesNs: Float64Array;
}

/** Finds an orbit's sets among those of all satellites: by its id or name, and for a TLE also by its position. */
function withElements(
  { id, trajectory }: read.JoinedSatellite,
  all: ElementSet[][],
  tables: Tables,
): OrbitWithElements {
  const states = trajectory.epochs();
  const isThisSatellite = (name: string): boolean => read.isSameSatellite(tables, id, name);
  const named = all.find(([set]) => [set.satellite, read.nameOf(set)].some(isThisSatellite));
  const sets = named ?? tlesOfOrbit(all, states);
  if (sets && !named)
    log.info(`note: ${id}: the TLEs of ${read.nameOf(sets[0])} are used, since they give its position`);
  const series = new ElementSeries(sets ?? []);
  const [startS, endS] = spanOf(states);
  for (const outlier of series.outliers) {
    const { epochTaiS, kind } = outlier.set;
    if (Math.max(startS - epochTaiS, epochTaiS - endS) <= VALIDITY_S[kind]) read.warnOfOutlier(outlier, tables.leaps);
  }
  const differencesNs = added(rvTermNs(states), series.termsNs(states.taiS), -1).filter(Number.isFinite);
  return { id, constellation: constellationOf({ satellite: id, states }) ?? id, series, differencesNs };
}

/** Gives the rms of the difference for each constellation, as an event of the log and as a sentence. */
function differencesOf(orbits: readonly OrbitWithElements[]): { event: object; sentence: string }[] {
  const compared = orbits.filter(({ differencesNs }) => differencesNs.length > 0);
  return groupBy(compared, (orbit) => orbit.constellation).map((members) => {
    const [{ constellation }] = members;
    const allNs = joinColumns(members.map(({ differencesNs }) => differencesNs));
    const [satellites, epochs, rvMinusElementsNs] = [members.length, allNs.length, rms(allNs)];
    return {
      event: { event: "elements", constellation, satellites, epochs, rvMinusElementsNs },
      sentence: `${constellation}: rv_ns − elements_ns is ${(1e3 * rvMinusElementsNs).toFixed(1)} ps rms, at ${counted(epochs, "epoch")} of ${counted(satellites, "satellite")}`,
    };
  });
}
