/** Joins the stages to the store: it reads a task's pass, sees whether its result is current, and saves a new one. */
import { codeOf, InputError, messageOf, OutputError } from "../../src/errors.ts";
import { VERSION } from "../../src/package-files.ts";
import { runsOf } from "../../src/pass/coverage.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import { expiryWarning } from "../../src/time/leap-seconds.ts";
import { hasComponents } from "../../src/write/columns.ts";
import type { PassEvent, StageTimes } from "../events.ts";
import type { RunSettings } from "../options.ts";
import type { Task } from "../plan/make-plan.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "../plan/needs-work.ts";
import { isLaterIssue, type OutlinedOrbits, type UsedOrbit } from "../stages/orbit-index.ts";
import { type OpenedPass, processPass, StageTools } from "../stages/process-pass.ts";
import { Stopwatch } from "../stages/stopwatch.ts";
import { resultIdOf } from "../store/digest.ts";
import { OutputFolder, type WriteAccess } from "../store/folder.ts";
import type { FailedEntry, PassEntry } from "../store/index-entries.ts";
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
  /** A warning that is the same for many passes. */
  readonly runWarning?: string | undefined;
  /** Whether the folder can take no more output, so that the run must stop. */
  readonly isFatal?: boolean;
}

/** What the store says of a pass that has just been read. */
interface Assessment {
  readonly isNeeded: boolean;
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
    const { tables } = this.#tools.settings;
    const stopwatch = new Stopwatch();
    const { decision, processed } = await processPass(input.path, this.#tools, stopwatch, (opened) =>
      this.#assess(task, opened),
    );
    const { status, entry, settings, orbit = null, earlier } = decision;
    const { id, pass } = entry;
    let written: Partial<PassEvent> = {};
    if (processed) {
      const { table, ...parts } = processed;
      const { stateSource } = table;
      const mission = missionDetailsOf(tables, pass.identity.mission);
      const made = { altirel: VERSION, settings, mission, orbit, stateSource, hasComponents: hasComponents(table) };
      const result = { id, input, pass, ...made, ...parts, runs: runsOf(table.taiS) };
      const output = this.#writer.write(result, earlier, task.isNameShared);
      written = { output, stateSource, records: table.taiS.length };
      stopwatch.lap("write");
    } else if (status === "unchanged" && earlier) this.#writer.keep(earlier.receipt, id, decision.orbit);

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
      runWarning: pass.span && status !== "unselected" ? expiryWarning(tables.leaps, pass.span[1]) : undefined,
    };
  }

  #assess({ input, before }: Task, opened: OpenedPass): Assessment {
    const { requireOrbit, force } = this.#tools.settings;
    const { pass, facts, match } = opened;
    const settings = this.#settingsFor(facts);
    const id = resultIdOf(pass);
    const seen = { kind: "pass", input, id, pass: facts, reading: readingOf(settings) } as const;
    if (!match) {
      const entry = { ...seen, state: "unselected", offered: [], rejected: [] } as const;
      return { isNeeded: false, status: "unselected", entry, settings };
    }
    const { candidates, rejected } = match;
    const orbit = match.found?.orbit;
    const earlier = this.#writer.findEarlier(id, opened, input, before);
    const conditions = { settings, candidates, orbit, offeredBefore: before?.offered };
    const isCurrent = earlier?.isSame && !force && !reasonToRedo(this.#writer.folder, earlier.receipt, conditions);
    const waits = requireOrbit && mustWait(isCurrent ? earlier.receipt : undefined, conditions, facts.span !== null);
    const status = waits ? "pending" : isCurrent ? "unchanged" : "ok";
    const offered = candidates.map(({ key }) => key);
    const entry = { ...seen, state: waits ? "pending" : "done", offered, rejected } as const;
    const lostOrbit = earlier && hasLostOrbit(earlier.receipt, candidates) ? earlier.receipt.orbit : null;
    // A dry run cannot write, and so needs only the status.
    const isNeeded = status === "ok" && this.#writer.folder.access !== undefined;
    return { isNeeded, status, entry, settings, orbit, earlier, lostOrbit };
  }
}

function describeLostOrbit({ status, lostOrbit, orbit, earlier, settings }: Assessment): string | undefined {
  if (!lostOrbit) return undefined;
  const gone = `its orbit ${lostOrbit.files.join(" + ")} is no longer among the inputs`;
  if (status === "pending") return `it must be redone, but ${gone}; it waits, and does not count`;
  if (status === "ok" && (!orbit || isLaterIssue(lostOrbit, orbit)))
    return `${gone}, so its states now come from ${orbit?.files.join(" + ") ?? "its track"}`;
  const isOutdated = status === "unchanged" && earlier?.receipt.settings.algorithm !== settings.algorithm;
  return isOutdated ? `its result is an earlier release's, and is kept because ${gone}` : undefined;
}
