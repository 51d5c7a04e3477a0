/** Which of a mission's layouts a file has, as its producer wrote it or with its groups flattened. */

import type { Layout } from "../../config/schema.ts";
import { layoutsOf, type Tables } from "../../config/tables.ts";
import { InputError } from "../../errors.ts";
import { QUANTITIES, type Quantity, REQUIRED_QUANTITIES } from "../../pass/quantities.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { textOf } from "../netcdf/packing.ts";
import { titleOf } from "./attributes.ts";

export interface ChosenLayout {
  readonly name: string;
  readonly layout: Layout;
  /** The file, which takes the layout's paths however it spells them. */
  readonly dataset: Dataset;
  readonly found: Readonly<Partial<Record<Quantity, Variable>>>;
  readonly note?: string;
}

/** What tools make of the path `data_01/ku/range_ocean` when they write a file without its groups. */
const FLATTENINGS: readonly ((parts: string[]) => string)[] = [
  // OPeNDAP servers and subsetters keep the groups in the name.
  ...["_", "__", ".", "%2F"].flatMap((joint) => [
    (parts: string[]) => parts.join(joint),
    (parts: string[]) => joint + parts.join(joint),
  ]),
  // `ncks -G :1` drops the outer group.
  (parts) => parts.slice(1).join("/"),
  // `ncks -G :` and xarray leave the name alone.
  (parts) => parts[parts.length - 1],
];

export function pathsOf(layout: Layout, quantity: Quantity): readonly string[] {
  const paths = layout.variables[quantity] ?? [];
  return typeof paths === "string" ? [paths] : paths;
}

/** Of the layouts whose required variables are all there, the first that finds the most. */
export function chooseLayout(file: Dataset, tables: Tables, mission: string): ChosenLayout {
  const dataset = remembering(file);
  const layouts = layoutsOf(tables, mission);
  const tried = layouts.map(([name, layout]) => lookedUp(name, layout, dataset));
  const asWritten = bestOf(tried, tables);
  if (asWritten) return asWritten;

  const respelt = layouts
    .filter(([, layout]) => pathsOf(layout, "time").some((path) => path.includes("/")))
    .flatMap(([name, layout]) => FLATTENINGS.map((spell) => lookedUp(name, layout, flattened(dataset, spell))));
  const chosen = bestOf(respelt, tables);
  if (chosen) return { ...chosen, note: flatteningNote(chosen) };

  const [nearest] = [...tried, ...respelt].toSorted((a, b) => lackingIn(a).length - lackingIn(b).length);
  if (!nearest) throw new InputError(file.name, `mission ${mission} has no layout. Give it one with --config.`);
  const names = lackingIn(nearest).map((quantity) => pathsOf(nearest.layout, quantity).join(" or "));
  throw new InputError(
    file.name,
    `missing variable ${names.join(", ")} (layout ${nearest.name}). Extract the file again with it, or describe its layout with --config.`,
  );
}

function lookedUp(name: string, layout: Layout, dataset: Dataset): ChosenLayout {
  const found: Partial<Record<Quantity, Variable>> = {};
  for (const quantity of QUANTITIES) {
    for (const path of pathsOf(layout, quantity)) found[quantity] ??= dataset.variable(path);
    if (quantity === "alt" && !(found.time && found.lat)) break;
  }
  return { name, layout, dataset, found };
}

function lackingIn({ found }: ChosenLayout): Quantity[] {
  return REQUIRED_QUANTITIES.filter((quantity) => !found[quantity]);
}

function bestOf(tried: readonly ChosenLayout[], { ownLayouts }: Tables): ChosenLayout | undefined {
  // An extract made for waves or wind has no height of any kind, by design. Any other file must have the altitude.
  const hasHeights = tried.some(
    ({ found }) => found.time && found.lat && (found.altRate || found.range || found.netCorr),
  );
  const fitting = tried.filter((one) => lackingIn(one).every((quantity) => quantity === "alt" && !hasHeights));
  const ownFits = fitting.some(({ name }) => ownLayouts?.includes(name));
  const rivals = ownFits ? fitting.filter(({ layout }) => !layout.givesWay) : fitting;
  if (rivals.length < 2) return rivals[0];
  const title = titleOf(rivals[0].dataset);
  const merit = ({ found, layout }: ChosenLayout): number =>
    QUANTITIES.filter((quantity) => found[quantity]).length +
    (layout.titleHas && title?.includes(layout.titleHas) ? 0.5 : 0);
  return rivals.reduce((best, other) => (merit(other) > merit(best) ? other : best));
}

/** Layouts share many paths, and NetCDF-4 decodes a header for each look-up. */
function remembering(dataset: Dataset): Dataset {
  const known = new Map<string, Variable | undefined>();
  return {
    ...dataset,
    variable(path) {
      if (!known.has(path)) known.set(path, dataset.variable(path));
      return known.get(path);
    },
  };
}

/** The groups `ku` and `c` use the same names, so a variable that has lost its group is checked for the wrong band. */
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
