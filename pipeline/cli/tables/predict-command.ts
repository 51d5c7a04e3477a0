/** `altirel predict`: the constant and periodic effects on a clock, from orbital elements. */

import { existsSync } from "node:fs";
import type { CatalogueEntry } from "../../../src/config/schema.ts";
import { missionNamed, type Tables } from "../../../src/config/tables.ts";
import { C_M_S, DAY_S, EARTH_RADIUS_M } from "../../../src/constants.ts";
import type { ElementSet } from "../../../src/elements/element-set.ts";
import { UsageError } from "../../../src/errors.ts";
import type { PredictedPoint, Prediction } from "../../../src/relativity/predict.ts";
import { frequencyToSetHz, predict, predictRevolution } from "../../../src/relativity/predict.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { comparisonFigures, PREDICTION_FIGURES } from "../../../src/report/figures.ts";
import { html, table } from "../../../src/report/html.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { plainName } from "../../../src/wording.ts";
import { exponentCell, fixedCell } from "../../../src/write/cells.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import { chooseSets, historyPage, type SetFlags, setColumns } from "./predict-from-files.ts";
import { nameOf } from "./read-element-files.ts";
import type { PrintedColumn, TableFormat } from "./write-output.ts";
import { aligned, cellsOf, formatRows, printText, refuseToOverwrite, writeOutput } from "./write-output.ts";

interface PredictFlags extends SetFlags {
  readonly a?: number;
  readonly e?: number;
  readonly i?: number;
  readonly perigee?: number;
  readonly frequency?: number;
  readonly series?: boolean;
  readonly format?: TableFormat;
  readonly plot?: string;
}

interface Satellite extends CatalogueEntry {
  readonly name: string;
  /** The set that the elements come from, if they come from a file. */
  readonly set?: ElementSet;
}
type Row = Satellite & Prediction;
type Point = PredictedPoint & { readonly name: string };

const M_PER_NS = C_M_S * 1e-9;
const US_PER_DAY = DAY_S * 1e6;
/** How many satellites stand side by side in a table, so that it fits a terminal. */
const TABLE_WIDTH = 4;

type NumericColumn<Item> = PrintedColumn<Item> & { value(item: Item): number };

function column<Item>(name: string, decimals: number, value: (item: Item) => number): NumericColumn<Item> {
  return { name, value, cell: (item) => fixedCell(value(item), decimals) };
}

function amplitudeColumns(stem: string, ns: (row: Row) => number): PrintedColumn<Row>[] {
  return [
    column(`${stem}_ns`, 6, ns),
    column(`${stem}_c_dt_m`, 6, (row) => ns(row) * M_PER_NS),
    column(`${stem}_half_c_dt_m`, 6, (row) => (ns(row) * M_PER_NS) / 2),
  ];
}

const NAME = { name: "name", isText: true, cell: ({ name }: { name: string }) => name };

const COLUMNS: readonly PrintedColumn<Row>[] = [
  NAME,
  { name: "a_m", cell: (row) => String(row.semiMajorAxisM) },
  { name: "e", cell: (row) => String(row.eccentricity) },
  { name: "i_deg", cell: (row) => String(row.inclinationDeg) },
  column("period_min", 3, (row) => row.periodS / 60),
  column("speed_km_s", 4, (row) => row.speedMS / 1e3),
  { name: "df_f", cell: (row) => exponentCell(row.rate, 7) },
  column("gravity_us_day", 4, (row) => row.gravityRate * US_PER_DAY),
  column("velocity_us_day", 4, (row) => row.velocityRate * US_PER_DAY),
  column("net_us_day", 4, (row) => row.rate * US_PER_DAY),
  column("net_km_day", 4, (row) => (row.rate * DAY_S * C_M_S) / 1e3),
  ...amplitudeColumns("ecc", (row) => row.eccentricityAmplitudeNs),
  ...amplitudeColumns("j2_kepler", (row) => row.j2KeplerAmplitudeNs),
  ...amplitudeColumns("j2_rv", (row) => row.j2RvAmplitudeNs),
  { name: "j2_df_f", cell: (row) => exponentCell(row.j2RateAmplitude, 3) },
];

const TIDE_COLUMNS: readonly PrintedColumn<Row>[] = [
  column("tide_moon_ns", 6, (row) => row.moonAmplitudeNs),
  column("tide_sun_ns", 6, (row) => row.sunAmplitudeNs),
];

const SERIES_COLUMNS = [
  column<Point>("time_s", 3, (point) => point.sincePerigeeS),
  column<Point>("mean_anomaly_deg", 4, (point) => point.meanAnomalyDeg),
  column<Point>("eccentric_anomaly_deg", 6, (point) => point.eccentricAnomalyDeg),
  column<Point>("arg_lat_deg", 6, (point) => point.argLatDeg),
  column<Point>("kepler_ns", 6, (point) => point.keplerNs),
  column<Point>("j2_kepler_ns", 6, (point) => point.j2KeplerNs),
  column<Point>("total_kepler_ns", 6, (point) => point.totalKeplerNs),
  column<Point>("c_dt_m", 6, (point) => point.totalKeplerNs * M_PER_NS),
  column<Point>("half_c_dt_m", 6, (point) => (point.totalKeplerNs * M_PER_NS) / 2),
];

const LEGEND =
  "Rates are corrections: positive when the clock runs slow. ecc and j2 are amplitudes, also as c·Δt and c·Δt/2. The tides' amplitudes assume that the Sun or the Moon lies in the orbit's plane.";

function catalogueKey(tables: Tables, name: string): string | undefined {
  const mission = missionNamed(tables, name);
  const key = Object.keys(tables.catalogue).find((known) => plainName(known) === plainName(name));
  return key ?? (mission && tables.missions[mission].catalogue);
}

/** Whether an argument stands for files. A name in the catalogue does so only if it is written as a path: ./saral. */
function isPath(tables: Tables, argument: string): boolean {
  if (catalogueKey(tables, argument)) return /[/\\]/.test(argument) && existsSync(argument);
  return /[/\\*?[{]/.test(argument) || existsSync(argument);
}

function catalogueEntry(tables: Tables, name: string): Satellite {
  const key = catalogueKey(tables, name);
  if (key) return { name: key, ...tables.catalogue[key] };
  throw new UsageError(
    `there is no satellite "${name}" in the catalogue, and no such file. Use one of ${Object.keys(tables.catalogue).join(", ")}, or give a file of elements, or --a, --e and --i.`,
  );
}

/** A set's elements, rounded so that they print well. No prediction changes by that. */
function satelliteOf(set: ElementSet): Satellite {
  return {
    name: nameOf(set),
    semiMajorAxisM: Number(set.semiMajorAxisM.toFixed(3)),
    eccentricity: Number(set.eccentricity.toFixed(12)),
    inclinationDeg: Number(set.inclinationDeg.toFixed(6)),
    perigeeDeg: set.perigeeDeg,
    set,
  };
}

/** The satellites of the catalogue that the arguments name: all of them if there is no argument and no element. */
function namedSatellites({ args, flags: { a, e, i }, tables }: Invocation<PredictFlags>): Satellite[] {
  if (args.length > 0 || [a, e, i].every((value) => value === undefined)) {
    const names = args.length > 0 ? args.filter((name) => !isPath(tables, name)) : Object.keys(tables.catalogue);
    return names.map((name) => catalogueEntry(tables, name));
  }
  if (a === undefined) throw new UsageError("the semi-major axis is not given. Add --a, or name a satellite.");
  const missing = [e === undefined && "--e", i === undefined && "--i"].filter(Boolean);
  if (missing.length > 0) log.warning(`${missing.join(" and ")} not given, and taken as 0`);
  return [{ name: "custom", semiMajorAxisM: a, eccentricity: 0, inclinationDeg: 0 }];
}

/** Elements that are given as options replace those of each satellite. */
function withGivenElements(entries: readonly Satellite[], { a, e, i, perigee }: PredictFlags): Satellite[] {
  return entries.map((entry) => {
    const satellite = {
      ...entry,
      semiMajorAxisM: a ?? entry.semiMajorAxisM,
      eccentricity: e ?? entry.eccentricity,
      inclinationDeg: i ?? entry.inclinationDeg,
      perigeeDeg: perigee ?? entry.perigeeDeg,
    };
    if (satellite.semiMajorAxisM * (1 - satellite.eccentricity) < EARTH_RADIUS_M)
      throw new UsageError("these elements put the perigee inside the Earth. Check --a (in metres) and --e.");
    if (entry.note && e === undefined) log.info(`note: ${entry.note}`);
    return satellite;
  });
}

/** Turns the table so that each quantity has a line, because a terminal is too narrow for a column each. */
function sideBySide(columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): string[][] {
  const cells = cellsOf(columns, rows);
  return columns.map((_, k) => cells.map((row) => row[k]));
}

function terminalTable(columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): string {
  const starts = [...rows.keys()].filter((k) => k % TABLE_WIDTH === 0);
  return starts.map((k) => aligned(sideBySide(columns, rows.slice(k, k + TABLE_WIDTH)))).join("\n");
}

function revolutionOf(row: Row): Point[] {
  return predictRevolution(row).map((point) => ({ ...point, name: row.name }));
}

/** The page of `--plot`: a revolution of each satellite, the satellites side by side, and the table. */
function revolutionsPage(columns: readonly PrintedColumn<Row>[], rows: readonly Row[]): string {
  const curves = rows.map((row) => {
    const points = revolutionOf(row);
    const values = Object.fromEntries(
      SERIES_COLUMNS.map(({ name, value }) => [name, Float64Array.from(points, value)]),
    );
    return curvesOf({ label: row.name, group: row.name }, values.time_s, false, values, PREDICTION_FIGURES);
  });
  const figures = [...PREDICTION_FIGURES, ...(rows.length > 1 ? comparisonFigures(rows) : [])];
  const [header, ...body] = sideBySide(columns, rows);
  return renderPlotPage("Predicted clock terms", curves, figures, html`<p>${LEGEND}</p>${table(header, body)}`);
}

export async function main(invocation: Invocation<PredictFlags>): Promise<number> {
  const { args, flags, tables } = invocation;
  const { frequency, series, all, plot, format = series || all ? "csv" : "table" } = flags;
  const named = namedSatellites(invocation);
  const inputs = args.filter((argument) => isPath(tables, argument));
  if (inputs.length === 0 && (all || flags.at || flags.sat))
    throw new UsageError("--sat, --at and --all choose among the sets of a file. Name a file of elements.");
  if (all && series) throw new UsageError("--series draws one set of each satellite. Choose it with --at, not --all.");
  const files = inputs.length > 0 ? await chooseSets(inputs, flags, tables) : undefined;
  const satellites = withGivenElements([...named, ...(files?.sets.map(satelliteOf) ?? [])], flags);
  if (satellites.length === 0) return EXIT.failed;

  const rows = satellites.map((satellite) => ({ ...satellite, ...predict(satellite) }));
  const toSet = (nominalHz: number): PrintedColumn<Row> => ({
    name: "set_frequency_hz",
    cell: (row) => frequencyToSetHz(nominalHz, row).toPrecision(15),
  });
  const columns = [
    ...COLUMNS,
    ...(frequency === undefined ? [] : [toSet(frequency)]),
    ...TIDE_COLUMNS,
    ...(files ? setColumns(tables.leaps) : []),
  ];
  // The page is written first, because the process ends when a program such as `head` closes stdout.
  if (plot !== undefined) {
    refuseToOverwrite(plot, files?.paths ?? []);
    await writeOutput(plot, [files && all ? historyPage(files.sets, tables.leaps) : revolutionsPage(columns, rows)]);
  }
  if (series) await printText(formatRows<Point>(format, [NAME, ...SERIES_COLUMNS], rows.flatMap(revolutionOf)));
  else await printText(format === "table" ? terminalTable(columns, rows) : formatRows(format, columns, rows));
  if (!series && format === "table") log.info(LEGEND);
  return files?.failed ? EXIT.failed : EXIT.done;
}
