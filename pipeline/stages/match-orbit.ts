/** Finds the precise orbit of a pass: the first of those that cover its time that also lies on its track. */
import { InputError } from "../../src/errors.ts";
import { type EarthFixedStates, spanOf, type TaiSpan } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { distanceFromTrackM, SAME_SATELLITE_M } from "../../src/pass/locate.ts";
import type { Pass } from "../../src/pass/pass.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import type { OrbitFile, OrbitReadOptions } from "../../src/read/orbit/orbit-file.ts";
import { readOrbit } from "../../src/read/read-orbit.ts";
import type { RunSettings } from "../options.ts";
import {
  type IndexedArc,
  type OrbitCandidate,
  OrbitIndex,
  type OutlinedOrbits,
  type UsedOrbit,
} from "./orbit-index.ts";

/** The limit for an orbit that was turned from inertial axes. A wrong time scale still puts it 100 km off. */
const SAME_SATELLITE_APPROXIMATE_M = 2000;
/** How far a satellite flies in a second. */
const ONE_SECOND_M = 8000;
/** A ten-day arc takes 1 MB. Passes come in time order, so a few files in memory serve a run of any length. */
const FILES_KEPT = 4;

/** An orbit that covers a pass in time, but does not lie on its track. */
export interface Rejection extends Pick<UsedOrbit, "key" | "files"> {
  /** There is no warning about another mission's orbit, which nobody would expect to fit. */
  readonly warning?: string | undefined;
}

export interface OrbitMatch {
  readonly candidates: readonly OrbitCandidate[];
  readonly found?: { readonly orbit: UsedOrbit; readonly trajectory: Trajectory };
  readonly rejected: readonly Rejection[];
}

export class OrbitMatcher {
  readonly #index: OrbitIndex;
  readonly #options: OrbitReadOptions;
  /** The orbit files that were used last, by their digests. */
  readonly #kept: Map<string, OrbitFile>;

  constructor({ outlines, orbitsRead }: OutlinedOrbits, { tables, orbitHints }: RunSettings) {
    this.#index = new OrbitIndex(outlines, tables);
    this.#options = { ...orbitHints, leaps: tables.leaps };
    this.#kept = new Map(orbitsRead);
  }

  async match(pass: Pass, span: TaiSpan | null): Promise<OrbitMatch> {
    const candidates = this.#index.candidates(pass.identity.mission, span);
    const rejected: Rejection[] = [];
    for (const { key, files, grade, arcs, label } of candidates) {
      const states: EarthFixedStates[] = [];
      for (const arc of arcs) states.push(await this.#statesOf(arc));
      const trajectory = new Trajectory(states);
      const distanceM = distanceFromTrackM(pass, trajectory);
      const limitM = arcs.some((arc) => arc.file.approximate) ? SAME_SATELLITE_APPROXIMATE_M : SAME_SATELLITE_M;
      const { satellite } = arcs[0];
      // A pass without any position can be matched only by the satellite's id.
      if (distanceM <= limitM || (Number.isNaN(distanceM) && label === "same mission")) {
        const note =
          label !== "same mission" && satellite !== "unnamed"
            ? `the orbit of satellite ${satellite} is used: that id is not ${pass.identity.mission}'s, but it lies on the track`
            : undefined;
        return { candidates, found: { orbit: { key, files, grade, note }, trajectory }, rejected };
      }
      // A pass whose times are rounded has its own note, and the orbit is not at fault.
      const isExpected =
        label === "other mission" || Number.isNaN(distanceM) || (pass.timesAreRounded && distanceM < ONE_SECOND_M);
      const distance = distanceM < 1e4 ? `${distanceM.toFixed(0)} m` : `${(distanceM / 1e3).toFixed(0)} km`;
      const warning = `orbit ${files.join(" + ")} (satellite ${satellite}) is not used: it is ${distance} from the track, so the satellite or the time scale is wrong`;
      rejected.push({ key, files, warning: isExpected ? undefined : warning });
    }
    return { candidates, rejected };
  }

  async #statesOf({ file, satellite, span }: IndexedArc): Promise<EarthFixedStates> {
    const orbit =
      this.#kept.get(file.digest) ?? (await withFile(file.input.path, (source) => readOrbit(source, this.#options)));
    // A Map keeps its order of insertion, so its first key is the one that has been unused for longest.
    this.#kept.delete(file.digest);
    this.#kept.set(file.digest, orbit);
    for (const digest of [...this.#kept.keys()].slice(0, -FILES_KEPT)) this.#kept.delete(digest);

    const arc = orbit.satellites
      .find(({ id }) => id === satellite)
      ?.arcs.find((states) => spanOf(states).every((end, k) => end === span[k]));
    if (!arc) throw new InputError(file.input.path, "the orbit changed during the run. Run again.");
    return arc;
  }
}
