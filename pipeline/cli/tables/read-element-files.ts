/** Reads the files of orbital elements that a command names, and tells the user what is wrong with them. */

import { groupBy } from "../../../src/collections.ts";
import type { Tables } from "../../../src/config/tables.ts";
import type { OutlyingSet } from "../../../src/elements/element-series.ts";
import type { ElementSet } from "../../../src/elements/element-set.ts";
import { UsageError } from "../../../src/errors.ts";
import { readElementsFile } from "../../../src/read/elements/read-elements.ts";
import { UNIX_AT_2000_S } from "../../../src/time/calendar.ts";
import { formatUtc, type LeapTable } from "../../../src/time/leap-seconds.ts";
import { TAI_MINUS_SCALE_S } from "../../../src/time/scales.ts";
import { log } from "../log.ts";
import { readEach } from "./named-files.ts";

export interface ReadElements {
  /** The sets of each satellite, in the order in which they were read. */
  readonly satellites: readonly (readonly ElementSet[])[];
  readonly paths: readonly string[];
  /** Whether a file or a record could not be read. */
  readonly failed: boolean;
}

/** `nearTaiS` settles the week numbers that have rolled over. A bad file or record is reported, and skipped. */
export async function readElementFiles(
  inputs: readonly string[],
  tables: Tables,
  nearTaiS: number | undefined,
): Promise<ReadElements> {
  const files: (readonly ElementSet[])[] = [];
  const failed = await readEach(inputs, ["elements"], async ({ path, content }) => {
    if (content.kind === "other" && !content.sidecar) throw content.error;
    const { sets, notes, problems } = await readElementsFile(path, { nearTaiS }, tables);
    log.info(...notes.map((note) => `note: ${path}: ${note}`));
    files.push(sets);
    return problems;
  });
  if (files.length === 0 && !failed)
    throw new UsageError(`there is no almanac, RINEX navigation file or TLE in ${inputs.join(", ")}. Name such files.`);
  return { satellites: groupBy(files.flat(), (set) => set.satellite), paths: files.map(([set]) => set.file), failed };
}

/** A time as UTC to the whole second. */
export const utcSecond = (leaps: LeapTable, taiS: number): string =>
  `${formatUtc(leaps, Math.round(taiS)).slice(0, 19)}Z`;

export function warnOfOutlier({ set, differenceNs }: OutlyingSet, leaps: LeapTable, consequence: string): void {
  // Broadcast sets are known by their round epochs in GPS time.
  const gpsTime = new Date((set.epochTaiS - TAI_MINUS_SCALE_S.gps + UNIX_AT_2000_S) * 1e3).toISOString().slice(11, 19);
  const epoch = utcSecond(leaps, set.epochTaiS) + (set.kind === "broadcast" ? ` (${gpsTime} GPS time)` : "");
  log.warning(
    `${set.file}: line ${set.line}: the set of ${set.name ?? set.satellite} at ${epoch} is ${differenceNs.toFixed(1)} ns away from its neighbours. ${consequence}`,
  );
}
