/** Words the warnings about inputs that are not there, so that none goes missing unnoticed. */
import { sep } from "node:path";
import { groupsByKey } from "../../src/collections.ts";
import type { RunEvent } from "../events.ts";
import type { RunContext } from "../run-context.ts";
import type { Decider } from "./decide.ts";

const warning = (message: string): RunEvent => ({ event: "warning", message });
const MOST_LISTED = 3;

export class MissingInputs {
  readonly #context: RunContext;
  readonly #emptyFolders: string[] = [];
  #resultPaths: string[] | undefined;
  #indexedPaths: string[] | undefined;

  constructor(context: RunContext) {
    this.#context = context;
  }

  /** Reports a file that was given by name and is not there. That is no failure if it has a result already. */
  absentFile(path: string, problem: string): RunEvent {
    if (this.#pathsOfResults().some((known) => known === path)) return warning(`${path} is gone; its result stays`);
    return this.#context.fail({
      kind: "failed",
      input: { path, size: 0, modifiedMs: 0 },
      message: problem,
      onlyIfNamed: true,
    });
  }

  /** An empty folder may be a disk that is not mounted. If it is given by name, every run warns of it. */
  *emptyFolder(path: string, named: boolean): Generator<RunEvent> {
    if (named) this.#emptyFolders.push(path);
    this.#indexedPaths ??= this.#context.store.inputIndex.entries().map(({ input }) => input.path);
    const isInside = (known: string): boolean => known.startsWith(path + sep);
    if (this.#indexedPaths.some(isInside) || (named && this.#pathsOfResults().some(isInside)))
      yield warning(
        `${path} is empty, though it has held inputs. Their results stay. If they were not deleted, is its disk mounted?`,
      );
  }

  noPass(orbits: number): RunEvent {
    const { failed, passedOver } = this.#context.counts;
    const found = [
      this.#emptyFolders.length > 0 && `empty folders: ${this.#emptyFolders.slice(0, MOST_LISTED).join(", ")}`,
      orbits > 0 && `orbit files: ${orbits}`,
      failed > 0 && `files that failed: ${failed}`,
      passedOver > 0 && `unrelated, hidden or unfinished files: ${passedOver}`,
    ].filter(Boolean);
    const why =
      found.length > 0 ? found.join("; ") : "they hold no file that can be read, or only altirel's own outputs";
    return warning(`there is no pass among the inputs (${why}). \`altirel inspect FILE\` says what a file is.`);
  }

  *lostOrbits({ keptFromLostOrbits, waitingAgain }: Decider): Generator<RunEvent> {
    for (const [files, { length }] of groupsByKey(keptFromLostOrbits, String))
      yield warning(`orbit ${files} is no longer among the inputs; the results made from it are kept (${length})`);
    if (waitingAgain.length > 0)
      yield warning(
        `results that must be redone but have lost their orbit are now pending, and do not count (${waitingAgain.length}, such as ${waitingAgain[0]})`,
      );
  }

  #pathsOfResults(): string[] {
    const { receipts } = this.#context.store;
    this.#resultPaths ??= receipts.ids().flatMap((id) => receipts.get(id)?.input.path ?? []);
    return this.#resultPaths;
  }
}
