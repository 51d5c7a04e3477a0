/** Finds the inputs, outlines the orbits, and decides what is to be done. */
import { groupBy } from "../../src/collections.ts";
import type { Reason, RunEvent } from "../events.ts";
import { classifyInputs } from "../inputs/classify-inputs.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import { findInputs } from "../inputs/find-inputs.ts";
import type { RunContext } from "../run-context.ts";
import { OrbitIndex, type OutlinedOrbits } from "../stages/orbit-index.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { isInShard, stemOf } from "../store/naming.ts";
import { digestOfSettings } from "../store/settings.ts";
import { readSummaryCache, type SummaryCache } from "../summary/summary-cache.ts";
import { Decider, type Decision } from "./decide.ts";
import { MissingInputs } from "./missing-inputs.ts";
import { type OrbitInput, outlineOrbits } from "./outline-orbits.ts";

/** One pass to read, and to process unless its result then proves to be current. */
export interface Task {
  readonly input: FileStamp;
  readonly reason: Reason;
  /** What the input index knew of this path. */
  readonly before?: PassEntry | undefined;
  /** Whether another task's output would have the same name. */
  readonly isNameShared?: boolean;
}

export interface Plan extends OutlinedOrbits {
  readonly tasks: readonly Task[];
  readonly orbitFiles: readonly OrbitInput[];
  /** The last run's findings, if this run has the same settings, passes and orbits, and the folder is untouched. */
  readonly cache: SummaryCache | undefined;
}

/**
 * Counts the passes that need no work, and yields the failures and warnings that it meets. `expect` is told how many
 * tasks there are so far: workers take a while to start, and can do so while the rest is planned.
 */
export async function* makePlan(context: RunContext, expect: (tasks: number) => void): AsyncGenerator<RunEvent, Plan> {
  const { options, runSettings, store, counts, stopwatch } = context;
  store.inputIndex.settingsDigest = digestOfSettings(runSettings);
  const decider = new Decider(store, runSettings);
  const missing = new MissingInputs(context);
  const passes: { input: FileStamp; first: Decision | PassEntry }[] = [];
  const orbitFiles: OrbitInput[] = [];
  let [certain, elsewhere] = [0, 0];
  for await (const item of classifyInputs(findInputs(options.inputs), store.inputIndex, (path) =>
    isInShard(path, options.shard),
  )) {
    options.signal?.throwIfAborted();
    if (item.kind === "pass") {
      const first = decider.withoutOrbits(item.input);
      passes.push({ input: typeof first === "string" ? item.input : first.input, first });
      if (typeof first === "string" && first !== "unselected") expect(++certain);
    } else if (item.kind === "orbit") orbitFiles.push(item);
    else if (item.kind === "failed") yield context.fail(item);
    else if (item.kind === "absent") yield missing.absentFile(item.path, item.problem);
    else if (item.kind === "empty-folder") yield* missing.emptyFolder(item.path, item.named);
    else if (item.kind === "warning") yield { event: "warning", message: item.message };
    else if (item.kind === "note") context.notes.push(item.message);
    else if (item.kind === "elsewhere") elsewhere++;
    else counts.passedOver++;
  }
  if (passes.length + elsewhere === 0) yield missing.noPass(orbitFiles.length);
  const orbits = yield* outlineOrbits(context, orbitFiles);
  stopwatch.lap("discover");

  // If nothing is new, each known pass stays as the last run left it, and no receipt need be read.
  const known = passes.flatMap(({ first }) => (typeof first === "string" ? [] : [first]));
  const isRepeat = !options.shard && !store.inputIndex.hasChanged && passes.every(({ first }) => !isNews(first));
  const cache = readSummaryCache(store.folder, isRepeat ? store.inputIndex.digestOfRun(known) : undefined);
  const index = new OrbitIndex(orbits.outlines, runSettings.tables);
  const tasks: Task[] = [];
  for (const { input, first } of passes) {
    const decision =
      typeof first === "string" ? first : cache ? decider.asBefore(first) : decider.withOrbits(first, index);
    const before = store.inputIndex.get(input.path);
    if (decision === "up to date") counts.upToDate++;
    else if (decision === "still pending") counts.pending++;
    else if (decision === "unselected") counts.unselected++;
    else tasks.push({ input, reason: decision, before: before?.kind === "pass" ? before : undefined });
  }
  yield* missing.lostOrbits(decider);
  stopwatch.lap("plan");
  return { tasks: markSharedNames(tasks), orbitFiles, cache, ...orbits };
}

/** A file that failed is tried again in every run. It changes nothing unless it now succeeds. */
const isNews = (first: Decision | PassEntry): boolean =>
  typeof first === "string" && first !== "unselected" && first !== "failed before";

function markSharedNames(tasks: readonly Task[]): Task[] {
  const byName = groupBy(tasks, ({ input }) => stemOf(input.path).toLowerCase());
  const shared = new Set(byName.filter((group) => group.length > 1).flat());
  return tasks.map((task) => (shared.has(task) ? { ...task, isNameShared: true } : task));
}
