/** Loads the tables of config/: missions, layouts, the catalogue, leap seconds and the gravity field. */
import * as z from "zod/mini";
import type { CatalogueEntry, Layout, Mission } from "../../config/schema.ts";
import * as schemas from "../../config/schema.ts";
import type { Tables } from "../../config/tables.ts";
import { UsageError } from "../../errors.ts";
import type { GravityModel } from "../../orbit/geopotential.ts";
import { readPackageJson } from "../../package-files.ts";
import { REQUIRED_QUANTITIES } from "../../pass/quantities.ts";
import { UNIX_AT_2000_S } from "../../time/calendar.ts";
import { checked, configError, type Origin } from "./check.ts";

/** Entries to add to the built-in tables. An entry with a known name changes only the fields that it gives. */
export interface TableChanges {
  readonly missions?: Readonly<Record<string, Mission>> | undefined;
  readonly layouts?: Readonly<Record<string, Partial<Layout>>> | undefined;
  readonly catalogue?: Readonly<Record<string, Partial<CatalogueEntry>>> | undefined;
}

const tablesSchema = z.object({
  missions: z.record(schemas.tableKey, schemas.missionSchema),
  layouts: z.record(schemas.tableKey, schemas.layoutSchema),
  catalogue: z.record(schemas.tableKey, schemas.catalogueEntrySchema),
});

type TableEntry = Partial<Pick<Layout, "givesWay" | "variables" | "highRate">>;

/** Whether a user's entry stands alone: its name is new, or it is a complete layout and the known one has `givesWay`. */
function replaces(change: TableEntry, known: TableEntry | undefined): boolean {
  return !known || Boolean(known.givesWay && REQUIRED_QUANTITIES.every((quantity) => change.variables?.[quantity]));
}

/** Applies changes to a table. Look-ups take the first entry that fits, so entries with `givesWay` are put last. */
function merged(builtIn: unknown, changes: Readonly<Record<string, object>> = {}): Record<string, TableEntry> {
  const table = new Map(Object.entries(builtIn as Record<string, TableEntry>));
  for (const [name, change] of Object.entries<TableEntry>(changes)) {
    const known = table.get(name);
    const variables = known?.variables && { variables: { ...known.variables, ...change.variables } };
    // If another variable is tested as the correction, the built-in high-rate one no longer belongs to it.
    const { netCorr: _, ...others } = known?.highRate ?? {};
    const kept = change.variables?.netCorr ? others : known?.highRate;
    const highRate = known?.highRate && { highRate: { ...kept, ...change.highRate } };
    table.set(name, replaces(change, known) ? change : { ...known, ...change, ...variables, ...highRate });
  }
  return Object.fromEntries([...table].sort(([, a], [, b]) => Number(a.givesWay ?? 0) - Number(b.givesWay ?? 0)));
}

/**
 * Loads the built-in missions, layouts, catalogue and leap seconds.
 * @param changes Entries to add or change, as in a config file.
 * @param origin The name that error messages give to the changes.
 * @throws {UsageError} If a change is invalid.
 * @example
 * ```js
 * import { loadTables } from "altirel";
 * const tables = loadTables({ missions: { saral: { title: "SARAL/AltiKa" } } });
 * console.log(tables.missions.saral.title);
 * ```
 */
export function loadTables(changes: TableChanges = {}, origin: Origin = "config"): Tables {
  const { satellites } = readPackageJson("config/catalogue.json") as { satellites: unknown };
  const builtInLayouts = readPackageJson("config/layouts.json") as Record<string, TableEntry>;
  const missions = merged(readPackageJson("config/missions.json"), changes.missions);
  const layouts = merged(builtInLayouts, changes.layouts);
  const tables = checked(tablesSchema, { missions, layouts, catalogue: merged(satellites, changes.catalogue) }, origin);
  checkReferences(tables, origin);
  const changed = Object.entries(changes.layouts ?? {});
  const ownLayouts = changed.filter(([name, change]) => replaces(change, builtInLayouts[name])).map(([name]) => name);
  const leapFile = "config/leap-seconds.json";
  const { expires, steps } = checked(schemas.leapTableSchema, readPackageJson(leapFile), leapFile);
  const utcS = (date: string): number => Date.parse(date) / 1000 - UNIX_AT_2000_S;
  const leapSteps = steps.map(([date, taiMinusUtcS]) => ({ utcS: utcS(date), taiMinusUtcS }));
  const builtInCorrections = Object.values(builtInLayouts).flatMap(({ variables }) => variables?.netCorr ?? []);
  return { ...tables, ownLayouts, builtInCorrections, leaps: { expiresUtcS: utcS(expires), steps: leapSteps } };
}

function checkReferences({ missions, layouts, catalogue }: Omit<Tables, "leaps">, origin: Origin): void {
  const mustExist = (table: object, name: string, path: string[]): void => {
    if (Object.hasOwn(table, name)) return;
    const cause = `there is no "${name}". Use one of ${Object.keys(table).join(", ")}, or add it.`;
    throw configError(origin, [{ path, cause }]);
  };
  for (const [key, mission] of Object.entries(missions)) {
    for (const name of mission.layouts ?? []) mustExist(layouts, name, ["missions", key, "layouts"]);
    if (mission.catalogue) mustExist(catalogue, mission.catalogue, ["missions", key, "catalogue"]);
  }
  for (const [key, { variables }] of Object.entries(layouts)) {
    const missing = REQUIRED_QUANTITIES.filter((quantity) => !variables[quantity]?.length);
    if (missing.length > 0)
      throw configError(origin, [{ path: ["layouts", key, "variables"], cause: `add ${missing.join(", ")}.` }]);
  }
}

export const BUILT_IN_DEGREE = 20;

/**
 * Gives the built-in gravity field, EGM2008, up to a degree.
 * @throws {UsageError} If the degree is above 20.
 */
export function builtInGravity(degree = BUILT_IN_DEGREE): GravityModel {
  const advice = `For degree ${degree}, give a .gfc file with --gravity.`;
  if (degree > BUILT_IN_DEGREE)
    throw new UsageError(`the built-in gravity field ends at degree ${BUILT_IN_DEGREE}. ${advice}`);
  const file = "config/gravity-egm2008.json";
  const { name, radiusM, coefficients } = checked(schemas.gravitySchema, readPackageJson(file), file);
  return { name, radiusM, degree, coefficients: coefficients.filter(([n]) => n <= degree) };
}
