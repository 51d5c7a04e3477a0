/** The shapes of the tables in config/, which a user's config file shares. */
import * as z from "zod/mini";
import { SURFACES } from "../pass/pass.ts";
import { QUANTITIES } from "../pass/quantities.ts";

const text = z.string().check(z.minLength(1));
const codes = z.array(z.int());
const positive = z.number().check(z.positive());

/** Mission names become folder names. */
export const tableKey = z
  .string()
  .check(z.regex(/^[a-z0-9][a-z0-9-]{0,39}$/, "use lower-case letters, digits and hyphens"));

const paths = z.partialRecord(z.enum(QUANTITIES), z.union([text, z.array(text)]));
const flagRule = z.strictObject({ variable: text, values: codes });

/** Marks a built-in entry that ranks below a config file's own, so that adding it changes no older config's meaning. */
const givesWay = z.optional(z.boolean());

export const layoutSchema = z.strictObject({
  givesWay,
  /** If several layouts find equally many variables, this one is preferred when the file's title has these words. */
  titleHas: z.optional(text),
  /** The ellipsoid to use if the file names none. */
  ellipsoid: z.optional(z.enum(["topex", "wgs84"])),
  /** The path of each quantity's variable, or paths to try in turn. */
  variables: paths,
  /** The same for the 20 or 40 Hz records, which `--rate high` writes. */
  highRate: z.optional(paths),
  /** The scale of the times, unless their `long_name` says UTC. The default is UTC. */
  timeScale: z.optional(z.enum(["utc", "tai"])),
  /** The units to assume for a variable that has no `units` attribute. */
  defaultUnits: z.optional(z.partialRecord(z.enum(QUANTITIES), text)),
  /** The variable with the times of the high-rate samples, which match the samples to the records. */
  highRateTime: z.optional(text),
  /** The variable that gives each sample's 1 Hz record, counted from 0. It is used if the file lacks those times. */
  highRateIndex: z.optional(text),
  netHoldsDoppler: z.optional(z.boolean()),
  badCorrection: z.optional(flagRule),
  manoeuvre: z.optional(flagRule),
  /** Variables to try in turn, each with its codes for the surfaces. */
  surface: z.optional(z.record(text, z.partialRecord(z.enum(SURFACES), codes))),
});
export type Layout = z.infer<typeof layoutSchema>;

export const missionSchema = z.strictObject({
  givesWay,
  /** The mission's proper name, for the report. */
  title: z.optional(text),
  /** Spellings of the mission attribute, besides the mission's key. Case and punctuation do not count. */
  names: z.optional(z.array(text)),
  /** The codes that its standard file names start with. They identify a file that has no mission attribute. */
  fileCodes: z.optional(z.array(text)),
  /** The layouts to try, in order. Without this list, all layouts are tried. */
  layouts: z.optional(z.array(text)),
  /** Its ids in SP3 files, and names in other orbit files. */
  orbitIds: z.optional(z.array(text)),
  /** The catalogue entry that gives `kepler_nominal_ns`. */
  catalogue: z.optional(text),
  dopplerSlopeMs: z.optional(z.number()),
  /** True if `dopplerSlopeMs` follows from the hardware. A fit that cannot determine k may then use that value. */
  slopeIsFromChirp: z.optional(z.boolean()),
});
export type Mission = z.infer<typeof missionSchema>;

export const catalogueEntrySchema = z.strictObject({
  semiMajorAxisM: positive,
  eccentricity: z.number().check(z.gte(0), z.lt(1)),
  inclinationDeg: z.number().check(z.gte(0), z.lte(180)),
  perigeeDeg: z.optional(z.number()),
  note: z.optional(z.string()),
});
export type CatalogueEntry = z.infer<typeof catalogueEntrySchema>;

export const leapTableSchema = z.object({ expires: z.iso.date(), steps: z.array(z.tuple([z.iso.date(), z.int()])) });

export const gravitySchema = z.object({
  name: text,
  radiusM: positive,
  coefficients: z.array(z.tuple([z.int(), z.int(), z.number(), z.number()])),
});
