/** Decides from the input index and the receipts, without opening a pass, whether it is to be processed and why. */
import type { PassFacts } from "../../src/pass/pass.ts";
import { selectsPass } from "../../src/pass/selection.ts";
import type { Reason } from "../events.ts";
import { type FileStamp, sameContent } from "../inputs/file-stamp.ts";
import type { RunSettings } from "../options.ts";
import type { OrbitIndex } from "../stages/orbit-index.ts";
import type { PassEntry } from "../store/index-entries.ts";
import { missionDetailsOf, type PassSettings, readingOf, settingsOf } from "../store/settings.ts";
import type { Store } from "../store/store.ts";
import { hasLostOrbit, mustWait, reasonToRedo } from "./needs-work.ts";

export type Decision = Reason | "up to date" | "still pending" | "unselected";

export class Decider {
  /** The names of each orbit that has gone since the last run, once for every result from it that is kept. */
  readonly keptFromLostOrbits: string[] = [];
  /** The passes that had a result from an orbit, and must now wait for one. */
  readonly waitingAgain: string[] = [];
  readonly #store: Store;
  readonly #runSettings: RunSettings;
  readonly #settingsFor: (pass: PassFacts) => PassSettings;

  constructor(store: Store, runSettings: RunSettings) {
    this.#store = store;
    this.#runSettings = runSettings;
    this.#settingsFor = settingsOf(runSettings);
  }

  /** Gives the decision if the orbits cannot change it. Otherwise it gives the pass's entry, for `withOrbits`. */
  withoutOrbits(input: FileStamp): Decision | PassEntry {
    const { inputIndex, upgrade } = this.#store;
    const entry = inputIndex.get(input.path);
    if (!entry) return upgrade.oldPaths.has(input.path) ? "algorithm changed" : "new";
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

  /** Repeats the last run's decision, for a run in which nothing has changed. */
  asBefore(entry: PassEntry): Decision {
    this.#store.inputIndex.note(entry);
    return entry.state === "pending" ? "still pending" : "up to date";
  }

  withOrbits(entry: PassEntry, orbits: OrbitIndex): Decision {
    const { folder, receipts, inputIndex } = this.#store;
    const { identity, span } = entry.pass;
    const candidates = orbits.candidates(identity.mission, span);
    // A rejected orbit is forgotten, with its warning, when it is deleted or renamed.
    const rejected = entry.rejected.filter((old) =>
      candidates.some(({ key, files }) => key === old.key && String(files) === String(old.files)),
    );
    const orbit = candidates.find(({ key }) => !rejected.some((old) => old.key === key));
    const conditions = {
      entry,
      settings: this.#settingsFor(entry.pass),
      candidates,
      orbit,
      offeredBefore: entry.offered,
    };

    let result = receipts.get(entry.id, entry);
    const firstReason = entry.state === "pending" && orbit ? "orbit changed" : "new";
    // The pass may have a result under an older id, and only reading it can show that.
    if (!result && entry.state !== "pending") return firstReason;
    const reason = result ? reasonToRedo(folder, result, conditions) : firstReason;
    const waits = this.#runSettings.requireOrbit && mustWait(reason ? undefined : result, conditions, span !== null);
    if (reason && !waits) return reason;

    const offered = candidates.map(({ key }) => key);
    const state = waits ? "pending" : "done";
    const isAsBefore =
      state === entry.state && rejected.length === entry.rejected.length && String(offered) === String(entry.offered);
    inputIndex.note(isAsBefore ? entry : { ...entry, state, offered, rejected });
    // A mission's title shapes no output, so only the receipt takes the new one.
    const mission = missionDetailsOf(this.#runSettings.tables, identity.mission);
    if (result && result.mission.title !== mission.title) result = receipts.change(result, { mission });
    if (result?.orbit) {
      const { key, files } = result.orbit;
      if (waits && entry.state === "done") this.waitingAgain.push(entry.input.path);
      else if (orbit?.key === key && String(orbit.files) !== String(files))
        receipts.change(result, { orbit: { ...result.orbit, files: orbit.files } });
      else if (hasLostOrbit(result, candidates) && entry.offered.includes(key))
        this.keptFromLostOrbits.push(files.join(" + "));
    }
    return waits ? "still pending" : "up to date";
  }
}
