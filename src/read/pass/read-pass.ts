/** Turns an altimetry product into a `Pass`. */
import type { Tables } from "../../config/tables.ts";
import { InputError } from "../../errors.ts";
import { missingColumn, pickRows } from "../../numeric/arrays.ts";
import { hasRoundedTimes } from "../../orbit/coarse-track.ts";
import { ELLIPSOIDS } from "../../orbit/geodetic.ts";
import { flagBit } from "../../pass/flags.ts";
import type { Pass } from "../../pass/pass.ts";
import { COMPONENTS, PRODUCT_COLUMNS, type ProductColumn, type ProductField } from "../../pass/quantities.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { HeaderCache } from "../netcdf/classic-header.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { textOf } from "../netcdf/packing.ts";
import { passAttributes, readIdentity, statedEllipsoid, statedSpanTaiS } from "./attributes.ts";
import { chooseLayout, pathsOf } from "./choose-layout.ts";
import { LayoutReader } from "./layout-reader.ts";
import { numbering, numberVariables } from "./numbering.ts";
import { withDataset } from "./open-dataset.ts";
import { checkedSpan, recordTimesInTai, timeOrder } from "./record-times.ts";

export interface PassReadOptions {
  /** Whether to read the surface type. Only a selection by surface needs it. */
  readonly surface?: boolean;
  /** Makes reading many classic files of one product faster. Pass the same cache for all of them. */
  readonly headerCache?: HeaderCache | undefined;
}

const LOWEST_M = 100e3;
const HIGHEST_M = 3000e3;
const ROUNDED_TIMES_NOTE =
  "its times are rounded to whole seconds, in which the satellite flies 7 km: that is too coarse for a position or a velocity. Save the file again with its times as doubles";

/** Reads the 1 Hz records of an altimetry product, and only the variables that altirel uses. */
export function readPass(source: ByteSource, tables: Tables, options: PassReadOptions = {}): Promise<Pass> {
  return withDataset(source, (dataset) => passOf(dataset, tables, options.surface ?? true), options.headerCache);
}

function passOf(dataset: Dataset, tables: Tables, withSurface: boolean): Pass {
  const attributes = passAttributes(dataset);
  const named = readIdentity(attributes, tables);
  const chosen = chooseLayout(dataset, tables, named.identity.mission, textOf(attributes.get("title")));
  const { layout } = chosen;
  const ellipsoid = statedEllipsoid(attributes) ?? ELLIPSOIDS[layout.ellipsoid ?? "wgs84"];
  const reader = new LayoutReader(chosen);
  const { utcS } = reader;
  const [latDeg, lonDeg, altM] = (["lat", "lon", "alt"] as const).map(
    (quantity) => reader.column(quantity) ?? missingColumn(utcS.length),
  );

  const flags = checkPositions(dataset.name, latDeg, lonDeg, altM);
  reader.applyFlag("badCorrection", flags, flagBit("bad_correction"));
  reader.applyFlag("manoeuvre", flags, flagBit("manoeuvre"));

  // Subsetters write fill values where they have no record: as an empty subset, or to pad the granules of a stack.
  const isRecord = (utc: number, i: number): boolean => !Number.isNaN(utc) || !Number.isNaN(latDeg[i]);
  const span = utcS.some(isRecord) ? checkedSpan(dataset.name, reader.time.path, utcS) : ([0, 0] as const);
  const times = recordTimesInTai(utcS, span, { latDeg, lonDeg, altM, ellipsoid }, tables.leaps);
  const order = timeOrder(times.taiS);
  const sorted = <Column extends Float64Array | Uint8Array | undefined>(column: Column): Column =>
    order && column ? (pickRows(column, order) as Column) : column;
  const isPadded = reader.time.shape.length > 1 || order?.length === 0;
  const timed = order?.length ?? utcS.length;
  const untimed = (isPadded ? utcS.filter(isRecord).length : reader.records) - timed;

  const [taiS, ...position] = [times.taiS, latDeg, lonDeg, altM].map(sorted);
  const track = { taiS, latDeg: position[0], lonDeg: position[1], altM: position[2], ellipsoid };
  const given = numberVariables(dataset, reader);
  const firstTaiS = times.taiS.find(Number.isFinite) ?? Number.NaN;
  const clues = { firstTaiS, statedTaiS: statedSpanTaiS(attributes, tables.leaps) };
  const numbered = numbering(named.identity, track, { cycle: sorted(given.cycle), pass: sorted(given.pass) }, clues);
  const timesAreRounded = hasRoundedTimes(track);
  const componentsM = Object.fromEntries(COMPONENTS.map((key) => [key, sorted(reader.column(key))]));
  const productColumns = Object.entries(PRODUCT_COLUMNS).map(([quantity, { field }]) => [
    field,
    sorted(reader.column(quantity as ProductColumn)),
  ]);

  const pass: Pass = {
    identity: numbered.identity,
    numbers: numbered.numbers,
    ...track,
    timesAreRounded,
    ...(Object.fromEntries(productColumns) as Record<ProductField, Float64Array | undefined>),
    dopplerM: layout.netHoldsDoppler === false ? undefined : componentsM.dopplerCorr,
    componentsM,
    surface: withSurface ? sorted(reader.surfaces()) : undefined,
    flags: sorted(flags),
    layout: chosen.name,
    variables: reader.used,
    notes: [
      named.note,
      chosen.note,
      !chosen.found.alt && `missing variable ${pathsOf(layout, "alt").join(" or ")}`,
      chosen.found.alt &&
        taiS.length > 0 &&
        altM.every(Number.isNaN) &&
        `variable ${reader.used.alt} holds only fill values`,
      ...reader.notes,
      times.note,
      untimed > 0 && `records left out for having no time: ${untimed}`,
      numbered.note,
      timesAreRounded && ROUNDED_TIMES_NOTE,
    ].filter((note) => typeof note === "string"),
  };
  for (let i = 1; i < taiS.length; i++) if (taiS[i] === taiS[i - 1]) pass.flags[i] |= flagBit("repeated_time");
  return pass;
}

/** Brings longitudes to 0–360°, and empties values that no altimetry satellite can have. Returns each record's flags. */
function checkPositions(file: string, latDeg: Float64Array, lonDeg: Float64Array, altM: Float64Array): Uint8Array {
  const flags = new Uint8Array(latDeg.length);
  let impossible = 0;
  let example: string | undefined;
  for (let i = 0; i < flags.length; i++) {
    const badLat = Math.abs(latDeg[i]) > 90;
    const badLon = Math.abs(lonDeg[i]) > 720;
    const badAlt = altM[i] < LOWEST_M || altM[i] > HIGHEST_M;
    if (badLat || badLon || badAlt) {
      impossible++;
      example ??= `record ${i} has latitude ${latDeg[i]}°, longitude ${lonDeg[i]}° and altitude ${altM[i]} m`;
      if (badLat) latDeg[i] = Number.NaN;
      if (badLon) lonDeg[i] = Number.NaN;
      if (badAlt) altM[i] = Number.NaN;
    }
    if (lonDeg[i] < 0 || lonDeg[i] >= 360) lonDeg[i] -= 360 * Math.floor(lonDeg[i] / 360);
    if (Number.isNaN(latDeg[i] + lonDeg[i] + altM[i])) flags[i] = flagBit("no_position");
  }
  if (impossible <= flags.length / 2) return flags;
  throw new InputError(file, `most positions are impossible: ${example}. Check scale_factor, add_offset and units.`);
}
