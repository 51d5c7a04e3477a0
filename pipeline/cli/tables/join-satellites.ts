import { basename } from "node:path";
import { groupBy } from "../../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../../src/config/tables.ts";
import { InputError } from "../../../src/errors.ts";
import { disagreementM, Trajectory } from "../../../src/orbit/trajectory.ts";
import type { ReadSatellite } from "./read-orbits.ts";

/** Solutions of one orbit, predicted ones too, agree far better than this. */
const SAME_ORBIT_M = 2000;

export interface JoinedSatellite {
  readonly id: string;
  /** The later name first: where two files give the same, it is the one used. */
  readonly files: readonly ReadSatellite[];
  readonly trajectory: Trajectory;
}

/** Each satellite's files as one trajectory, whatever their order. */
export function joinSatellites(satellites: readonly ReadSatellite[], tables: Tables): JoinedSatellite[] {
  return groupBy(satellites, ({ id }) => missionOfOrbit(tables, id) ?? id)
    .sort((a, b) => (a[0].id < b[0].id ? -1 : 1))
    .map((own) => {
      checkOverlaps(own);
      const files = own.toSorted((a, b) => (basename(a.path) < basename(b.path) ? 1 : -1));
      return { id: own[0].id, files, trajectory: new Trajectory(files.flatMap(({ arcs }) => arcs)) };
    });
}

function checkOverlaps(files: readonly ReadSatellite[]): void {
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
}
