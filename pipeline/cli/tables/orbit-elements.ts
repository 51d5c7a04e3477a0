/** `altirel orbit --elements`: the term that a receiver would compute from elements, beside that of the precise orbit. */
import { constellationOf } from "../../../src/clocks/measured-clock.ts";
import { groupsByKey } from "../../../src/collections.ts";
import type { Tables } from "../../../src/config/tables.ts";
import { ElementSeries, tlesOfOrbit } from "../../../src/elements/element-series.ts";
import { VALIDITY_S } from "../../../src/elements/element-set.ts";
import { added, joinColumns } from "../../../src/numeric/arrays.ts";
import { rms } from "../../../src/numeric/statistics.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import type { LineFigure } from "../../../src/report/page-data.ts";
import { counted, listed } from "../../../src/wording.ts";
import type { NumberColumn } from "../../../src/write/columns.ts";
import { log } from "../log.ts";
import { nameOf, type SetsBySatellite, warnOfOutlier } from "./read-element-files.ts";
import { isSameSatellite, type JoinedSatellite } from "./read-orbits.ts";

export const ELEMENTS_COLUMN: NumberColumn<"elementsNs"> = {
  name: "elements_ns",
  key: "elementsNs",
  type: "number",
  unit: "ns",
  decimals: 6,
  description: "only with --elements: eccentricity term from the nearest valid set of elements, with the sign of rv_ns",
};

export const ELEMENTS_FIGURES: readonly LineFigure[] = [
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

/** An orbit's sets of elements, and how far their term is from its own at the epochs of the orbit file. */
export interface OrbitWithElements {
  readonly id: string;
  /** The satellite's constellation, or its id if it belongs to none. */
  readonly group: string;
  readonly series: ElementSeries;
  /** The values of rv_ns − elements_ns, without the epochs that lack either. */
  readonly differencesNs: Float64Array;
}

/** Finds an orbit's sets among those of all satellites: by its id or name, and for a TLE also by its position. */
export function withElements(
  { id, trajectory }: JoinedSatellite,
  all: SetsBySatellite,
  tables: Tables,
): OrbitWithElements {
  const states = trajectory.epochs();
  const named = all.find(([set]) => [set.satellite, nameOf(set)].some((name) => isSameSatellite(tables, id, name)));
  const sets = named ?? tlesOfOrbit(all, states);
  if (sets && !named) log.info(`note: ${id}: the TLEs of ${nameOf(sets[0])} are used, since they give its position`);
  const series = new ElementSeries(sets ?? []);
  const [startS, endS] = spanOf(states);
  for (const outlier of series.outliers) {
    const { epochTaiS, kind } = outlier.set;
    if (Math.max(startS - epochTaiS, epochTaiS - endS) <= VALIDITY_S[kind]) warnOfOutlier(outlier, tables.leaps);
  }
  const differencesNs = added(rvTermNs(states), series.termsNs(states.taiS), -1).filter(Number.isFinite);
  return { id, group: constellationOf({ satellite: id, states }) ?? id, series, differencesNs };
}

/** The rms of the difference for each constellation, as an event of the log and as a sentence. */
export function differencesOf(orbits: readonly OrbitWithElements[]): { event: object; sentence: string }[] {
  const compared = orbits.filter(({ differencesNs }) => differencesNs.length > 0);
  return Array.from(
    groupsByKey(compared, ({ group }) => group),
    ([constellation, members]) => {
      const allNs = joinColumns(members.map(({ differencesNs }) => differencesNs));
      const [satellites, epochs, rvMinusElementsNs] = [members.length, allNs.length, rms(allNs)];
      return {
        event: { event: "elements", constellation, satellites, epochs, rvMinusElementsNs },
        sentence: `${constellation}: rv_ns − elements_ns is ${(1e3 * rvMinusElementsNs).toFixed(1)} ps rms, at ${counted(epochs, "epoch")} of ${counted(satellites, "satellite")}`,
      };
    },
  );
}

/** Prints the closing lines: the satellites for which no set is valid, and the rms for each constellation. */
export function printDifferences(orbits: readonly OrbitWithElements[]): void {
  const ids = orbits.filter(({ differencesNs }) => differencesNs.length === 0).map(({ id }) => id);
  const empty = `elements_ns is empty for ${listed(ids)}: no set of that satellite is near enough in time`;
  if (ids.length === orbits.length) log.warning(`${empty}. Give elements of the same satellites and days.`);
  else if (ids.length > 0) log.info(`note: ${empty}`);
  for (const { event, sentence } of differencesOf(orbits)) {
    log.event(event);
    log.info(sentence);
  }
}
