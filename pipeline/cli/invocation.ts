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
import { toTai } from "../../src/time/scales.ts";
import type { RunOptions } from "../options.ts";
import { type LogOptions, log } from "./log.ts";
import type { GravityFlags, JobFlags, ReadingFlags } from "./option-groups.ts";

/** A command's arguments and options, with the config file applied and the files that they name loaded. */
export interface Invocation<Flags> {
  readonly args: readonly string[];
  readonly flags: Flags;
  /** The options as they were typed, in order. */
  readonly given: readonly (readonly [Option, string])[];
  readonly tables: Tables;
  readonly gravity: GravityModel;
  readonly orbitHints: OrbitHints;
}

export async function invocationOf(
  command: Command,
  given: Invocation<unknown>["given"],
): Promise<Invocation<unknown>> {
  const flags = command.opts<ReadingFlags & GravityFlags & LogOptions>();
  log.configure(flags);
  refuseOptionsAsValues(command, given);
  try {
    const config =
      flags.config === undefined
        ? undefined
        : await (await import("./config-file.ts")).applyConfigFile(flags.config, command);
    const tables = config?.tables ?? loadTables();
    const { leapSeconds, timeScale, frame, dateOrder, timeUnits, degree = BUILT_IN_DEGREE } = flags;
    let { leaps } = tables;
    if (leapSeconds !== undefined) leaps = parseLeapSecondFile(leapSeconds, await readTextFile(leapSeconds), leaps);
    const takesInputs = command.registeredArguments[0]?.name() === "input";
    return {
      args: command.args.length === 0 && takesInputs ? (config?.inputs ?? []) : command.args,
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
function refuseOptionsAsValues({ options }: Command, given: Invocation<unknown>["given"]): void {
  for (const [option, text] of given) {
    const isOption = text.startsWith("--") || options.some(({ short }) => short === text);
    if (isOption && option.name() !== "sbatch")
      throw new UsageError(
        `--${option.name()} needs a value, but the option ${text} follows it. For a path of that name, write ./${text}.`,
      );
  }
}

/** One command of the program, with its help. */
export interface CommandSpec {
  readonly usage: string;
  readonly summary: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  /** Loads the command's code. `main` runs it, and gives the exit status. */
  load(): Promise<{ main(invocation: Invocation<never>): Promise<number> }>;
}

/** Turns the options of `run` or `slurm` into those of the library. */
export function runOptionsOf({ args, flags, tables, gravity, orbitHints }: Invocation<JobFlags>): RunOptions {
  const { out, format, rate, requireOrbit, force, sync, jobs } = flags;
  if (out === undefined) throw new UsageError("no results folder is given. Add --out DIR.");
  const [from, to] = [flags.from, flags.to].map((text) => (text ? parseDateText(text, "dmy") : undefined));
  const taiS = (minuteS: number, second = 0): number => toTai(tables.leaps, "utc", minuteS, second);
  const fromTaiS = from && taiS(from.minuteS, from.second);
  // A date without a time means the end of that day.
  const toTaiS = to && (to.hasClock ? taiS(to.minuteS, to.second) : taiS(to.minuteS + DAY_S) - 1e-6);
  if (fromTaiS !== undefined && toTaiS !== undefined && fromTaiS > toTaiS)
    throw new UsageError(`--from ${flags.from} is after --to ${flags.to}. Swap them.`);
  const { mission: missions, cycle: cycles, pass: passes, lat: latDeg, lon: lonDeg, surface: surfaces } = flags;
  const selection = { missions, cycles, passes, fromTaiS, toTaiS, latDeg, lonDeg, surfaces };
  return { inputs: args, out, format, rate, requireOrbit, force, sync, jobs, tables, gravity, orbitHints, selection };
}
