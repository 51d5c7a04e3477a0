import type { MeasuredClock } from "../../../../src/clocks/measured-clock.ts";
import { InputError, UsageError } from "../../../../src/errors.ts";
import { spanOf, type TaiSpan } from "../../../../src/orbit/states.ts";
import { clockAlong, clockOfOrbit } from "../../../../src/read/clocks/clock-of-orbit.ts";
import { readClockFile } from "../../../../src/read/files.ts";
import { formatUtc } from "../../../../src/time/leap-seconds.ts";
import { toTai } from "../../../../src/time/scales.ts";
import { counted } from "../../../../src/wording.ts";
import type { Invocation } from "../../invocation.ts";
import { log } from "../../log.ts";
import type { TableFormat } from "../print-table.ts";
import { joinSatellites, type ReadSatellite, readOrbits } from "../read-orbits.ts";

export interface ClockFlags {
  readonly sat?: string[];
  readonly raw?: boolean;
  readonly clock?: string;
  readonly format?: TableFormat;
  readonly plot?: string;
}

export interface ReadClock extends MeasuredClock {
  /** The file that its offsets come from. */
  readonly path: string;
  /** Days start at the midnights of the orbit file's satellite time scale. */
  readonly taiMinusScaleS: number;
}

/** Reads the clock of each satellite in each orbit file, or the one that `--clock` names. */
export async function readClocks(
  invocation: Invocation<ClockFlags>,
): Promise<{ clocks: ReadClock[]; inputs: string[]; failed: boolean }> {
  const { flags, tables } = invocation;
  const { satellites, failed } = await readOrbits(invocation);
  const inputs = [...new Set(satellites.map(({ path }) => path))];
  const taiMinusScaleS = ({ file, states: { taiS } }: ReadSatellite): number =>
    toTai(tables.leaps, file.timeScale, taiS[0]) - taiS[0];
  if (flags.clock === undefined || satellites.length === 0) {
    const clocks = satellites.map((satellite) => ({
      ...clockOfOrbit(satellite),
      path: satellite.path,
      taiMinusScaleS: taiMinusScaleS(satellite),
    }));
    return { clocks, inputs, failed };
  }
  const clock = await clockFromTable(flags.clock, satellites, invocation);
  return {
    clocks: [{ ...clock, path: flags.clock, taiMinusScaleS: taiMinusScaleS(satellites[0]) }],
    inputs: [...inputs, flags.clock],
    failed,
  };
}

async function clockFromTable(
  path: string,
  satellites: readonly ReadSatellite[],
  { tables, orbitHints }: Invocation<ClockFlags>,
): Promise<MeasuredClock> {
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
    const during = (span: TaiSpan): string => span.map((taiS) => formatUtc(tables.leaps, taiS)).join(" to ");
    throw new InputError(
      path,
      `the orbit covers none of its times: they run from ${during(spanOf(series))}, and the orbit from ${during(spanOf(trajectory.epochs()))}. Give the orbit of those days.`,
    );
  }
  if (outside > 0) log.warning(`${path}: left out ${counted(outside, "clock value")} that the orbit does not cover`);
  return clock;
}
