/** Takes a task through the stages, and keeps its receipt. */
import { extname } from "node:path";
import { codeOf, InputError, messageOf, OutputError } from "../../src/errors.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { VERSION } from "../../src/package-files.ts";
import { factsOf, type PassFacts } from "../../src/pass/facts.ts";
import type { Pass } from "../../src/pass/pass.ts";
import { selectsPass } from "../../src/pass/selection.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import { expiryWarning } from "../../src/time/leap-seconds.ts";
import { hasComponents } from "../../src/write/columns.ts";
import type { PassEvent, StageTimes } from "../events.ts";
import type { Recipe } from "../options.ts";
import { OrbitIndex } from "../plan/orbit-index.ts";
import type { OrbitOutline } from "../plan/orbit-outline.ts";
import type { Task } from "../plan/task.ts";
import { compare } from "../stages/compare.ts";
import { compute } from "../stages/compute.ts";
import { locate, matchOrbit, type OrbitMatch } from "../stages/locate.ts";
import { OrbitLoader } from "../stages/orbit-loader.ts";
import { read } from "../stages/read.ts";
import { Stopwatch } from "../stages/stopwatch.ts";
import { write } from "../stages/write.ts";
import { OutputFolder } from "../store/folder.ts";
import { outputPath } from "../store/naming.ts";
import { type Claim, nextReceipt, type PassResult, readReceipt, writeReceipt } from "../store/receipt.ts";
import { type Settings, settingsOf } from "../store/settings.ts";

/** What a thread needs to process any pass of a run. Plain data. */
export interface Setup {
  readonly recipe: Recipe;
  readonly root: string;
  readonly scratch: string | undefined;
  readonly outlines: readonly OrbitOutline[];
  readonly orbitsRead: readonly (readonly [string, OrbitFile])[];
}

/** All that comes back from a pass: never its rows. */
export interface Outcome {
  readonly event: PassEvent;
  readonly stageMs?: StageTimes;
  /** A warning that is the same for many passes. */
  readonly runWarning?: string | undefined;
  /** The folder can take no more output, so the run must stop. */
  readonly fatal?: string;
}

/** These concern one output's own path. Any other failure to write would recur for every pass. */
const LOCAL_WRITE_ERRORS = ["EISDIR", "ENOTDIR", "EEXIST", "ENOTEMPTY", "EACCES", "ENAMETOOLONG", "EINVAL"];

/** Records a failure in the task's receipt. The last good output, if any, stays. */
export function failTask(folder: OutputFolder, task: Task, message: string): Outcome {
  const event = { event: "pass", input: task.input.path, status: "failed", reason: task.reason, message } as const;
  try {
    writeReceipt(folder, nextReceipt({ ...task, previous: readReceipt(folder, task.name) }, "failed", { message }));
    return { event };
  } catch (error) {
    return { event, fatal: messageOf(error) };
  }
}

export class PassProcessor {
  readonly #recipe: Recipe;
  readonly #folder: OutputFolder;
  readonly #field: Geopotential;
  readonly #orbits: OrbitIndex;
  readonly #loader: OrbitLoader;
  readonly #settingsFor: (pass: PassFacts) => Settings;

  constructor({ recipe, root, scratch, outlines, orbitsRead }: Setup) {
    this.#recipe = recipe;
    this.#folder = new OutputFolder(root, scratch);
    this.#field = new Geopotential(recipe.gravity);
    this.#orbits = new OrbitIndex(outlines, recipe.tables);
    this.#loader = new OrbitLoader({ ...recipe.orbitHints, leaps: recipe.tables.leaps }, orbitsRead);
    this.#settingsFor = settingsOf(recipe);
  }

  /** Never throws: whatever goes wrong is this pass's failure, or a reason to stop the run. */
  async process(task: Task): Promise<Outcome> {
    try {
      return await this.#process(task);
    } catch (error) {
      if (error instanceof OutputError && !LOCAL_WRITE_ERRORS.includes(codeOf(error.cause) ?? "")) {
        return {
          event: { event: "pass", input: task.input.path, status: "failed", message: error.message },
          fatal: error.message,
        };
      }
      const isOwn = error instanceof InputError && error.file === task.input.path;
      const isExpected = error instanceof InputError || error instanceof OutputError;
      const message = isOwn
        ? error.problem
        : isExpected
          ? error.message
          : `unexpected error: ${messageOf(error)}. Please report it, with this file.`;
      return failTask(this.#folder, task, message);
    }
  }

  async #process(task: Task): Promise<Outcome> {
    const { tables, selection, requireOrbit } = this.#recipe;
    const stopwatch = new Stopwatch();
    const claim: Claim = { input: task.input, name: task.name, previous: readReceipt(this.#folder, task.name) };
    const pass = await read(task.input.path, this.#recipe);
    const facts = factsOf(pass, tables.leaps);
    stopwatch.lap("read");
    const outcome = (status: PassEvent["status"], details: Partial<PassEvent> = {}): Outcome => ({
      event: { event: "pass", input: task.input.path, status, reason: task.reason, message: "", ...details },
      stageMs: stopwatch.stageMs,
      runWarning: facts.span && status !== "unselected" ? expiryWarning(tables.leaps, facts.span[1]) : undefined,
    });

    if (!selectsPass(selection, facts.identity, facts.span)) {
      if (!claim.previous?.result) writeReceipt(this.#folder, nextReceipt(claim, "unselected", { pass: facts }));
      return outcome("unselected");
    }
    const match = await matchOrbit(pass, this.#orbits.candidates(facts.identity.mission, facts.span), this.#loader);
    const known = { pass: facts, rejectedOrbits: match.rejectedKeys, message: match.warnings.join("; ") };
    const standing = task.reason === "orbit changed" && claim.previous?.state === "done" ? claim.previous.result : null;
    // A new orbit that is not this pass's changes nothing; above all, it never sends an orbit's result back to the track.
    if (standing && (match.found ? match.found.key === standing.orbit?.key : standing.orbit || !requireOrbit)) {
      writeReceipt(this.#folder, nextReceipt(claim, "done", known));
      return outcome("unchanged", { message: known.message });
    }
    if (!match.found && requireOrbit && facts.span) {
      writeReceipt(this.#folder, nextReceipt(claim, "pending", known));
      return outcome("pending", { message: known.message });
    }

    const result = this.#produce(claim, pass, facts, match, stopwatch);
    writeReceipt(this.#folder, nextReceipt(claim, "done", { ...known, result }));
    stopwatch.lap("write");
    const { output, stateSource, statistics, notes } = result;
    return outcome("ok", {
      output,
      stateSource,
      records: statistics.records,
      message: [...notes, ...match.warnings].join("; "),
    });
  }

  #produce(claim: Claim, pass: Pass, facts: PassFacts, match: OrbitMatch, stopwatch: Stopwatch): PassResult {
    const { tables, format } = this.#recipe;
    const { found } = match;
    const located = locate(pass, match);
    stopwatch.lap("locate");
    const whole = compute(pass, located, this.#field, tables);
    stopwatch.lap("compute");
    const settings = this.#settingsFor(facts);
    const { table, statistics, notes } = compare(pass, whole, settings.selection);
    stopwatch.lap("compare");

    const output = outputPath(pass.identity, claim.name, format);
    const earlier = claim.previous?.result?.output;
    const outputBytes = this.#folder.write(
      output,
      write(table, { input: claim.input.path, orbitFiles: found?.files }, this.#recipe),
      () => {
        // A kill between the rename and the new receipt must not leave the old receipt vouching for the new file.
        if (earlier) writeReceipt(this.#folder, nextReceipt(claim, "writing", { pass: facts }));
      },
    );
    // The input now names another mission or cycle, so its old output would count twice for anyone who globs.
    if (earlier && earlier !== output && extname(earlier) === extname(output)) this.#folder.remove(earlier);

    const orbit = found ? { key: found.key, files: found.files } : null;
    return {
      input: claim.input,
      pass: facts,
      output,
      outputBytes,
      hasComponents: hasComponents(table),
      altirel: VERSION,
      settings,
      stateSource: located.source,
      orbit,
      notes,
      statistics,
    };
  }
}
