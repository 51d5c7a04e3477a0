import { InputError } from "../../src/errors.ts";
import { type EarthFixedStates, spanOf } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import type { OrbitFile, OrbitReadOptions } from "../../src/read/orbit/orbit-file.ts";
import { readOrbit } from "../../src/read/orbit/read-orbit.ts";
import type { IndexedArc, OrbitCandidate } from "./orbit-index.ts";

/** A ten-day arc takes 1 MB. Passes come in time order, so a few files serve a run of any length. */
const FILES_KEPT = 4;

/** Loads orbit files when a pass needs them, and keeps the last few. */
export class OrbitLoader {
  readonly #options: OrbitReadOptions;
  readonly #kept = new Map<string, OrbitFile>();

  /** `alreadyRead` has files by their outline's digest, to save reading them again. */
  constructor(options: OrbitReadOptions, alreadyRead: Iterable<readonly [string, OrbitFile]> = []) {
    this.#options = options;
    for (const [digest, orbit] of alreadyRead) this.#kept.set(digest, orbit);
  }

  async trajectoryOf(candidate: OrbitCandidate): Promise<Trajectory> {
    const arcs: EarthFixedStates[] = [];
    for (const arc of candidate.arcs) arcs.push(await this.#statesOf(arc));
    return new Trajectory(arcs);
  }

  async #statesOf({ file, satellite, span }: IndexedArc): Promise<EarthFixedStates> {
    const orbit =
      this.#kept.get(file.digest) ?? (await withFile(file.input.path, (source) => readOrbit(source, this.#options)));
    // A Map keeps its order of insertion, so the first key is the one unused for longest.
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
