/** Checks a run's options, for the library as for the command, and fills in their defaults. */
import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { missionNamed, type Tables } from "../src/config/tables.ts";
import { UsageError } from "../src/errors.ts";
import { enclosingFile } from "../src/read/bytes/system-path.ts";
import { builtInGravity, loadTables } from "../src/read/config/load.ts";
import { plainName } from "../src/wording.ts";
import { DEFAULT_FORMAT } from "../src/write/formats.ts";
import { STATE_FOLDER } from "./folder-layout.ts";
import { isGlob } from "./inputs/globs.ts";
import { OPTIONS_SCHEMA, type RunOptions, type RunSettings } from "./options.ts";

/** Gives the run settings that the options mean, and the absolute path of the results folder. Throws `UsageError`. */
export function checkOptions(options: RunOptions): { runSettings: RunSettings; root: string } {
  const parsed = OPTIONS_SCHEMA.safeParse(options);
  if (!parsed.success) {
    const problems = parsed.error.issues.map(({ path, message }) => `option ${path.join(".")}: expected ${message}`);
    throw new UsageError(`${problems.join("; ")}.`);
  }
  const { format = DEFAULT_FORMAT, rate = "1hz", requireOrbit = false, force = false, orbitHints = {} } = parsed.data;
  const { tables = loadTables(), gravity = builtInGravity() } = options;
  const given = parsed.data.selection ?? {};
  const missions = given.missions?.flatMap((name) => missionsNamed(tables, name));
  const selection = { ...given, missions, surfaces: given.surfaces && [...new Set(given.surfaces)].sort() };
  const runSettings = { format, rate, selection, requireOrbit, force, tables, gravity, orbitHints };
  return { runSettings, root: checkedRoot(options) };
}

/** Finds the missions that a name stands for. "sentinel-3" stands for both of its satellites. */
function missionsNamed(tables: Tables, name: string): string[] {
  const exact = missionNamed(tables, name);
  const keys = Object.keys(tables.missions);
  const found = exact ? [exact] : keys.filter((key) => plainName(key).slice(0, -1) === plainName(name));
  if (found.length === 0) throw new UsageError(`there is no mission "${name}". Use one of ${keys.join(", ")}.`);
  return found;
}

function checkedRoot({ inputs, out }: RunOptions): string {
  if (inputs.length === 0)
    throw new UsageError("no input is given. Name files, folders or globs of passes and orbits.");
  if (!out || inputs.includes("")) throw new UsageError("a path is empty. Is a shell variable unset?");
  if (!inputs.some((input) => existsSync(input) || isGlob(input) || enclosingFile(resolve(input))))
    throw new UsageError(`${inputs.join(", ")}: there is no such file or folder. Check the path.`);
  const root = resolve(out);
  if (!existsSync(root)) return root;
  if (!statSync(root).isDirectory()) throw new UsageError(`${out} is a file. Give a folder to --out.`);
  // A shell's `*` names the results folder too, once it exists.
  const isOutput = existsSync(join(root, STATE_FOLDER)) || readdirSync(root).length === 0;
  if (isOutput || !inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(root))) return root;
  const advice = "Give --out a folder of its own, which may lie inside an input.";
  throw new UsageError(`${out} is both an input and the output folder. ${advice}`);
}
