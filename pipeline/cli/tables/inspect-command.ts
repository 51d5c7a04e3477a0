/** `altirel inspect`: says what each file is, and what would be used from it. */
import { groupBy } from "../../../src/collections.ts";
import { missionOfOrbit, type Tables } from "../../../src/config/tables.ts";
import { firstOfEachEpoch } from "../../../src/elements/element-series.ts";
import { usualStepS } from "../../../src/orbit/gaps.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { FLAG_NAMES, flagBit } from "../../../src/pass/flags.ts";
import type { Pass } from "../../../src/pass/pass.ts";
import { compressionOf, unpackedHead } from "../../../src/read/bytes/compression.ts";
import { withStoredFile } from "../../../src/read/bytes/file-source.ts";
import { readRinexClockFile } from "../../../src/read/clocks/rinex-clock.ts";
import { readElementsFile } from "../../../src/read/elements/read-elements.ts";
import { readOrbitFile, readPassFile } from "../../../src/read/files.ts";
import type { OrbitFile } from "../../../src/read/orbit/orbit-file.ts";
import { expiryWarning, formatUtc } from "../../../src/time/leap-seconds.ts";
import { outputPath, stemOf } from "../../store/naming.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, printable } from "../log.ts";
import { type NamedFile, type OutputFlags, readEach } from "./named-files.ts";

type Scalar = string | number | boolean | null | undefined;
type Group = Readonly<Record<string, Scalar>>;
type Facts = Readonly<Record<string, Scalar | Group | readonly (string | Group)[]>>;

/** The names of the classic NetCDF formats, by the fourth byte of the file. */
const CLASSIC: Record<number, string> = { 1: "classic NetCDF", 2: "NetCDF with 64-bit offsets", 5: "NetCDF CDF-5" };

function spanFacts(series: { taiS: Float64Array }, { leaps }: Tables): Group {
  if (series.taiS.length === 0) return {};
  const [start_utc, end_utc] = spanOf(series).map((taiS) => formatUtc(leaps, taiS));
  const step_s = series.taiS.length > 1 ? Number(usualStepS(series.taiS).toFixed(4)) : undefined;
  return { start_utc, end_utc, step_s };
}

function passFacts(path: string, pass: Pass, tables: Tables): Facts {
  const { identity, taiS, ellipsoid } = pass;
  const countOf = (bit: number): number | undefined => pass.flags.filter((bits) => bits & bit).length || undefined;
  const longestStepS = taiS.reduce((most, time, i) => Math.max(most, time - (taiS[i - 1] ?? time)), 0);
  const notes = [
    ...pass.notes,
    !pass.netCorrM && "there is no net correction: the pass gets clock terms but no verdict",
    expiryWarning(tables.leaps, spanOf(pass)[1]),
  ];
  return {
    ...identity,
    records: taiS.length,
    ...spanFacts(pass, tables),
    longest_step_s: taiS.length > 1 ? Number(longestStepS.toFixed(1)) : undefined,
    ellipsoid: { axis_m: ellipsoid.axisM, inverse_flattening: Number((1 / ellipsoid.flattening).toFixed(6)) },
    layout: pass.layout,
    variables: pass.variables,
    flagged_records: Object.fromEntries(FLAG_NAMES.map((flag) => [flag, countOf(flagBit(flag))])),
    output: outputPath(identity, stemOf(path), "csv"),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function orbitFacts(orbit: OrbitFile, tables: Tables): Facts {
  const satellites = orbit.satellites.map(({ id, states, arcs, clockOffsetsS }) => ({
    id,
    mission: missionOfOrbit(tables, id),
    epochs: states.taiS.length,
    ...spanFacts(states, tables),
    gaps: arcs.length - 1,
    clock_values: clockOffsetsS.filter(Number.isFinite).length,
  }));
  const expiry = orbit.satellites.map(({ states }) => expiryWarning(tables.leaps, spanOf(states)[1])).find(Boolean);
  const notes = [...orbit.notes, ...(expiry ? [expiry] : [])];
  return { time_scale: orbit.timeScale.toUpperCase(), frame: orbit.frame, grade: orbit.grade, satellites, notes };
}

async function elementsFacts(path: string, tables: Tables): Promise<Facts> {
  const { sets, notes, problems } = await readElementsFile(path, {}, tables);
  const satellites = groupBy(sets, (set) => set.satellite).map((ofSatellite) => ({
    id: ofSatellite[0].satellite,
    name: ofSatellite[0].name,
    sets: ofSatellite.length,
    unhealthy_sets: ofSatellite.filter((set) => set.health?.isHealthy === false).length || undefined,
    ...spanFacts({ taiS: Float64Array.from(firstOfEachEpoch(ofSatellite), (set) => set.epochTaiS) }, tables),
  }));
  return { satellites, notes, problems };
}

async function clockFacts(path: string, tables: Tables): Promise<Facts> {
  const { timeScale, satellites, problems } = await readRinexClockFile(path, tables);
  return {
    time_scale: timeScale.toUpperCase(),
    satellites: satellites.map(({ id, taiS }) => ({ id, clock_values: taiS.length, ...spanFacts({ taiS }, tables) })),
    notes: ["it has no positions: give it to `altirel clocks` together with the SP3 orbit of the same day"],
    problems,
  };
}

async function factsOf({ path, kind, format }: NamedFile, invocation: Invocation<unknown>): Promise<Facts> {
  const { tables, orbitHints } = invocation;
  const start = await withStoredFile(path, (source) => ({
    kind,
    format: format ?? CLASSIC[unpackedHead(source, 16384)[3]] ?? "NetCDF-4",
    compression: compressionOf(source),
  }));
  if (kind === "pass") return { ...start, ...passFacts(path, await readPassFile(path, tables), tables) };
  if (kind === "orbit") return { ...start, ...orbitFacts(await readOrbitFile(path, orbitHints, tables), tables) };
  return { ...start, ...(await (kind === "clocks" ? clockFacts : elementsFacts)(path, tables)) };
}

/** Gives the lines of one fact. A group has a line for each pair, and a list has one for each item. */
function linesOf(fact: Facts[string]): string[] {
  if (fact === undefined || fact === null) return [];
  if (typeof fact !== "object") return [String(fact)];
  if (Array.isArray(fact)) return fact.map((item) => linesOf(item).join(" "));
  return Object.entries(fact).flatMap(([key, value]) => linesOf(value).map((text) => `${key}=${text}`));
}

function textOf(path: string, facts: Facts): string {
  const lines = Object.entries(facts).flatMap(([key, fact]) =>
    linesOf(fact).map((text, k) => `  ${(k === 0 ? key : "").padEnd(16)} ${text}`),
  );
  return `${[path, ...lines].map(printable).join("\n")}\n\n`;
}

export async function inspectCommand(invocation: Invocation<OutputFlags & { format?: string }>): Promise<number> {
  const asJson = invocation.flags.format === "json";
  const all: Facts[] = [];
  async function inspect(file: NamedFile): Promise<readonly string[]> {
    const facts = await factsOf(file, invocation);
    if (asJson) all.push({ file: file.path, ...facts });
    else process.stdout.write(textOf(file.path, { ...facts, problems: undefined }));
    return (facts.problems as readonly string[] | undefined) ?? [];
  }
  const failed = await readEach(invocation, ["pass", "orbit", "elements", "clocks"], inspect, (file, problem) =>
    all.push({ file, kind: "failed", problem }),
  );
  if (asJson) process.stdout.write(`${JSON.stringify(all, null, 2)}\n`);
  return failed ? EXIT.failed : EXIT.done;
}
