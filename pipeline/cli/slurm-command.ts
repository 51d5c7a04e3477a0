/** The command `slurm`: it submits a job array with one shard for each task, and a job that summarizes after it. */
import { spawnSync } from "node:child_process";
import { join, resolve } from "node:path";
import { codeOf, messageOf, UsageError } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { checkOptions } from "../check-options.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import { makeFolder, unwritable } from "../store/atomic-write.ts";
import { type Invocation, runOptionsOf } from "./invocation.ts";
import { EXIT, log } from "./log.ts";
import { type JobFlags, PATH_OPTIONS } from "./option-groups.ts";

interface SlurmFlags extends JobFlags {
  readonly tasks?: number;
  readonly sbatch?: string[];
  readonly print?: boolean;
}

/** `slurm` uses these options itself. Every other option is given to `run`. */
const SLURM_OPTIONS = ["tasks", "sbatch", "print", "jobs", "report", "out"];

export async function main(invocation: Invocation<SlurmFlags>): Promise<number> {
  const { flags, given, args } = invocation;
  const out = checkOptions(runOptionsOf(invocation)).root;
  if (flags.tasks === undefined) throw new UsageError("the number of tasks is not given. Add --tasks N.");
  const runFlags = given.flatMap(([option, text]) => {
    const name = option.name();
    if (SLURM_OPTIONS.includes(name)) return [];
    return option.isBoolean() ? `--${name}` : `--${name}=${PATH_OPTIONS.includes(name) ? resolve(text) : text}`;
  });
  const job: SlurmJob = {
    out,
    tasks: flags.tasks,
    cpusPerTask: flags.jobs,
    runArguments: [`--out=${out}`, ...runFlags, "--", ...args.map((input) => resolve(input))],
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

interface SlurmJob {
  /** The results folder. This path is absolute, as are the paths among the arguments. */
  readonly out: string;
  readonly tasks: number;
  readonly cpusPerTask: number | undefined;
  /** The options of `altirel run`, then `--` and the inputs. */
  readonly runArguments: readonly string[];
  readonly report: boolean;
  /** The user's options for sbatch. Both jobs get them, except those that concern only the array. */
  readonly sbatchArguments: readonly string[];
}

/** Quotes a text so that a POSIX shell takes it as one word, whatever it holds. */
function shellWord(text: string): string {
  return /^[\w./=:,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const ALTIREL = [process.execPath, packagePath("bin/altirel.cjs")].map(shellWord).join(" ");

/** Writes the script of the array. No path is put in an #SBATCH line, whose quoting differs from the shell's. */
function arrayScript({ tasks, cpusPerTask, runArguments }: SlurmJob): string {
  return [
    "#!/bin/sh",
    "#SBATCH --job-name=altirel",
    `#SBATCH --array=1-${tasks}`,
    ...(cpusPerTask ? [`#SBATCH --cpus-per-task=${cpusPerTask}`] : []),
    "# After this array, `altirel summarize` runs as a job with --dependency=afterany.",
    `exec ${ALTIREL} run --shard "$SLURM_ARRAY_TASK_ID/${tasks}" --jobs "\${SLURM_CPUS_PER_TASK:-1}" \\`,
    `  ${runArguments.map(shellWord).join(" ")}`,
    "",
  ].join("\n");
}

/** Matches --array and --dependency in all spellings, with a value if it is attached. Only the array gets them. */
const ARRAY_OPTION = /^(?:(--(?:arr|dep)[a-z]*)(=.*)?|(-[ad])(.+)?)$/s;

function withoutArrayOptions(options: readonly string[]): string[] {
  const kept: string[] = [];
  for (let k = 0; k < options.length; k++) {
    const match = ARRAY_OPTION.exec(options[k]);
    if (!match) kept.push(options[k]);
    else if (match[2] === undefined && match[4] === undefined) k++;
  }
  return kept;
}

function summaryScript({ out, report }: SlurmJob): string {
  const commands = ["summarize", ...(report ? ["report"] : [])].map(
    (command) => `${ALTIREL} ${command} ${shellWord(out)}`,
  );
  return `#!/bin/sh\n#SBATCH --job-name=altirel-summarize\n${commands.join(" &&\n")}\n`;
}

function sbatch(script: string, options: readonly string[]): string {
  const { error, status, stdout, stderr } = spawnSync("sbatch", ["--parsable", ...options], {
    input: script,
    encoding: "utf8",
  });
  if (codeOf(error) === "ENOENT")
    throw new UsageError("sbatch is not on the PATH. Run this on a Slurm login node, or use --print.");
  const id = /^(\d+)(;\S+)?$/m.exec(stdout ?? "")?.[1];
  if (status === 0 && id) return id;
  const advice = /invalid job array specification/i.test(stderr ?? "")
    ? " --tasks must be below the cluster's MaxArraySize, which `scontrol show config` gives. Use fewer tasks, with more --jobs each."
    : "";
  throw new UsageError(`sbatch refused the job (${stderr?.trim() || `exit status ${status}`}).${advice}`);
}

function submit(job: SlurmJob): { arrayId: string; summaryId: string; logs: string } {
  const logs = join(job.out, STATE_FOLDER, "slurm");
  try {
    makeFolder(logs);
  } catch (error) {
    throw unwritable(logs, error);
  }
  // In a log's path Slurm expands %, and a backslash turns all expansion off, so such a folder cannot hold the logs.
  const logOption = (name: string): string[] =>
    logs.includes("\\") ? [] : [`--output=${join(logs.replaceAll("%", "%%"), name)}`];
  const arrayId = sbatch(arrayScript(job), [...logOption("%A_%a.log"), ...job.sbatchArguments]);
  // afterany, not afterok: a task that meets one bad file exits with 1, and the summary must list that file.
  const summaryOptions = [
    ...logOption("%j.log"),
    ...withoutArrayOptions(job.sbatchArguments),
    `--dependency=afterany:${arrayId}`,
  ];
  let summaryId: string;
  try {
    summaryId = sbatch(summaryScript(job), summaryOptions);
  } catch (error) {
    throw new UsageError(
      `array ${arrayId} is queued, but not the job that would summarize it: ${messageOf(error)} When the array has ended, run \`altirel summarize ${shellWord(job.out)}\`; or cancel it with \`scancel ${arrayId}\`.`,
    );
  }
  return { arrayId, summaryId, logs: logs.includes("\\") ? process.cwd() : logs };
}
