import { createRequire } from "node:module";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { serialize } from "node:v8";
import type { Piscina } from "piscina";
import { addressSpaceBytes } from "../../src/address-space.ts";
import { messageOf } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import type { Task } from "../plan/task.ts";
import { writeAtomically } from "../store/atomic-write.ts";
import type { OutputFolder } from "../store/folder.ts";
import { failedOutcome, type Outcome, type Setup } from "./outcome.ts";
import { TaskRunner } from "./task-runner.ts";

/** Below this many passes each, workers cost more to start than they save. */
const PASSES_PER_WORKER = 12;
/** A worker idles between messages, so it is sent several passes at a time. */
const LARGEST_BATCH = 8;
/** Batches handed to the pool for each worker, so that none waits for the next. */
const BATCHES_AHEAD = 3;
const LARGEST_SHARED_ORBIT_BYTES = 1 << 26;
/** The address space that Node and each worker reserve, with room for their data. Short of it, V8 aborts the process. */
const MAIN_ADDRESS_BYTES = 1.6e9;
const WORKER_ADDRESS_BYTES = 0.4e9;

type Pool = Piscina<readonly Task[], Outcome[]>;

/** Processes passes in worker threads or, when they are few, in this one. */
export class WorkerPool {
  readonly #folder: OutputFolder;
  readonly #jobs: number;
  readonly #workerFile: string;
  #pool: Pool | undefined;
  #closing: Promise<void> | undefined;

  constructor(folder: OutputFolder, jobs: number, workerFile = packagePath("bin/worker.cjs")) {
    this.#folder = folder;
    this.#jobs = Math.min(jobs, Math.floor((addressSpaceBytes() - MAIN_ADDRESS_BYTES) / WORKER_ADDRESS_BYTES));
    this.#workerFile = workerFile;
  }

  get #setupPath(): string {
    return join(this.#folder.access?.scratch ?? "", "setup");
  }

  /** 0 means that this thread does the work. */
  get workers(): number {
    return this.#pool?.maxThreads ?? 0;
  }

  /** With this many passes, a run starts all the workers that it may. */
  get passesForAllWorkers(): number {
    return this.#jobs * PASSES_PER_WORKER;
  }

  /** Starts the workers that at least this many passes call for. Call it early: they then start while planning goes on. */
  async expect(passes: number): Promise<void> {
    const workers = Math.min(this.#jobs, Math.floor(passes / PASSES_PER_WORKER));
    if (workers < 2 || workers <= this.workers || !this.#folder.access?.scratch) return;
    await this.close();
    // `import()` would first start the loader of ES modules, which takes longer than piscina does.
    const { Piscina }: typeof import("piscina") = createRequire(import.meta.url)("piscina");
    const threads = { minThreads: workers, maxThreads: workers };
    this.#pool = new Piscina({
      filename: this.#workerFile,
      name: "processTasks",
      workerData: this.#setupPath,
      ...threads,
      recordTiming: false,
      // A pass leaves little behind, and the code is a few megabytes. Left alone, V8 takes far more for both.
      resourceLimits: { maxYoungGenerationSizeMb: 24, codeRangeSizeMb: 64 },
      execArgv: [],
    });
    // A worker that dies between tasks is replaced by the pool, and has failed no pass.
    this.#pool.on("error", () => {});
  }

  /** Outcomes come in the order of the tasks. No more are started than the consumer is about to take. */
  outcomes(tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
    // A copy in every worker would take gigabytes.
    if (setup.outlines.some(({ input }) => input.size > LARGEST_SHARED_ORBIT_BYTES)) return inThisThread(tasks, setup);
    return this.#pool ? this.#inWorkers(this.#pool, tasks, setup) : inThisThread(tasks, setup);
  }

  async close(): Promise<void> {
    this.#closing = this.#pool?.destroy() ?? this.#closing;
    this.#pool = undefined;
    await this.#closing;
  }

  async *#inWorkers(pool: Pool, tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
    writeAtomically(this.#setupPath, `${this.#setupPath}.tmp`, serialize(setup));
    const send = (batch: readonly Task[]): Promise<Outcome[] | { crash: unknown }> =>
      pool.run(batch).catch((crash: unknown) => ({ crash }));
    const inFlight: { batch: readonly Task[]; result: ReturnType<typeof send> }[] = [];
    const mostInFlight = BATCHES_AHEAD * this.workers;
    for (let next = 0; next < tasks.length || inFlight.length > 0; ) {
      while (next < tasks.length && inFlight.length < mostInFlight) {
        // Batches shrink towards the end, so that the workers finish together.
        const size = Math.min(LARGEST_BATCH, Math.ceil((tasks.length - next) / mostInFlight));
        const batch = tasks.slice(next, next + size);
        inFlight.push({ batch, result: send(batch) });
        next += size;
      }
      const [{ batch, result }] = inFlight.splice(0, 1);
      const outcomes = await result;
      if (!("crash" in outcomes)) yield* outcomes;
      else if (batch.length === 1) {
        const message = `its worker crashed (${messageOf(outcomes.crash)}). It is tried again on the next run.`;
        yield failedOutcome(batch[0], message);
      }
      // Only each pass on its own can show which one crashes.
      else inFlight.unshift(...batch.map((task) => ({ batch: [task], result: send([task]) })));
    }
  }
}

async function* inThisThread(tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
  if (tasks.length === 0) return;
  const runner = new TaskRunner(setup);
  for (const task of tasks) {
    yield await runner.run(task);
    // Signals and the lock's heartbeat need the event loop.
    await nextTurn();
  }
}
