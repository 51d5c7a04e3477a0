/** Reads the files of orbital elements that a command names, and tells the user what is wrong with them. */

import { groupBy } from "../../../src/collections.ts";
import type { Tables } from "../../../src/config/tables.ts";
import type { OutlyingSet } from "../../../src/elements/element-series.ts";
import type { ElementSet } from "../../../src/elements/element-set.ts";
import { UsageError } from "../../../src/errors.ts";
import { readElementsFile } from "../../../src/read/elements/read-elements.ts";
import { UNIX_AT_2000_S } from "../../../src/time/calendar.ts";
import { type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { TAI_MINUS_SCALE_S } from "../../../src/time/scales.ts";
import { log } from "../log.ts";
import { readEach } from "./named-files.ts";

/** The sets of each satellite, in the order in which they were read. */
export type SetsBySatellite = readonly (readonly ElementSet[])[];

export const nameOf = (set: ElementSet): string => set.name ?? set.satellite;

/** Reads the files. `nearTaiS` settles the week numbers that roll over. A bad file or record is reported, and skipped. */
export async function readElementFiles(
  inputs: readonly string[],
  tables: Tables,
  nearTaiS: number | undefined,
): Promise<{ satellites: SetsBySatellite; paths: string[]; failed: boolean }> {
  const files: (readonly ElementSet[])[] = [];
  const failed = await readEach(inputs, ["elements"], async ({ path }) => {
    const { sets, notes, problems } = await readElementsFile(path, { nearTaiS }, tables);
    log.info(...notes.map((note) => `note: ${path}: ${note}`));
    files.push(sets);
    return problems;
  });
  if (files.length === 0 && !failed)
    throw new UsageError(`there is no almanac, RINEX navigation file or TLE in ${inputs.join(", ")}. Name such files.`);
  return { satellites: groupBy(files.flat(), (set) => set.satellite), paths: files.map(([set]) => set.file), failed };
}

export function warnOfOutlier({ set, differenceNs }: OutlyingSet, leaps: LeapTable, outcome = "It is not used."): void {
  // A broadcast set is known by its round epoch in GPS time. The others are named in UTC.
  const [scale, behindS] =
    set.kind === "broadcast" ? ["GPS time", TAI_MINUS_SCALE_S.gps] : ["UTC", taiMinusUtc(leaps, set.epochTaiS)];
  const epoch = new Date((set.epochTaiS - behindS + UNIX_AT_2000_S) * 1e3).toISOString().slice(0, 19);
  const which = `${set.file}: line ${set.line}: the set of ${nameOf(set)} at ${epoch} ${scale}`;
  log.warning(`${which} is ${differenceNs.toFixed(1)} ns away from its neighbours. ${outcome}`);
}
