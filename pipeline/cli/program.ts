/** The commands and their help. Each command's code loads only when it is run, which keeps start-up short. */
import { Command, type Option } from "commander";
import { VERSION } from "../../src/package-files.ts";
import type { CommandSpec, Invocation } from "./invocation.ts";
import { EXIT } from "./log.ts";
import { jobOptions, logOptions, option } from "./option-groups.ts";
import { repeated, shard, wholeNumberIn } from "./option-values.ts";
import { TABLE_COMMANDS } from "./tables/table-commands.ts";

const COMMANDS: readonly CommandSpec[] = [
  {
    usage: "run [input...]",
    summary: "compute the clock terms of passes, and test the net correction for them",
    options: [
      option("--dry-run", "list what would be done and why; write nothing"),
      option("--shard <k/n>", "do only part K of N; run `summarize` after all parts", shard),
      ...jobOptions(),
    ],
    examples: [
      "run gdr/ doris/ --out results --report",
      "run 'gdr/**/*.nc' doris/ --out results --cycle 100-110 --require-orbit",
    ],
    load: async () => ({ main: (await import("./run-command.ts")).runCommand }),
  },
  ...TABLE_COMMANDS,
  {
    usage: "summarize <dir>",
    summary: "write the summaries of a results folder again",
    options: [option("--forget-missing", "forget the results whose outputs and inputs are both gone"), ...logOptions()],
    examples: ["summarize results"],
    load: async () => ({ main: (await import("./folder-commands.ts")).summarizeCommand }),
  },
  {
    usage: "report <dir>",
    summary: "write the report of a results folder, which opens offline",
    options: logOptions(),
    examples: ["report results"],
    load: async () => ({ main: (await import("./folder-commands.ts")).reportCommand }),
  },
  {
    usage: "slurm [input...]",
    summary: "submit a run as a Slurm job array, with a job that summarizes it",
    options: [
      option("--tasks <n>", "the number of tasks in the array (required)", wholeNumberIn(1, 100000)),
      option("--sbatch <option>", "give this option to sbatch; may be repeated", repeated),
      option("--print", "only show the array's script"),
      ...jobOptions(),
    ],
    examples: ["slurm gdr/ doris/ --out results --tasks 40 --jobs 4 --sbatch=--time=30"],
    load: () => import("./slurm-command.ts"),
  },
  {
    usage: "demo",
    summary: "run the simulated samples and write their report",
    options: [option("-o, --out <dir>", "the results folder (default: altirel-demo)"), ...logOptions()],
    examples: ["demo"],
    load: async () => ({ main: (await import("./run-command.ts")).demoCommand }),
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
    const given: [Option, string][] = [];
    for (const member of options)
      command.addOption(member).on(`option:${member.name()}`, (text?: string) => given.push([member, text ?? ""]));
    command.action(async () => {
      const [{ invocationOf }, { main }] = await Promise.all([import("./invocation.ts"), load()]);
      process.exitCode = await main((await invocationOf(command, given)) as Invocation<never>);
    });
  }
  return program;
}
