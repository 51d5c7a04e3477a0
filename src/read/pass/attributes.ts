/** Reads a pass's identity, time span and ellipsoid from its global attributes and its file name. */
import { missionNamed, type Tables } from "../../config/tables.ts";
import { InputError, quoted } from "../../errors.ts";
import type { Ellipsoid } from "../../orbit/geodetic.ts";
import type { Latency, PassIdentity } from "../../pass/identity.ts";
import { parseDateText } from "../../time/date-text.ts";
import { type LeapTable, taiMinusUtc } from "../../time/leap-seconds.ts";
import type { Attribute, Dataset } from "../netcdf/dataset.ts";
import { numberOf, textOf } from "../netcdf/packing.ts";

/** The names that products use for each attribute. Upper and lower case count as the same. */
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

/** The words in a title or a product name that show each latency. */
const LATENCY_MARKS: readonly (readonly [Latency, RegExp])[] = [
  ["near-real-time", /\b(GPS)?OGDR\b|Near Real Time|_OP[NRS]_|_NR_|_NOP|_ODR_/],
  ["interim", /\bIGDR\b|Short Time Critical|_IP[NRS]_|_ST_|_IOP|_IDR_/],
  ["final", /\bS?GDR\b|Non.Time Critical|_GP[NRS]_|_NT_|_GOP|_GDR_/],
];

/** Sentinel-6 has a low-resolution and a high-resolution product of each pass. */
const MODE_MARKS = [
  ["LR", /\bLR\b|_LR_/],
  ["HR", /\bHR\b|_HR_/],
] as const;

/** The producers' standard file names. `code` is one of a mission's `fileCodes`. A download service may add a prefix. */
const NAME_FORMS = [
  // CNES: JA3_GPN_2PfP143_001_…, JA3_GPSOPR_2PfS174_018_…
  /(?<code>[A-Z][A-Z\d]+)_[A-Z]{3,6}_2P[a-z][PS](?<cycle>\d{3})_(?<pass>\d{3,4})(?!\d)/i,
  // Sentinel-6: S6A_P4_2__LR_RED__ST_114_100_…
  /(?<code>S6[A-Z])_P4_2__\w{2}_\w{4}_\w{2}_(?<cycle>\d{3})_(?<pass>\d{3})_/,
  // Sentinel-3: S3A_SR_2_WAT____<start>_<end>_<created>_2663_098_210_…, where 210 is an orbit and not a pass
  /(?<code>S3[A-Z])_SR_2_\w{6}_(?:\d{8}T\d{6}_){3}\d{4}_(?<cycle>\d{3})_/,
  // HY-2: H2B_OPER_GDR_2PC_0045_0143_…
  /(?<code>H2[A-Z])_[A-Z]{4}_[A-Z]{3}_2[A-Z]\w_?(?<cycle>\d{4})_(?<pass>\d{4})(?!\d)/,
  // CryoSat-2: CS_OFFL_SIR_GOP_2__…
  /(?<code>CS)_\w{4}_SIR_/,
  // RADS: j3p0001c143.nc
  /(?<![a-z\d])(?<code>[a-z\d]{2})p(?<pass>\d{4})c(?<cycle>\d{3})\.nc/,
];

/** A file's name, and a way to look up its global attributes under any of their spellings. */
export interface PassAttributes {
  readonly file: string;
  get(key: keyof typeof ATTRIBUTE_NAMES): Attribute | undefined;
}

export function passAttributes(dataset: Dataset): PassAttributes {
  // OPeNDAP servers put a prefix such as `NC_GLOBAL.` before each name.
  const names = dataset.attributeNames.map((name) => name.slice(name.indexOf(".") + 1).toLowerCase());
  return {
    file: dataset.name,
    get(key) {
      const wanted = ATTRIBUTE_NAMES[key].find((name) => names.includes(name));
      return wanted && dataset.attribute(dataset.attributeNames[names.indexOf(wanted)]);
    },
  };
}

/** A mission, cycle or pass that the attributes lack is taken from the file's name, and the note then says so. */
export function readIdentity(attributes: PassAttributes, tables: Tables): { identity: PassIdentity; note?: string } {
  const stated = {
    mission: statedMission(attributes, tables),
    cycle: statedNumber(attributes, "cycle"),
    pass: statedNumber(attributes, "pass"),
  };
  const [title, history, product] = (["title", "history", "product"] as const).map(
    (key) => textOf(attributes.get(key)) ?? "",
  );
  const fileName = attributes.file.split(/[\\/]/).at(-1) ?? "";
  // The files of a Sentinel product have plain names. The folder around them has the product's name.
  const folder = /([^\\/]+\.SEN\d)[\\/][^\\/]+$/i.exec(attributes.file)?.[1] ?? "";

  const lacking = (["mission", "cycle", "pass"] as const).filter((key) => stated[key] === null);
  const byName = lacking.length > 0 ? parseStandardName([fileName, folder, product], tables) : undefined;
  const mission = stated.mission ?? byName?.mission;
  if (!mission) {
    throw new InputError(
      attributes.file,
      "unknown mission: there is no mission_name attribute. If it is an altimetry pass, give it back its producer's file name, or the attribute: `ncatted -a mission_name,global,o,c,Jason-3 FILE`.",
    );
  }
  const named = byName?.mission === mission ? byName : undefined;
  const descriptions = [title, product, fileName, folder];
  const mode = mission.startsWith("sentinel-6") ? firstMarked(MODE_MARKS, descriptions) : undefined;
  const identity = {
    mission,
    cycle: stated.cycle ?? named?.cycle ?? null,
    pass: stated.pass ?? named?.pass ?? null,
    latency: firstMarked(LATENCY_MARKS, descriptions) ?? null,
    baseline: baselineOf(attributes, fileName),
    ...(mode && { mode }),
    simulated: [title, history].some((text) => /^simulated\b|\bSIMULATED\b/.test(text)),
  };
  const taken = lacking.filter((key) => identity[key] !== null).map((key) => `${key} ${identity[key]}`);
  if (taken.length === 0) return { identity };
  return { identity, note: `taken from the file's name, because the attributes are missing: ${taken.join(", ")}` };
}

function statedMission(attributes: PassAttributes, tables: Tables): string | null {
  const name = textOf(attributes.get("mission"));
  const mission = name ? missionNamed(tables, name) : null;
  if (mission !== undefined) return mission;
  const advice = `Add it with --config; the known ones are ${Object.keys(tables.missions).join(", ")}.`;
  throw new InputError(attributes.file, `unknown mission ${quoted(name ?? "")}. ${advice}`);
}

function statedNumber(attributes: PassAttributes, key: "cycle" | "pass"): number | null {
  const attribute = attributes.get(key);
  if (attribute === undefined) return null;
  const value = numberOf(attribute);
  if (isPassNumber(value)) return value;
  const found = quoted(textOf(attribute) ?? String(value));
  throw new InputError(attributes.file, `its ${key} number is ${found}, not a whole number. Fix the attribute.`);
}

/** Whether a value can be the number of a cycle or a pass. */
export function isPassNumber(value: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < 1e9;
}

/** Reads the first of these names that has a standard form. */
function parseStandardName(
  names: readonly string[],
  { missions }: Tables,
): Pick<PassIdentity, "mission" | "cycle" | "pass"> | undefined {
  for (const name of names) {
    for (const form of NAME_FORMS) {
      const { code, cycle, pass } = form.exec(name)?.groups ?? {};
      const hasCode = (key: string): boolean =>
        missions[key].fileCodes?.some((known) => known.toLowerCase() === code.toLowerCase()) ?? false;
      const mission = code && Object.keys(missions).find(hasCode);
      if (mission) return { mission, cycle: cycle ? Number(cycle) : null, pass: pass ? Number(pass) : null };
    }
  }
  return undefined;
}

/** The value whose pattern is found in the first text that has any of the patterns. */
function firstMarked<Value>(marks: readonly (readonly [Value, RegExp])[], texts: string[]): Value | undefined {
  return texts.map((text) => marks.find(([, mark]) => mark.test(text))).find(Boolean)?.[0];
}

/** Finds "Processing Baseline F08" or "SM__WAT.005.02.00" in an attribute, or else the baseline in the file's name. */
function baselineOf(attributes: PassAttributes, fileName: string): string | undefined {
  const stated = /Baseline (\w{1,8})|^\w+\.(\d{3})\.\d\d/i.exec(textOf(attributes.get("baseline")) ?? "");
  const named = /_2P([a-z])[PS]\d{3}_|_([A-Z]\d\d)\.nc/i.exec(fileName);
  return (stated ?? named)?.slice(1).find(Boolean)?.toUpperCase();
}

/** The first and the last time that the attributes state, or undefined unless both can be read. */
export function statedSpanTaiS(attributes: PassAttributes, leaps: LeapTable): number[] | undefined {
  const span = (["start", "end"] as const).map((key) => {
    const text = textOf(attributes.get(key));
    const reading = text ? parseDateText(text, "dmy") : undefined;
    return reading ? reading.minuteS + reading.second + taiMinusUtc(leaps, reading.minuteS) : Number.NaN;
  });
  return span[0] <= span[1] ? span : undefined;
}

export function statedEllipsoid(attributes: PassAttributes): Ellipsoid | undefined {
  const [axis, flattening] = [attributes.get("axis"), attributes.get("flattening")];
  if (axis === undefined || flattening === undefined) return undefined;
  const [axisValue, flatteningValue] = [numberOf(axis), numberOf(flattening)];
  // RADS writes the axis in km and the inverse of the flattening.
  const ellipsoid = {
    axisM: axisValue < 1e4 ? axisValue * 1e3 : axisValue,
    flattening: flatteningValue > 1 ? 1 / flatteningValue : flatteningValue,
  };
  if (Math.abs(ellipsoid.axisM - 6378137) < 1000 && Math.abs(1 / ellipsoid.flattening - 298) < 5) return ellipsoid;
  const found = `axis ${axisValue}, flattening ${flatteningValue}`;
  throw new InputError(attributes.file, `its ellipsoid (${found}) is not the Earth's. Fix the attributes.`);
}
