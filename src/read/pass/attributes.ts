/** What a pass's global attributes say of it. */

import { missionNamed, type Tables } from "../../config/tables.ts";
import { InputError, quoted } from "../../errors.ts";
import type { Ellipsoid } from "../../orbit/geodetic.ts";
import type { Latency, PassIdentity } from "../../pass/identity.ts";
import { parseDateText } from "../../time/date-text.ts";
import { type LeapTable, taiMinusUtc } from "../../time/leap-seconds.ts";
import type { Attribute, Dataset } from "../netcdf/dataset.ts";
import { numberOf, textOf } from "../netcdf/packing.ts";
import { passNamedBy } from "./product-name.ts";

/** The names that products give each fact, in any letter case. */
const ATTRIBUTE_NAMES = {
  mission: ["mission_name", "mission", "platform"],
  cycle: ["cycle_number", "cycle"],
  pass: ["pass_number", "pass"],
  title: ["title"],
  history: ["history"],
  product: ["product_name"],
  baseline: ["processing_baseline", "source"],
  start: ["first_meas_time", "first_measurement_time", "time_coverage_start"],
  end: ["last_meas_time", "last_measurement_time", "time_coverage_end"],
  axis: ["ellipsoid_axis", "ellipsoid_semi_major_axis", "semi_major_ellipsoid_axis"],
  flattening: ["ellipsoid_flattening"],
} as const;

/** How titles and product names mark each latency. */
const LATENCY_MARKS: readonly (readonly [Latency, RegExp])[] = [
  ["near-real-time", /\b(GPS)?OGDR\b|Near Real Time|_OP[NRS]_|_NR_|_NOP/],
  ["interim", /\bIGDR\b|Short Time Critical|_IP[NRS]_|_ST_|_IOP|_IDR_/],
  ["final", /\bS?GDR\b|Non.Time Critical|_GP[NRS]_|_NT_|_GOP|_GDR_/],
];

/** Each dataset's attribute names, in lower case and without OPeNDAP's `NC_GLOBAL.` or the like before them. */
const lowerCaseNames = new WeakMap<Dataset, string[]>();

function fact(dataset: Dataset, key: keyof typeof ATTRIBUTE_NAMES): Attribute | undefined {
  const names =
    lowerCaseNames.get(dataset) ??
    dataset.attributeNames.map((name) => name.slice(name.indexOf(".") + 1).toLowerCase());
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

/** The files of a Sentinel product have plain names, in a folder that has the product's. */
function productNamesOf(dataset: Dataset): string[] {
  const folder = /([^\\/]+\.SEN\d)[\\/][^\\/]+$/i.exec(dataset.name)?.[1];
  return [fileNameOf(dataset), folder ?? "", textOf(fact(dataset, "product")) ?? ""];
}

export function titleOf(dataset: Dataset): string | undefined {
  return textOf(fact(dataset, "title"));
}

/** "Processing Baseline F08" or "SM__WAT.005.02.00" in an attribute; else the letter after `2P` in a CNES name. */
function baselineOf(dataset: Dataset): string | undefined {
  const stated = /Baseline (\w{1,8})|^\w+\.(\d{3})\.\d\d/i.exec(textOf(fact(dataset, "baseline")) ?? "");
  const named = /_2P([a-z])[PS]\d{3}_|_([A-Z]\d\d)\.nc/i.exec(fileNameOf(dataset));
  return (stated ?? named)?.slice(1).find(Boolean)?.toUpperCase();
}

function latencyOf(dataset: Dataset): Latency | null {
  for (const text of [titleOf(dataset), textOf(fact(dataset, "product")), ...productNamesOf(dataset)]) {
    const found = LATENCY_MARKS.find(([, mark]) => text && mark.test(text));
    if (found) return found[0];
  }
  return null;
}

/** What the attributes lack is taken from a standard name, and the note then says so. */
export function readIdentity(dataset: Dataset, tables: Tables): { identity: PassIdentity; note?: string } {
  const stated = {
    mission: statedMission(dataset, tables),
    cycle: wholeNumber(dataset, "cycle"),
    pass: wholeNumber(dataset, "pass"),
  };
  const lacking = (["mission", "cycle", "pass"] as const).filter((key) => stated[key] === null);
  const byName = lacking.length > 0 ? passNamedBy(productNamesOf(dataset), tables) : undefined;
  const mission = stated.mission ?? byName?.mission;
  if (!mission) {
    throw new InputError(
      dataset.name,
      "unknown mission: there is no mission_name attribute. If it is an altimetry pass, give it back its producer's file name, or the attribute: `ncatted -a mission_name,global,o,c,Jason-3 FILE`.",
    );
  }
  const named = byName?.mission === mission ? byName : undefined;
  const identity = {
    mission,
    cycle: stated.cycle ?? named?.cycle ?? null,
    pass: stated.pass ?? named?.pass ?? null,
    latency: latencyOf(dataset),
    baseline: baselineOf(dataset),
    simulated: (["title", "history"] as const).some((key) =>
      /^simulated\b|\bSIMULATED\b/.test(textOf(fact(dataset, key)) ?? ""),
    ),
  };
  const taken = lacking.filter((key) => identity[key] !== null).map((key) => `${key} ${identity[key]}`);
  if (taken.length === 0) return { identity };
  return { identity, note: `taken from the file's name, for want of attributes: ${taken.join(", ")}` };
}

function statedMission(dataset: Dataset, tables: Tables): string | null {
  const name = textOf(fact(dataset, "mission"));
  if (!name) return null;
  const mission = missionNamed(tables, name);
  if (mission) return mission;
  throw new InputError(
    dataset.name,
    `unknown mission ${quoted(name)}. Add it with --config; the known ones are ${Object.keys(tables.missions).join(", ")}.`,
  );
}

/** The first and the last time that the attributes state. Undefined unless both can be read. */
export function statedSpanTaiS(dataset: Dataset, leaps: LeapTable): number[] | undefined {
  const span = (["start", "end"] as const).map((key) => {
    const text = textOf(fact(dataset, key));
    const reading = text ? parseDateText(text, "dmy") : undefined;
    return reading ? reading.minuteS + reading.second + taiMinusUtc(leaps, reading.minuteS) : Number.NaN;
  });
  return span[0] <= span[1] ? span : undefined;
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
