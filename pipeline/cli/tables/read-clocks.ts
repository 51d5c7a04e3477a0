/** Reads the clocks that `altirel clocks` fits, each with the states of its satellite. */
import { clockWhere, durationS, type MeasuredClock } from "../../../src/clocks/measured-clock.ts";
import { InputError, UsageError } from "../../../src/errors.ts";
import { countUpTo } from "../../../src/numeric/arrays.ts";
import { usualStepS } from "../../../src/orbit/gaps.ts";
import { spanOf } from "../../../src/orbit/states.ts";
import { clockAlong, clockOfOrbit } from "../../../src/read/clocks/clock-of-orbit.ts";
import { type RinexClockFile, readRinexClockFile } from "../../../src/read/clocks/rinex-clock.ts";
import { readClockFile } from "../../../src/read/files.ts";
import { formatUtc, type LeapTable } from "../../../src/time/leap-seconds.ts";
import { toTai } from "../../../src/time/scales.ts";
import { counted, listed } from "../../../src/wording.ts";
import { fileKindOf } from "../../inputs/file-kind.ts";
import type { Invocation } from "../invocation.ts";
import { log } from "../log.ts";
import { refuseToOverwrite } from "./named-files.ts";
import type { JoinedSatellite, ReadSatellite, TableFlags } from "./read-satellites.ts";
import { joinSatellites, readOrbits } from "./read-satellites.ts";

export type ClockFlags = TableFlags & { readonly raw?: boolean; readonly clock?: string };

export interface ReadClock extends MeasuredClock {
  /** The file that the offsets come from. */
  readonly path: string;
  /** The kind of that file. "spare" is an orbit file that only fills in beside a RINEX clock file, and may have no clocks. */
  readonly origin: "orbit" | "spare" | "rinex" | "table";
  /** TAI minus the time scale of the orbit file, at whose midnights the days start. */
  readonly taiMinusScaleS: number;
  /** The averaging time of the Allan deviation, if it is not the usual one. For a RINEX clock it is the file's step. */
  readonly allanTauS?: number;
}

/** Reads the clock of each satellite: from a RINEX clock file, from the table that `--clock` names, or from its orbit. */
export async function readClocks(
  invocation: Invocation<ClockFlags>,
): Promise<{ clocks: ReadClock[]; failed: boolean }> {
  const { args, flags, tables } = invocation;
  const given = flags.clock === undefined ? undefined : await fileKindOf(flags.clock);
  // A RINEX clock file after --clock is read as if it stood among the orbits.
  const isRinex = given?.kind === "other" && given.sidecar === "rinex-clock";
  const [table, paths] = isRinex ? [undefined, args.concat(flags.clock ?? [])] : [flags.clock, args];
  const rinexFiles = new Map<string, RinexClockFile>();
  const { satellites, failed } = await readOrbits({ ...invocation, args: paths }, async (path) => {
    const file = await readRinexClockFile(path, tables);
    rinexFiles.set(path, file);
    return file.problems;
  });
  if (table !== undefined && satellites.length > 0) {
    if (rinexFiles.size > 0) throw new UsageError("give either --clock or a RINEX clock file, and not both.");
    return { clocks: [await clockFromTable(table, satellites, invocation)], failed };
  }

  const orbits = rinexFiles.size > 0 ? joinSatellites(satellites, tables) : [];
  const ofFiles = Array.from(rinexFiles, ([path, file]) => rinexClocks(path, file, orbits, invocation));
  const finer = ofFiles.flat();
  const fromOrbits = satellites.flatMap((satellite) => {
    const spans = finer.filter((clock) => clock.satellite === satellite.id).map(({ states }) => spanOf(states));
    const isSpanned = (taiS: number): boolean => spans.some(([fromS, toS]) => taiS >= fromS && taiS <= toS);
    // The clock in an orbit file is used only where no RINEX clock is.
    const clock = clockWhere(clockOfOrbit(satellite), (row) => !isSpanned(satellite.states.taiS[row]));
    if (spans.length > 0 && durationS(clock) === 0) return [];
    const origin: ReadClock["origin"] = finer.length > 0 ? "spare" : "orbit";
    return { ...clock, path: satellite.path, taiMinusScaleS: taiMinusScaleS(satellite, tables.leaps), origin };
  });
  return { clocks: [...finer, ...fromOrbits], failed: failed || ofFiles.some(({ length }) => length === 0) };
}

function taiMinusScaleS({ file, states: { taiS } }: ReadSatellite, leaps: LeapTable): number {
  return toTai(leaps, file.timeScale, taiS[0]) - taiS[0];
}

function spanText(series: { taiS: Float64Array }, leaps: LeapTable): string {
  const [startS, endS] = spanOf(series);
  return `${formatUtc(leaps, startS)} to ${formatUtc(leaps, endS)}`;
}

/** Pairs each satellite of a RINEX clock file with its orbit. If none has an orbit, that is reported as an error. */
function rinexClocks(
  path: string,
  { satellites }: RinexClockFile,
  orbits: readonly JoinedSatellite[],
  { flags, tables: { leaps } }: Invocation<ClockFlags>,
): ReadClock[] {
  const withoutOrbit: string[] = [];
  let uncovered = 0;
  const clocks = satellites.flatMap((series) => {
    const orbit = orbits.find(({ id }) => id === series.id);
    const clock = orbit && clockAlong(series.id, orbit.trajectory, series);
    if (!clock?.states.xM.some(Number.isFinite) || !orbit) {
      withoutOrbit.push(series.id);
      return [];
    }
    // A jump or a manoeuvre that the orbit file flags lies somewhere in the step before that epoch.
    for (const { states, breaks } of orbit.files.map(clockOfOrbit))
      for (let row = breaks.indexOf(1, 1); row > 0; row = breaks.indexOf(1, row + 1))
        clock.breaks.fill(1, countUpTo(series.taiS, states.taiS[row - 1]), countUpTo(series.taiS, states.taiS[row]));
    const covered = clockWhere(clock, (row) => !Number.isNaN(clock.states.xM[row]));
    uncovered = Math.max(uncovered, series.taiS.length - covered.offsetsS.length);
    const source = { path, origin: "rinex", allanTauS: usualStepS(series.taiS) } as const;
    return { ...covered, ...source, taiMinusScaleS: taiMinusScaleS(orbit.files[0], leaps) };
  });
  const lack = "a RINEX clock file has no positions, and no orbit that was given covers its satellites and times";
  if (clocks.length === 0) log.error(`${path}: ${lack}. Add the SP3 orbit for ${spanText(satellites[0], leaps)}.`);
  else if (withoutOrbit.length > 0 && !flags.sat)
    log.warning(`${path}: left out the clocks of ${listed(withoutOrbit)}, because no orbit covers them`);
  // This is normal: a clock file runs on to midnight, a little past the last epoch of its orbit.
  if (uncovered > 0) log.info(`note: ${path}: the orbit does not cover up to ${uncovered} values of a satellite`);
  return clocks;
}

async function clockFromTable(
  path: string,
  satellites: readonly ReadSatellite[],
  { flags, tables, orbitHints }: Invocation<ClockFlags>,
): Promise<ReadClock> {
  refuseToOverwrite(path, flags);
  const ids = [...new Set(satellites.map(({ id }) => id))].sort();
  const orbits = joinSatellites(satellites, tables);
  if (orbits.length > 1)
    throw new UsageError(`--clock gives one clock, and these files have ${ids.join(", ")}. Choose one with --sat.`);
  const [{ id, trajectory }] = orbits;
  const series = await readClockFile(path, orbitHints, tables);
  log.info(...series.notes.map((note) => `note: ${path}: ${note}`));

  const clock = clockAlong(id, trajectory, series);
  const outside = clock.states.xM.filter(Number.isNaN).length;
  if (outside === series.taiS.length) {
    const spans = `they run from ${spanText(series, tables.leaps)}, and the orbit from ${spanText(trajectory.epochs(), tables.leaps)}`;
    throw new InputError(path, `the orbit covers none of its times: ${spans}. Give the orbit of those days.`);
  }
  if (outside > 0) log.warning(`${path}: left out ${counted(outside, "clock value")} that the orbit does not cover`);
  return { ...clock, path, origin: "table", taiMinusScaleS: taiMinusScaleS(satellites[0], tables.leaps) };
}
