/** Reads orbital elements in any of their formats. To add one, give it a signature and a reader in the table below. */
import type { Tables } from "../../config/tables.ts";
import { EARTH_RADIUS_M } from "../../constants.ts";
import type { ElementSet } from "../../elements/element-set.ts";
import { InputError } from "../../errors.ts";
import { isSupportedTime } from "../../time/calendar.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withFile } from "../bytes/file-source.ts";
import { decodeText } from "../bytes/text.ts";
import { loadTables } from "../config/load.ts";
import { readAgl, readAgp, readGalileoXml, readSem, readYuma } from "./almanacs.ts";
import { type ElementFormat, elementOrClockFormatOf } from "./element-formats.ts";
import { readRinexNavigation } from "./rinex-navigation.ts";
import { badRecord, type ElementReading, type ParsedSet, RecordProblems } from "./text-records.ts";
import { readTles } from "./tle.ts";

/** The content of a file of orbital elements. */
export interface ElementsFile {
  readonly format: ElementFormat;
  /** Every sound set, in the order of the file. */
  readonly sets: readonly ElementSet[];
  /** The damaged records, each with its line. Their sets are missing from `sets`. */
  readonly problems: readonly string[];
  /** What the reader assumed or skipped. */
  readonly notes: readonly string[];
}

const READERS: Record<ElementFormat, (source: ByteSource, reading: ElementReading) => void | Promise<void>> = {
  yuma: readYuma,
  sem: readSem,
  agp: readAgp,
  agl: readAgl,
  "galileo-xml": readGalileoXml,
  "rinex-navigation": readRinexNavigation,
  tle: readTles,
};

export async function readElements(source: ByteSource, leaps: LeapTable, nearTaiS?: number): Promise<ElementsFile> {
  const format = elementOrClockFormatOf(decodeText(source.read(0, 16384)));
  const unknown = "this is not an almanac, a RINEX navigation file or a TLE. See docs/elements.md.";
  if (format === undefined || format === "rinex-clock") throw new InputError(source.name, unknown);
  const sets: ElementSet[] = [];
  const problems = new RecordProblems();
  const notes = new Set<string>();
  const keep = (set: ParsedSet | undefined): unknown => set && sets.push({ ...checkedOrbit(set), file: source.name });
  const take: ElementReading["take"] = (records, parse) => {
    for (const record of records) problems.attempt(() => keep(parse(record)));
  };
  await READERS[format](source, { leaps, nearTaiS, problems, notes, take });
  const reasonIfEmpty = `${["the file holds no set of elements", ...notes].join("; ")}. Give another file.`;
  return { format, sets, problems: problems.list(source.name, sets.length === 0, reasonIfEmpty), notes: [...notes] };
}

/** Refuses a set whose numbers are readable but describe no orbit around the Earth. */
function checkedOrbit(set: ParsedSet): ParsedSet {
  const { satellite, line: number, semiMajorAxisM: a, eccentricity: e, inclinationDeg: i, meanMotionRadS: n } = set;
  const isOrbit = e >= 0 && a > 0 && a < 1e9 && a * (1 - e) > EARTH_RADIUS_M && i >= 0 && i <= 180 && n > 0;
  const values = `a = ${(a / 1e3).toFixed(0)} km, e = ${e.toPrecision(3)}, i = ${i.toFixed(1)}°`;
  if (!isOrbit) badRecord({ number }, `the elements of ${satellite} (${values}) are not those of an Earth orbit`);
  if (!isSupportedTime(set.epochTaiS)) badRecord({ number }, `the epoch of ${satellite} is not between 1972 and 2100`);
  return set;
}

/**
 * Reads an almanac (YUMA, SEM, AGP, AGL or Galileo's XML), a RINEX navigation file or a file of TLEs, plain or
 * compressed. The format is told from the content. A damaged record is listed in `problems`, and the others are read.
 * @param options.nearTaiS A time near the file's epoch, in TAI seconds since 2000. It settles the week of a YUMA or SEM
 *   almanac, which is counted modulo 1024. Without it, the latest such week that is not in the future is taken.
 * @throws {InputError} If the file has another format, or no sound set at all.
 * @example
 * ```js
 * import { mkdirSync, writeFileSync } from "node:fs";
 * import { ElementSeries, predict, readElementsFile } from "altirel";
 *
 * mkdirSync("results", { recursive: true });
 * writeFileSync("results/vanguard-1.tle", [
 *   "1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753",
 *   "2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667",
 * ].join("\n"));
 * const { sets } = await readElementsFile("results/vanguard-1.tle");
 * console.log(sets[0].satellite, predict(sets[0]).eccentricityAmplitudeNs);
 * console.log(new ElementSeries(sets).termsNs(Float64Array.of(sets[0].epochTaiS + 600)));
 * ```
 */
export function readElementsFile(
  path: string,
  options: { readonly nearTaiS?: number | undefined } = {},
  tables: Tables = loadTables(),
): Promise<ElementsFile> {
  return withFile(path, (source) => readElements(source, tables.leaps, options.nearTaiS));
}
