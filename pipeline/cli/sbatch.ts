/** Calls Slurm's sbatch, and decides which of the user's options go to the array and which to the summary job. */
import { spawnSync } from "node:child_process";
import { codeOf, UsageError } from "../../src/errors.ts";

/** The user's options and environment, for one call of sbatch. */
interface SbatchCall {
  readonly options: string[];
  readonly env: NodeJS.ProcessEnv;
}

// sbatch takes any unique start of a long option. "--wait" has none, because of "--wait-all-nodes".
const QUIET = /^(-Q|--qu(i|ie|iet)?)$/;
const WAIT = /^(-W|--wait)$/;
const ARRAY_OR_DEPENDENCY = /^(?:--(?:ar|dep)[a-z]*(=.*)?|-[ad](.+)?)$/s;
/** Short options without a value may be joined to others, as in -QW or -Qt30. */
const JOINED = /^-([HOQsvW])(.+)$/s;

function separated(option: string): string[] {
  const [, letter, rest] = JOINED.exec(option) ?? [];
  return letter ? [`-${letter}`, ...separated(`-${rest}`)] : [option];
}

/**
 * Neither job gets --quiet, which would hide its id. Only the array gets --array and --dependency. Only the summary job
 * gets --wait: it ends last, and it must be queued even if the user stops waiting.
 */
export function sbatchCalls(given: readonly string[]): { array: SbatchCall; summary: SbatchCall; waits: boolean } {
  const { env } = process;
  const array: SbatchCall = { options: [], env: { ...env, SBATCH_WAIT: undefined } };
  const summary: SbatchCall = { options: [], env: { ...env, SBATCH_ARRAY_INX: undefined } };
  const options = given.flatMap(separated).filter((option) => !QUIET.test(option));
  for (let k = 0; k < options.length; k++) {
    const forArray = ARRAY_OR_DEPENDENCY.exec(options[k]);
    if (!WAIT.test(options[k])) array.options.push(options[k]);
    if (!forArray) summary.options.push(options[k]);
    // A value that is not attached to its option is the next word.
    else if (!forArray[1] && !forArray[2] && k + 1 < options.length) array.options.push(options[++k]);
  }
  return { array, summary, waits: env.SBATCH_WAIT !== undefined || options.some((option) => WAIT.test(option)) };
}

/**
 * Submits the script `input`. A job whose id is printed was accepted, whatever the exit status: under --wait that
 * status is the job's. Throws a `UsageError` if the job was refused.
 */
export function sbatch(input: string, ours: string[], call: SbatchCall): { id?: string; status: number | null } {
  const args = ["--parsable", ...ours, ...call.options];
  const { error, status, stdout, stderr } = spawnSync("sbatch", args, { input, encoding: "utf8", env: call.env });
  if (codeOf(error) === "ENOENT")
    throw new UsageError("sbatch is not on the PATH. Run this on a Slurm login node, or use --print.");
  const id = /^(\d+)(;\S+)?$/m.exec(stdout ?? "")?.[1];
  if (id || status === 0) return { id, status };
  const advice = /invalid job array specification/i.test(stderr ?? "")
    ? " --tasks must be below the cluster's MaxArraySize, which `scontrol show config` gives. Use fewer tasks, with more --jobs each."
    : "";
  throw new UsageError(`sbatch refused the job (${stderr?.trim() || `exit status ${status}`}).${advice}`);
}
