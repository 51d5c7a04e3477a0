import { added, missingColumn, pickRows, scaled } from "../numeric/arrays.ts";
import type { MeanElements } from "../orbit/elements.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import type { PassIdentity, PassNumbers } from "../pass/identity.ts";
import type { Located, StateSource } from "../pass/locate.ts";
import type { Pass } from "../pass/pass.ts";
import { COMPONENTS, type Component, PRODUCT_FIELDS, type ProductField } from "../pass/quantities.ts";
import { type ClockColumns, clockTerms } from "../relativity/clock-terms.ts";

type PassColumn = ProductField | "latDeg" | "lonDeg" | "altM" | "rangeEffectMm" | "dopplerM" | "netMinusDopplerM";

/** A column that the product lacks is all NaN. The components are either all present or all absent. */
export type PassColumns = ClockColumns &
  Readonly<Record<Exclude<PassColumn, "rangeM">, Float64Array> & Partial<Record<Component | "rangeM", Float64Array>>>;

/** Everything that is written for the records of a pass: its clock terms beside the product's own columns. */
export interface PassTable {
  readonly identity: PassIdentity;
  /** Each record's cycle and pass, if the file joins several passes. */
  readonly numbers?: PassNumbers | undefined;
  readonly stateSource: StateSource;
  /** The mean orbit of the whole pass, even if the table holds only some of its records. */
  readonly elements: MeanElements;
  readonly taiS: Float64Array;
  readonly columns: PassColumns;
  readonly flags: Uint8Array;
  /** Warnings about the states and the clock terms, for the user. */
  readonly notes?: readonly string[];
}

/** What `comparePass` needs to know about a mission. A column that depends on a missing fact is all NaN. */
export interface MissionFacts {
  /** Catalogue elements, for the nominal prediction. */
  readonly nominal?: MeanElements | undefined;
  /** The constant k, in milliseconds, of the Doppler term k × altitude rate. */
  readonly dopplerSlopeMs?: number | undefined;
}

/**
 * Computes the clock terms at every record of a pass, and puts them beside the product's own columns.
 *
 * @param located The satellite's states, from `locateOnTrack` or `locateOnOrbit`.
 * @param field The gravity field, for the clock's rate and the field term.
 * @example
 * ```js
 * import { builtInGravity, comparePass, Geopotential, locateOnTrack, readPassFile } from "altirel";
 *
 * const pass = await readPassFile("data-samples/jason-2/JA2_SIMULATED_999_001_20150314_012325.nc");
 * const table = comparePass(pass, locateOnTrack(pass), new Geopotential(builtInGravity()));
 * console.log(table.columns.totalNs[0], table.columns.netCorrM[0]);
 * ```
 */
export function comparePass(pass: Pass, located: Located, field: Geopotential, mission: MissionFacts = {}): PassTable {
  const { identity, numbers, taiS, latDeg, lonDeg, altM } = pass;
  const terms = clockTerms(located.states, field, { nominal: mission.nominal, trajectory: located.trajectory });
  const missing = missingColumn(taiS.length);
  const entries = PRODUCT_FIELDS.map((key) => [key, pass[key] ?? missing]);
  const product = Object.fromEntries(entries) as Record<ProductField, Float64Array>;
  const dopplerM = pass.dopplerM ?? scaled(product.altRateMS, (mission.dopplerSlopeMs ?? Number.NaN) * 1e-3);
  const given = COMPONENTS.some((key) => pass.componentsM[key]) ? COMPONENTS : [];
  const columns = {
    ...terms.columns,
    latDeg,
    lonDeg,
    altM,
    ...product,
    rangeEffectMm: rangeEffectMm(product.rangeM, altM, terms.columns.clockRatePsS),
    dopplerM,
    netMinusDopplerM: added(product.netCorrM, dopplerM, -1),
    ...Object.fromEntries(given.map((key) => [key, pass.componentsM[key] ?? missing])),
  };
  const { source: stateSource, flags } = located;
  const notes = [...(located.notes ?? []), ...terms.notes];
  return { identity, numbers, stateSource, elements: terms.geometry.elements, taiS, columns, flags, notes };
}

/** One clock times both ends of the echo, so its offset cancels and only its rate scales the range. */
function rangeEffectMm(rangeM: Float64Array, altM: Float64Array, clockRatePsS: Float64Array): Float64Array {
  const effectMm = new Float64Array(rangeM.length);
  for (let i = 0; i < effectMm.length; i++)
    effectMm[i] = (Number.isNaN(rangeM[i]) ? altM[i] : rangeM[i]) * clockRatePsS[i] * 1e-9;
  return effectMm;
}

/** Copies the given rows of a table. No value changes. */
export function keepRows(table: PassTable, rows: readonly number[]): PassTable {
  const columns = Object.entries(table.columns).map(([key, column]) => [key, pickRows(column, rows)]);
  return {
    ...table,
    numbers: table.numbers && { cycle: pickRows(table.numbers.cycle, rows), pass: pickRows(table.numbers.pass, rows) },
    taiS: pickRows(table.taiS, rows),
    flags: pickRows(table.flags, rows),
    columns: Object.fromEntries(columns),
  };
}

/** Splits a table that joins several passes into one table for each. Any other table is given as it is. */
export function* partsOf(table: PassTable): Generator<PassTable> {
  if (!table.numbers) return yield table;
  const { cycle, pass } = table.numbers;
  const known = (value: number): number | null => (Number.isNaN(value) ? null : value);
  for (let first = 0, end = 1; first < cycle.length; first = end++) {
    while (end < cycle.length && Object.is(cycle[end], cycle[first]) && Object.is(pass[end], pass[first])) end++;
    const rows = Array.from({ length: end - first }, (_, k) => first + k);
    const identity = { ...table.identity, cycle: known(cycle[first]), pass: known(pass[first]), joined: undefined };
    yield { ...keepRows(table, rows), identity, numbers: undefined };
  }
}
