import type { Command, Option } from "commander";
import type { Tables } from "../../src/config/tables.ts";
import { InputError, UsageError } from "../../src/errors.ts";
import type { GravityModel } from "../../src/orbit/geopotential.ts";
import { readTextFile } from "../../src/read/bytes/file-source.ts";
import { BUILT_IN_DEGREE, builtInGravity, loadTables } from "../../src/read/config/load.ts";
import { readGravityFile } from "../../src/read/files.ts";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import type { OrbitHints } from "../../src/read/orbit/orbit-file.ts";
import { applyConfigFile } from "./config-file.ts";
import { type LogOptions, log } from "./log.ts";
import type { GravityFlags, ReadingFlags } from "./option-groups.ts";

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
    const config = flags.config === undefined ? undefined : await applyConfigFile(flags.config, command);
    const builtIn = loadTables(config?.changes, flags.config);
    const { leapSeconds, timeScale, frame, dateOrder, timeUnits, degree = BUILT_IN_DEGREE } = flags;
    const leaps =
      leapSeconds === undefined
        ? builtIn.leaps
        : parseLeapSecondFile(leapSeconds, await readTextFile(leapSeconds), builtIn.leaps);
    const takesInputs = command.registeredArguments[0]?.name() === "input";
    return {
      args: command.args.length === 0 && takesInputs ? (config?.inputs ?? []) : command.args,
      flags,
      given,
      tables: { ...builtIn, leaps },
      gravity: flags.gravity === undefined ? builtInGravity(degree) : await readGravityFile(flags.gravity, degree),
      orbitHints: { timeScale, frame, dateOrder, timeUnits },
    };
  } catch (error) {
    // A file named by an option is configuration: nothing can be done without it.
    throw error instanceof InputError ? new UsageError(error.message) : error;
  }
}

/** In `-o --report` the folder's name was forgotten, or a shell variable is unset. */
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
  /** The module's `main` gives the exit status. */
  load(): Promise<{ main(invocation: Invocation<never>): Promise<number> }>;
}
