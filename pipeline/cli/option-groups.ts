/** Options that several commands share. Each group has its flags, and the type of their values. */
import { Option } from "commander";
import { LIMITS } from "../../src/limits.ts";
import { FRAMES, frameNamed } from "../../src/orbit/frame-names.ts";
import type { Surface } from "../../src/pass/pass.ts";
import type { Range } from "../../src/pass/selection.ts";
import type { OrbitHints } from "../../src/read/orbit/orbit-file.ts";
import { DATE_ORDERS } from "../../src/time/date-text.ts";
import { TIME_SCALES } from "../../src/time/scales.ts";
import { OUTPUT_FORMATS, type OutputFormat } from "../../src/write/formats.ts";
import { MOST_JOBS } from "../options.ts";
import { LOG_FORMATS, type LogOptions } from "./log.ts";
import * as parse from "./option-values.ts";

export function option<Value>(
  flags: string,
  description: string,
  parser?: (text: string, earlier: Value) => Value,
): Option {
  const made = new Option(flags, description);
  return parser ? made.argParser(parser) : made;
}

function group(heading: string, options: Option[]): Option[] {
  return options.map((member) => member.helpGroup(heading));
}

export interface ReadingFlags extends OrbitHints {
  readonly config?: string;
  readonly leapSeconds?: string;
}

export const configOption = (): Option => option("--config <file>", "JSON file with options, missions and layouts");

export const readingOptions = (): Option[] =>
  group("Reading:", [
    configOption(),
    option("--leap-seconds <file>", "a newer Leap_Second.dat or leap-seconds.list"),
    option(
      "--time-scale <scale>",
      `of orbit tables that name none: ${TIME_SCALES.join(", ")}`,
      parse.oneOf(TIME_SCALES),
    ),
    option(
      "--frame <frame>",
      `of orbit tables that name none: ${FRAMES.join(", ")}`,
      (text) => frameNamed(text) ?? parse.oneOf(FRAMES)(text),
    ),
    option("--date-order <order>", "of dates like 01/02/2024: dmy or mdy", parse.oneOf(DATE_ORDERS)),
    option("--time-units <units>", 'of a numeric time column: "seconds since 2000-01-01"', parse.timeUnits),
  ]);

export interface GravityFlags {
  readonly gravity?: string;
  readonly degree?: number;
}

export const gravityOptions = (): Option[] =>
  group("Gravity field:", [
    option("--gravity <file>", "an ICGEM .gfc model instead of EGM2008"),
    option("--degree <n>", "highest degree to use (default: 20)", parse.wholeNumberIn(0, LIMITS.gravityDegree)),
  ]);

export interface SelectionFlags {
  readonly mission?: string[];
  readonly cycle?: Range[];
  readonly pass?: Range[];
  readonly from?: string;
  readonly to?: string;
  readonly lat?: Range;
  readonly lon?: Range;
  readonly surface?: Surface[];
}

const selectionOptions = (): Option[] =>
  group("Selection:", [
    option("--mission <names>", "such as jason-3,saral", parse.names),
    option("--cycle <list>", "such as 100-110,115", parse.numberRanges),
    option("--pass <list>", "such as 1-10,50", parse.numberRanges),
    option("--from <utc>", "first date or time", parse.utcText),
    option("--to <utc>", "last date (all of that day) or time", parse.utcText),
    option("--lat <south,north>", "in degrees", parse.latitudes),
    option("--lon <west,east>", "in degrees; 350,10 crosses the meridian", parse.longitudes),
    option("--surface <types>", "any of ocean,lake,ice,land", parse.surfaces),
  ]);

export const logOptions = (): Option[] =>
  group("Messages:", [
    option("--log <format>", "text, or json for a line per event", parse.oneOf(LOG_FORMATS)),
    option("-q, --quiet", "print only warnings and failures"),
  ]);

export interface JobFlags extends ReadingFlags, GravityFlags, SelectionFlags, LogOptions {
  readonly out?: string;
  readonly format?: OutputFormat;
  readonly requireOrbit?: boolean;
  readonly force?: boolean;
  readonly sync?: boolean;
  readonly report?: boolean;
  readonly jobs?: number;
}

/** What `run` and `slurm` share. */
export const jobOptions = (): Option[] => [
  option("-o, --out <dir>", "output folder (required)"),
  option("--format <format>", "of each pass's output: csv (default) or netcdf", parse.oneOf(OUTPUT_FORMATS)),
  option("--require-orbit", "leave a pass pending until a precise orbit covers it"),
  option("--force", "redo passes that are up to date"),
  option("--sync", "put each file on the disk before going on, against power cuts"),
  option("--report", "write report.html at the end"),
  option("-j, --jobs <n>", "worker threads (default: the cores available)", parse.wholeNumberIn(1, MOST_JOBS)),
  ...selectionOptions(),
  ...gravityOptions(),
  ...readingOptions(),
  ...logOptions(),
];
