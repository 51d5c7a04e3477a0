import { existsSync, realpathSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { builtInGravity, loadTables } from "../src/config/load.ts";
import { InputError, OutputError, UsageError } from "../src/errors.ts";
import { factsOf } from "../src/pass/facts.ts";
import { selectsPass } from "../src/pass/selection.ts";
import { readPassFile } from "../src/read/files.ts";
import type { MissionFinding, PassEvent, RunCounts, RunEvent } from "./events.ts";
import type { Recipe, RunOptions } from "./options.ts";
import { isGlob } from "./plan/find-inputs.ts";
import { makePlan, type Plan } from "./plan/make-plan.ts";
import type { Task } from "./plan/task.ts";
import type { RunContext } from "./run-context.ts";
import { Stopwatch } from "./stages/stopwatch.ts";
import { OutputFolder } from "./store/folder.ts";
import { lockFolder } from "./store/lock.ts";
import { writeSummaries } from "./summary/write.ts";
import { Executor } from "./workers/pool.ts";

/**
 * The main job: brings an output folder up to date with the inputs. It advances only as its events are taken, and
 * leaving the loop stops it cleanly. A bad input is a `failed` event. It throws `UsageError`, `BusyError` or
 * `OutputError` when it cannot go on at all.
 */
export async function* run(options: RunOptions): AsyncGenerator<RunEvent, void> {
  const root = checkedRoot(options);
  const recipe: Recipe = {
    format: options.format ?? "csv",
    selection: options.selection ?? {},
    requireOrbit: options.requireOrbit ?? false,
    tables: options.tables ?? loadTables(),
    gravity: options.gravity ?? builtInGravity(),
    orbitHints: options.orbitHints ?? {},
  };
  const counts: RunCounts = {
    written: 0,
    fromOrbit: 0,
    records: 0,
    upToDate: 0,
    pending: 0,
    failed: 0,
    unselected: 0,
    passedOver: 0,
  };
  const lock = options.dryRun ? undefined : await lockFolder(root, options.shard ?? "run");
  const folder = lock?.folder ?? new OutputFolder(root);
  const executor = new Executor(folder, options.jobs ?? availableParallelism());
  const stopwatch = new Stopwatch();
  const context: RunContext = { options, recipe, folder, executor, stopwatch, counts, failedInputs: new Set() };
  let closing: Promise<void> | undefined;
  try {
    const plan = yield* makePlan(context);
    yield* options.dryRun ? describePlan(plan, context) : carryOut(plan, context);
    closing = executor.close();

    let findings: readonly MissionFinding[] = [];
    if (lock && !options.shard) {
      stopwatch.lap();
      const summary = writeSummaries(folder, context.failedInputs);
      for (const message of summary.warnings) yield { event: "warning", message };
      findings = summary.findings;
      stopwatch.lap("summarize");
    }
    yield { event: "end", ...counts, findings, stageMs: stopwatch.stageMs };
  } finally {
    await (closing ?? executor.close());
    lock?.release();
  }
}

/** The output folder's absolute path, once the paths given make sense. */
export function checkedRoot({ inputs, out }: Pick<RunOptions, "inputs" | "out">): string {
  if (inputs.length === 0)
    throw new UsageError("no input is given. Name files, folders or globs of passes and orbits.");
  if (!out || inputs.includes("")) throw new UsageError("a path is empty. Is a shell variable unset?");
  if (!inputs.some((input) => existsSync(input) || isGlob(input)))
    throw new UsageError(`${inputs.join(", ")}: there is no such file or folder. Check the path.`);
  const root = resolve(out);
  if (!existsSync(root)) return root;
  if (!statSync(root).isDirectory()) throw new UsageError(`${out} is a file. Give a folder to --out.`);
  if (inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(root))) {
    throw new UsageError(
      `${out} is both an input and the output folder. Give --out a folder of its own, which may lie inside an input.`,
    );
  }
  return root;
}

async function* carryOut({ tasks, outlines, orbitsRead }: Plan, context: RunContext): AsyncGenerator<RunEvent> {
  const { options, recipe, folder, executor, stopwatch, counts, failedInputs } = context;
  yield { event: "start", todo: tasks.length, orbitFiles: outlines.length, workers: executor.workers };
  const setup = { recipe, root: folder.root, scratch: folder.scratch, outlines, orbitsRead };
  const warned = new Set<string>();
  for await (const { event, stageMs, runWarning, fatal } of executor.outcomes(tasks, setup)) {
    if (fatal) throw new OutputError(fatal);
    if (stageMs) stopwatch.add(stageMs);
    if (runWarning && warned.size < warned.add(runWarning).size) yield { event: "warning", message: runWarning };
    if (event.status === "failed") failedInputs.add(event.input);
    tally(counts, event);
    yield event;
    options.signal?.throwIfAborted();
  }
}

function tally(counts: RunCounts, { status, records = 0, stateSource }: PassEvent): void {
  counts[status === "ok" ? "written" : status === "unchanged" ? "upToDate" : status]++;
  counts.records += records;
  if (stateSource === "orbit") counts.fromOrbit++;
}

async function* describePlan({ tasks }: Plan, { recipe, counts }: RunContext): AsyncGenerator<RunEvent> {
  for (const task of tasks) {
    if (await isSelected(task, recipe)) yield { event: "planned", input: task.input.path, reason: task.reason };
    else counts.unselected++;
  }
}

/** Only the file itself can say whether a new pass is selected. One that cannot be read would be tried. */
async function isSelected({ input }: Task, { selection, tables }: Recipe): Promise<boolean> {
  if (Object.values(selection).every((criterion) => criterion === undefined)) return true;
  try {
    const { identity, span } = factsOf(await readPassFile(input.path, tables), tables.leaps);
    return selectsPass(selection, identity, span);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
