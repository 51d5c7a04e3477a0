import { dirname, resolve } from "node:path";
import type { Command, Option } from "commander";
import * as z from "zod/mini";
import type { TableChanges } from "../../src/config/load.ts";
import { catalogueEntrySchema, checked, layoutSchema, missionSchema, tableKey } from "../../src/config/schema.ts";
import { plainName } from "../../src/config/tables.ts";
import { messageOf, UsageError } from "../../src/errors.ts";
import { readTextFile } from "../../src/read/bytes/file-source.ts";

const CONFIG_VERSION = 1;
/** These options hold paths, which in a config file are relative to it. */
export const PATH_OPTIONS = ["config", "out", "gravity", "leap-seconds"];
/** Commands whose `--out` and `--format` are those of the config file. Others mean something else by them. */
const JOB_COMMANDS = ["run", "slurm"];

const scalar = z.union([z.string(), z.number()]);
const configSchema = z.strictObject({
  version: z.optional(z.literal(CONFIG_VERSION)),
  inputs: z.optional(z.array(z.string())),
  options: z.optional(
    z.record(
      z.string(),
      z.union([scalar, z.boolean(), z.array(scalar)], "expected text, a number, true, false or a list"),
    ),
  ),
  missions: z.optional(z.record(tableKey, missionSchema)),
  layouts: z.optional(z.record(tableKey, z.partial(layoutSchema))),
  catalogue: z.optional(z.record(tableKey, z.partial(catalogueEntrySchema))),
});

export interface ConfigFile {
  readonly changes: TableChanges;
  readonly inputs: readonly string[];
}

/** Reads the file, and sets on `command` each of its options that the command line has not set. */
export async function applyConfigFile(path: string, command: Command): Promise<ConfigFile> {
  const text = await readTextFile(path);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`${path}: this is not valid JSON (${messageOf(error)}). Mend it.`);
  }
  const { options = {}, inputs = [], version: _, ...changes } = checked(configSchema, json, path);
  const jobCommands = command.parent?.commands.filter((other) => JOB_COMMANDS.includes(other.name())) ?? [];
  for (const [key, value] of Object.entries(options)) {
    const matches = (option: Option): boolean => plainName(option.name()) === plainName(key) && key !== "config";
    if (!jobCommands.some((other) => other.options.some(matches)))
      throw new UsageError(`${path}: at options.${key}: there is no such option. See \`altirel run --help\`.`);
    const option = command.options.find(matches);
    if (!option || command.getOptionValueSource(option.attributeName()) === "cli") continue;
    if (!jobCommands.includes(command) && ["out", "format"].includes(option.name())) continue;
    try {
      command.setOptionValueWithSource(option.attributeName(), optionValue(option, value, dirname(path)), "config");
    } catch (error) {
      throw new UsageError(`${path}: at options.${key}: ${JSON.stringify(value)} is invalid. ${messageOf(error)}`);
    }
  }
  return { changes: changes as TableChanges, inputs: inputs.map((input) => resolve(dirname(path), input)) };
}

function optionValue(option: Option, value: string | number | boolean | (string | number)[], folder: string): unknown {
  if (option.isBoolean() !== (typeof value === "boolean"))
    throw new Error(option.isBoolean() ? "Expected true or false." : "Expected a value.");
  if (typeof value === "boolean") return value;
  const texts = [value].flat().map(String);
  if (option.name() === "sbatch") return texts;
  const text = texts.join(",");
  return PATH_OPTIONS.includes(option.name()) ? resolve(folder, text) : (option.parseArg?.(text, undefined) ?? text);
}
