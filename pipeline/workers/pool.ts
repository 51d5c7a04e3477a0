import { createRequire } from "node:module";
import { join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { serialize } from "node:v8";
import type { Piscina } from "piscina";
import { addressSpaceBytes } from "../../src/address-space.ts";
import { messageOf } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { counted } from "../../src/wording.ts";
import type { Task } from "../plan/make-plan.ts";
import type { OrbitOutline } from "../stages/orbit-index.ts";
import { writeAtomically } from "../store/atomic-write.ts";
import type { OutputFolder } from "../store/folder.ts";
import { failedOutcome, type Outcome, type Setup, TaskRunner } from "./task-runner.ts";

/** The fewest passes for which a worker is started. For fewer, starting it costs more time than it saves. */
const PASSES_PER_WORKER = 12;
/** A worker idles between messages, so it is sent several passes at a time. */
const LARGEST_BATCH = 8;
/** This many batches are queued for each worker, so that none has to wait. */
const BATCHES_AHEAD = 3;
/** Each worker loads the orbit files that it needs. The copies of one file may take about this much in all. */
const ORBIT_COPIES_BYTES = 2 ** 30;
/** The address space that Node and each worker reserve, with room for their data. With less, V8 aborts the process. */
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

  /** The number of worker threads. It is 0 if this thread does the work. */
  get workers(): number {
    return this.#pool?.maxThreads ?? 0;
  }

  /** Starts the workers while planning goes on, as soon as there are tasks enough for all of them. */
  startEarly(tasks: number): void {
    if (!this.#pool && tasks >= this.#jobs * PASSES_PER_WORKER) this.#startWorkers(this.#jobs);
  }

  /** Settles the number of workers. It gives a note for the user if a large orbit leaves room for fewer. */
  async start(tasks: number, orbits: readonly OrbitOutline[]): Promise<string[]> {
    const wanted = Math.min(this.#jobs, Math.floor(tasks / PASSES_PER_WORKER));
    const [largest] = orbits
      .filter(({ satellites }) => satellites.length > 0)
      .sort((a, b) => b.input.size - a.input.size);
    const workers = Math.min(wanted, Math.max(1, Math.floor(ORBIT_COPIES_BYTES / (largest?.input.size ?? 1))));
    if (workers !== this.workers) {
      await this.close();
      this.#startWorkers(workers);
    }
    if (workers === wanted) return [];
    const megabytes = Math.round(largest.input.size / 1e6);
    return [
      `this run used ${counted(workers, "thread")} instead of ${wanted}, because each thread needs its own copy of orbit ${largest.input.path} (${megabytes} MB). Split that file to use them all`,
    ];
  }

  #startWorkers(workers: number): void {
    if (workers < 2 || !this.#folder.access) return;
    // `import()` would first start the loader of ES modules, which takes longer than piscina does.
    const { Piscina }: typeof import("piscina") = createRequire(import.meta.url)("piscina");
    const threads = { minThreads: workers, maxThreads: workers };
    this.#pool = new Piscina({
      filename: this.#workerFile,
      name: "processTasks",
      workerData: this.#setupPath,
      ...threads,
      recordTiming: false,
      // Without these limits, V8 takes far more memory than the passes and the code need.
      resourceLimits: { maxYoungGenerationSizeMb: 12, codeRangeSizeMb: 64 },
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
      // The passes of the batch are tried one by one, to find which of them crashes.
      else inFlight.unshift(...batch.map((task) => ({ batch: [task], result: send([task]) })));
    }
  }
}

async function* inThisThread(tasks: readonly Task[], setup: Setup): AsyncGenerator<Outcome> {
  if (tasks.length === 0) return;
  const runner = new TaskRunner(setup);
  for (const task of tasks) {
    yield await runner.run(task);
    // Between passes, signals must be handled and the lock renewed.
    await nextTurn();
  }
}
