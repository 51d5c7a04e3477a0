/** The entry point of a worker thread. */
import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { workerData } from "node:worker_threads";
import type { Task } from "../plan/make-plan.ts";
import { type Outcome, TaskRunner } from "./task-runner.ts";

let runner: TaskRunner | undefined;

/** Workers start before the run's setup is known, so they are given the path of a file that will hold it. */
export async function processTasks(tasks: readonly Task[]): Promise<Outcome[]> {
  runner ??= new TaskRunner(deserialize(readFileSync(workerData as string)));
  const outcomes: Outcome[] = [];
  for (const task of tasks) outcomes.push(await runner.run(task));
  return outcomes;
}
