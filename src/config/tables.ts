import type { LeapTable } from "../time/leap-seconds.ts";
import { plainName } from "../wording.ts";
import type { CatalogueEntry, Layout, Mission } from "./schema.ts";

/** All that altirel knows about missions, products and time, from `loadTables`. It is plain data, so workers can be sent it. */
export interface Tables {
  readonly missions: Readonly<Record<string, Mission>>;
  readonly layouts: Readonly<Record<string, Layout>>;
  /** The names of the layouts that a config added. */
  readonly ownLayouts?: readonly string[];
  /** The variables that the built-in layouts read as the net correction. */
  readonly builtInCorrections?: readonly string[];
  readonly catalogue: Readonly<Record<string, CatalogueEntry>>;
  readonly leaps: LeapTable;
}

/** The key of the mission that a product calls by this name. */
export function missionNamed({ missions }: Tables, name: string): string | undefined {
  const wanted = plainName(name);
  return Object.keys(missions).find((key) =>
    [key, ...(missions[key].names ?? [])].some((known) => plainName(known) === wanted),
  );
}

/** The key of the mission that an orbit file means by this satellite id or name. */
export function missionOfOrbit(tables: Tables, satellite: string): string | undefined {
  const wanted = plainName(satellite);
  const byId = Object.entries(tables.missions).find(([, { orbitIds }]) =>
    orbitIds?.some((id) => plainName(id) === wanted),
  );
  return byId?.[0] ?? missionNamed(tables, satellite);
}

/** Lists the layouts to try for a mission. A layout that no mission names, such as a user's, is tried first for all. */
export function layoutsOf({ missions, layouts }: Tables, mission: string): [string, Layout][] {
  const all = Object.keys(layouts);
  const unclaimed = all.filter(
    (name) => !layouts[name].givesWay && !Object.values(missions).some((entry) => entry.layouts?.includes(name)),
  );
  return [...new Set([...unclaimed, ...(missions[mission].layouts ?? all)])].map((name) => [name, layouts[name]]);
}

export function nominalElements(
  { missions, catalogue }: Tables,
  mission: string | undefined,
): CatalogueEntry | undefined {
  const name = mission === undefined ? undefined : missions[mission].catalogue;
  return name === undefined ? undefined : catalogue[name];
}
