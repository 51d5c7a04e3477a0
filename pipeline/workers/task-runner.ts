/** Joins the stages to the store: it reads a task's pass, sees whether its result is current, and saves a new one. */
import { codeOf, InputError, messageOf, OutputError } from "../../src/errors.ts";
import { VERSION } from "../../src/package-files.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { expiryWarning } from "../../src/time/leap-seconds.ts";
import type { OutputFormat } from "../../src/write/formats.ts";
import type { PassEvent, StageTimes } from "../events.ts";
import type { RunSettings } from "../options.ts";
import type { Task } from "../plan/make-plan.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "../plan/needs-work.ts";
import { ORBIT_ORDER, whyBetter } from "../preference.ts";
import type { OutlinedOrbits, UsedOrbit } from "../stages/orbit-index.ts";
import { type OpenedPass, processPass, StageTools } from "../stages/process-pass.ts";
import { Stopwatch } from "../stages/stopwatch.ts";
import { detailsDigestOf, resultIdOf } from "../store/digest.ts";
import { OutputFolder, type WriteAccess } from "../store/folder.ts";
import type { FailedEntry, PassEntry } from "../store/index-entries.ts";
import { isIntact, isOutdated, type Result } from "../store/receipt.ts";
import { type EarlierResult, ResultWriter } from "../store/result-writer.ts";
import { missionDetailsOf, type PassSettings, readingOf, settingsOf } from "../store/settings.ts";
import type { OldResultIds } from "../store/upgrade/folder-upgrade.ts";

/** These errors concern the path of one output. Any other failure to write would recur for every pass. */
const LOCAL_WRITE_ERRORS = ["EISDIR", "ENOTDIR", "EEXIST", "ENOTEMPTY", "EACCES", "ENAMETOOLONG", "EINVAL"];

/** What a thread needs to process any pass of a run. This is plain data, which is sent to each worker. */
export interface Setup extends OutlinedOrbits {
  readonly runSettings: RunSettings;
  readonly root: string;
  readonly access: WriteAccess | undefined;
  readonly oldIds: OldResultIds;
}

/** All that a thread sends back about a pass. The records are never sent. */
export interface Outcome {
  readonly event: PassEvent;
  readonly entry: PassEntry | FailedEntry;
  /** The ids of the receipts that may have been written. */
  readonly touched: readonly string[];
  readonly stageMs?: StageTimes;
  /** Warnings that are the same for many passes, and are given once in a run. */
  readonly runWarnings?: readonly string[];
  /** A sentence that says which orbit has displaced which, and why. */
  readonly displacement?: string | undefined;
  /** Whether the folder can take no more output, so that the run must stop. */
  readonly isFatal?: boolean;
}

/** What the store says of a pass that has just been read. */
interface Assessment {
  readonly formatToWrite: OutputFormat | undefined;
  readonly status: Exclude<PassEvent["status"], "failed">;
  readonly entry: PassEntry;
  readonly settings: PassSettings;
  readonly orbit?: UsedOrbit | undefined;
  readonly earlier?: EarlierResult | undefined;
  /** The orbit of the earlier result, if it is no longer among the inputs. */
  readonly lostOrbit?: UsedOrbit | null;
}

/** Describes a failed task. The last good output of its input, if there is one, stays. */
export function failedOutcome({ input, reason, before }: Task, message: string): Outcome {
  const event = { event: "pass", input: input.path, status: "failed", reason, message } as const;
  return { event, entry: { kind: "failed", input, message }, touched: before ? [before.id] : [] };
}

export class TaskRunner {
  readonly #tools: StageTools;
  readonly #writer: ResultWriter;
  readonly #settingsFor: (pass: PassFacts) => PassSettings;

  constructor(setup: Setup) {
    this.#tools = new StageTools(setup.runSettings, setup);
    this.#writer = new ResultWriter(new OutputFolder(setup.root, setup.access), setup.oldIds);
    this.#settingsFor = settingsOf(setup.runSettings);
  }

  /** This never throws: whatever goes wrong is this pass's failure, or a reason to stop the run. */
  async run(task: Task): Promise<Outcome> {
    try {
      return await this.#run(task);
    } catch (error) {
      if (error instanceof InputError)
        return failedOutcome(task, error.file === task.input.path ? error.problem : error.message);
      if (!(error instanceof OutputError))
        return failedOutcome(task, `unexpected error: ${messageOf(error)}. Please report it, with this file.`);
      return {
        ...failedOutcome(task, error.message),
        isFatal: !LOCAL_WRITE_ERRORS.includes(codeOf(error.cause) ?? ""),
      };
    }
  }

  async #run(task: Task): Promise<Outcome> {
    const { input, reason } = task;
    const { tables, force } = this.#tools.settings;
    const stopwatch = new Stopwatch();
    const { decision, processed } = await processPass(input.path, this.#tools, stopwatch, (opened) =>
      this.#assess(task, opened),
    );
    const { status, entry, settings, orbit = null, earlier } = decision;
    const { id, details, pass } = entry;
    const mission = missionDetailsOf(tables, pass.identity.mission);
    const warnings = [pass.span && status !== "unselected" && expiryWarning(tables.leaps, pass.span[1])];
    let written: Partial<PassEvent> = {};
    if (processed) {
      const { stateSource, highRateRows, statistics } = processed;
      const result = { id, details, input, pass, altirel: VERSION, settings, mission, orbit, ...processed };
      const output = this.#writer.write(result, earlier, task.isNameShared);
      written = { ...(output && { output }), stateSource, records: highRateRows ?? statistics.records };
      if (earlier) warnings.push(describeCut(earlier.receipt, result, force));
      stopwatch.lap("write");
    } else if (status === "unchanged" && earlier) {
      const { receipt } = earlier;
      const sameOrbit = orbit?.key === receipt.orbit?.key ? orbit : receipt.orbit;
      // A file that was only saved again gets its new stamp at once, so that a later copy does not take it for gone.
      const stamp = input.path === receipt.input.path ? input : receipt.input;
      this.#writer.keep(receipt, { id, mission, orbit: sameOrbit, input: stamp });
    }

    const remarks = [
      ...(processed ? [...processed.notes, orbit?.note] : []),
      describeLostOrbit(decision),
      ...entry.rejected.map(({ warning }) => warning),
    ];
    const message = remarks.filter(Boolean).join("; ");
    return {
      event: { event: "pass", input: input.path, reason, status, message, ...written },
      entry,
      touched: earlier ? [id, earlier.receipt.id] : [id],
      stageMs: stopwatch.stageMs,
      runWarnings: warnings.filter((warning) => typeof warning === "string"),
      displacement: processed && describeDisplacement(earlier?.receipt.orbit, orbit),
    };
  }

  #assess({ input, before }: Task, opened: OpenedPass): Assessment {
    const { requireOrbit, force } = this.#tools.settings;
    const { folder } = this.#writer;
    const { pass, facts, match } = opened;
    const settings = this.#settingsFor(facts);
    const id = resultIdOf(pass);
    const seen = {
      kind: "pass",
      input,
      id,
      details: detailsDigestOf(pass),
      pass: facts,
      reading: readingOf(settings),
    } as const;
    if (!match) {
      const entry = { ...seen, state: "unselected", offered: [], rejected: [] } as const;
      return { formatToWrite: undefined, status: "unselected", entry, settings };
    }
    const { candidates, rejected } = match;
    const orbit = match.found?.orbit;
    const earlier = this.#writer.findEarlier(id, opened, input, before);
    const conditions = { entry: seen, settings, candidates, orbit, offeredBefore: before?.offered };
    const isCurrent = earlier?.isSame && !force && !reasonToRedo(folder, earlier.receipt, conditions);
    const waits = requireOrbit && mustWait(isCurrent ? earlier.receipt : undefined, conditions, facts.span !== null);
    const status = waits ? "pending" : isCurrent ? "unchanged" : "ok";
    const offered = candidates.map(({ key }) => key);
    const entry = { ...seen, state: waits ? "pending" : "done", offered, rejected } as const;
    const lostOrbit = earlier && hasLostOrbit(earlier.receipt, candidates) ? earlier.receipt.orbit : null;
    // A run that asks for no files keeps those of earlier runs up to date, unless it is forced.
    const keepsFile = settings.format === "none" && !force && earlier && isIntact(folder, earlier.receipt);
    const { format } = keepsFile ? earlier.receipt.settings : settings;
    // A dry run cannot write, and needs only the status.
    const formatToWrite = status === "ok" && folder.access ? format : undefined;
    return { formatToWrite, status, entry, settings: { ...settings, format }, orbit, earlier, lostOrbit };
  }
}

function describeLostOrbit({ status, lostOrbit, orbit, earlier }: Assessment): string | undefined {
  if (!lostOrbit) return undefined;
  const gone = `its orbit ${lostOrbit.files.join(" + ")} is no longer among the inputs`;
  if (status === "pending") return `it must be redone, but ${gone}; it waits, and does not count`;
  if (status === "ok" && (!orbit || whyBetter(ORBIT_ORDER, lostOrbit, orbit)))
    return `${gone}, so its states now come from ${orbit?.files.join(" + ") ?? "its track"}`;
  const isKept = status === "unchanged" && earlier && isOutdated(earlier.receipt);
  return isKept ? `its result is an earlier release's, and is kept because ${gone}` : undefined;
}

function describeDisplacement(old: UsedOrbit | null | undefined, orbit: UsedOrbit | null): string | undefined {
  const reason = old && orbit && old.key !== orbit.key && whyBetter(ORBIT_ORDER, orbit, old);
  return reason ? `${orbit.files.join(" + ")} replaces ${old.files.join(" + ")}, because it ${reason}` : undefined;
}

/** Words a warning if this run's options replace an output with less than it held. */
function describeCut(old: Result, now: Omit<Result, "output" | "outputBytes">, isForced: boolean): string | undefined {
  const advice = "Run again with the earlier options to restore them, and give each set of options its own folder";
  const isReselected = JSON.stringify(old.settings.selection) !== JSON.stringify(now.settings.selection);
  if (isReselected && now.statistics.records < old.statistics.records)
    return `this selection is narrower than an earlier run's, so outputs and results are cut to fewer records. ${advice}`;
  if (isForced && old.output && now.settings.format === "none")
    return `with --force and --format none, the earlier outputs are removed. ${advice}`;
  return old.highRateRows && !now.highRateRows ? `high-rate outputs are replaced by 1 Hz ones. ${advice}` : undefined;
}
