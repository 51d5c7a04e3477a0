/** Gathers what a command needs from its command line, its config file and the files that its options name. */
import type { Command, Option } from "commander";
import type { Tables } from "../../src/config/tables.ts";
import { DAY_S } from "../../src/constants.ts";
import { InputError, UsageError } from "../../src/errors.ts";
import type { GravityModel } from "../../src/orbit/geopotential.ts";
import { readTextFile } from "../../src/read/bytes/file-source.ts";
import { BUILT_IN_DEGREE, builtInGravity, loadTables } from "../../src/read/config/load.ts";
import { readGravityFile } from "../../src/read/files.ts";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import type { OrbitHints } from "../../src/read/orbit/orbit-file.ts";
import { parseDateText } from "../../src/time/date-text.ts";
import type { LeapTable } from "../../src/time/leap-seconds.ts";
import { toTai } from "../../src/time/scales.ts";
import type { RunOptions } from "../options.ts";
import { log } from "./log.ts";
import type { JobFlags } from "./option-groups.ts";

type GivenOptions = readonly (readonly [Option, string])[];

/** A command's arguments and options, with the config file applied and the files that they name loaded. */
export interface Invocation<Flags> {
  readonly args: readonly string[];
  readonly flags: Flags;
  /** The options as they were typed, in order. */
  readonly given: GivenOptions;
  readonly tables: Tables;
  readonly gravity: GravityModel;
  readonly orbitHints: OrbitHints;
}

export async function invocationOf(command: Command, given: GivenOptions): Promise<Invocation<unknown>> {
  const flags = command.opts<JobFlags>();
  log.configure(flags);
  refuseOptionsAsValues(command, given);
  try {
    let config: { tables?: Tables; inputs?: string[] } = {};
    if (flags.config !== undefined)
      config = await (await import("./config-file.ts")).applyConfigFile(flags.config, command);
    const { tables = loadTables(), inputs = [] } = config;
    const { leapSeconds, timeScale, frame, dateOrder, timeUnits, degree = BUILT_IN_DEGREE } = flags;
    let { leaps } = tables;
    if (leapSeconds !== undefined) leaps = parseLeapSecondFile(leapSeconds, await readTextFile(leapSeconds), leaps);
    const takesInputs = command.registeredArguments[0]?.name() === "input";
    return {
      args: command.args.length === 0 && takesInputs ? inputs : command.args,
      flags,
      given,
      tables: { ...tables, leaps },
      gravity: flags.gravity === undefined ? builtInGravity(degree) : await readGravityFile(flags.gravity, degree),
      orbitHints: { timeScale, frame, dateOrder, timeUnits },
    };
  } catch (error) {
    // Nothing can be done without a file that an option names, so a fault in it counts as wrong usage.
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
}

/** Refuses a line such as `-o --report`, where the value was forgotten or a shell variable is unset. */
function refuseOptionsAsValues({ options }: Command, given: GivenOptions): void {
  for (const [option, text] of given) {
    const isOption = text.startsWith("--") || options.some(({ short }) => short === text);
    if (!isOption || option.name() === "sbatch") continue;
    const advice = `For a path of that name, write ./${text}.`;
    throw new UsageError(`--${option.name()} needs a value, but the option ${text} follows it. ${advice}`);
  }
}

/** Turns the UTC text of an option into TAI seconds. A date without a time means the start of that day, or its end. */
export function taiOfOption(text: string | undefined, leaps: LeapTable, edge = "start"): number | undefined {
  const date = text ? parseDateText(text, "dmy") : undefined;
  if (date && edge === "end" && !date.hasClock) return toTai(leaps, "utc", date.minuteS + DAY_S) - 1e-6;
  return date && toTai(leaps, "utc", date.minuteS, date.second);
}

/** Turns the options of `run` or `slurm` into those of the library. */
export function runOptionsOf({ args, flags, tables, gravity, orbitHints }: Invocation<JobFlags>): RunOptions {
  const { out, format, rate, requireOrbit, force, sync, jobs } = flags;
  if (out === undefined) throw new UsageError("no results folder is given. Add --out DIR.");
  const [fromTaiS, toTaiS] = [taiOfOption(flags.from, tables.leaps), taiOfOption(flags.to, tables.leaps, "end")];
  if (fromTaiS !== undefined && toTaiS !== undefined && fromTaiS > toTaiS)
    throw new UsageError(`--from ${flags.from} is after --to ${flags.to}. Swap them.`);
  const { mission: missions, cycle: cycles, pass: passes, lat: latDeg, lon: lonDeg, surface: surfaces } = flags;
  const selection = { missions, cycles, passes, fromTaiS, toTaiS, latDeg, lonDeg, surfaces };
  return { inputs: args, out, format, rate, requireOrbit, force, sync, jobs, tables, gravity, orbitHints, selection };
}
