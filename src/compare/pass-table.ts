import { added, missingColumn, pickRows, scaled } from "../numeric/arrays.ts";
import type { MeanElements } from "../orbit/elements.ts";
import type { Geopotential } from "../orbit/geopotential.ts";
import type { PassIdentity, PassNumbers } from "../pass/identity.ts";
import type { Located, StateSource } from "../pass/locate.ts";
import { COMPONENTS, type Component, type Pass } from "../pass/pass.ts";
import { type ClockColumns, clockTerms } from "../relativity/clock-terms.ts";

type PassColumn =
  | "latDeg"
  | "lonDeg"
  | "altM"
  | "altRateMS"
  | "rangeEffectMm"
  | "netCorrM"
  | "dopplerM"
  | "netMinusDopplerM"
  | "waveHeightM";

/** Components are all there if the product gives any of them. */
export type PassColumns = ClockColumns &
  Readonly<Record<PassColumn, Float64Array> & Partial<Record<Component, Float64Array>>>;

/** A pass's clock terms beside its net correction: what is written for each record. */
export interface PassTable {
  readonly identity: PassIdentity;
  /** Only for a file that joins several passes. */
  readonly numbers?: PassNumbers | undefined;
  readonly stateSource: StateSource;
  /** Of the whole pass, whichever of its records the table holds. */
  readonly elements: MeanElements;
  readonly taiS: Float64Array;
  readonly columns: PassColumns;
  readonly flags: Uint8Array;
  /** What the user should know of its states and its clock terms. */
  readonly notes?: readonly string[];
}

export interface MissionFacts {
  /** Catalogue elements, for the nominal prediction. */
  readonly nominal?: MeanElements | undefined;
  /** k of the chirp's Doppler term, k × altitude rate. */
  readonly dopplerSlopeMs?: number | undefined;
}

export function comparePass(pass: Pass, located: Located, field: Geopotential, mission: MissionFacts = {}): PassTable {
  const { length } = pass.taiS;
  const terms = clockTerms(located.states, field, { nominal: mission.nominal, trajectory: located.trajectory });
  const missing = missingColumn(length);
  const { altM, altRateMS = missing, rangeM = missing, netCorrM = missing, waveHeightM = missing } = pass;
  const dopplerM = pass.dopplerM ?? scaled(altRateMS, (mission.dopplerSlopeMs ?? Number.NaN) * 1e-3);
  const netMinusDopplerM = added(netCorrM, dopplerM, -1);
  const given = COMPONENTS.some((key) => pass.componentsM[key]) ? COMPONENTS : [];
  const components = Object.fromEntries(given.map((key) => [key, pass.componentsM[key] ?? missing]));
  const { latDeg, lonDeg } = pass;
  return {
    identity: pass.identity,
    numbers: pass.numbers,
    stateSource: located.source,
    elements: terms.geometry.elements,
    taiS: pass.taiS,
    columns: {
      ...terms.columns,
      latDeg,
      lonDeg,
      altM,
      altRateMS,
      rangeEffectMm: rangeEffectMm(rangeM, altM, terms.columns.clockRatePsS),
      netCorrM,
      dopplerM,
      netMinusDopplerM,
      waveHeightM,
      ...components,
    },
    flags: located.flags,
    notes: [...(located.notes ?? []), ...terms.notes],
  };
}

/** One clock times both ends of the echo, so its offset cancels and only its rate scales the range. */
function rangeEffectMm(rangeM: Float64Array, altM: Float64Array, clockRatePsS: Float64Array): Float64Array {
  const effectMm = new Float64Array(rangeM.length);
  for (let i = 0; i < effectMm.length; i++)
    effectMm[i] = (Number.isNaN(rangeM[i]) ? altM[i] : rangeM[i]) * clockRatePsS[i] * 1e-9;
  return effectMm;
}

/** The table with only these rows. No value changes. */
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

/** The table itself; or, if it joins passes, each run of records with the same numbers, under those numbers. */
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
