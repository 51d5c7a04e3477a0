/** Finds which of a mission's layouts a file has, as its producer wrote it or after a tool removed its groups. */

import type { Layout } from "../../config/schema.ts";
import { layoutsOf, type Tables } from "../../config/tables.ts";
import { InputError } from "../../errors.ts";
import { QUANTITIES, type Quantity, REQUIRED_QUANTITIES } from "../../pass/quantities.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { textOf } from "../netcdf/packing.ts";
import { countOf } from "./alignment.ts";

export interface ChosenLayout {
  readonly name: string;
  readonly layout: Layout;
  /** The file. Ask it for the layout's paths, even if its groups were flattened. */
  readonly dataset: Dataset;
  readonly found: Readonly<Partial<Record<Quantity, Variable | undefined>>>;
  /** The variable that is read as the correction, if a config file chose one that no built-in layout names. */
  readonly correctionVariable?: string | undefined;
  readonly note?: string;
}

/** The ways in which tools rename a path such as `data_01/ku/range_ocean` when they write a file without its groups. */
const FLATTENINGS: readonly ((parts: string[]) => string)[] = [
  // OPeNDAP servers and subsetters keep the groups in the name.
  ...["_", "__", ".", "%2F"].flatMap((joint) => [
    (parts: string[]) => parts.join(joint),
    (parts: string[]) => joint + parts.join(joint),
  ]),
  // `ncks -G :1` drops the outer group.
  (parts) => parts.slice(1).join("/"),
  // `ncks -G :` and xarray keep only the last name.
  (parts) => parts[parts.length - 1],
];

export function pathsOf(layout: Layout, quantity: Quantity): readonly string[] {
  const paths = layout.variables[quantity] ?? [];
  return typeof paths === "string" ? [paths] : paths;
}

/** Among the layouts whose required variables the file has, chooses the first that finds the most variables. */
export function chooseLayout(file: Dataset, tables: Tables, mission: string, title = ""): ChosenLayout {
  const dataset = withCachedLookups(file);
  const layouts = layoutsOf(tables, mission);
  const tried = layouts.map(([name, layout]) => lookUpVariables(name, layout, dataset));
  const asWritten = bestLayout(tried, tables, title);
  if (asWritten) return withCorrectionVariable(asWritten, tables);

  const renamed = layouts
    .filter(([, layout]) => pathsOf(layout, "time").some((path) => path.includes("/")))
    .flatMap(([name, layout]) => FLATTENINGS.map((spell) => lookUpVariables(name, layout, flattened(dataset, spell))));
  const chosen = bestLayout(renamed, tables, title);
  if (chosen) return { ...withCorrectionVariable(chosen, tables), note: flatteningNote(chosen) };

  const [nearest] = [...tried, ...renamed].toSorted(
    (a, b) => missingQuantities(a).length - missingQuantities(b).length,
  );
  if (!nearest) throw new InputError(file.name, `mission ${mission} has no layout. Give it one with --config.`);
  const names = missingQuantities(nearest).map((quantity) => pathsOf(nearest.layout, quantity).join(" or "));
  const advice = "Extract the file again with it, or describe its layout with --config.";
  throw new InputError(file.name, `missing variable ${names.join(", ")} (layout ${nearest.name}). ${advice}`);
}

function withCorrectionVariable(chosen: ChosenLayout, { builtInCorrections }: Tables): ChosenLayout {
  const path = pathsOf(chosen.layout, "netCorr").find((one) => chosen.dataset.variable(one));
  return path && builtInCorrections?.includes(path) === false ? { ...chosen, correctionVariable: path } : chosen;
}

/** Makes the layout of a file's high-rate records. If the file has none, it returns the reason instead. */
export function highRateLayout(chosen: ChosenLayout): ChosenLayout | string {
  const { highRate, timeScale, defaultUnits, netHoldsDoppler } = chosen.layout;
  if (!highRate) return `its layout ${chosen.name} has no high-rate data`;
  const layout = { variables: highRate, timeScale, defaultUnits, netHoldsDoppler };
  const fast = lookUpVariables(chosen.name, layout, chosen.dataset);
  const missing = missingQuantities(fast).filter((quantity) => quantity !== "alt" || chosen.found.alt);
  const names = missing.map((quantity) => pathsOf(layout, quantity)[0] ?? quantity);
  if (missing.length > 0) return `it has no high-rate data (missing variable ${names.join(", ")})`;
  const isFlattenedAway = chosen.note && fast.found.time?.path === chosen.found.time?.path;
  if (isFlattenedAway) return "its high-rate data were lost when its groups were flattened";
  // A variable that the 1 Hz records are averaged from is at the high rate itself.
  const samples = countOf(fast.found.time as Variable);
  const isAveraged = (variable: Variable | undefined): boolean =>
    variable !== undefined && countOf(variable) === samples && samples > countOf(chosen.found.time as Variable);
  const averaged = Object.entries(chosen.found).filter(([, variable]) => isAveraged(variable));
  return { ...chosen, layout, found: { ...fast.found, ...Object.fromEntries(averaged) } };
}

function lookUpVariables(name: string, layout: Layout, dataset: Dataset): ChosenLayout {
  const found: Partial<Record<Quantity, Variable>> = {};
  for (const quantity of QUANTITIES) {
    for (const path of pathsOf(layout, quantity)) found[quantity] ??= dataset.variable(path);
    if (quantity === "alt" && !(found.time && found.lat)) break;
  }
  return { name, layout, dataset, found };
}

function missingQuantities({ found }: ChosenLayout): Quantity[] {
  return REQUIRED_QUANTITIES.filter((quantity) => !found[quantity]);
}

function bestLayout(tried: readonly ChosenLayout[], { ownLayouts }: Tables, title: string): ChosenLayout | undefined {
  // An extract made for waves or wind has no height of any kind, by design. Any other file must have the altitude.
  const hasHeights = tried.some(
    ({ found }) => found.time && found.lat && (found.altRate || found.range || found.netCorr),
  );
  const fitting = tried.filter((one) => missingQuantities(one).every((quantity) => quantity === "alt" && !hasHeights));
  const configFits = fitting.some(({ name }) => ownLayouts?.includes(name));
  const candidates = configFits ? fitting.filter(({ layout }) => !layout.givesWay) : fitting;
  const score = ({ found, layout }: ChosenLayout): number =>
    QUANTITIES.filter((quantity) => found[quantity]).length +
    (layout.titleHas && title.includes(layout.titleHas) ? 0.5 : 0);
  return candidates.reduce((best, other) => (score(other) > score(best) ? other : best), candidates[0]);
}

/** Caches the variables, because layouts share many paths and each look-up in NetCDF-4 decodes a header. */
function withCachedLookups(dataset: Dataset): Dataset {
  const known = new Map<string, Variable | undefined>();
  return {
    ...dataset,
    variable(path) {
      if (!known.has(path)) known.set(path, dataset.variable(path));
      return known.get(path);
    },
  };
}

/** Looks paths up under their flattened names. Groups `ku` and `c` use the same names, so the band is checked too. */
function flattened(dataset: Dataset, spell: (parts: string[]) => string): Dataset {
  return {
    ...dataset,
    variable(path) {
      const variable = dataset.variable(path.includes("/") ? spell(path.split("/")) : path);
      const isCBand = /\bC[ -]band\b/i.test(textOf(variable?.attribute("long_name")) ?? "");
      return isCBand && path.includes("/ku/") ? undefined : variable;
    },
  };
}

function flatteningNote({ layout, found }: ChosenLayout): string {
  const quantity = (["netCorr", "range"] as const).find((key) => found[key]) ?? "time";
  return `its groups were flattened: ${found[quantity]?.path} is taken for ${pathsOf(layout, quantity)[0]}, and so on`;
}
