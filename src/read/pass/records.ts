/** Reads the columns of one series of records, checks them, and puts them in time order. */
import { InputError } from "../../errors.ts";
import { missingColumn, pickRows } from "../../numeric/arrays.ts";
import { hasRoundedTimes } from "../../orbit/coarse-track.ts";
import type { Ellipsoid } from "../../orbit/geodetic.ts";
import { flagBit, usableRows } from "../../pass/flags.ts";
import type { Pass } from "../../pass/pass.ts";
import { COMPONENTS, PRODUCT_COLUMNS, type ProductColumn, type ProductField } from "../../pass/quantities.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { countText } from "../../wording.ts";
import type { LayoutReader } from "./layout-reader.ts";
import { checkedSpan, recordTimesInTai, timeOrder } from "./record-times.ts";

const LOWEST_M = 100e3;
const HIGHEST_M = 3000e3;
/** A net correction that jumps by this much and stays there was unpacked wrongly. Doppler can add a little each second. */
const JUMP_M = 0.05;
const DOPPLER_M_S = 0.001;
/** The steps before and after such a jump must be small. Otherwise it is a few wild records, which the fit leaves out. */
const STEADY_STEPS = [-4, -3, -2, -1, 1, 2, 3, 4];
const ROUNDED_TIMES_NOTE =
  "its times are rounded to whole seconds, in which the satellite flies 7 km: that is too coarse for a position or a velocity. Save the file again with its times as doubles";

export interface Records {
  readonly columns: Omit<Pass, "identity" | "surface" | "layout" | "variables" | "notes">;
  /** The time of each record in the file's own order, including the records that have none. */
  readonly unsortedTaiS: Float64Array;
  /** Puts another of the file's columns into the order of `columns`. */
  sorted<Column extends Float64Array | Uint8Array | undefined>(column: Column): Column;
  /** Lists the warnings about everything that the reader has read so far. */
  notes(): (string | false | undefined)[];
}

export function readRecords(reader: LayoutReader, ellipsoid: Ellipsoid, leaps: LeapTable): Records {
  const { file, timeS } = reader;
  const [latDeg, lonDeg, altM] = (["lat", "lon", "alt"] as const).map(
    (quantity) => reader.column(quantity) ?? missingColumn(timeS.length),
  );
  const flags = checkPositions(file, latDeg, lonDeg, altM);
  reader.applyFlag("badCorrection", flags, flagBit("bad_correction"));
  reader.applyFlag("manoeuvre", flags, flagBit("manoeuvre"));

  // Subsetters write fill values where they have no record: as an empty subset, or to pad the granules of a stack.
  const isRecord = (time: number, i: number): boolean => !Number.isNaN(time) || !Number.isNaN(latDeg[i]);
  const span = timeS.some(isRecord) ? checkedSpan(file, reader.time.path, timeS) : ([0, 0] as const);
  const times = reader.isInTai
    ? { taiS: timeS, note: undefined }
    : recordTimesInTai(timeS, span, { latDeg, lonDeg, altM, ellipsoid }, leaps);
  const order = timeOrder(times.taiS);
  const sorted: Records["sorted"] = (column) => (order && column ? (pickRows(column, order) as typeof column) : column);
  const taiS = sorted(times.taiS);
  const isPadded = reader.time.shape.length > 1 || order?.length === 0;
  const untimed = (isPadded ? timeS.filter(isRecord).length : reader.records) - taiS.length;

  const track = { taiS, latDeg: sorted(latDeg), lonDeg: sorted(lonDeg), altM: sorted(altM), ellipsoid };
  const timesAreRounded = hasRoundedTimes(track);
  const quantities = Object.keys(PRODUCT_COLUMNS) as ProductColumn[];
  const entries = quantities.map((quantity) => [PRODUCT_COLUMNS[quantity].field, sorted(reader.column(quantity))]);
  const product = Object.fromEntries(entries) as Record<ProductField, Float64Array | undefined>;
  const componentsM = Object.fromEntries(COMPONENTS.map((key) => [key, sorted(reader.column(key))]));
  const dopplerM = reader.layout.netHoldsDoppler === false ? undefined : componentsM.dopplerCorr;
  const zeroNote = flagZeroFilled(reader, flags);
  const columns = { ...track, timesAreRounded, ...product, dopplerM, componentsM, flags: sorted(flags) };
  flagRepeatedTimes(taiS, columns.flags);

  const jumpNote =
    !reader.chosen.correctionVariable && product.netCorrM && flagJumps(taiS, product.netCorrM, columns.flags);
  const hasNoAltitude = reader.used.alt && !zeroNote && taiS.length > 0 && altM.every(Number.isNaN);
  const notes: Records["notes"] = () => [
    zeroNote,
    jumpNote,
    hasNoAltitude && `variable ${reader.used.alt} holds only fill values`,
    ...reader.notes,
    times.note,
    untimed > 0 && `records left out for having no time: ${untimed}`,
    timesAreRounded && ROUNDED_TIMES_NOTE,
  ];
  return { columns, unsortedTaiS: times.taiS, sorted, notes };
}

function flagRepeatedTimes(taiS: Float64Array, flags: Uint8Array): void {
  for (let i = 1; i < taiS.length; i++) if (taiS[i] === taiS[i - 1]) flags[i] |= flagBit("repeated_time");
}

/** Flags the records in which the reader found false zeros, and returns a warning if there are any. */
function flagZeroFilled({ zeroFilled }: LayoutReader, flags: Uint8Array): string | undefined {
  if (zeroFilled.size === 0) return undefined;
  const emptied = [...zeroFilled.values()];
  const rows = [...flags.keys()].filter((i) => emptied.some((column) => column[i] > 0));
  for (const i of rows) flags[i] |= flagBit("zero_filled");
  const found = `zeros stand in place of ${[...zeroFilled.keys()].join(", ")}`;
  return `the file is incomplete, as after an interrupted download: ${found}. Records left out of the fit: ${countText(rows.length)}. Download it again`;
}

/** Flags the records whose net correction has jumped away from its first level, and returns a warning if there are any. */
function flagJumps(taiS: Float64Array, netCorrM: Float64Array, flags: Uint8Array): string | false {
  const rows = usableRows(flags, [netCorrM]);
  const riseM = (k: number): number => netCorrM[rows[k]] - netCorrM[rows[k - 1]];
  const isJump = (k: number): boolean =>
    Math.abs(riseM(k)) > JUMP_M + DOPPLER_M_S * (taiS[rows[k]] - taiS[rows[k - 1]]);
  const isLasting = (k: number): boolean =>
    STEADY_STEPS.every((step) => k + step > 0 && k + step < rows.length && !isJump(k + step));
  const moved: number[] = [];
  for (let k = 1, offsetM = 0; k < rows.length; k++) {
    if (isJump(k) && isLasting(k)) offsetM += riseM(k);
    if (Math.abs(offsetM) > JUMP_M) moved.push(rows[k]);
  }
  for (const row of moved) flags[row] |= flagBit("inconsistent");
  const cause = "as when files with different add_offset or scale_factor were joined";
  return (
    moved.length > 0 &&
    `its net correction jumps, ${cause}. Records flagged inconsistent, and left out of the fit: ${countText(moved.length)}`
  );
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
