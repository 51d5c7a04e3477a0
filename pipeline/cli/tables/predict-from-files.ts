/** `altirel predict FILE...`: which sets of elements get a row, and the columns and the figure that only they have. */
import { groupBy } from "../../../src/collections.ts";
import type { Tables } from "../../../src/config/tables.ts";
import { byEpoch, ElementSeries } from "../../../src/elements/element-series.ts";
import { type ElementSet, VALIDITY_S } from "../../../src/elements/element-set.ts";
import { eccentricityAmplitudeNs } from "../../../src/relativity/periodic.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { html } from "../../../src/report/html.ts";
import type { LineFigure } from "../../../src/report/page-data.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { parseDateText } from "../../../src/time/date-text.ts";
import { formatUtc, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { toTai } from "../../../src/time/scales.ts";
import { counted, listed } from "../../../src/wording.ts";
import { fixedCell } from "../../../src/write/cells.ts";
import { log } from "../log.ts";
import { nameOf, readElementFiles, warnOfOutlier } from "./read-element-files.ts";
import { chosenSatellites } from "./read-orbits.ts";
import type { PrintedColumn } from "./write-output.ts";

export interface SetFlags {
  readonly sat?: string[];
  readonly at?: string;
  readonly all?: boolean;
}

/** Reads the files, and chooses of each satellite its first set, the one nearest to `--at`, or with `--all` every set. */
export async function chooseSets(
  inputs: readonly string[],
  { sat, at, all }: SetFlags,
  tables: Tables,
): Promise<{ sets: ElementSet[]; paths: string[]; failed: boolean }> {
  const date = at === undefined ? undefined : parseDateText(at, "dmy");
  const atTaiS = date && toTai(tables.leaps, "utc", date.minuteS, date.second);
  const { satellites, paths, failed } = await readElementFiles(inputs, tables, atTaiS);
  const namesOf = (sets: readonly ElementSet[]): string[] => [...new Set(sets.map(nameOf)), sets[0].satellite];
  const sets = chosenSatellites(satellites, namesOf, sat, tables, failed).flatMap((given) => {
    const series = new ElementSeries(given);
    for (const outlier of series.outliers)
      warnOfOutlier(outlier, tables.leaps, all ? "Its row is doubtful." : undefined);
    return all ? byEpoch(given).flat() : atTaiS === undefined ? series.sets[0] : series.nearest(atTaiS);
  });
  // An amplitude changes slowly, so any set gives it for as long as an almanac is valid.
  const distant = atTaiS && !all ? sets.filter((set) => Math.abs(set.epochTaiS - atTaiS) > VALIDITY_S.almanac) : [];
  if (distant.length > 0) log.info(`note: the nearest set is over a week from --at for ${listed(distant.map(nameOf))}`);
  return { sets, paths, failed };
}

/** The columns that follow all others if a file is given. They are empty for a satellite of the catalogue. */
export function setColumns(leaps: LeapTable): PrintedColumn<{ readonly set?: ElementSet }>[] {
  const health = (isHealthy: boolean): string => (isHealthy ? "healthy" : "unhealthy");
  return [
    { name: "epoch_utc", isText: true, cell: ({ set }) => (set ? formatUtc(leaps, set.epochTaiS) : "") },
    { name: "health", isText: true, cell: ({ set }) => (set?.health ? health(set.health.isHealthy) : "") },
    { name: "health_code", cell: ({ set }) => fixedCell(set?.health?.code, 0) },
    { name: "e_written", cell: ({ set }) => fixedCell(set?.writtenEccentricity, 7) },
  ];
}

const HISTORY_FIGURE: LineFigure = {
  kind: "lines",
  id: "history",
  title: "The eccentricity term over time",
  caption:
    "The amplitude 2√(GM·a)·e/c² of each set of elements. A TLE leaves out the part of e that J3 forces, so the amplitude from its written e is not that of the orbit.",
  yLabel: "Amplitude (ns)",
  lines: [
    { column: "ecc_ns", label: "From the orbit's e" },
    { column: "ecc_written_ns", label: "From e as written in the TLE" },
  ],
};

/** The page of `--all --plot`. */
export function historyPage(sets: readonly ElementSet[], leaps: LeapTable): string {
  const curves = groupBy(sets, (set) => set.satellite).map((ofSatellite) => {
    const points = byEpoch(ofSatellite).map(([first]) => first);
    const column = (value: (set: ElementSet) => number): Float64Array => Float64Array.from(points, value);
    const written = (set: ElementSet): ElementSet => ({ ...set, eccentricity: set.writtenEccentricity ?? Number.NaN });
    const ecc_ns = column(eccentricityAmplitudeNs);
    const columns = { ecc_ns, ecc_written_ns: column((set) => eccentricityAmplitudeNs(written(set))) };
    const label = nameOf(points[points.length - 1]);
    const utcS = column((set) => set.epochTaiS - taiMinusUtc(leaps, set.epochTaiS));
    return curvesOf({ label, group: label }, utcS, true, columns, [HISTORY_FIGURE]);
  });
  const note = html`<p>From ${counted(sets.length, "set")} of elements.</p>`;
  return renderPlotPage("Predictions from each set of elements", curves, [HISTORY_FIGURE], note);
}
