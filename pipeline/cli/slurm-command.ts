/** The command `slurm`: it submits a job array with one shard for each task, and a job that summarizes after it. */
import { existsSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import Papa from "papaparse";
import { messageOf, UsageError } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { counted } from "../../src/wording.ts";
import { checkOptions } from "../check-options.ts";
import { STATE_FOLDER, TOP_FILES } from "../folder-layout.ts";
import { makeFolder, unwritable } from "../store/atomic-write.ts";
import { type Invocation, runOptionsOf } from "./invocation.ts";
import { EXIT, log } from "./log.ts";
import { type JobFlags, PATH_OPTIONS } from "./option-groups.ts";
import { sbatch, sbatchCalls } from "./sbatch.ts";

interface SlurmFlags extends JobFlags {
  readonly tasks?: number;
  readonly sbatch?: string[];
  readonly print?: boolean;
}

/** `slurm` uses these options itself. Every other option is given to `run`. */
const SLURM_OPTIONS = ["tasks", "sbatch", "print", "jobs", "report", "out"];

export async function slurmCommand(invocation: Invocation<SlurmFlags>): Promise<number> {
  const { flags, given, args } = invocation;
  const out = checkOptions(runOptionsOf(invocation)).root;
  if (flags.tasks === undefined) throw new UsageError("the number of tasks is not given. Add --tasks N.");
  const runFlags = given.flatMap(([option, text]) => {
    const name = option.name();
    if (SLURM_OPTIONS.includes(name)) return [];
    return option.isBoolean() ? `--${name}` : `--${name}=${PATH_OPTIONS.includes(name) ? resolve(text) : text}`;
  });
  const runArguments = [`--out=${out}`, ...runFlags, "--", ...args.map((input) => resolve(input))];
  const script = arrayScript(flags, runArguments);
  if (!flags.print) return submit(script, out, flags);
  process.stdout.write(script);
  return EXIT.done;
}

/** Quotes a text so that a POSIX shell takes it as one word, whatever it holds. */
function shellWord(text: string): string {
  return /^[\w./=:,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const ALTIREL = [process.execPath, packagePath("bin/altirel.cjs")].map(shellWord).join(" ");

/** Writes the script of the array. No path is put in an #SBATCH line, whose quoting differs from the shell's. */
function arrayScript({ tasks, jobs }: SlurmFlags, runArguments: readonly string[]): string {
  return [
    "#!/bin/sh",
    "#SBATCH --job-name=altirel",
    `#SBATCH --array=1-${tasks}`,
    ...(jobs ? [`#SBATCH --cpus-per-task=${jobs}`] : []),
    "# After this array, `altirel summarize` runs as a job with --dependency=afterany.",
    `exec ${ALTIREL} run --shard "$SLURM_ARRAY_TASK_ID/${tasks}" --jobs "\${SLURM_CPUS_PER_TASK:-1}" \\`,
    `  ${runArguments.map(shellWord).join(" ")}`,
    "",
  ].join("\n");
}

function summaryScript(out: string, { report }: SlurmFlags): string {
  const commands = ["summarize", ...(report ? ["report"] : [])].map((name) => `${ALTIREL} ${name} ${shellWord(out)}`);
  return `#!/bin/sh\n#SBATCH --job-name=altirel-summarize\n${commands.join(" &&\n")}\n`;
}

/** Queues the array, and the job that summarizes after it. Gives the command's exit status. */
function submit(script: string, out: string, flags: SlurmFlags): number {
  const folder = join(out, STATE_FOLDER, "slurm");
  try {
    makeFolder(folder);
  } catch (error) {
    throw unwritable(folder, error);
  }
  // In a log's path Slurm expands %, and a backslash turns all expansion off, so such a folder cannot hold the logs.
  const logs = folder.includes("\\") ? process.cwd() : folder;
  const logOption = (name: string): string[] =>
    logs === folder ? [`--output=${join(logs.replaceAll("%", "%%"), name)}`] : [];
  const calls = sbatchCalls(flags.sbatch ?? []);
  const summarizeByHand = `When the array has ended, run \`altirel summarize ${shellWord(out)}\``;

  const arrayId = sbatch(script, logOption("%A_%a.log"), calls.array).id;
  if (!arrayId)
    throw new UsageError(`sbatch printed no job id. See with \`squeue\` if the array is queued. ${summarizeByHand}.`);
  let summary: ReturnType<typeof sbatch>;
  try {
    if (calls.waits) log.info(`Submitted array ${arrayId}. Waiting until it has ended and is summarized.`);
    // afterany, not afterok: a task that meets one bad file exits with 1, and the summary must list that file.
    const options = [...logOption("%j.log"), `--dependency=afterany:${arrayId}`];
    summary = sbatch(summaryScript(out, flags), options, calls.summary);
  } catch (error) {
    const problem = `array ${arrayId} is queued, but not the job that would summarize it: ${messageOf(error)}`;
    throw new UsageError(`${problem} ${summarizeByHand}; or cancel it with \`scancel ${arrayId}\`.`);
  }
  const summaryId = summary.id ?? "";
  log.event({ event: "submitted", arrayId, summaryId, logs });
  log.info(`Submitted array ${arrayId} of ${flags.tasks} tasks, and job ${summaryId} to summarize after it.`);
  log.info(`Logs go to ${logs}.`);
  process.stdout.write(`${arrayId}\n${summaryId}\n`);
  if (summary.status !== 0) log.error(`job ${summaryId} failed to summarize. See its log. ${summarizeByHand}.`);
  return summary.status !== 0 || (calls.waits && hasFailedInputs(out)) ? EXIT.failed : EXIT.done;
}

function hasFailedInputs(out: string): boolean {
  const path = join(out, TOP_FILES.passes);
  if (!existsSync(path)) return false;
  const rows = Papa.parse<{ status: string }>(readFileSync(path, "utf8"), { header: true }).data;
  const failed = rows.filter(({ status }) => status === "failed").length;
  if (failed > 0) log.error(`${counted(failed, "input")} failed. See ${path}.`);
  return failed > 0;
}
