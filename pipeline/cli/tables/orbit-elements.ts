/** `altirel orbit --elements`: the term that a receiver would compute from elements, beside that of the precise orbit. */
import { constellationOf } from "../../../src/clocks/measured-clock.ts";
import { groupsByKey } from "../../../src/collections.ts";
import type { Tables } from "../../../src/config/tables.ts";
import { ElementSeries, tlesOfOrbit } from "../../../src/elements/element-series.ts";
import { VALIDITY_S } from "../../../src/elements/element-set.ts";
import { added, knownRows, missingColumn } from "../../../src/numeric/arrays.ts";
import { rms } from "../../../src/numeric/statistics.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import type { OrbitTerms } from "../../../src/relativity/orbit-terms.ts";
import type { LineFigure } from "../../../src/report/page-data.ts";
import { counted, listed } from "../../../src/wording.ts";
import type { NumberColumn } from "../../../src/write/columns.ts";
import { log } from "../log.ts";
import { readElementFiles, warnOfOutlier } from "./read-element-files.ts";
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

/** The differences rv_ns − elements_ns along one stretch of one satellite's orbit. */
interface StretchDifference {
  readonly id: string;
  /** The satellite's constellation, or its id if it belongs to none. */
  readonly group: string;
  readonly epochs: number;
  /** The number of epochs that have both terms, and the sum of their squared differences. */
  readonly compared: number;
  readonly squaresNs2: number;
}

/** Gives each orbit its `elements_ns`, and keeps the sums for the closing lines. */
export class ElementsComparison {
  readonly #differences: StretchDifference[] = [];

  private constructor(
    /** The series of each orbit that has one, by the orbit's id. */
    readonly series: ReadonlyMap<string, ElementSeries>,
    readonly paths: readonly string[],
    readonly failed: boolean,
  ) {}

  /** Reads the files, and finds the sets of each orbit: by id or name, and for a TLE also by position. */
  static async read(
    inputs: readonly string[],
    orbits: readonly JoinedSatellite[],
    tables: Tables,
  ): Promise<ElementsComparison> {
    const { satellites, paths, failed } = await readElementFiles(inputs, tables, orbits[0].files[0].states.taiS[0]);
    const seriesById = new Map<string, ElementSeries>();
    for (const { id, trajectory } of orbits) {
      const states = trajectory.epochs();
      const named = satellites.find(([set]) =>
        [set.satellite, set.name].some((name) => name && isSameSatellite(tables, id, name)),
      );
      const sets = named ?? tlesOfOrbit(satellites, states);
      if (!sets) continue;
      if (!named)
        log.info(
          `note: ${id}: the TLEs of ${sets[0].name ?? sets[0].satellite} are used, since they give its position`,
        );
      const series = new ElementSeries(sets);
      seriesById.set(id, series);
      const [startS, endS] = spanOf(states);
      for (const outlier of series.outliers) {
        const { epochTaiS, kind } = outlier.set;
        if (epochTaiS + VALIDITY_S[kind] >= startS && epochTaiS - VALIDITY_S[kind] <= endS)
          warnOfOutlier(outlier, tables.leaps, "It is not used.");
      }
    }
    return new ElementsComparison(seriesById, paths, failed);
  }

  termsNs(id: string, taiS: Float64Array): Float64Array {
    return this.series.get(id)?.termsNs(taiS) ?? missingColumn(taiS.length);
  }

  /** Counts one stretch for the closing lines, and returns the line that sums it up. */
  add(id: string, { states, columns }: OrbitTerms, elementsNs: Float64Array): string {
    const differenceNs = added(columns.rvNs, elementsNs, -1);
    const compared = knownRows(differenceNs).length;
    const stretch = {
      id,
      group: constellationOf({ satellite: id, states }) ?? id,
      epochs: states.taiS.length,
      compared,
      squaresNs2: compared > 0 ? compared * rms(differenceNs) ** 2 : 0,
    };
    this.#differences.push(stretch);
    return `  elements       ${compared > 0 ? `rv − elements ${rmsText([stretch])}` : "no set is near enough"}`;
  }

  /** Prints the rms of the difference for each constellation, and names the satellites that have none. */
  printSummary(): void {
    const compared = this.#differences.filter((stretch) => stretch.compared > 0);
    for (const [constellation, stretches] of groupsByKey(compared, (stretch) => stretch.group)) {
      const satellites = new Set(stretches.map(({ id }) => id)).size;
      const epochs = sumOf(stretches, "compared");
      log.event({ event: "elements", constellation, satellites, epochs, rvMinusElementsNs: rmsNs(stretches) });
      log.info(`${constellation}: rv_ns − elements_ns is ${rmsText(stretches)} of ${counted(satellites, "satellite")}`);
    }
    const ids = new Set(this.#differences.map(({ id }) => id));
    for (const { id } of compared) ids.delete(id);
    const advice = "Give elements of the same satellites and days; docs/elements.md says how near a set must be.";
    if (compared.length === 0) log.warning(`elements_ns is empty: no set is valid for ${listed([...ids])}. ${advice}`);
    else if (ids.size > 0) log.info(`note: elements_ns is empty for ${listed([...ids])}: no set is near enough`);
  }
}

const sumOf = (stretches: readonly StretchDifference[], key: "epochs" | "compared" | "squaresNs2"): number =>
  stretches.reduce((sum, stretch) => sum + stretch[key], 0);

const rmsNs = (stretches: readonly StretchDifference[]): number =>
  Math.sqrt(sumOf(stretches, "squaresNs2") / sumOf(stretches, "compared"));

const rmsText = (stretches: readonly StretchDifference[]): string =>
  `${(1e3 * rmsNs(stretches)).toFixed(1)} ps rms, at ${sumOf(stretches, "compared")} of ${counted(sumOf(stretches, "epochs"), "epoch")}`;
