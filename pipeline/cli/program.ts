/** The commands and their help. Each command's code loads only when it is run, which keeps start-up short. */
import { Command, type Option } from "commander";
import { VERSION } from "../../src/package-files.ts";
import { EXIT } from "./exit-status.ts";
import type { Invocation } from "./invocation.ts";
import { configOption, gravityOptions, jobOptions, logOptions, option, readingOptions } from "./option-groups.ts";
import { names, numberIn, oneOf, shard, wholeNumberIn } from "./option-values.ts";

interface CommandSpec {
  readonly usage: string;
  readonly summary: string;
  readonly options: readonly Option[];
  readonly examples: readonly string[];
  /** The module's `main` gives the exit status. */
  load(): Promise<{ main(invocation: Invocation<never>): Promise<number> }>;
}

const tableFormat = (): Option =>
  option("--format <format>", "table (default), csv or json", oneOf(["table", "csv", "json"]));
const plot = (): Option => option("--plot <file>", "also write the figures as one HTML page");
const satellites = (): Option => option("--sat <ids>", "only these satellites, such as L27 or E14,E18", names);

const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "run [input...]",
    summary: "compute the clock terms of passes, and test the net correction for them",
    options: [
      option("--dry-run", "list what would be done and why; write nothing"),
      option("--shard <k/n>", "do only part K of N; follow with `summarize`", shard),
      ...jobOptions(),
    ],
    examples: [
      "run gdr/ doris/ --out results --report",
      "run 'gdr/**/*.nc' doris/ --out results --cycle 100-110 --require-orbit",
    ],
    load: () => import("./commands/run.ts"),
  },
  {
    usage: "orbit <file...>",
    summary: "write the clock terms at every epoch of an orbit, as CSV",
    options: [
      satellites(),
      option("--step <seconds>", "resample at this step", numberIn(0.001, 1e7, "a positive number of seconds")),
      option("-o, --out <file>", "write here instead of to stdout"),
      plot(),
      ...gravityOptions(),
      ...readingOptions(),
      ...logOptions(),
    ],
    examples: [
      "orbit ssaja320.b19360.e20005.DG_.sp3.Z --step 10 --out jason-3.csv",
      "orbit mgex.sp3.gz --sat E18 --plot e18.html > e18.csv",
    ],
    load: () => import("./commands/orbit.ts"),
  },
  {
    usage: "predict [name...]",
    summary: "predict the constant and periodic effects from orbital elements",
    options: [
      option(
        "--a <metres>",
        "semi-major axis",
        numberIn(6378137, 1e9, "a semi-major axis in metres, above the Earth's radius"),
      ),
      option("--e <number>", "eccentricity", numberIn(0, 0.999, "an eccentricity from 0 to 0.999")),
      option("--i <degrees>", "inclination", numberIn(0, 180, "an inclination from 0 to 180 degrees")),
      option(
        "--perigee <degrees>",
        "argument of perigee, for the phase of the J2 term",
        numberIn(-360, 360, "an angle in degrees"),
      ),
      option(
        "--frequency <hz>",
        "also give what to set an oscillator of this frequency to",
        numberIn(1e-9, 1e18, "a positive frequency in Hz"),
      ),
      option("--series", "give the curve over one revolution, as CSV"),
      tableFormat(),
      plot(),
      configOption(),
    ],
    examples: [
      "predict jason-2 saral",
      "predict --a 26561750 --e 0.01 --i 55 --frequency 10.23e6",
      "predict galileo-5-6 --series --plot galileo.html",
    ],
    load: () => import("./commands/predict.ts"),
  },
  {
    usage: "clocks <sp3...>",
    summary: "fit the predicted terms to real clocks: those of GNSS, or a raw one in low orbit",
    options: [
      satellites(),
      option("--raw", "for a clock from which nothing was removed: fit the eccentricity term too"),
      option("--clock <file>", "take the clock from this table of time and offset, not from the orbit"),
      tableFormat(),
      plot(),
      ...readingOptions(),
    ],
    examples: [
      "clocks ESA0MGNFIN_20213460000_01D_05M_ORB.SP3.gz",
      "clocks mgex/ --plot days.html",
      "clocks grace-fo.sp3 --raw --clock offsets.csv",
    ],
    load: () => import("./commands/clocks.ts"),
  },
  {
    usage: "inspect <file...>",
    summary: "say what a file is, its span, and what would be used from it",
    options: [option("--format <format>", "text (default) or json", oneOf(["text", "json"])), ...readingOptions()],
    examples: ["inspect downloads/"],
    load: () => import("./commands/inspect.ts"),
  },
  {
    usage: "summarize <dir>",
    summary: "rebuild the summaries from the receipts",
    options: logOptions(),
    examples: ["summarize results"],
    load: () => import("./commands/summarize.ts"),
  },
  {
    usage: "report <dir>",
    summary: "write report.html, which works offline",
    options: logOptions(),
    examples: ["report results"],
    load: () => import("./commands/report.ts"),
  },
  {
    usage: "slurm [input...]",
    summary: "submit a run as a Slurm job array, with a job that summarizes it",
    options: [
      option("--tasks <n>", "tasks of the array (required)", wholeNumberIn(1, 100000)),
      option<string[]>("--sbatch <option>", "give this to sbatch; may be repeated", (text, earlier = []) => [
        ...earlier,
        text,
      ]),
      option("--print", "only show the array's script"),
      ...jobOptions(),
    ],
    examples: ["slurm gdr/ doris/ --out results --tasks 40 --jobs 4 --sbatch=--time=30"],
    load: () => import("./commands/slurm.ts"),
  },
  {
    usage: "demo",
    summary: "run the simulated samples and write their report",
    options: [option("-o, --out <dir>", "output folder (default: altirel-demo)"), ...logOptions()],
    examples: ["demo"],
    load: () => import("./commands/demo.ts"),
  },
];

const exampleText = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((example) => `  altirel ${example}`).join("\n")}`;

export function buildProgram(): Command {
  const program = new Command("altirel")
    .description("Relativistic clock terms for satellite altimetry.")
    .version(VERSION)
    .exitOverride()
    .showHelpAfterError("Add --help for the usage.")
    .addHelpText(
      "after",
      `${exampleText(["demo", COMMANDS[0].examples[0]])}\n\nExit status: ${EXIT.done} done, ${EXIT.failed} some input failed, ${EXIT.usage} wrong usage, ${EXIT.busy} the folder is in use.`,
    );
  for (const { usage, summary, options, examples, load } of COMMANDS) {
    const command = program.command(usage).description(summary).addHelpText("after", exampleText(examples));
    for (const member of options) command.addOption(member);
    const given: [Option, string][] = [];
    for (const member of options)
      command.on(`option:${member.name()}`, (text?: string) => given.push([member, text ?? ""]));
    command.action(async () => {
      const [{ invocationOf }, { main }] = await Promise.all([import("./invocation.ts"), load()]);
      process.exitCode = await main((await invocationOf(command, given)) as Invocation<never>);
    });
  }
  return program;
}
