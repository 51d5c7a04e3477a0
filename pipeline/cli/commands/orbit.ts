import { basename } from "node:path";
import { missionOfOrbit, nominalElements } from "../../../src/config/tables.ts";
import { InputError } from "../../../src/errors.ts";
import { groupBy } from "../../../src/group-by.ts";
import { pickRows } from "../../../src/numeric/columns.ts";
import { mean } from "../../../src/numeric/statistics.ts";
import { Geopotential } from "../../../src/orbit/geopotential.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { disagreementM, Trajectory } from "../../../src/orbit/trajectory.ts";
import { evenRows } from "../../../src/read/output/read-back.ts";
import { routeDifferences } from "../../../src/relativity/clock-terms.ts";
import { harmonicAmplitudes, type OrbitTerms, orbitTerms } from "../../../src/relativity/orbit-terms.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { ROUTE_FIGURES } from "../../../src/report/figures.ts";
import { html } from "../../../src/report/html.ts";
import type { Curves } from "../../../src/report/page-data.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { formatUtc, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import { ORBIT_COLUMNS } from "../../../src/write/columns.ts";
import { constantCells, csvHeader, csvRows } from "../../../src/write/csv/record-csv.ts";
import { csvLines } from "../../../src/write/csv/text-csv.ts";
import { EXIT } from "../exit-status.ts";
import type { Invocation } from "../invocation.ts";
import { counted, log } from "../log.ts";
import { type ReadSatellite, readOrbits } from "../read-orbits.ts";
import { refuseToOverwrite, writeOutput } from "../write-output.ts";

interface OrbitFlags {
  readonly sat?: string[];
  readonly step?: number;
  readonly out?: string;
  readonly plot?: string;
}

const MOST_PLOTTED_POINTS = 150_000;
/** Solutions of one orbit, predicted ones too, agree far better than this. */
const SAME_ORBIT_M = 2000;

export async function main(invocation: Invocation<OrbitFlags>): Promise<number> {
  const { flags, tables, gravity } = invocation;
  const { satellites, failed } = await readOrbits(invocation);
  if (satellites.length === 0) return EXIT.failed;
  for (const output of [flags.out, flags.plot])
    refuseToOverwrite(
      output,
      satellites.map(({ path }) => path),
    );
  const field = new Geopotential(gravity);
  const bySatellite = groupBy(satellites, ({ id }) => missionOfOrbit(tables, id) ?? id).sort((a, b) =>
    a[0].id < b[0].id ? -1 : 1,
  );
  const trajectories = bySatellite.map(joinFiles);
  const curves: Curves[] = [];

  function* csv(): Generator<Uint8Array> {
    yield csvHeader(ORBIT_COLUMNS);
    for (const [k, [{ id }]] of bySatellite.entries()) {
      const nominal = nominalElements(tables, missionOfOrbit(tables, id));
      for (const terms of orbitTerms(trajectories[k], field, { stepS: flags.step, nominal })) {
        const numbers = { ...terms.states, ...terms.columns };
        yield* csvRows(
          ORBIT_COLUMNS,
          terms.states.taiS,
          numbers,
          { satellite: constantCells(csvLines([[id]]).slice(0, -1)) },
          tables.leaps,
        );
        describe(id, terms, tables.leaps);
        if (flags.plot !== undefined)
          curves.push(plotted(id, terms, Math.floor(MOST_PLOTTED_POINTS / bySatellite.length), tables.leaps));
      }
    }
  }
  await writeOutput(flags.out, csv());
  if (flags.plot !== undefined) {
    const files = [...new Set(satellites.map(({ path }) => basename(path)))].join(", ");
    const note = html`<p>From ${files}, with ${gravity.name} to degree ${gravity.degree}. At most ${MOST_PLOTTED_POINTS} evenly spaced epochs are drawn in all.</p>`;
    await writeOutput(flags.plot, [renderPlotPage("Clock terms along the orbit", curves, ROUTE_FIGURES, note)]);
  }
  return failed ? EXIT.failed : EXIT.done;
}

/** One satellite's files as one trajectory, whatever their order. Of two with the same span, the later name is used. */
function joinFiles(files: readonly ReadSatellite[]): Trajectory {
  for (const [k, file] of files.entries()) {
    for (const other of files.slice(0, k)) {
      const distanceM = disagreementM(file.arcs, other.arcs);
      if (!(distanceM > SAME_ORBIT_M)) continue;
      throw new InputError(
        file.path,
        `where it overlaps ${other.path}, satellite ${file.id} is ${(distanceM / 1e3).toFixed(0)} km away. The satellite or the time scale of one is wrong; give them apart.`,
      );
    }
  }
  return new Trajectory(
    files.toSorted((a, b) => (basename(a.path) < basename(b.path) ? 1 : -1)).flatMap(({ arcs }) => arcs),
  );
}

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
  });
  log.info(`${satellite}: ${counted(states.taiS.length, "epoch")} from ${startUtc} to ${endUtc}`);
  const unknown = columns.rvNs.filter(Number.isNaN).length;
  if (unknown > 0)
    log.warning(
      `${satellite}: no clock terms at ${counted(unknown, "epoch")}: the file has no velocity there, and too few epochs in a row to derive one`,
    );
  if (unknown === states.taiS.length) return;

  const ns = (value: number): string => (Number.isNaN(value) ? "unknown" : `${fixedCell(value, 4)} ns`);
  const perigee = `perigee ${fixedCell(perigeeDeg, 1)}°${geometry.hasNode ? "" : " (no node: angles count from Greenwich at the first epoch)"}`;
  log.info(
    `  mean elements  a ${fixedCell(semiMajorAxisM, 1)} m, e ${fixedCell(eccentricity, 7)}, i ${fixedCell(inclinationDeg, 4)}°, ${perigee}`,
    `  mean rate      ${exponentCell(meanRate, 5)} (${fixedCell(meanRate * 86400e6, 3)} µs/day; positive when the clock runs slow)`,
    `  amplitudes     ${amplitudesNs ? `${ns(amplitudesNs.once)} once per revolution, ${ns(amplitudesNs.twice)} twice (of total_rv_ns)` : "unknown from so little of a revolution"}`,
    `  rms            rv − kepler ${ns(rms.rvMinusKeplerNs)}, total_rv − total_kepler ${ns(rms.totalRvMinusTotalKeplerNs)}, total_rv − integrated ${ns(rms.totalRvMinusIntegratedNs)}`,
  );
}

function plotted(id: string, { states, columns }: OrbitTerms, most: number, leaps: LeapTable): Curves {
  const rows = evenRows(states.taiS.length, most);
  const numbers = { ...states, ...columns };
  const values = Object.fromEntries(
    ORBIT_COLUMNS.flatMap((column) =>
      column.type === "number" ? [[column.name, pickRows(numbers[column.key], rows)]] : [],
    ),
  );
  const offsetS = taiMinusUtc(leaps, states.taiS[0]);
  const label = `${id}, from ${formatUtc(leaps, states.taiS[0]).slice(0, 10)}`;
  return curvesOf(
    { label, group: id },
    pickRows(states.taiS, rows).map((taiS) => taiS - offsetS),
    true,
    values,
    ROUTE_FIGURES,
  );
}
