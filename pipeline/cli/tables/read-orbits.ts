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
import { plainName } from "../../../src/wording.ts";
import type { Invocation } from "../invocation.ts";
import { log } from "../log.ts";
import { namedFiles } from "./named-files.ts";

export interface ReadSatellite extends SatelliteOrbit {
  readonly path: string;
  readonly file: OrbitFile;
}

/** Reads the satellites of the named files, or those that `--sat` asks for. A bad file is reported, and skipped. */
export async function readOrbits({
  args,
  flags,
  orbitHints,
  tables,
}: Invocation<{ sat?: string[] }>): Promise<{ satellites: ReadSatellite[]; failed: boolean }> {
  const all: ReadSatellite[] = [];
  const expiries = new Set<string | undefined>();
  let failed = false;
  for await (const { path, content, named } of namedFiles(args)) {
    if (content.kind === "pass" && !named) continue;
    try {
      if (content.kind === "other") throw content.error;
      const file = await readOrbitFile(path, orbitHints, tables);
      log.info(...file.notes.map((note) => `note: ${path}: ${note}`));
      all.push(...file.satellites.map((satellite) => ({ ...satellite, path, file })));
      for (const { states } of file.satellites) expiries.add(expiryWarning(tables.leaps, spanOf(states)[1]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      log.error(error.message);
      failed = true;
    }
  }
  for (const warning of expiries) if (warning) log.warning(warning);
  if (all.length === 0 && !failed) throw new UsageError(`there is no orbit in ${args.join(", ")}. Name orbit files.`);

  const isNamed = (id: string, name: string): boolean =>
    plainName(id) === plainName(name) || (missionOfOrbit(tables, id) ?? false) === missionOfOrbit(tables, name);
  const absent = flags.sat?.find((name) => !all.some(({ id }) => isNamed(id, name)));
  if (absent && !failed)
    throw new UsageError(
      `--sat: there is no satellite ${absent} in these files. They have ${[...new Set(all.map(({ id }) => id))].sort().join(", ")}.`,
    );
  return { satellites: all.filter(({ id }) => flags.sat?.some((name) => isNamed(id, name)) ?? true), failed };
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
