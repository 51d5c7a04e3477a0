import type { StageTimes } from "../events.ts";

/** Measures how long each stage takes. */
export class Stopwatch {
  readonly stageMs: StageTimes = {
    discover: 0,
    plan: 0,
    read: 0,
    locate: 0,
    compute: 0,
    compare: 0,
    write: 0,
    summarize: 0,
  };
  #lastMs = performance.now();

  /** Adds the time since the last lap to a stage. Without a stage, that time is not counted. */
  lap(stage?: keyof StageTimes): void {
    const nowMs = performance.now();
    if (stage) this.stageMs[stage] += nowMs - this.#lastMs;
    this.#lastMs = nowMs;
  }

  add(other: StageTimes): void {
    for (const stage of Object.keys(other) as (keyof StageTimes)[]) this.stageMs[stage] += other[stage];
  }
}
