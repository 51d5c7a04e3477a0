import { resolve } from "node:path";
import { UsageError } from "../../../src/errors.ts";
import { checkOptions } from "../../check-options.ts";
import { PATH_OPTIONS } from "../config-file.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";
import type { JobFlags } from "../option-groups.ts";
import { runOptionsOf } from "../run-options.ts";
import { arrayScript, type SlurmJob, submit } from "../slurm-job.ts";

interface SlurmFlags extends JobFlags {
  readonly tasks?: number;
  readonly sbatch?: string[];
  readonly print?: boolean;
}

/** The job itself deals with these; every other option is handed on to `run`. */
const OWN_OPTIONS = ["tasks", "sbatch", "print", "jobs", "report", "out"];

export async function main(invocation: Invocation<SlurmFlags>): Promise<number> {
  const { flags, given, args } = invocation;
  const out = checkOptions(runOptionsOf(invocation)).root;
  if (flags.tasks === undefined) throw new UsageError("the number of tasks is not given. Add --tasks N.");
  const handedOn = given.flatMap(([option, text]) => {
    const name = option.name();
    if (OWN_OPTIONS.includes(name)) return [];
    return option.isBoolean() ? `--${name}` : `--${name}=${PATH_OPTIONS.includes(name) ? resolve(text) : text}`;
  });
  const job: SlurmJob = {
    out,
    tasks: flags.tasks,
    cpusPerTask: flags.jobs,
    runArguments: [`--out=${out}`, ...handedOn, "--", ...args.map((input) => resolve(input))],
    report: flags.report ?? false,
    sbatchArguments: flags.sbatch ?? [],
  };
  if (flags.print) {
    process.stdout.write(arrayScript(job));
    return EXIT.done;
  }
  const { arrayId, summaryId, logs } = submit(job);
  log.event({ event: "submitted", arrayId, summaryId, logs });
  log.info(
    `Submitted array ${arrayId} of ${job.tasks} tasks, and job ${summaryId} to summarize after it.`,
    `Logs go to ${logs}.`,
  );
  process.stdout.write(`${arrayId}\n${summaryId}\n`);
  return EXIT.done;
}
