/** Checks a run's options, for the library as for the command, and settles their defaults. */

import { existsSync, readdirSync, realpathSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod/mini";
import { missionNamed, type Tables } from "../src/config/tables.ts";
import { UsageError } from "../src/errors.ts";
import { FRAMES, frameNamed } from "../src/orbit/frame-names.ts";
import { SURFACES } from "../src/pass/pass.ts";
import { builtInGravity, loadTables } from "../src/read/config/load.ts";
import { parseTimeUnits } from "../src/time/cf-units.ts";
import { DATE_ORDERS } from "../src/time/date-text.ts";
import { TIME_SCALES } from "../src/time/scales.ts";
import { plainName } from "../src/wording.ts";
import { OUTPUT_FORMATS } from "../src/write/formats.ts";
import { STATE_FOLDER } from "./folder-layout.ts";
import { isGlob } from "./inputs/globs.ts";
import { MOST_JOBS, type RunOptions, type RunSettings } from "./options.ts";

const anyCase = <const Choices extends readonly string[]>(
  choices: Choices,
  spelling = (text: string): string => text.trim().toLowerCase(),
) =>
  z.pipe(
    z.pipe(z.string(`one of ${choices.join(", ")}`), z.transform(spelling)),
    z.enum(choices, `one of ${choices.join(", ")}`),
  );
const between = (low: number, high: number, expected: string) =>
  z.number(expected).check(z.gte(low, expected), z.lte(high, expected));
const pair = (end: z.ZodMiniNumber) => z.tuple([end, end], "a pair [first, last]");
const rising = z.refine<readonly [number, number]>(([low, high]) => low <= high, "the lower end first");
const whole = (low: number, high: number) =>
  between(low, high, `a number from ${low} to ${high}`).check(z.refine(Number.isInteger, "a whole number"));
const ranges = z.array(
  pair(between(0, Number.MAX_VALUE, "a number from 0")).check(rising),
  "a list of pairs, such as [[100, 110]]",
);
const flag = z.optional(z.boolean("true or false"));
const seconds = z.optional(z.number("TAI seconds since 2000"));

const optionsSchema = z.object({
  inputs: z.array(z.string("a path"), "a list of paths"),
  out: z.string("a path"),
  format: z.optional(anyCase(OUTPUT_FORMATS)),
  requireOrbit: flag,
  force: flag,
  sync: flag,
  dryRun: flag,
  jobs: z.optional(whole(1, MOST_JOBS)),
  shard: z.optional(
    z
      .object({ index: whole(1, 1e9), count: whole(1, 1e9) }, "{ index, count }")
      .check(z.refine(({ index, count }) => index <= count, "an index from 1 to the count")),
  ),
  selection: z.optional(
    z
      .strictObject(
        {
          missions: z.optional(z.array(z.string("a name"), "a list of names")),
          cycles: z.optional(ranges),
          passes: z.optional(ranges),
          fromTaiS: seconds,
          toTaiS: seconds,
          latDeg: z.optional(pair(between(-90, 90, "degrees from -90 to 90")).check(rising)),
          lonDeg: z.optional(pair(between(-360, 360, "degrees from -360 to 360"))),
          surfaces: z.optional(z.array(anyCase(SURFACES), "a list of surfaces")),
        },
        "only missions, cycles, passes, fromTaiS, toTaiS, latDeg, lonDeg and surfaces",
      )
      .check(z.refine(({ fromTaiS = -Infinity, toTaiS = Infinity }) => fromTaiS <= toTaiS, "fromTaiS before toTaiS")),
  ),
  orbitHints: z.optional(
    z.object({
      timeScale: z.optional(anyCase(TIME_SCALES)),
      frame: z.optional(anyCase(FRAMES, (text) => frameNamed(text) ?? text)),
      dateOrder: z.optional(anyCase(DATE_ORDERS)),
      timeUnits: z.optional(
        z
          .string("text")
          .check(
            z.refine((text) => parseTimeUnits(text) !== undefined, 'CF time units, such as "seconds since 2000-01-01"'),
          ),
      ),
    }),
  ),
});

/** The runSettings that the options mean, and the output folder's absolute path. Throws `UsageError`. */
export function checkOptions(options: RunOptions): { runSettings: RunSettings; root: string } {
  const parsed = optionsSchema.safeParse(options);
  if (!parsed.success)
    throw new UsageError(
      `${parsed.error.issues.map(({ path, message }) => `option ${path.join(".")}: expected ${message}`).join("; ")}.`,
    );
  const { format = "csv", requireOrbit = false, force = false, selection = {}, orbitHints = {} } = parsed.data;
  const { tables = loadTables(), gravity = builtInGravity() } = options;
  const missions = selection.missions?.flatMap((name) => missionsNamed(tables, name));
  const surfaces = selection.surfaces && [...new Set(selection.surfaces)].sort();
  return {
    runSettings: {
      format,
      selection: { ...selection, missions, surfaces },
      requireOrbit,
      force,
      tables,
      gravity,
      orbitHints,
    },
    root: checkedRoot(options),
  };
}

/** "sentinel-3" stands for both of its satellites. */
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
  if (!inputs.some((input) => existsSync(input) || isGlob(input)))
    throw new UsageError(`${inputs.join(", ")}: there is no such file or folder. Check the path.`);
  const root = resolve(out);
  if (!existsSync(root)) return root;
  if (!statSync(root).isDirectory()) throw new UsageError(`${out} is a file. Give a folder to --out.`);
  // A shell's `*` names the output folder too, once it exists.
  const isOutput = existsSync(join(root, STATE_FOLDER)) || readdirSync(root).length === 0;
  if (!isOutput && inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(root)))
    throw new UsageError(
      `${out} is both an input and the output folder. Give --out a folder of its own, which may lie inside an input.`,
    );
  return root;
}
