/** Says from the inputIndex and the receipts alone, without opening a pass, whether it is to be processed and why. */
import { selectsPass } from "../../src/pass/selection.ts";
import type { Reason } from "../events.ts";
import { type FileStamp, sameContent } from "../inputs/file-stamp.ts";
import type { RunSettings } from "../options.ts";
import type { OrbitIndex } from "../stages/orbit-index.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { type PassSettings, readingOf, settingsOf } from "../store/settings.ts";
import type { Store } from "../store/store.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "./needs-work.ts";

export type Decision = Reason | "up to date" | "still pending" | "unselected";

export class Decider {
  /** For each orbit file that has gone since the last run, how many results that it gave are kept. */
  readonly keptFromLostOrbits = new Map<string, number>();
  /** Passes that had a result from an orbit, and now wait for one. */
  readonly setBack: string[] = [];
  readonly #store: Store;
  readonly #runSettings: RunSettings;
  readonly #settingsFor: (pass: PassEntry["pass"]) => PassSettings;
  readonly #pathsOfRelease1: ReadonlySet<string>;

  constructor(store: Store, runSettings: RunSettings) {
    this.#store = store;
    this.#runSettings = runSettings;
    this.#settingsFor = settingsOf(runSettings);
    this.#pathsOfRelease1 = new Set(store.ofRelease1.map(({ input }) => input.path));
  }

  /** What can be said before the orbits are known; else the pass's entry, for `withOrbits`. */
  withoutOrbits(input: FileStamp): Decision | PassEntry {
    const { inputIndex } = this.#store;
    const entry = inputIndex.get(input.path);
    if (!entry) return this.#pathsOfRelease1.has(input.path) ? "algorithm changed" : "new";
    if (entry.kind !== "pass")
      return entry.kind === "failed" && sameContent(entry.input, input) ? "failed before" : "input changed";
    if (!sameContent(entry.input, input)) return "input changed";
    const settings = this.#settingsFor(entry.pass);
    if (entry.reading !== readingOf(settings))
      return entry.reading.startsWith(`${settings.algorithm} `) ? "options changed" : "algorithm changed";
    if (!selectsPass(this.#runSettings.selection, entry.pass.identity, entry.pass.span)) {
      inputIndex.note({ ...entry, state: "unselected", offered: [], rejected: [] });
      return "unselected";
    }
    return this.#runSettings.force ? "forced" : entry;
  }

  withOrbits(entry: PassEntry, orbits: OrbitIndex): Decision {
    const { folder, receipts, inputIndex } = this.#store;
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
    const waits = this.#runSettings.requireOrbit && mustWait(reason ? undefined : result, prospect, span !== null);
    if (reason && !waits) return reason;

    inputIndex.note({
      ...entry,
      state: waits ? "pending" : "done",
      offered: candidates.map(({ key }) => key),
      rejected,
    });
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
