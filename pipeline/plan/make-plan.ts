import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../../src/errors.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import type { PassEvent, RunEvent } from "../events.ts";
import type { RunContext } from "../run-context.ts";
import { Names } from "../store/naming.ts";
import { type Claim, nextReceipt, removeReceipt, writeReceipt } from "../store/receipt.ts";
import { type Surveyed, survey } from "./classify-inputs.ts";
import { discover } from "./find-inputs.ts";
import { type Decision, decider, settle, type UnlessNewOrbit } from "./needs-work.ts";
import { OrbitIndex } from "./orbit-index.ts";
import { makeOutline, type OrbitOutline, storedOutline } from "./orbit-outline.ts";
import type { Task } from "./task.ts";

export interface Plan {
  readonly tasks: readonly Task[];
  readonly outlines: readonly OrbitOutline[];
  /** The first orbit files read for their outlines, by digest: a run of one cycle then parses its orbit only once. */
  readonly orbitsRead: readonly (readonly [string, OrbitFile])[];
}

const ORBITS_HANDED_ON = 2;

/** Finds the inputs and decides what to do. It counts what needs no work, and yields the failures that it meets. */
export async function* makePlan(context: RunContext): AsyncGenerator<RunEvent, Plan> {
  const { options, recipe, folder, counts, stopwatch, executor } = context;
  const decide = decider(recipe, folder, options.force ?? false);
  const passes: (Omit<Task, "reason"> & { decision: Decision | UnlessNewOrbit })[] = [];
  const orbitFiles: OrbitInput[] = [];
  let certain = 0;
  for await (const item of survey(discover(options.inputs), new Names(folder), options.shard)) {
    options.signal?.throwIfAborted();
    if (item.kind === "pass") {
      const { input, name, previous } = item.claim;
      const decision = decide(item.claim);
      passes.push({ input, name, decision });
      const isCertain = typeof decision === "string" && decision !== "unselected";
      if (isCertain && ++certain === executor.passesForAllWorkers) await executor.expect(certain);
      const hasMoved = previous && previous.input.path !== input.path;
      if (hasMoved) writeReceipt(folder, { ...previous, input: { ...previous.input, path: input.path } });
    } else if (item.kind === "orbit") orbitFiles.push(item);
    else if (item.kind === "bad") yield fail(context, item.claim, item.problem);
    else if (item.kind === "warning") yield { event: "warning", message: item.message };
    else counts.passedOver++;
  }
  await executor.expect(certain);
  const orbits = yield* indexOrbits(context, orbitFiles);
  stopwatch.lap("discover");

  const index = new OrbitIndex(orbits.outlines, recipe.tables);
  const tasks: Task[] = [];
  for (const { input, name, decision: first } of passes) {
    const decision = typeof first === "string" ? first : settle(first, index);
    if (decision === "up to date") counts.upToDate++;
    else if (decision === "still pending") counts.pending++;
    else if (decision === "unselected") counts.unselected++;
    else tasks.push({ input, name, reason: decision });
  }
  await executor.expect(tasks.length);
  stopwatch.lap("plan");
  return { tasks, ...orbits };
}

type OrbitInput = Extract<Surveyed, { kind: "orbit" }>;

async function* indexOrbits(
  context: RunContext,
  files: readonly OrbitInput[],
): AsyncGenerator<RunEvent, Omit<Plan, "tasks">> {
  const { folder, recipe, options } = context;
  const outlines: OrbitOutline[] = [];
  const orbitsRead: [string, OrbitFile][] = [];
  for (const { input, claim } of files) {
    options.signal?.throwIfAborted();
    try {
      let outline = storedOutline(folder, input, recipe);
      if (!outline) {
        const { orbit, ...made } = await makeOutline(folder, input, recipe);
        outline = made.outline;
        if (orbitsRead.length < ORBITS_HANDED_ON) orbitsRead.push([outline.digest, orbit]);
        if (claim)
          yield {
            event: "orbit",
            input: input.path,
            satellites: orbit.satellites.map(({ id }) => id),
            notes: orbit.notes,
          };
        // Years of arcs take a while, and signals and the lock's heartbeat need the event loop.
        await nextTurn();
      }
      outlines.push(outline);
      if (claim?.previous && !claim.previous.result) removeReceipt(folder, claim.name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (claim) yield fail(context, claim, error.problem);
    }
  }
  return { outlines, orbitsRead };
}

function fail({ folder, counts, failedInputs }: RunContext, claim: Claim, message: string): PassEvent {
  counts.failed++;
  failedInputs.add(claim.input.path);
  writeReceipt(folder, nextReceipt(claim, "failed", { message }));
  return { event: "pass", input: claim.input.path, status: "failed", message };
}
