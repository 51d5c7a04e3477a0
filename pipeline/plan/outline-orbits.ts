/** Notes which satellites and times each orbit file covers. Its states are loaded again only when a pass needs them. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { InputError } from "../../src/errors.ts";
import { canInterpolate } from "../../src/orbit/arcs.ts";
import { radiusM } from "../../src/orbit/states.ts";
import { outlineOf } from "../../src/orbit/trajectory.ts";
import type { ByteSource } from "../../src/read/bytes/byte-source.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import { readOrbit } from "../../src/read/read-orbit.ts";
import { ALGORITHM_VERSION } from "../../src/write/columns.ts";
import type { RunEvent } from "../events.ts";
import type { Classified } from "../inputs/classify-inputs.ts";
import { type FileStamp, sameContent } from "../inputs/file-stamp.ts";
import type { RunSettings } from "../options.ts";
import type { RunContext } from "../run-context.ts";
import type { OutlinedOrbits } from "../stages/orbit-index.ts";
import { digestOf } from "../store/digest.ts";
import type { OrbitEntry } from "../store/index-entries.ts";

/** Navigation and laser satellites fly higher than this, and carry no altimeter. */
const HIGHEST_RADIUS_M = 10e6;
/** This many files stay in memory for the passes. */
const ORBITS_KEPT = 2;
const CHUNK_BYTES = 1 << 22;

export type OrbitInput = Extract<Classified, { kind: "orbit" }>;

export async function* outlineOrbits(
  context: RunContext,
  files: readonly OrbitInput[],
): AsyncGenerator<RunEvent, OutlinedOrbits> {
  const { store, runSettings, options } = context;
  const reading = digestOf(
    JSON.stringify([ALGORITHM_VERSION, runSettings.orbitHints, runSettings.tables.leaps.steps.length]),
  );
  const outlines: OrbitEntry[] = [];
  const orbitsRead: [string, OrbitFile][] = [];
  for (const { input, isOfThisShard } of files) {
    options.signal?.throwIfAborted();
    let entry = store.inputIndex.get(input.path);
    try {
      if (entry?.kind !== "orbit" || entry.reading !== reading || !sameContent(entry.input, input)) {
        const { outline, orbit } = await readOutline(input, runSettings);
        entry = { kind: "orbit", input, reading, ...outline };
        if (orbitsRead.length < ORBITS_KEPT) orbitsRead.push([entry.digest, orbit]);
        if (isOfThisShard)
          yield {
            event: "orbit",
            input: input.path,
            satellites: orbit.satellites.map(({ id }) => id),
            notes: orbit.notes,
          };
        // Years of orbits take a while to read, and meanwhile signals must be handled and the lock renewed.
        await nextTurn();
      }
      store.inputIndex.note(entry);
      outlines.push(entry);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (isOfThisShard) yield context.fail({ kind: "failed", input, message: error.problem });
    }
  }
  return { outlines, orbitsRead };
}

type Outline = Pick<OrbitEntry, "digest" | "approximate" | "grade" | "satellites">;

function readOutline(input: FileStamp, runSettings: RunSettings): Promise<{ outline: Outline; orbit: OrbitFile }> {
  return withFile(input.path, async (source) => {
    const orbit = await readOrbit(source, { ...runSettings.orbitHints, leaps: runSettings.tables.leaps });
    const low = orbit.satellites.filter(({ states }) => radiusM(states, 0) < HIGHEST_RADIUS_M);
    const problem = low.find(({ tooCoarse }) => tooCoarse)?.tooCoarse;
    if (problem) throw new InputError(input.path, problem);
    const satellites = low.map(({ id, arcs }) => ({ id, arcs: arcs.filter(canInterpolate).map(outlineOf) }));
    const digest = digestOf(JSON.stringify([digestOf(chunksOf(source)), orbit.frame, satellites]));
    return { outline: { digest, approximate: orbit.frame !== "earth-fixed", grade: orbit.grade, satellites }, orbit };
  });
}

function* chunksOf(source: ByteSource): Generator<Uint8Array> {
  for (let at = 0; at < source.size; at += CHUNK_BYTES) yield source.read(at, CHUNK_BYTES);
}
