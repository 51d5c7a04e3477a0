/** Reads the orbits and the orbital elements that a command names, and groups them by satellite. */
import { basename } from "node:path";
import { groupBy } from "../../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../../src/config/tables.ts";
import type { OutlyingSet } from "../../../src/elements/element-series.ts";
import type { ElementSet } from "../../../src/elements/element-set.ts";
import { InputError, UsageError } from "../../../src/errors.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { disagreementM, Trajectory } from "../../../src/orbit/trajectory.ts";
import { readElementsFile } from "../../../src/read/elements/read-elements.ts";
import { readOrbitFile } from "../../../src/read/files.ts";
import type { OrbitFile, SatelliteOrbit } from "../../../src/read/orbit/orbit-file.ts";
import { UNIX_AT_2000_S } from "../../../src/time/calendar.ts";
import { expiryWarning, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { TAI_MINUS_SCALE_S } from "../../../src/time/scales.ts";
import { listed, plainName } from "../../../src/wording.ts";
import type { Invocation } from "../invocation.ts";
import { log } from "../log.ts";
import { type OutputFlags, readEach } from "./named-files.ts";
import type { TableFormat } from "./write-output.ts";

/** The options that `orbit`, `predict` and `clocks` have in common. */
export type TableFlags = OutputFlags & { readonly sat?: string[]; readonly format?: TableFormat };

/** One satellite's orbit in one file. */
export type ReadSatellite = SatelliteOrbit & { readonly path: string; readonly file: OrbitFile };

/**
 * Reads the satellites of the named files, or those that `--sat` asks for. A bad file is reported, and skipped.
 * RINEX clock files among them go to `readClocks`, if that is given.
 */
export async function readOrbits(
  invocation: Invocation<TableFlags>,
  readClocks?: (path: string) => Promise<readonly string[]>,
): Promise<{ satellites: ReadSatellite[]; failed: boolean }> {
  const { args, orbitHints, tables } = invocation;
  const all: ReadSatellite[] = [];
  const expiries = new Set<string | undefined>();
  let hasClocks = false;
  const failed = await readEach(invocation, readClocks ? ["orbit", "clocks"] : ["orbit"], async ({ path, kind }) => {
    if (readClocks && kind === "clocks") {
      hasClocks = true;
      return readClocks(path);
    }
    const file = await readOrbitFile(path, orbitHints, tables);
    for (const note of file.notes) {
      if (file.satellites.some(({ tooCoarse }) => tooCoarse === note)) log.warning(`${path}: ${note}`);
      else log.info(`note: ${path}: ${note}`);
    }
    all.push(...file.satellites.map((satellite) => ({ ...satellite, path, file })));
    for (const { states } of file.satellites) expiries.add(expiryWarning(tables.leaps, spanOf(states)[1]));
    return [];
  });
  for (const warning of expiries) if (warning) log.warning(warning);
  if (all.length === 0 && !failed && !hasClocks)
    throw new UsageError(`there is no orbit in ${args.join(", ")}. Name orbit files.`);
  return { satellites: chosenSatellites(all, ({ id }) => [id], invocation, failed || all.length === 0), failed };
}

/** Says whether two ids or names mean one satellite, as "L39" and "JASON-3" do. */
export function isSameSatellite(tables: Tables, a: string, b: string): boolean {
  return plainName(a) === plainName(b) || (missionOfOrbit(tables, a) ?? false) === missionOfOrbit(tables, b);
}

/**
 * Keeps the satellites that `--sat` asks for. Asking for one that is not there is wrong usage, unless `mayBeLost` says
 * that it could be in a file that was not read.
 */
export function chosenSatellites<Satellite>(
  all: readonly Satellite[],
  namesOf: (satellite: Satellite) => readonly string[],
  { flags: { sat: wanted }, tables }: Invocation<TableFlags>,
  mayBeLost: boolean,
): Satellite[] {
  const isCalled = (satellite: Satellite, name: string): boolean =>
    namesOf(satellite).some((known) => isSameSatellite(tables, known, name));
  const absent = wanted?.find((name) => !all.some((satellite) => isCalled(satellite, name)));
  if (absent && !mayBeLost) {
    const present = listed([...new Set(all.flatMap(namesOf))].sort(), 200);
    throw new UsageError(`--sat: there is no satellite ${absent} in these files. They have ${present}.`);
  }
  return all.filter((satellite) => wanted?.some((name) => isCalled(satellite, name)) ?? true);
}

/** Two solutions of one orbit agree far better than this, even if one is predicted. */
const SAME_ORBIT_M = 2000;

export interface JoinedSatellite {
  readonly id: string;
  /** The files in falling order of name. Where two cover the same span, the first is used. */
  readonly files: readonly ReadSatellite[];
  readonly trajectory: Trajectory;
}

/** Joins each satellite's files into one trajectory, whatever their order. */
export function joinSatellites(satellites: readonly ReadSatellite[], tables: Tables): JoinedSatellite[] {
  return groupBy(satellites, ({ id }) => missionOfOrbit(tables, id) ?? id)
    .sort((a, b) => (a[0].id < b[0].id ? -1 : 1))
    .map((members) => {
      checkOverlaps(members);
      const files = members.toSorted((a, b) => (basename(a.path) < basename(b.path) ? 1 : -1));
      return { id: members[0].id, files, trajectory: new Trajectory(files.flatMap(({ arcs }) => arcs)) };
    });
}

function checkOverlaps(files: readonly ReadSatellite[]): void {
  for (const [k, file] of files.entries()) {
    for (const other of files.slice(0, k)) {
      const distanceM = disagreementM(file.arcs, other.arcs);
      if (!(distanceM > SAME_ORBIT_M)) continue;
      const found = `where it overlaps ${other.path}, satellite ${file.id} is ${(distanceM / 1e3).toFixed(0)} km away`;
      const advice = "The satellite or the time scale of one is wrong; give them in separate commands.";
      throw new InputError(file.path, `${found}. ${advice}`);
    }
  }
}

export const nameOf = (set: ElementSet): string => set.name ?? set.satellite;

/**
 * Reads the sets of elements of each satellite, in the order of the files. A bad file or record is reported, and
 * skipped. `nearTaiS` settles the week numbers that roll over.
 */
export async function readElementFiles(
  { args, flags, tables }: Invocation<TableFlags>,
  nearTaiS: number | undefined,
): Promise<{ satellites: ElementSet[][]; paths: string[]; failed: boolean }> {
  const files: (readonly ElementSet[])[] = [];
  const failed = await readEach({ args, flags }, ["elements"], async ({ path }) => {
    const { sets, notes, problems } = await readElementsFile(path, { nearTaiS }, tables);
    log.info(...notes.map((note) => `note: ${path}: ${note}`));
    files.push(sets);
    return problems;
  });
  if (files.length === 0 && !failed)
    throw new UsageError(`there is no almanac, RINEX navigation file or TLE in ${args.join(", ")}. Name such files.`);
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
