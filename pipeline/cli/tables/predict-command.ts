/** `altirel predict`: the constant and periodic effects on a clock, from the catalogue or from files of elements. */
import { existsSync } from "node:fs";
import { groupBy } from "../../../src/collections.ts";
import type { CatalogueEntry } from "../../../src/config/schema.ts";
import { missionNamed, type Tables } from "../../../src/config/tables.ts";
import { C_M_S, DAY_S, EARTH_RADIUS_M } from "../../../src/constants.ts";
import { byEpoch, ElementSeries, firstOfEachEpoch } from "../../../src/elements/element-series.ts";
import { type ElementSet, VALIDITY_S } from "../../../src/elements/element-set.ts";
import { UsageError } from "../../../src/errors.ts";
import { eccentricityAmplitudeNs } from "../../../src/relativity/periodic.ts";
import { frequencyToSetHz, type Prediction, predict, predictRevolution } from "../../../src/relativity/predict.ts";
import { curvesOf } from "../../../src/report/curves.ts";
import { comparisonFigures, PREDICTION_FIGURES } from "../../../src/report/figures.ts";
import { html, table } from "../../../src/report/html.ts";
import type { LineFigure } from "../../../src/report/page-data.ts";
import { renderPlotPage } from "../../../src/report/plot-page.ts";
import { formatUtc, type LeapTable, taiMinusUtc } from "../../../src/time/leap-seconds.ts";
import { counted, listed, plainName } from "../../../src/wording.ts";
import { type Invocation, taiOfOption } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import { chosenSatellites, nameOf, readElementFiles, type TableFlags, warnOfOutlier } from "./read-satellites.ts";
import { aligned, cellsOf, exponent, fixed, formatRows, type Rounded, type Row, writeResults } from "./write-output.ts";

interface PredictFlags extends TableFlags {
  readonly a?: number;
  readonly e?: number;
  readonly i?: number;
  readonly perigee?: number;
  readonly frequency?: number;
  readonly at?: string;
  readonly all?: boolean;
  readonly series?: boolean;
}

/** A satellite's elements. If they come from a file, `set` is the set that they were taken from. */
type Satellite = CatalogueEntry & { readonly name: string; readonly set?: ElementSet };
type Predicted = Satellite & Prediction;

const M_PER_NS = C_M_S * 1e-9;
const US_PER_DAY = DAY_S * 1e6;
/** How many satellites stand side by side in a table, so that it fits a terminal. */
const TABLE_WIDTH = 4;
const LEGEND =
  "Rates are corrections: positive when the clock runs slow. ecc and j2 are amplitudes, also as c·Δt and c·Δt/2. The tides' amplitudes assume that the Sun or the Moon lies in the orbit's plane.";

export async function predictCommand(invocation: Invocation<PredictFlags>): Promise<number> {
  const { args, flags, tables } = invocation;
  const { series, all, format = series || all ? "csv" : "table" } = flags;
  const named = namedSatellites(invocation);
  const paths = args.filter((argument) => isPath(tables, argument));
  if (paths.length === 0 && (all || flags.at || flags.sat))
    throw new UsageError("--sat, --at and --all choose among the sets of a file. Name a file of elements.");
  if (all && series) throw new UsageError("--series draws one set of each satellite. Choose it with --at, not --all.");
  const { sets, failed } = await chooseSets({ ...invocation, args: paths });
  const satellites = [...named, ...sets.map(satelliteOf)].map((satellite) => predicted(satellite, flags));
  if (satellites.length === 0) return EXIT.failed;

  const rows = satellites.map((satellite) => ({
    ...predictionRow(satellite, flags.frequency),
    ...(paths.length > 0 && setCells(satellite.set, tables.leaps)),
  }));
  const points = (satellite: Predicted): Row[] =>
    revolutionRows(satellite).map((row) => ({ name: satellite.name, ...row }));
  const isTurned = format === "table" && !series;
  const text = isTurned ? terminalTable(rows) : formatRows(format, series ? satellites.flatMap(points) : rows);
  await writeResults(flags, () => (all ? historyPage(sets, tables.leaps) : revolutionsPage(satellites, rows)), [text]);
  if (isTurned) log.info(LEGEND);
  return failed ? EXIT.failed : EXIT.done;
}

function catalogueKey(tables: Tables, name: string): string | undefined {
  const mission = missionNamed(tables, name);
  const key = Object.keys(tables.catalogue).find((known) => plainName(known) === plainName(name));
  return key ?? (mission && tables.missions[mission].catalogue);
}

/** Says whether an argument stands for files. A name in the catalogue does so only if it is written as a path: ./saral. */
function isPath(tables: Tables, argument: string): boolean {
  if (catalogueKey(tables, argument)) return /[/\\]/.test(argument) && existsSync(argument);
  return /[/\\*?[{]/.test(argument) || existsSync(argument);
}

/** Gives the satellites of the catalogue that the arguments name: all of them if there is no argument and no element. */
function namedSatellites({ args, flags: { a, e, i }, tables }: Invocation<PredictFlags>): Satellite[] {
  if (args.length === 0 && (a ?? e ?? i) !== undefined) {
    if (a === undefined) throw new UsageError("the semi-major axis is not given. Add --a, or name a satellite.");
    const missing = [e === undefined && "--e", i === undefined && "--i"].filter(Boolean);
    if (missing.length > 0) log.warning(`${missing.join(" and ")} not given, and taken as 0`);
    return [{ name: "custom", semiMajorAxisM: a, eccentricity: 0, inclinationDeg: 0 }];
  }
  const keys = Object.keys(tables.catalogue);
  return (args.length > 0 ? args.filter((name) => !isPath(tables, name)) : keys).map((name) => {
    const key = catalogueKey(tables, name);
    if (key) return { name: key, ...tables.catalogue[key] };
    const advice = `Use one of ${keys.join(", ")}, or give a file of elements, or --a, --e and --i.`;
    throw new UsageError(`there is no satellite "${name}" in the catalogue, and no such file. ${advice}`);
  });
}

/** Reads the files, and chooses of each satellite its first set, the one nearest to `--at`, or with `--all` every set. */
async function chooseSets(invocation: Invocation<PredictFlags>): Promise<{ sets: ElementSet[]; failed: boolean }> {
  const { flags, tables } = invocation;
  if (invocation.args.length === 0) return { sets: [], failed: false };
  const atTaiS = taiOfOption(flags.at, tables.leaps);
  const { satellites, failed } = await readElementFiles(invocation, atTaiS);
  const namesOf = (sets: readonly ElementSet[]): string[] => [...new Set(sets.map(nameOf)), sets[0].satellite];
  const sets = chosenSatellites(satellites, namesOf, invocation, failed).flatMap((given) => {
    const series = new ElementSeries(given);
    const outcome = flags.all ? "Its row is doubtful." : undefined;
    for (const outlier of series.outliers) warnOfOutlier(outlier, tables.leaps, outcome);
    return flags.all ? byEpoch(given).flat() : atTaiS === undefined ? series.sets[0] : series.nearest(atTaiS);
  });
  // An amplitude changes slowly, so any set gives it for as long as an almanac is valid.
  const far = atTaiS && !flags.all ? sets.filter((set) => Math.abs(set.epochTaiS - atTaiS) > VALIDITY_S.almanac) : [];
  if (far.length > 0) log.info(`note: the nearest set is over a week from --at for ${listed(far.map(nameOf))}`);
  return { sets, failed };
}

/** Takes a set's elements, rounded so that they print well. No prediction changes by that. */
const satelliteOf = (set: ElementSet): Satellite => ({
  name: nameOf(set),
  semiMajorAxisM: Number(set.semiMajorAxisM.toFixed(3)),
  eccentricity: Number(set.eccentricity.toFixed(12)),
  inclinationDeg: Number(set.inclinationDeg.toFixed(6)),
  perigeeDeg: set.perigeeDeg,
  set,
});

/** Predicts the effects for a satellite. Elements that are given as options replace the satellite's. */
function predicted(satellite: Satellite, flags: PredictFlags): Predicted {
  const { a = satellite.semiMajorAxisM, e = satellite.eccentricity, i = satellite.inclinationDeg } = flags;
  if (a * (1 - e) < EARTH_RADIUS_M)
    throw new UsageError("these elements put the perigee inside the Earth. Check --a (in metres) and --e.");
  if (satellite.note && flags.e === undefined) log.info(`note: ${satellite.note}`);
  const elements = { semiMajorAxisM: a, eccentricity: e, inclinationDeg: i };
  return { ...satellite, ...elements, perigeeDeg: flags.perigee ?? satellite.perigeeDeg, ...predict(elements) };
}

/** Gives a time as the lengths c·Δt and c·Δt/2. */
const lengthCells = (prefix: string, ns: number): Record<string, Rounded> => ({
  [`${prefix}c_dt_m`]: fixed(ns * M_PER_NS, 6),
  [`${prefix}half_c_dt_m`]: fixed((ns * M_PER_NS) / 2, 6),
});

function predictionRow(satellite: Predicted, nominalHz: number | undefined): Row {
  const amplitude = (term: string, ns: number): Row => ({
    [`${term}_ns`]: fixed(ns, 6),
    ...lengthCells(`${term}_`, ns),
  });
  const toSetHz = nominalHz && frequencyToSetHz(nominalHz, satellite);
  return {
    name: satellite.name,
    a_m: satellite.semiMajorAxisM,
    e: satellite.eccentricity,
    i_deg: satellite.inclinationDeg,
    period_min: fixed(satellite.periodS / 60, 3),
    speed_km_s: fixed(satellite.speedMS / 1e3, 4),
    df_f: exponent(satellite.rate, 7),
    gravity_us_day: fixed(satellite.gravityRate * US_PER_DAY, 4),
    velocity_us_day: fixed(satellite.velocityRate * US_PER_DAY, 4),
    net_us_day: fixed(satellite.rate * US_PER_DAY, 4),
    net_km_day: fixed((satellite.rate * DAY_S * C_M_S) / 1e3, 4),
    ...amplitude("ecc", satellite.eccentricityAmplitudeNs),
    ...amplitude("j2_kepler", satellite.j2KeplerAmplitudeNs),
    ...amplitude("j2_rv", satellite.j2RvAmplitudeNs),
    j2_df_f: exponent(satellite.j2RateAmplitude, 3),
    ...(toSetHz ? { set_frequency_hz: { value: toSetHz, text: toSetHz.toPrecision(15) } } : {}),
    tide_moon_ns: fixed(satellite.moonAmplitudeNs, 6),
    tide_sun_ns: fixed(satellite.sunAmplitudeNs, 6),
  };
}

/** Gives the cells that follow all others if a file is given. They are empty for a satellite of the catalogue. */
const setCells = (set: ElementSet | undefined, leaps: LeapTable): Row => ({
  epoch_utc: set ? formatUtc(leaps, set.epochTaiS) : "",
  health: set?.health ? (set.health.isHealthy ? "healthy" : "unhealthy") : "",
  health_code: fixed(set?.health?.code ?? Number.NaN, 0),
  e_written: fixed(set?.writtenEccentricity ?? Number.NaN, 7),
});

function revolutionRows(satellite: Satellite): Record<string, Rounded>[] {
  return predictRevolution(satellite).map((point) => ({
    time_s: fixed(point.sincePerigeeS, 3),
    mean_anomaly_deg: fixed(point.meanAnomalyDeg, 4),
    eccentric_anomaly_deg: fixed(point.eccentricAnomalyDeg, 6),
    arg_lat_deg: fixed(point.argLatDeg, 6),
    kepler_ns: fixed(point.keplerNs, 6),
    j2_kepler_ns: fixed(point.j2KeplerNs, 6),
    total_kepler_ns: fixed(point.totalKeplerNs, 6),
    ...lengthCells("", point.totalKeplerNs),
  }));
}

/** Turns the table so that each quantity has a line, because a terminal is too narrow for a column each. */
function sideBySide(rows: readonly Row[]): string[][] {
  const cells = cellsOf(rows);
  return cells[0].map((_, k) => cells.map((row) => row[k]));
}

function terminalTable(rows: readonly Row[]): string {
  const starts = [...rows.keys()].filter((k) => k % TABLE_WIDTH === 0);
  return starts.map((k) => aligned(sideBySide(rows.slice(k, k + TABLE_WIDTH)))).join("\n");
}

/** Makes the page of `--plot`: a revolution of each satellite, the satellites side by side, and the table. */
function revolutionsPage(satellites: readonly Predicted[], rows: readonly Row[]): string {
  const curves = satellites.map((satellite) => {
    const points = revolutionRows(satellite);
    const column = (name: string): Float64Array => Float64Array.from(points, (point) => point[name].value);
    const values = Object.fromEntries(Object.keys(points[0]).map((name) => [name, column(name)]));
    return curvesOf({ label: satellite.name, group: satellite.name }, values.time_s, false, values, PREDICTION_FIGURES);
  });
  const figures = [...PREDICTION_FIGURES, ...(satellites.length > 1 ? comparisonFigures(satellites) : [])];
  const [header, ...body] = sideBySide(rows);
  return renderPlotPage("Predicted clock terms", curves, figures, html`<p>${LEGEND}</p>${table(header, body)}`);
}

const HISTORY_FIGURE: LineFigure = {
  kind: "lines",
  id: "history",
  title: "The eccentricity term over time",
  caption:
    "The amplitude 2√(GM·a)·e/c² of each set of elements. A TLE leaves out the part of e that J3 forces, so the amplitude from its written e is not that of the orbit.",
  yLabel: "Amplitude (ns)",
  lines: [
    { column: "ecc_ns", label: "From the orbit's e" },
    { column: "ecc_written_ns", label: "From e as written in the TLE" },
  ],
};

/** Makes the page of `--all --plot`. */
function historyPage(sets: readonly ElementSet[], leaps: LeapTable): string {
  const curves = groupBy(sets, (set) => set.satellite).map((ofSatellite) => {
    const points = firstOfEachEpoch(ofSatellite);
    const column = (value: (set: ElementSet) => number): Float64Array => Float64Array.from(points, value);
    const written = (set: ElementSet): ElementSet => ({ ...set, eccentricity: set.writtenEccentricity ?? Number.NaN });
    const ecc_ns = column(eccentricityAmplitudeNs);
    const columns = { ecc_ns, ecc_written_ns: column((set) => eccentricityAmplitudeNs(written(set))) };
    const label = nameOf(points[points.length - 1]);
    const utcS = column((set) => set.epochTaiS - taiMinusUtc(leaps, set.epochTaiS));
    return curvesOf({ label, group: label }, utcS, true, columns, [HISTORY_FIGURE]);
  });
  const note = html`<p>From ${counted(sets.length, "set")} of elements.</p>`;
  return renderPlotPage("Predictions from each set of elements", curves, [HISTORY_FIGURE], note);
}
