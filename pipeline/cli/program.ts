/** The commands and their help. Each command's code loads only when it is run, which keeps start-up short. */
import { Command, type Option } from "commander";
import { VERSION } from "../../src/package-files.ts";
import type { Invocation } from "./invocation.ts";
import { EXIT } from "./log.ts";
import { configOption, GRAVITY_OPTIONS, JOB_OPTIONS, LOG_OPTIONS, option, READING_OPTIONS } from "./option-groups.ts";
import { names, numberIn, oneOf, repeated, shard, utcText, wholeNumberIn } from "./option-values.ts";

interface CommandSpec {
  readonly usage: string;
  readonly summary: string;
  /** Advice that is shown in the help, and after a command line that cannot be parsed. */
  readonly hint?: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  /** Loads the function that runs the command and gives its exit status. */
  load(): Promise<(invocation: Invocation<never>) => Promise<number>>;
}

const TABLE_FORMAT = option("--format <format>", "table (default), csv or json", oneOf(["table", "csv", "json"]));
const PLOT = option("--plot <file>", "also write the figures as one HTML page");
const SATELLITES = option("--sat <ids>", "only these satellites of the files, such as E14,E18 or jason-3", names);
const SEMI_MAJOR_AXIS = numberIn(6378137, 1e9, "a semi-major axis in metres, above the Earth's radius");
const ANGLE = numberIn(-360, 360, "an angle in degrees");
const FREQUENCY = numberIn(1e-9, 1e18, "a positive frequency in Hz");

const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "run [input...]",
    summary: "compute the clock terms of passes, and test the net correction for them",
    options: [
      option("--dry-run", "list what would be done and why; write nothing"),
      option("--shard <k/n>", "do only part K of N; run `summarize` after all parts", shard),
      ...JOB_OPTIONS,
    ],
    examples: [
      "run gdr/ doris/ --out results --report",
      "run 'gdr/**/*.nc' doris/ --out results --cycle 100-110 --require-orbit",
    ],
    load: async () => (await import("./folder-commands.ts")).runCommand,
  },
  {
    usage: "orbit <file...>",
    summary: "write the clock terms at every epoch of an orbit, as CSV",
    hint: "Name the orbit files first, because --elements takes all the names that follow it.",
    options: [
      SATELLITES,
      option("--step <seconds>", "resample at this step", numberIn(0.001, 1e7, "a positive number of seconds")),
      option("--elements <file...>", "add the term from these almanacs, RINEX navigation files or TLEs"),
      option("-o, --out <file>", "write here instead of to stdout"),
      PLOT,
      ...GRAVITY_OPTIONS,
      ...READING_OPTIONS,
      ...LOG_OPTIONS,
    ],
    examples: [
      "orbit ssaja320.b19360.e20005.DG_.sp3.Z --step 10 --out jason-3.csv",
      "orbit mgex.sp3.gz --sat E18 --plot e18.html > e18.csv",
      "orbit mgex.sp3.gz --elements BRDC00IGS_R_20230010000_01D_MN.rnx.gz --out compared.csv",
    ],
    load: async () => (await import("./tables/orbit-command.ts")).orbitCommand,
  },
  {
    usage: "predict [name|file...]",
    summary: "predict the effects on a clock, from the catalogue or from almanacs, RINEX navigation files and TLEs",
    options: [
      option("--a <metres>", "semi-major axis", SEMI_MAJOR_AXIS),
      option("--e <number>", "eccentricity", numberIn(0, 0.999, "an eccentricity from 0 to 0.999")),
      option("--i <degrees>", "inclination", numberIn(0, 180, "an inclination from 0 to 180 degrees")),
      option("--perigee <degrees>", "argument of perigee, for the phase of the J2 term", ANGLE),
      option("--frequency <hz>", "also give what to set an oscillator of this frequency to", FREQUENCY),
      SATELLITES,
      option("--at <utc>", "take each satellite's set nearest to this time, not its first", utcText),
      option("--all", "give every set of the files, as CSV; --plot then draws the term over time"),
      option("--series", "give the curve over one revolution, as CSV"),
      TABLE_FORMAT,
      PLOT,
      configOption(),
    ],
    examples: [
      "predict jason-2 saral",
      "predict --a 26561750 --e 0.01 --i 55 --frequency 10.23e6",
      "predict galileo-5-6 --series --plot galileo.html",
      "predict brdc1820.10n.gz --sat G02,G14 --at 2010-07-01T12:00",
      "predict saral.tle --all --plot saral.html > saral.csv",
    ],
    load: async () => (await import("./tables/predict-command.ts")).predictCommand,
  },
  {
    usage: "clocks <file...>",
    summary: "fit the predicted terms to real clocks, from SP3 orbits and from RINEX clock files given with them",
    options: [
      SATELLITES,
      option("--raw", "for a clock from which nothing was removed: fit the eccentricity term too"),
      option("--clock <file>", "take the clock from this table of time and offset, not from the orbit"),
      TABLE_FORMAT,
      PLOT,
      ...READING_OPTIONS,
    ],
    examples: [
      "clocks ESA0MGNFIN_20213460000_01D_05M_ORB.SP3.gz",
      "clocks mgex/ --plot days.html",
      "clocks GRG0MGXFIN_20201770000_01D_15M_ORB.SP3.gz GRG0MGXFIN_20201770000_01D_30S_CLK.CLK.gz",
      "clocks grace-fo.sp3 --raw --clock offsets.csv",
    ],
    load: async () => (await import("./tables/clocks-command.ts")).clocksCommand,
  },
  {
    usage: "inspect <file...>",
    summary: "say what a file is, its span, and what would be used from it",
    options: [option("--format <format>", "text (default) or json", oneOf(["text", "json"])), ...READING_OPTIONS],
    examples: ["inspect downloads/"],
    load: async () => (await import("./tables/inspect-command.ts")).inspectCommand,
  },
  {
    usage: "summarize <dir>",
    summary: "write the summaries of a results folder again",
    options: [option("--forget-missing", "forget the results whose outputs and inputs are both gone"), ...LOG_OPTIONS],
    examples: ["summarize results"],
    load: async () => (await import("./folder-commands.ts")).summarizeCommand,
  },
  {
    usage: "report <dir>",
    summary: "write the report of a results folder, which opens offline",
    options: LOG_OPTIONS,
    examples: ["report results"],
    load: async () => (await import("./folder-commands.ts")).reportCommand,
  },
  {
    usage: "slurm [input...]",
    summary: "submit a run as a Slurm job array, with a job that summarizes it",
    options: [
      option("--tasks <n>", "the number of tasks in the array (required)", wholeNumberIn(1, 100000)),
      option("--sbatch <option>", "give this option to sbatch; may be repeated", repeated),
      option("--print", "only show the array's script"),
      ...JOB_OPTIONS,
    ],
    examples: ["slurm gdr/ doris/ --out results --tasks 40 --jobs 4 --sbatch=--time=30"],
    load: async () => (await import("./slurm-command.ts")).slurmCommand,
  },
  {
    usage: "demo",
    summary: "run the simulated samples and write their report",
    options: [option("-o, --out <dir>", "the results folder (default: altirel-demo)"), ...LOG_OPTIONS],
    examples: ["demo"],
    load: async () => (await import("./folder-commands.ts")).demoCommand,
  },
];

const exampleText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  altirel ${example}`).join("\n")}`;

export function buildProgram(): Command {
  const statuses = `Exit status: ${EXIT.done} done, ${EXIT.failed} some input failed, ${EXIT.usage} wrong usage, ${EXIT.busy} the folder is in use.`;
  const program = new Command("altirel")
    .description("Relativistic clock terms for satellite altimetry.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("Add --help for the usage.")
    .addHelpText("after", `${exampleText(["demo", COMMANDS[0].examples[0]])}\n\n${statuses}`);
  for (const { usage, summary, hint, options, examples, load } of COMMANDS) {
    const command = program.command(usage).description(summary).addHelpText("after", exampleText(examples));
    if (hint) command.addHelpText("after", `\n${hint}`).showHelpAfterError(`${hint} Add --help for the usage.`);
    const given: [Option, string][] = [];
    for (const member of options)
      command.addOption(member).on(`option:${member.name()}`, (text?: string) => given.push([member, text ?? ""]));
    command.action(async () => {
      const [{ invocationOf }, main] = await Promise.all([import("./invocation.ts"), load()]);
      process.exitCode = await main((await invocationOf(command, given)) as Invocation<never>);
    });
  }
  return program;
}
