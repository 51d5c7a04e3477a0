/** Spreads a run over a Slurm job array, one shard a task, with a job that summarises after them. */
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { codeOf, messageOf, UsageError } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import { makeFolder, unwritable } from "../store/atomic-write.ts";

export interface SlurmJob {
  /** Absolute, as are the paths among the arguments. */
  readonly out: string;
  readonly tasks: number;
  readonly cpusPerTask: number | undefined;
  /** Options of `altirel run`, then `--` and the inputs. */
  readonly runArguments: readonly string[];
  readonly report: boolean;
  /** Given to both calls of sbatch, unless they concern the array alone. */
  readonly sbatchArguments: readonly string[];
}

/** One word to a POSIX shell, whatever it holds. */
function shellWord(text: string): string {
  return /^[\w./=:,+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

const ALTIREL = [process.execPath, packagePath("bin/altirel.cjs")].map(shellWord).join(" ");

/** No path stands in an #SBATCH line, whose quoting is not the shell's. */
export function arrayScript({ tasks, cpusPerTask, runArguments }: SlurmJob): string {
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

/** The options that would make an array of the summary job, or hold it on anything but the array; with their values. */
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

export function submit(job: SlurmJob): { arrayId: string; summaryId: string; logs: string } {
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
