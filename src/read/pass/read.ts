import { QUANTITIES, type Quantity, REQUIRED_QUANTITIES } from "../../config/quantities.ts";
import type { Layout } from "../../config/schema.ts";
import { layoutsOf, type Tables } from "../../config/tables.ts";
import { InputError } from "../../errors.ts";
import { missingColumn, pickRows } from "../../numeric/columns.ts";
import { ELLIPSOIDS } from "../../orbit/geodetic.ts";
import { flagBit } from "../../pass/flags.ts";
import { COMPONENTS, type Pass } from "../../pass/pass.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { withDataset } from "../netcdf/open.ts";
import { readEllipsoid, readIdentity } from "./attributes.ts";
import { recordTimesInTai } from "./leap-second.ts";
import { checkedSpan, checkPositions, flagRepeats, timeOrder } from "./record-checks.ts";
import { LayoutReader } from "./variables.ts";

export interface PassReadOptions {
  /** Whether to read the surface type. Only a selection by surface needs it. */
  readonly surface?: boolean;
}

/** Reads the 1 Hz records of an altimetry product, and only the variables that altirel uses. */
export function readPass(source: ByteSource, tables: Tables, options: PassReadOptions = {}): Promise<Pass> {
  return withDataset(source, (dataset) => passOf(dataset, tables, options.surface ?? true));
}

function passOf(dataset: Dataset, tables: Tables, withSurface: boolean): Pass {
  const identity = readIdentity(dataset, tables);
  const { name: layoutName, layout, reader } = chooseLayout(dataset, layoutsOf(tables, identity.mission));
  const ellipsoid = readEllipsoid(dataset) ?? ELLIPSOIDS[layout.ellipsoid ?? "wgs84"];
  const timeVariable = reader.find("time") as Variable;
  const utcS = reader.times(timeVariable);
  const [latDeg, lonDeg, altM] = (["lat", "lon", "alt"] as const).map(
    (quantity) => reader.column(quantity) ?? missingColumn(utcS.length),
  );

  const flags = new Uint8Array(utcS.length);
  checkPositions(dataset.name, latDeg, lonDeg, altM, flags);
  reader.applyFlag("badCorrection", flags, flagBit("bad_correction"));
  reader.applyFlag("manoeuvre", flags, flagBit("manoeuvre"));

  const span = checkedSpan(dataset.name, timeVariable.path, utcS);
  const times = recordTimesInTai(utcS, span, { latDeg, lonDeg, altM, ellipsoid }, tables.leaps);
  const order = timeOrder(times.taiS);
  const sorted = <Column extends Float64Array | Uint8Array | undefined>(column: Column): Column =>
    order && column ? (pickRows(column, order) as Column) : column;
  const untimed = order ? utcS.length - order.length : 0;
  const componentsM = Object.fromEntries(COMPONENTS.map((key) => [key, sorted(reader.column(key))]));

  const pass: Pass = {
    identity,
    ellipsoid,
    taiS: sorted(times.taiS),
    latDeg: sorted(latDeg),
    lonDeg: sorted(lonDeg),
    altM: sorted(altM),
    altRateMS: sorted(reader.column("altRate")),
    rangeM: sorted(reader.column("range")),
    netCorrM: sorted(reader.column("netCorr")),
    waveHeightM: sorted(reader.column("waveHeight")),
    dopplerM: layout.netHoldsDoppler === false ? undefined : componentsM.dopplerCorr,
    componentsM,
    surface: withSurface ? sorted(reader.surfaces()) : undefined,
    flags: sorted(flags),
    layout: layoutName,
    variables: reader.used,
    notes: [
      !reader.find("alt") && `missing variable ${reader.pathsOf("alt").join(" or ")}`,
      times.note,
      untimed > 0 && `records left out for having no time: ${untimed}`,
    ].filter((note) => typeof note === "string"),
  };
  flagRepeats(pass.taiS, pass.flags);
  return pass;
}

/** An extract made for waves or wind has no height of any kind, by design. Any other file must have the altitude. */
function lackingQuantities(reader: LayoutReader): Quantity[] {
  const hasHeights = (["altRate", "range", "netCorr"] as const).some((quantity) => reader.find(quantity));
  const lacking = REQUIRED_QUANTITIES.filter((quantity) => !reader.find(quantity));
  return lacking.length === 1 && lacking[0] === "alt" && !hasHeights ? [] : lacking;
}

/** Of the layouts whose required variables are all there, the first that finds the most. */
function chooseLayout(
  dataset: Dataset,
  layouts: [string, Layout][],
): { name: string; layout: Layout; reader: LayoutReader } {
  const tried = layouts.map(([name, layout]) => {
    const reader = new LayoutReader(dataset, layout);
    return { name, layout, reader, lacking: lackingQuantities(reader) };
  });
  const fitting = tried.filter(({ lacking }) => lacking.length === 0);
  const finds = ({ reader }: (typeof tried)[number]): number =>
    QUANTITIES.filter((quantity) => reader.find(quantity)).length;
  if (fitting.length > 0) return fitting.reduce((best, other) => (finds(other) > finds(best) ? other : best));

  const [nearest] = tried.toSorted((a, b) => a.lacking.length - b.lacking.length);
  const names = nearest?.lacking.map((quantity) => nearest.reader.pathsOf(quantity).join(" or ")).join(", ");
  throw new InputError(
    dataset.name,
    `missing variable ${names} (layout ${nearest?.name}). Extract the file again with it, or describe its layout with --config.`,
  );
}
