/** The columns written for each record. Every output format, datapackage.json and docs/columns.md follow them. */

import type { PassColumns, PassTable } from "../compare/pass-table.ts";
import { FLAG_NAMES, flagBit } from "../pass/flags.ts";
import { STATE_SOURCES } from "../pass/locate.ts";

/** Raise this when a change adds a column or alters any output value. The users' next run then redoes every pass. */
export const ALGORITHM_VERSION = 3;

/** The description of a column of any output. */
export interface Field {
  readonly name: string;
  readonly type: "boolean" | "datetime" | "integer" | "number" | "string";
  /** The unit, spelled as in UDUNITS. */
  readonly unit?: string;
  readonly description: string;
  /** The values that the column can have, if they are few. */
  readonly values?: readonly string[];
}

interface RecordField extends Field {
  /** The first algorithm version whose outputs have the column; 1 if it is not given. */
  readonly since?: number;
  /** Whether this is a component of the net correction. A product that gives no component has none of these columns. */
  readonly isComponent?: boolean;
}

export interface NumberColumn<Key extends string = keyof PassColumns> extends RecordField {
  readonly type: "number";
  readonly unit: string;
  readonly key: Key;
  readonly decimals: 4 | 5 | 6 | 7;
  /** The column's name in the CF standard name table. */
  readonly standardName?: string;
}

/** A column that is not a plain series of numbers. Each writer knows these by name. */
interface SpecialColumn extends RecordField {
  readonly name: "time_utc" | "cycle" | "pass" | "state_source" | "flags" | "satellite";
  readonly type: "datetime" | "integer" | "string";
}

export type RecordColumn<Key extends string = keyof PassColumns> = NumberColumn<Key> | SpecialColumn;

function number<Key extends string>(
  name: string,
  key: Key,
  unit: string,
  decimals: NumberColumn["decimals"],
  description: string,
): NumberColumn<Key> {
  return { name, type: "number", key, unit, decimals, description };
}

const clockTerm = <Key extends string>(name: string, key: Key, description: string): NumberColumn<Key> =>
  number(name, key, "ns", 6, description);

const TIME: SpecialColumn = {
  name: "time_utc",
  type: "datetime",
  description: "UTC in ISO 8601, to the microsecond; a leap second reads 23:59:60",
};

// These descriptions are too long to stand in the tables below.
const INTEGRAL = "integral of the clock rate, less the line that best fits its difference from total_rv_ns";
const FIELD_TERM = "term of the gravity field beyond J2, to degree 12; empty on an eccentric orbit";
const RANGE_EFFECT = "range (altitude where there is none) times the clock rate: the true effect on the range";
const DOPPLER_PART = "Doppler part of the net correction: the product's own, else k times the altitude rate";
const ELEMENTS_TERM = "eccentricity term from the nearest valid set of elements, with the sign of rv_ns";
const BEST_FORM = "the best closed form of the periodic correction";
const AXES = ["x", "y", "z"] as const;

const CLOCK_COLUMNS = [
  number("arg_lat_deg", "argLatDeg", "degree", 4, "argument of latitude u"),
  clockTerm("rv_ns", "rvNs", "eccentricity term from the state vector, 2r.v/c^2"),
  clockTerm("j2_rv_ns", "j2RvNs", "J2 term that completes rv_ns, (3/2) K sin 2u"),
  clockTerm("total_rv_ns", "totalRvNs", "rv_ns + j2_rv_ns: the periodic correction to add to the clock's reading"),
  clockTerm("kepler_nominal_ns", "keplerNominalNs", "eccentricity term from the catalogue's a, e and perigee"),
  clockTerm("kepler_ns", "keplerNs", "eccentricity term from the mean elements, 2 sqrt(GM a) e sin E/c^2"),
  clockTerm("j2_kepler_ns", "j2KeplerNs", "J2 term that completes kepler_ns, (1/2) K sin 2u"),
  clockTerm("total_kepler_ns", "totalKeplerNs", "kepler_ns + j2_kepler_ns"),
  clockTerm("integrated_ns", "integratedNs", INTEGRAL),
  number("clock_rate_ps_s", "clockRatePsS", "ps s-1", 6, "(v^2/2 + U)/c^2 - L_G; positive when the clock runs slow"),
  number("clock_length_m", "clockLengthM", "m", 6, "c times total_rv_ns; not a range error"),
];

const FIELD_COLUMN = clockTerm("field_ns", "fieldNs", FIELD_TERM);

/** A new column goes last, so that no column ever changes its place. Its `since` is the new algorithm version. */
export const PASS_COLUMNS: readonly RecordColumn[] = [
  TIME,
  { name: "cycle", type: "integer", description: "cycle number" },
  { name: "pass", type: "integer", description: "pass number" },
  { ...number("lat_deg", "latDeg", "degrees_north", 6, "geodetic latitude"), standardName: "latitude" },
  { ...number("lon_deg", "lonDeg", "degrees_east", 6, "longitude, 0 to 360"), standardName: "longitude" },
  {
    ...number("alt_m", "altM", "m", 4, "altitude above the product's ellipsoid"),
    standardName: "height_above_reference_ellipsoid",
  },
  number("alt_rate_m_s", "altRateMS", "m s-1", 4, "the product's altitude rate; not the radial velocity"),
  { name: "state_source", type: "string", values: STATE_SOURCES, description: "where position and velocity come from" },
  ...CLOCK_COLUMNS,
  number("range_effect_mm", "rangeEffectMm", "mm", 6, RANGE_EFFECT),
  number("net_corr_m", "netCorrM", "m", 4, "the product's net instrument correction to the range"),
  number("doppler_m", "dopplerM", "m", 5, DOPPLER_PART),
  number("net_minus_doppler_m", "netMinusDopplerM", "m", 5, "net_corr_m - doppler_m"),
  { name: "flags", type: "string", description: "why the record is left out of the fit: words joined by ;" },
  ...[
    number("cog_corr_m", "cogCorr", "m", 4, "component: antenna to centre of gravity"),
    number("uso_corr_m", "usoCorr", "m", 4, "component: oscillator drift"),
    number("internal_path_corr_m", "internalPathCorr", "m", 4, "component: internal path delay"),
    number("doppler_corr_m", "dopplerCorr", "m", 4, "component: the product's own Doppler correction"),
    number("model_corr_m", "modelCorr", "m", 4, "component: modelled instrument error"),
  ].map((column) => ({ ...column, isComponent: true })),
  {
    ...number("wave_height_m", "waveHeightM", "m", 4, "the product's significant wave height"),
    standardName: "sea_surface_wave_significant_height",
    since: 2,
  },
  { ...FIELD_COLUMN, since: 2 },
  { ...clockTerm("total_ns", "totalNs", `total_rv_ns + field_ns: ${BEST_FORM}`), since: 2 },
];

/** Gives the columns of a pass's output as an algorithm version wrote them; by default, as they are written today. */
export function passColumns(withComponents: boolean, algorithm = ALGORITHM_VERSION): readonly RecordColumn[] {
  return PASS_COLUMNS.filter(({ since = 1, isComponent }) => since <= algorithm && (withComponents || !isComponent));
}

export function hasComponents(table: PassTable): boolean {
  return table.columns.dopplerCorr !== undefined;
}

/** Turns the bits of a record's flags into the text of its `flags` cell. */
export function flagWords(bits: number): string {
  return FLAG_NAMES.filter((flag) => bits & flagBit(flag)).join(";");
}

/** The columns that `altirel orbit` writes. */
export const ORBIT_COLUMNS = [
  TIME,
  { name: "satellite", type: "string", description: "the orbit file's id or name for the satellite" },
  ...AXES.map((axis) => number(`${axis}_m`, `${axis}M`, "m", 4, `Earth-fixed position, ${axis}`)),
  ...AXES.map((axis) => number(`v${axis}_m_s`, `v${axis}MS`, "m s-1", 7, `Earth-fixed velocity, ${axis}`)),
  ...CLOCK_COLUMNS,
  FIELD_COLUMN,
  clockTerm("tide_ns", "tideNs", "term of the Sun's and the Moon's tides; their potential is in the rate too"),
  clockTerm("total_ns", "totalNs", `total_rv_ns + field_ns + tide_ns: ${BEST_FORM}`),
] as const satisfies readonly RecordColumn<string>[];

export const ELEMENTS_COLUMN = clockTerm("elements_ns", "elementsNs", `only with --elements: ${ELEMENTS_TERM}`);
