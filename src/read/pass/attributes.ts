/** What a pass's global attributes say of it. */

import { missionNamed, type Tables } from "../../config/tables.ts";
import { InputError, quoted } from "../../errors.ts";
import type { Ellipsoid } from "../../orbit/geodetic.ts";
import type { Latency, PassIdentity } from "../../pass/identity.ts";
import type { Attribute, Dataset } from "../netcdf/dataset.ts";
import { numberOf, textOf } from "../netcdf/packing.ts";

/** The names that products give each fact, in any letter case. */
const ATTRIBUTE_NAMES = {
  mission: ["mission_name", "mission", "platform"],
  cycle: ["cycle_number", "cycle"],
  pass: ["pass_number", "pass"],
  title: ["title"],
  history: ["history"],
  product: ["product_name"],
  baseline: ["processing_baseline", "source"],
  axis: ["ellipsoid_axis", "ellipsoid_semi_major_axis", "semi_major_ellipsoid_axis"],
  flattening: ["ellipsoid_flattening"],
} as const;

/** How titles and product names mark each latency. */
const LATENCY_MARKS: readonly (readonly [Latency, RegExp])[] = [
  ["near-real-time", /\bOGDR\b|Near Real Time|_OP[NRS]_|_NR_|_NOP/],
  ["interim", /\bIGDR\b|Short Time Critical|_IP[NRS]_|_ST_|_IOP|_IDR_/],
  ["final", /\bS?GDR\b|Non.Time Critical|_GP[NRS]_|_NT_|_GOP|_GDR_/],
];

/** Each dataset's attribute names, in lower case. */
const lowerCaseNames = new WeakMap<Dataset, string[]>();

function fact(dataset: Dataset, key: keyof typeof ATTRIBUTE_NAMES): Attribute | undefined {
  const names = lowerCaseNames.get(dataset) ?? dataset.attributeNames.map((name) => name.toLowerCase());
  lowerCaseNames.set(dataset, names);
  const wanted = ATTRIBUTE_NAMES[key].find((name) => names.includes(name));
  return wanted && dataset.attribute(dataset.attributeNames[names.indexOf(wanted)]);
}

function wholeNumber(dataset: Dataset, key: "cycle" | "pass"): number | null {
  const attribute = fact(dataset, key);
  if (attribute === undefined) return null;
  const value = numberOf(attribute);
  if (Number.isInteger(value) && value >= 0 && value < 1e9) return value;
  throw new InputError(
    dataset.name,
    `its ${key} number is ${quoted(textOf(attribute) ?? String(value))}, not a whole number. Mend the attribute.`,
  );
}

const fileNameOf = (dataset: Dataset): string => dataset.name.split(/[\\/]/).at(-1) ?? "";

/** "Processing Baseline F08" or "SM__WAT.005.02.00" in an attribute; else the letter after `2P` in a CNES name. */
function baselineOf(dataset: Dataset): string | undefined {
  const stated = /Baseline (\w{1,8})|^\w+\.(\d{3})\.\d\d/i.exec(textOf(fact(dataset, "baseline")) ?? "");
  const named = /_2P([a-z])[PS]\d{3}_|_([A-Z]\d\d)\.nc/i.exec(fileNameOf(dataset));
  return (stated ?? named)?.slice(1).find(Boolean)?.toUpperCase();
}

function latencyOf(dataset: Dataset): Latency | null {
  for (const text of [textOf(fact(dataset, "title")), textOf(fact(dataset, "product")), fileNameOf(dataset)]) {
    const found = LATENCY_MARKS.find(([, mark]) => text && mark.test(text));
    if (found) return found[0];
  }
  return null;
}

export function readIdentity(dataset: Dataset, tables: Tables): PassIdentity {
  const name = textOf(fact(dataset, "mission"));
  if (!name)
    throw new InputError(dataset.name, "unknown mission: there is no mission_name attribute. Is it an altimetry pass?");
  const mission = missionNamed(tables, name);
  if (!mission) {
    throw new InputError(
      dataset.name,
      `unknown mission ${quoted(name)}. Add it with --config; the known ones are ${Object.keys(tables.missions).join(", ")}.`,
    );
  }
  return {
    mission,
    cycle: wholeNumber(dataset, "cycle"),
    pass: wholeNumber(dataset, "pass"),
    latency: latencyOf(dataset),
    baseline: baselineOf(dataset),
    simulated: (["title", "history"] as const).some((key) =>
      /^simulated\b|\bSIMULATED\b/.test(textOf(fact(dataset, key)) ?? ""),
    ),
  };
}

/** Undefined if the file names none. */
export function readEllipsoid(dataset: Dataset): Ellipsoid | undefined {
  const [axis, flattening] = [fact(dataset, "axis"), fact(dataset, "flattening")];
  if (axis === undefined || flattening === undefined) return undefined;
  const [axisValue, flatteningValue] = [numberOf(axis), numberOf(flattening)];
  // RADS writes the axis in km and the inverse of the flattening.
  const ellipsoid = {
    axisM: axisValue < 1e4 ? axisValue * 1e3 : axisValue,
    flattening: flatteningValue > 1 ? 1 / flatteningValue : flatteningValue,
  };
  if (Math.abs(ellipsoid.axisM - 6378137) < 1000 && Math.abs(1 / ellipsoid.flattening - 298) < 5) return ellipsoid;
  throw new InputError(
    dataset.name,
    `its ellipsoid (axis ${axisValue}, flattening ${flatteningValue}) is not the Earth's. Mend the attributes.`,
  );
}
