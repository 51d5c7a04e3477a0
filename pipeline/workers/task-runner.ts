/** Takes one task through the stages, unless the store shows that its result is current. */
import { codeOf, InputError, messageOf, OutputError } from "../../src/errors.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { VERSION } from "../../src/package-files.ts";
import { runsOf } from "../../src/pass/coverage.ts";
import type { Pass } from "../../src/pass/pass.ts";
import { factsOf, type PassFacts } from "../../src/pass/pass.ts";
import { selectsPass } from "../../src/pass/selection.ts";
import { expiryWarning } from "../../src/time/leap-seconds.ts";
import { hasComponents } from "../../src/write/columns.ts";
import type { PassEvent } from "../events.ts";
import type { RunSettings } from "../options.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "../plan/needs-work.ts";
import type { Task } from "../plan/task.ts";
import { compare } from "../stages/compare.ts";
import { compute } from "../stages/compute.ts";
import { locate, matchOrbit, type OrbitMatch } from "../stages/match-orbit.ts";
import { OrbitIndex } from "../stages/orbit-index.ts";
import { OrbitLoader } from "../stages/orbit-loader.ts";
import { read } from "../stages/read.ts";
import { Stopwatch } from "../stages/stopwatch.ts";
import { write } from "../stages/write.ts";
import { resultIdOf } from "../store/digest.ts";
import { OutputFolder } from "../store/folder.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { type Draft, ResultWriter } from "../store/result-writer.ts";
import { missionFactsOf, type PassSettings, readingOf, settingsOf } from "../store/settings.ts";
import { failedOutcome, type Outcome, type Setup } from "./outcome.ts";

/** These concern one output's own path. Any other failure to write would recur for every pass. */
const LOCAL_WRITE_ERRORS = ["EISDIR", "ENOTDIR", "EEXIST", "ENOTEMPTY", "EACCES", "ENAMETOOLONG", "EINVAL"];

export class TaskRunner {
  readonly #runSettings: RunSettings;
  readonly #folder: OutputFolder;
  readonly #writer: ResultWriter;
  readonly #field: Geopotential;
  readonly #orbits: OrbitIndex;
  readonly #loader: OrbitLoader;
  readonly #settingsFor: (pass: PassFacts) => PassSettings;

  constructor({ runSettings, root, access, outlines, orbitsRead, ofRelease1 }: Setup) {
    this.#runSettings = runSettings;
    this.#folder = new OutputFolder(root, access);
    this.#writer = new ResultWriter(this.#folder, ofRelease1);
    this.#field = new Geopotential(runSettings.gravity);
    this.#orbits = new OrbitIndex(outlines, runSettings.tables);
    this.#loader = new OrbitLoader({ ...runSettings.orbitHints, leaps: runSettings.tables.leaps }, orbitsRead);
    this.#settingsFor = settingsOf(runSettings);
  }

  /** Never throws: whatever goes wrong is this pass's failure, or a reason to stop the run. */
  async run(task: Task): Promise<Outcome> {
    try {
      return await this.#run(task);
    } catch (error) {
      if (error instanceof InputError)
        return failedOutcome(task, error.file === task.input.path ? error.problem : error.message);
      if (!(error instanceof OutputError))
        return failedOutcome(task, `unexpected error: ${messageOf(error)}. Please report it, with this file.`);
      const isLocal = LOCAL_WRITE_ERRORS.includes(codeOf(error.cause) ?? "");
      return { ...failedOutcome(task, error.message), ...(!isLocal && { fatal: error.message }) };
    }
  }

  async #run(task: Task): Promise<Outcome> {
    const { tables, selection, requireOrbit, force } = this.#runSettings;
    const { input, reason } = task;
    const stopwatch = new Stopwatch();
    const pass = await read(input.path, this.#runSettings);
    const facts = factsOf(pass, tables.leaps);
    const settings = this.#settingsFor(facts);
    const id = resultIdOf(pass);
    stopwatch.lap("read");
    const seen = { kind: "pass", input, id, pass: facts, reading: readingOf(settings) } as const;
    const event = { event: "pass", input: input.path, reason, message: "" } as const;
    if (!selectsPass(selection, facts.identity, facts.span))
      return {
        event: { ...event, status: "unselected" },
        entry: { ...seen, state: "unselected", offered: [], rejected: [] },
      };

    const candidates = this.#orbits.candidates(facts.identity.mission, facts.span);
    const match = await matchOrbit(pass, candidates, this.#loader);
    const earlier = this.#writer.findEarlier(id, facts, pass.netCorrM !== undefined, task);
    const prospect = { settings, candidates, orbit: match.found?.orbit, offeredBefore: task.before?.offered };
    const current =
      earlier?.isSame && !force && !reasonToRedo(this.#folder, earlier.receipt, prospect) ? earlier.receipt : undefined;
    const lost =
      earlier && hasLostOrbit(earlier.receipt, candidates) ? earlier.receipt.orbit?.files.join(" + ") : undefined;
    const outcome = (status: PassEvent["status"], messages: (string | false | undefined)[], details = {}): Outcome => {
      const message = [...messages, ...match.rejected.map(({ warning }) => warning)].filter(Boolean).join("; ");
      const state: PassEntry["state"] = status === "pending" ? "pending" : "done";
      return {
        event: { ...event, status, message, ...details },
        entry: { ...seen, state, offered: candidates.map(({ key }) => key), rejected: match.rejected },
        touched: earlier ? [id, earlier.receipt.id] : [id],
        stageMs: stopwatch.stageMs,
        runWarning: facts.span ? expiryWarning(tables.leaps, facts.span[1]) : undefined,
      };
    };

    if (requireOrbit && mustWait(current, prospect, facts.span !== null))
      return outcome("pending", [
        lost && `it must be redone, but its orbit ${lost} is no longer among the inputs; it waits, and does not count`,
      ]);
    if (current) {
      this.#writer.keep(current, id, prospect.orbit);
      const isOutdated = current.settings.algorithm !== settings.algorithm;
      return outcome("unchanged", [
        isOutdated &&
          `its result is an earlier release's, and is kept because its orbit ${lost} is no longer among the inputs`,
      ]);
    }
    const draft = { id, input, pass: facts, settings, ...this.#process(pass, match, settings, stopwatch) };
    const output = this.#writer.write(draft, earlier, task);
    stopwatch.lap("write");
    const { orbit, stateSource, statistics, notes } = draft;
    const isWorse = lost && (!orbit || orbit.files.join(" + ") < lost);
    const worse =
      isWorse &&
      `its orbit ${lost} is no longer among the inputs, so its states now come from ${orbit?.files.join(" + ") ?? "its track"}`;
    return outcome("ok", [...notes, orbit?.note, worse], { output, stateSource, records: statistics.records });
  }

  /** The stages after `read`. The output's bytes are made only as they are written. */
  #process(
    pass: Pass,
    match: OrbitMatch,
    settings: PassSettings,
    stopwatch: Stopwatch,
  ): Omit<Draft, "id" | "input" | "pass" | "settings"> {
    const { tables } = this.#runSettings;
    const mission = missionFactsOf(tables, pass.identity.mission);
    const orbit = match.found?.orbit ?? null;
    const located = locate(pass, match);
    stopwatch.lap("locate");
    const whole = compute(pass, located, this.#field, tables);
    stopwatch.lap("compute");
    const { table, statistics, blocks, notes } = compare(pass, whole, settings.selection, mission.chirpSlopeMs);
    stopwatch.lap("compare");
    return {
      content: write(table, orbit?.files, this.#runSettings),
      hasComponents: hasComponents(table),
      altirel: VERSION,
      mission,
      stateSource: located.source,
      orbit,
      notes,
      statistics,
      runs: runsOf(table.taiS),
      blocks,
    };
  }
}
