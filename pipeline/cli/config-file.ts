/** Reads the file that `--config` names. */

import { dirname, resolve } from "node:path";
import type { Command, Option } from "commander";
import * as z from "zod/mini";
import { catalogueEntrySchema, layoutSchema, missionSchema, tableKey } from "../../src/config/schema.ts";
import type { Tables } from "../../src/config/tables.ts";
import { messageOf } from "../../src/errors.ts";
import { readTextFile } from "../../src/read/bytes/file-source.ts";
import { checked, configError } from "../../src/read/config/check.ts";
import { parseJsonText } from "../../src/read/config/json-text.ts";
import { loadTables, type TableChanges } from "../../src/read/config/load.ts";
import { plainName } from "../../src/wording.ts";
import { PATH_OPTIONS } from "./option-groups.ts";

const CONFIG_VERSION = 1;
/** Only these commands take `out` and `format` from the config file. The others mean something else by those names. */
const JOB_COMMANDS = ["run", "slurm"];

const scalar = z.union([z.string(), z.number()]);
const configSchema = z.strictObject({
  version: z.optional(z.literal(CONFIG_VERSION)),
  inputs: z.optional(z.array(z.string())),
  options: z.optional(z.record(z.string(), z.union([scalar, z.boolean(), z.array(scalar)]))),
  missions: z.optional(z.record(tableKey, missionSchema)),
  layouts: z.optional(z.record(tableKey, z.partial(layoutSchema))),
  catalogue: z.optional(z.record(tableKey, z.partial(catalogueEntrySchema))),
});

/** Reads the file, and sets on `command` each of its options that the command line has not set. */
export async function applyConfigFile(path: string, command: Command): Promise<{ tables: Tables; inputs: string[] }> {
  const { value: json, lineOf } = parseJsonText(path, await readTextFile(path));
  const origin = { file: path, lineOf };
  const { options = {}, inputs = [], version: _, ...changes } = checked(configSchema, json, origin);
  const tables = loadTables(changes as TableChanges, origin);
  const wrongOption = (key: string, cause: string): Error => configError(origin, [{ path: ["options", key], cause }]);
  const jobCommands = command.parent?.commands.filter((other) => JOB_COMMANDS.includes(other.name())) ?? [];
  for (const [key, value] of Object.entries(options)) {
    const matches = (option: Option): boolean => plainName(option.name()) === plainName(key) && key !== "config";
    if (!jobCommands.some((other) => other.options.some(matches)))
      throw wrongOption(key, "there is no such option. See `altirel run --help`.");
    const option = command.options.find(matches);
    if (!option || command.getOptionValueSource(option.attributeName()) === "cli") continue;
    if (!jobCommands.includes(command) && ["out", "format"].includes(option.name())) continue;
    try {
      command.setOptionValueWithSource(option.attributeName(), optionValue(option, value, dirname(path)), "config");
    } catch (error) {
      throw wrongOption(key, `${JSON.stringify(value)} is invalid. ${messageOf(error)}`);
    }
  }
  return { tables, inputs: inputs.map((input) => resolve(dirname(path), input)) };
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
