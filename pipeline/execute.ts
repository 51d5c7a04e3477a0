import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { serialize } from "node:v8";
import type { Piscina } from "piscina";
import { messageOf } from "../src/errors.ts";
import { packagePath } from "../src/package-files.ts";
import type { Task } from "./plan.ts";
import { failTask, type Outcome, PassProcessor, type Setup } from "./process-pass.ts";
import { type OutputFolder, writeAtomically } from "./store/folder.ts";

/** Below this many passes each, workers cost more to start than they save. */
const PASSES_PER_WORKER = 12;
/** Tasks handed to the pool for each worker, so that none waits for the next. */
const TASKS_AHEAD = 4;

/** Processes passes in worker threads or, when they are few, in this one. */
export class Executor {
  readonly #folder: OutputFolder;
  readonly #jobs: number;
  readonly #workerFile: string;
  #pool: Piscina<Task, Outcome> | undefined;

  constructor(folder: OutputFolder, jobs: number, workerFile = packagePath("bin/worker.cjs")) {
    this.#folder = folder;
    this.#jobs = jobs;
    this.#workerFile = workerFile;
  }

  get #setupPath(): string {
    return join(this.#folder.scratch ?? "", "setup");
  }

  /** 0 means that this thread does the work. */
  get workers(): number {
    return this.#pool?.maxThreads ?? 0;
  }

  /** Starts the workers that at least this many passes call for. Call it early: they then start while planning goes on. */
  async expect(passes: number): Promise<void> {
    const workers = Math.min(this.#jobs, Math.floor(passes / PASSES_PER_WORKER));
    if (workers < 2 || workers <= this.workers || !this.#folder.scratch) return;
    await this.close();
    const { Piscina } = await import("piscina");
    const threads = { minThreads: workers, maxThreads: workers };
    this.#pool = new Piscina({
      filename: this.#workerFile,
      name: "processTask",
      workerData: this.#setupPath,
      ...threads,
      recordTiming: false,
      // Left alone, V8 lets each heap grow for minutes before it collects, though a pass leaves little behind.
      resourceLimits: { maxYoungGenerationSizeMb: 6 },
      execArgv: [],
    });
    // A worker that dies between tasks is replaced by the pool, and has failed no pass.
    this.#pool.on("error", () => {});
  }

  /** Outcomes come in the order of the tasks. No more are started than the consumer is about to take. */
  outcomes(tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
    return this.#pool ? this.#inWorkers(this.#pool, tasks, setup) : inThisThread(tasks, setup);
  }

  async close(): Promise<void> {
    const pool = this.#pool;
    this.#pool = undefined;
    await pool?.destroy();
  }

  async *#inWorkers(pool: Piscina<Task, Outcome>, tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
    writeAtomically(this.#setupPath, `${this.#setupPath}.tmp`, serialize(setup));
    const inFlight: { task: Task; result: Promise<Outcome | { crash: unknown }> }[] = [];
    for (let next = 0; next < tasks.length || inFlight.length > 0; ) {
      while (next < tasks.length && inFlight.length < TASKS_AHEAD * this.workers) {
        const task = tasks[next++];
        inFlight.push({ task, result: pool.run(task).catch((crash: unknown) => ({ crash })) });
      }
      const [{ task, result }] = inFlight.splice(0, 1);
      const outcome = await result;
      yield "crash" in outcome
        ? failTask(
            this.#folder,
            task,
            `its worker crashed (${messageOf(outcome.crash)}). It is tried again on the next run.`,
          )
        : outcome;
    }
  }
}

async function* inThisThread(tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
  const processor = new PassProcessor(setup);
  for (const task of tasks) {
    yield await processor.process(task);
    // Signals and the lock's heartbeat need the event loop.
    await nextTurn();
  }
}
