/** Turns an altimetry product into a `Pass`. */
import type { Tables } from "../../config/tables.ts";
import { countUpTo, pickRows } from "../../numeric/arrays.ts";
import { ELLIPSOIDS } from "../../orbit/geodetic.ts";
import { flagBit } from "../../pass/flags.ts";
import { type Pass, UNKNOWN_SURFACE } from "../../pass/pass.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { HeaderCache } from "../netcdf/classic-header.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { textOf } from "../netcdf/packing.ts";
import { passAttributes, readIdentity, statedEllipsoid, statedSpanTaiS } from "./attributes.ts";
import { chooseLayout, highRateLayout, pathsOf } from "./choose-layout.ts";
import { LayoutReader } from "./layout-reader.ts";
import { numbering, numberVariables } from "./numbering.ts";
import { withDataset } from "./open-dataset.ts";
import { type Records, readRecords } from "./records.ts";

export interface PassReadOptions {
  /** Whether to read the surface type. Only a selection by surface needs it. */
  readonly surface?: boolean;
  /** Whether to read the 20 or 40 Hz records too, into `Pass.highRate`. */
  readonly highRate?: boolean | undefined;
  /** Makes reading many classic files of one product faster. Pass the same cache for all of them. */
  readonly headerCache?: HeaderCache | undefined;
}

/** A high-rate record belongs to no 1 Hz record that is further away than this. */
const SAME_RECORD_S = 1;
/** The flags that a high-rate record takes from its 1 Hz record. The others describe its own values. */
const PRODUCT_FLAGS = flagBit("bad_correction") | flagBit("manoeuvre");

/** Reads the records of an altimetry product, and only the variables that altirel uses. */
export function readPass(source: ByteSource, tables: Tables, options: PassReadOptions = {}): Promise<Pass> {
  return withDataset(source, (dataset) => passOf(source, dataset, tables, options), options.headerCache);
}

function passOf(source: ByteSource, dataset: Dataset, tables: Tables, options: PassReadOptions): Pass {
  const attributes = passAttributes(dataset);
  const named = readIdentity(attributes, tables);
  const chosen = chooseLayout(dataset, tables, named.identity.mission, textOf(attributes.get("title")));
  const ellipsoid = statedEllipsoid(attributes) ?? ELLIPSOIDS[chosen.layout.ellipsoid ?? "wgs84"];
  const reader = new LayoutReader(source, chosen);
  const records = readRecords(reader, ellipsoid, tables.leaps);
  const { columns, unsortedTaiS, sorted } = records;

  const given = numberVariables(dataset, reader);
  const firstTaiS = unsortedTaiS.find(Number.isFinite) ?? Number.NaN;
  const clues = { firstTaiS, statedTaiS: statedSpanTaiS(attributes, tables.leaps) };
  const numbered = numbering(named.identity, columns, { cycle: sorted(given.cycle), pass: sorted(given.pass) }, clues);
  const pass: Pass = {
    identity: numbered.identity,
    numbers: numbered.numbers,
    ...columns,
    surface: (options.surface ?? true) ? sorted(reader.surfaces()) : undefined,
    layout: chosen.name,
    variables: reader.used,
    ...(chosen.correctionVariable && { correctionVariable: chosen.correctionVariable }),
    notes: [],
  };
  const noAltitude = !chosen.found.alt && `missing variable ${pathsOf(chosen.layout, "alt").join(" or ")}`;
  const notes = [named.note, chosen.note, noAltitude, ...records.notes(), numbered.note];
  if (!options.highRate) return withNotes(pass, notes);

  const fast = highRateLayout(chosen);
  if (typeof fast === "string") return withNotes(pass, [...notes, `${fast}, so its 1 Hz records are written`]);
  const fastReader = new LayoutReader(source, fast);
  const samples = readRecords(fastReader, ellipsoid, tables.leaps);
  if (samples.columns.taiS.length === 0 && columns.taiS.length > 0)
    return withNotes(pass, [...notes, "its high-rate times are all missing, so its 1 Hz records are written"]);
  const rows = rowsOfSamples(records, samples, fastReader.time.shape);
  const highRate = { ...pass, ...inherited(pass, samples.columns, rows), variables: fastReader.used };
  return withNotes({ ...pass, highRate }, [...notes, ...samples.notes()]);
}

function withNotes(pass: Pass, notes: readonly (string | false | undefined)[]): Pass {
  return { ...pass, notes: [...new Set(notes.filter((note) => typeof note === "string"))] };
}

/**
 * Finds the 1 Hz record of each high-rate record, or −1. Where the high-rate variables have a row for each 1 Hz record,
 * the row decides. Otherwise it is the record that is nearest in time.
 */
function rowsOfSamples(records: Records, samples: Records, shape: readonly number[]): Int32Array {
  const { taiS } = records.columns;
  const hasRows = shape.length === 2 && shape[0] === records.unsortedTaiS.length;
  const timeOfRow = (_: number, i: number): number => records.unsortedTaiS[Math.floor(i / shape[1])];
  const soughtS = hasRows ? samples.sorted(samples.unsortedTaiS.map(timeOfRow)) : samples.columns.taiS;
  return new Int32Array(
    soughtS.map((timeS) => {
      const next = countUpTo(taiS, timeS);
      const nearest = next === 0 || taiS[next] - timeS < timeS - taiS[next - 1] ? next : next - 1;
      return Math.abs(taiS[nearest] - timeS) <= SAME_RECORD_S ? nearest : -1;
    }),
  );
}

/** Adds to the high-rate columns the surface, the numbers and the product's flags of their 1 Hz records. */
function inherited({ flags, surface, numbers }: Pass, columns: Records["columns"], rows: Int32Array): Partial<Pass> {
  return {
    ...columns,
    flags: columns.flags.map((bits, i) => bits | (flags[rows[i]] & PRODUCT_FLAGS)),
    surface: surface && new Uint8Array(rows.map((row) => surface[row] ?? UNKNOWN_SURFACE)),
    numbers: numbers && { cycle: pickRows(numbers.cycle, rows), pass: pickRows(numbers.pass, rows) },
  };
}
