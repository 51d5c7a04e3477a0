import { missionOfOrbit } from "../../../src/config/tables.ts";
import { InputError, UsageError } from "../../../src/errors.ts";
import { spanOf } from "../../../src/orbit/states.ts";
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

/** The satellites of the files named, or those that `--sat` asks for. A bad file is reported, and the rest go on. */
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
