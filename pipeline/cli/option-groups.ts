/** The options that several commands share, and the type of their values. */
import { Option } from "commander";
import { LIMITS } from "../../src/limits.ts";
import { FRAMES } from "../../src/orbit/frame-names.ts";
import { SURFACES, type Surface } from "../../src/pass/pass.ts";
import type { Range } from "../../src/pass/selection.ts";
import { parseDecimal } from "../../src/read/bytes/text.ts";
import type { OrbitHints } from "../../src/read/orbit/orbit-file.ts";
import { TIME_SCALES } from "../../src/time/scales.ts";
import { DEFAULT_FORMAT, OUTPUT_FORMATS } from "../../src/write/formats.ts";
import { RULES, type RunOptions } from "../options.ts";
import { LOG_FORMATS, type LogOptions } from "./log.ts";
import * as parse from "./option-values.ts";

const { byRule } = parse;
const SCALES = TIME_SCALES.join(", ");
const FORMATS_HELP = `each pass's output: ${OUTPUT_FORMATS.join(", ")} (default: ${DEFAULT_FORMAT})`;

/** The options whose values are paths. In a config file, such a path is relative to that file. */
export const PATH_OPTIONS = ["config", "out", "gravity", "leap-seconds"];

export function option<Value>(flags: string, help: string, parser?: (text: string, earlier: Value) => Value): Option {
  return parser ? new Option(flags, help).argParser(parser) : new Option(flags, help);
}

const group = (heading: string, options: Option[]): Option[] => options.map((member) => member.helpGroup(heading));

export const configOption = (): Option => option("--config <file>", "JSON file with options, missions and layouts");

export const READING_OPTIONS = group("Reading:", [
  configOption(),
  option("--leap-seconds <file>", "a newer Leap_Second.dat or leap-seconds.list"),
  option("--time-scale <scale>", `time scale, if an orbit table states none: ${SCALES}`, byRule(RULES.timeScale)),
  option("--frame <frame>", `frame, if a table states none: ${FRAMES.join(", ")}`, byRule(RULES.frame)),
  option("--date-order <order>", "how to read dates like 01/02/2024: dmy or mdy", byRule(RULES.dateOrder)),
  option("--time-units <units>", 'units of numeric times: "seconds since 2000-01-01"', byRule(RULES.timeUnits)),
]);

export const GRAVITY_OPTIONS = group("Gravity field:", [
  option("--gravity <file>", "an ICGEM .gfc model instead of EGM2008"),
  option("--degree <n>", "highest degree to use (default: 20)", parse.wholeNumberIn(0, LIMITS.gravityDegree)),
]);

const SELECTION_OPTIONS = group("Selection:", [
  option("--mission <names>", "only these missions, such as jason-3,saral", parse.names),
  option("--cycle <list>", "only these cycles, such as 100-110,115", parse.numberRanges),
  option("--pass <list>", "only these passes, such as 1-10,50", parse.numberRanges),
  option("--from <utc>", "only records from this date or time", parse.utcText),
  option("--to <utc>", "only records up to this time, or to the end of this date", parse.utcText),
  option("--lat <south,north>", "only these latitudes, in degrees", parse.latitudes),
  option("--lon <west,east>", "only these longitudes, in degrees; 350,10 crosses 0", parse.longitudes),
  option("--surface <types>", `only these surfaces: ${SURFACES.join(", ")}`, parse.surfaces),
]);

export const LOG_OPTIONS = group("Messages:", [
  option("--log <format>", "text (default), or json for one line per event", parse.oneOf(LOG_FORMATS)),
  option("-q, --quiet", "print only warnings and failures"),
]);

type LibraryFlag = "out" | "format" | "rate" | "requireOrbit" | "force" | "sync" | "report" | "jobs";

/** The values of `JOB_OPTIONS`. */
export interface JobFlags extends OrbitHints, LogOptions, Partial<Pick<RunOptions, LibraryFlag>> {
  readonly config?: string;
  readonly leapSeconds?: string;
  readonly gravity?: string;
  readonly degree?: number;
  readonly mission?: string[];
  readonly cycle?: Range[];
  readonly pass?: Range[];
  readonly from?: string;
  readonly to?: string;
  readonly lat?: Range;
  readonly lon?: Range;
  readonly surface?: Surface[];
}

/** The options that `run` and `slurm` share. */
export const JOB_OPTIONS = [
  option("-o, --out <dir>", "the results folder (required)"),
  option("--format <format>", FORMATS_HELP, byRule(RULES.format)),
  option("--rate <rate>", "1hz (default), or high for a row for each 20 or 40 Hz record", byRule(RULES.rate)),
  option("--require-orbit", "leave a pass pending until a precise orbit covers it"),
  option("--force", "redo passes that are up to date"),
  option("--sync", "put each file on the disk at once, in case of a power cut"),
  option("--report", "write report.html at the end"),
  option("-j, --jobs <n>", "worker threads (default: the cores available)", byRule(RULES.jobs, parseDecimal)),
  ...SELECTION_OPTIONS,
  ...GRAVITY_OPTIONS,
  ...READING_OPTIONS,
  ...LOG_OPTIONS,
];
