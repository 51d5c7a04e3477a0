/** The options of a run, and the values that each may take. The library and the command both check by these rules. */
import * as z from "zod/mini";
import type { Tables } from "../src/config/tables.ts";
import { FRAMES, frameNamed } from "../src/orbit/frame-names.ts";
import type { GravityModel } from "../src/orbit/geopotential.ts";
import { SURFACES } from "../src/pass/pass.ts";
import type { Selection } from "../src/pass/selection.ts";
import type { OrbitHints } from "../src/read/orbit/orbit-file.ts";
import { parseTimeUnits } from "../src/time/cf-units.ts";
import { DATE_ORDERS } from "../src/time/date-text.ts";
import { TIME_SCALES } from "../src/time/scales.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "../src/write/formats.ts";

/** The records that get a row: those at 1 Hz, or those at the product's high rate of 20 or 40 Hz. */
export type Rate = "1hz" | "high";

/** One of `count` separate parts of the inputs. `index` counts from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What `run` is to do. Only `inputs` and `out` are required. */
export interface RunOptions {
  /** Files, folders or globs, with passes and orbits mixed. */
  readonly inputs: readonly string[];
  /** The results folder. It is made if it does not exist. */
  readonly out: string;
  /** The format of each pass's output. The default is "csv". With "none", only the summaries are written. */
  readonly format?: OutputFormat | undefined;
  /** The records that each output holds: "1hz" (the default), or "high" for 20 or 40 Hz. The fit always uses 1 Hz. */
  readonly rate?: Rate | undefined;
  /** Write report.html at the end, unless it is up to date. A shard and a dry run write no report. */
  readonly report?: boolean | undefined;
  /** The passes and records to keep. The default is all. */
  readonly selection?: Selection | undefined;
  /** Leave a pass pending until a precise orbit covers it. */
  readonly requireOrbit?: boolean | undefined;
  /** The missions and layouts, from `loadTables`. The default is the built-in ones. */
  readonly tables?: Tables | undefined;
  /** The gravity field. The default is EGM2008 to degree 20. */
  readonly gravity?: GravityModel | undefined;
  /** What to assume for orbit tables that do not state their time scale, frame or form of dates. */
  readonly orbitHints?: OrbitHints | undefined;
  /** Redo passes that are up to date. */
  readonly force?: boolean | undefined;
  /** Put each file on the disk before going on, so that a power cut loses nothing that was reported. */
  readonly sync?: boolean | undefined;
  /** Whether the run only lists what it would do, and writes nothing. */
  readonly dryRun?: boolean | undefined;
  /** The number of worker threads. The default is the number of cores available. */
  readonly jobs?: number | undefined;
  /** Do only this part of the inputs. Call `summarize` when all parts are done. */
  readonly shard?: Shard | undefined;
  /** Stops the run between passes. What is done is kept. */
  readonly signal?: AbortSignal | undefined;
}

/** All that the processing of a pass depends on, besides its file and the orbits. Each worker gets a copy. */
export type RunSettings = Required<
  Pick<RunOptions, "format" | "rate" | "selection" | "requireOrbit" | "force" | "tables" | "gravity" | "orbitHints">
>;

/** A check of one value. Its message is written to follow the word "expected". */
export type Rule<Value> = z.ZodMiniType<Value>;

/** Accepts one of some words, in any letter case. */
export function choiceRule<Choice extends string>(
  choices: readonly Choice[],
  spelling = (text: string): string => text.trim().toLowerCase(),
): Rule<Choice> {
  const expected = `one of ${choices.join(", ")}`;
  return z.pipe(z.pipe(z.string(expected), z.transform(spelling)), z.enum(choices, expected));
}

export function rangeRule(low: number, high: number, expected: string): Rule<number> {
  return z.number(expected).check(z.gte(low, expected), z.lte(high, expected));
}

export function wholeRule(low: number, high: number, expected = `a whole number from ${low} to ${high}`): Rule<number> {
  return rangeRule(low, high, expected).check(z.refine(Number.isInteger, expected));
}

const pair = (end: Rule<number>): Rule<[number, number]> => z.tuple([end, end], "a pair of numbers");
const rising = z.refine<[number, number]>(([low, high]) => low <= high, "the lower end first");
const SHARD_FORM = "an index from 1 to the count";
const shardNumber = wholeRule(1, 1e9, SHARD_FORM);
const isTimeUnits = (text: string): boolean => parseTimeUnits(text) !== undefined;

export const RULES = {
  format: choiceRule(OUTPUT_FORMATS),
  rate: choiceRule<Rate>(["1hz", "high"]),
  jobs: wholeRule(1, 1024),
  shard: z
    .object({ index: shardNumber, count: shardNumber }, "{ index, count }")
    .check(z.refine(({ index, count }) => index <= count, SHARD_FORM)),
  numberRange: pair(rangeRule(0, Number.MAX_VALUE, "numbers from 0")).check(rising),
  latDeg: pair(rangeRule(-90, 90, "degrees from -90 to 90")).check(rising),
  lonDeg: pair(rangeRule(-360, 360, "degrees from -360 to 360")),
  surface: choiceRule(SURFACES),
  timeScale: choiceRule(TIME_SCALES),
  frame: choiceRule(FRAMES, (text) => frameNamed(text) ?? text.trim().toLowerCase()),
  dateOrder: choiceRule(DATE_ORDERS),
  timeUnits: z.string("text").check(z.refine(isTimeUnits, 'CF time units, such as "seconds since 2000-01-01"')),
};

const flag = z.boolean("true or false");
const taiS = z.number("TAI seconds since 2000");
const ranges = z.array(RULES.numberRange, "a list of pairs, such as [[100, 110]]");
const { format, rate, jobs, shard, latDeg, lonDeg, timeScale, frame, dateOrder, timeUnits } = RULES;
const missions = z.array(z.string("a name"), "a list of names");
const surfaces = z.array(RULES.surface, "a list of surfaces");
const selectors = { missions, cycles: ranges, passes: ranges, fromTaiS: taiS, toTaiS: taiS, latDeg, lonDeg, surfaces };
const selection = z
  .partial(z.strictObject(selectors, `only ${Object.keys(selectors).join(", ")}`))
  .check(z.refine(({ fromTaiS = -Infinity, toTaiS = Infinity }) => fromTaiS <= toTaiS, "fromTaiS before toTaiS"));
const orbitHints = z.partial(z.object({ timeScale, frame, dateOrder, timeUnits }));
const flags = { requireOrbit: flag, force: flag, sync: flag, dryRun: flag, report: flag };

const optional = z.partial(z.object({ format, rate, jobs, shard, selection, orbitHints, ...flags }));

export const OPTIONS_SCHEMA = z.extend(optional, {
  inputs: z.array(z.string("a path"), "a list of paths"),
  out: z.string("a path"),
});
