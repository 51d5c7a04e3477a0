/** Says from the ledger and the receipts alone, without opening a pass, whether it is to be processed and why. */
import { selectsPass } from "../../src/pass/selection.ts";
import type { Reason } from "../events.ts";
import type { Recipe } from "../options.ts";
import type { PassEntry } from "../store/entry.ts";
import { type FileStamp, sameContent } from "../store/file-stamp.ts";
import { readingOf, type Settings, settingsOf } from "../store/settings.ts";
import type { Store } from "../store/store.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "./needs-work.ts";
import type { OrbitIndex } from "./orbit-index.ts";

export type Decision = Reason | "up to date" | "still pending" | "unselected";

export class Decider {
  /** For each orbit file that has gone since the last run, how many results that it gave are kept. */
  readonly keptFromLostOrbits = new Map<string, number>();
  /** Passes that had a result from an orbit, and now wait for one. */
  readonly setBack: string[] = [];
  readonly #store: Store;
  readonly #recipe: Recipe;
  readonly #settingsFor: (pass: PassEntry["pass"]) => Settings;
  readonly #pathsOfRelease1: ReadonlySet<string>;

  constructor(store: Store, recipe: Recipe) {
    this.#store = store;
    this.#recipe = recipe;
    this.#settingsFor = settingsOf(recipe);
    this.#pathsOfRelease1 = new Set(store.ofRelease1.map(({ input }) => input.path));
  }

  /** What can be said before the orbits are known; else the pass's entry, for `withOrbits`. */
  withoutOrbits(input: FileStamp): Decision | PassEntry {
    const { ledger } = this.#store;
    const entry = ledger.get(input.path);
    if (!entry) return this.#pathsOfRelease1.has(input.path) ? "algorithm changed" : "new";
    if (entry.kind !== "pass")
      return entry.kind === "failed" && sameContent(entry.input, input) ? "failed before" : "input changed";
    if (!sameContent(entry.input, input)) return "input changed";
    const settings = this.#settingsFor(entry.pass);
    if (entry.reading !== readingOf(settings))
      return entry.reading.startsWith(`${settings.algorithm} `) ? "options changed" : "algorithm changed";
    if (!selectsPass(this.#recipe.selection, entry.pass.identity, entry.pass.span)) {
      ledger.note({ ...entry, state: "unselected", offered: [], rejected: [] });
      return "unselected";
    }
    return this.#recipe.force ? "forced" : entry;
  }

  withOrbits(entry: PassEntry, orbits: OrbitIndex): Decision {
    const { folder, receipts, ledger } = this.#store;
    const { identity, span } = entry.pass;
    const candidates = orbits.candidates(identity.mission, span);
    // A warning goes with its orbit, and an orbit under a new name is tried again.
    const rejected = entry.rejected.filter((old) =>
      candidates.some(({ key, files }) => key === old.key && String(files) === String(old.files)),
    );
    const orbit = candidates.find(({ key }) => !rejected.some((old) => old.key === key));
    const prospect = { settings: this.#settingsFor(entry.pass), candidates, orbit, offeredBefore: entry.offered };

    const result = receipts.get(entry.id);
    const firstTime = entry.state === "pending" && orbit ? "orbit changed" : "new";
    const reason = result ? reasonToRedo(folder, result, prospect) : firstTime;
    // Only the pass itself can be matched with a result of release 1.
    if (!result && entry.state !== "pending") return firstTime;
    const waits = this.#recipe.requireOrbit && mustWait(reason ? undefined : result, prospect, span !== null);
    if (reason && !waits) return reason;

    ledger.note({ ...entry, state: waits ? "pending" : "done", offered: candidates.map(({ key }) => key), rejected });
    if (!result?.orbit) return waits ? "still pending" : "up to date";
    const { key, files } = result.orbit;
    if (waits && entry.state === "done") this.setBack.push(entry.input.path);
    else if (orbit?.key === key && String(orbit.files) !== String(files))
      receipts.change(result, { orbit: { ...result.orbit, files: orbit.files } });
    else if (hasLostOrbit(result, candidates) && entry.offered.includes(key))
      this.keptFromLostOrbits.set(files.join(" + "), 1 + (this.keptFromLostOrbits.get(files.join(" + ")) ?? 0));
    return waits ? "still pending" : "up to date";
  }
}
