import type { Tables } from "../../config/tables.ts";
import { missingColumn, pickRows } from "../../numeric/arrays.ts";
import { hasRoundedTimes } from "../../orbit/coarse-track.ts";
import { ELLIPSOIDS } from "../../orbit/geodetic.ts";
import { flagBit } from "../../pass/flags.ts";
import { COMPONENTS, type Pass } from "../../pass/pass.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { Dataset } from "../netcdf/dataset.ts";
import { withDataset } from "../netcdf/open-netcdf.ts";
import { readEllipsoid, readIdentity, statedSpanTaiS } from "./attributes.ts";
import { chooseLayout, pathsOf } from "./choose-layout.ts";
import { recordTimesInTai } from "./leap-second.ts";
import { numbering, numberVariables } from "./numbering.ts";
import { checkedSpan, checkPositions, flagRepeats, timeOrder } from "./record-checks.ts";
import { LayoutReader } from "./variables.ts";

export interface PassReadOptions {
  /** Whether to read the surface type. Only a selection by surface needs it. */
  readonly surface?: boolean;
}

const ROUNDED_TIMES_NOTE =
  "its times are rounded to whole seconds, in which the satellite flies 7 km: that is too coarse for a position or a velocity. Save the file again with its times as doubles";

/** Reads the 1 Hz records of an altimetry product, and only the variables that altirel uses. */
export function readPass(source: ByteSource, tables: Tables, options: PassReadOptions = {}): Promise<Pass> {
  return withDataset(source, (dataset) => passOf(dataset, tables, options.surface ?? true));
}

function passOf(dataset: Dataset, tables: Tables, withSurface: boolean): Pass {
  const named = readIdentity(dataset, tables);
  const chosen = chooseLayout(dataset, tables, named.identity.mission);
  const { layout } = chosen;
  const ellipsoid = readEllipsoid(dataset) ?? ELLIPSOIDS[layout.ellipsoid ?? "wgs84"];
  const reader = new LayoutReader(chosen);
  const { utcS } = reader;
  const [latDeg, lonDeg, altM] = (["lat", "lon", "alt"] as const).map(
    (quantity) => reader.column(quantity) ?? missingColumn(utcS.length),
  );

  const flags = new Uint8Array(utcS.length);
  checkPositions(dataset.name, latDeg, lonDeg, altM, flags);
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
  const numbered = numbering(
    named.identity,
    track,
    { cycle: sorted(given.cycle), pass: sorted(given.pass) },
    {
      firstTaiS: times.taiS.find(Number.isFinite) ?? Number.NaN,
      statedTaiS: statedSpanTaiS(dataset, tables.leaps),
    },
  );
  const timesAreRounded = hasRoundedTimes(track);
  const componentsM = Object.fromEntries(COMPONENTS.map((key) => [key, sorted(reader.column(key))]));

  const pass: Pass = {
    identity: numbered.identity,
    numbers: numbered.numbers,
    ...track,
    timesAreRounded,
    altRateMS: sorted(reader.column("altRate")),
    rangeM: sorted(reader.column("range")),
    netCorrM: sorted(reader.column("netCorr")),
    waveHeightM: sorted(reader.column("waveHeight")),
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
  flagRepeats(pass.taiS, pass.flags);
  return pass;
}
