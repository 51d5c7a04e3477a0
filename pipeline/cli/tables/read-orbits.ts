/** Reads the orbit files that a command names, and joins the files of each satellite. */
import { basename } from "node:path";
import { groupBy } from "../../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../../src/config/tables.ts";
import { InputError, UsageError } from "../../../src/errors.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { disagreementM, Trajectory } from "../../../src/orbit/trajectory.ts";
import { readOrbitFile } from "../../../src/read/files.ts";
import type { OrbitFile, SatelliteOrbit } from "../../../src/read/orbit/orbit-file.ts";
import { expiryWarning } from "../../../src/time/leap-seconds.ts";
import { listed, plainName } from "../../../src/wording.ts";
import type { Invocation } from "../invocation.ts";
import { log } from "../log.ts";
import { readEach } from "./named-files.ts";

export interface ReadSatellite extends SatelliteOrbit {
  readonly path: string;
  readonly file: OrbitFile;
}

/**
 * Reads the satellites of the named files, or those that `--sat` asks for. A bad file is reported, and skipped.
 * RINEX clock files among them go to `readClocks`, if that is given.
 */
export async function readOrbits(
  { args, flags, orbitHints, tables }: Invocation<{ sat?: string[] }>,
  readClocks?: (path: string) => Promise<readonly string[]>,
): Promise<{ satellites: ReadSatellite[]; failed: boolean }> {
  const all: ReadSatellite[] = [];
  const expiries = new Set<string | undefined>();
  let hasClocks = false;
  const failed = await readEach(args, readClocks ? ["orbit", "clocks"] : ["orbit"], async ({ path, kind }) => {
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
  return { satellites: chosenSatellites(all, ({ id }) => [id], flags.sat, tables, failed || all.length === 0), failed };
}

/** Whether two ids or names mean one satellite, as "L39" and "JASON-3" do. */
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
  wanted: readonly string[] | undefined,
  tables: Tables,
  mayBeLost: boolean,
): Satellite[] {
  const isCalled = (satellite: Satellite, name: string): boolean =>
    namesOf(satellite).some((known) => isSameSatellite(tables, known, name));
  const absent = wanted?.find((name) => !all.some((satellite) => isCalled(satellite, name)));
  if (absent && !mayBeLost)
    throw new UsageError(
      `--sat: there is no satellite ${absent} in these files. They have ${listed([...new Set(all.flatMap(namesOf))].sort(), 200)}.`,
    );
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
      throw new InputError(
        file.path,
        `where it overlaps ${other.path}, satellite ${file.id} is ${(distanceM / 1e3).toFixed(0)} km away. The satellite or the time scale of one is wrong; give them in separate commands.`,
      );
    }
  }
}
