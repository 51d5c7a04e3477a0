/** What a run keeps of each orbit file: whose it is and which times it covers, but none of its states. */
import { readFileSync } from "node:fs";
import { canInterpolate } from "../../src/orbit/arcs.ts";
import { radiusM } from "../../src/orbit/states.ts";
import { type ArcOutline, outlineOf } from "../../src/orbit/trajectory.ts";
import { readWhole } from "../../src/read/bytes/byte-source.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import type { OrbitFile } from "../../src/read/orbit/orbit-file.ts";
import { readOrbit } from "../../src/read/orbit/read.ts";
import type { Recipe } from "../options.ts";
import { digestOf } from "../store/digest.ts";
import { type FileStamp, sameContent } from "../store/file-stamp.ts";
import { type OutputFolder, STATE_FOLDER } from "../store/folder.ts";
import { ALGORITHM_VERSION } from "../store/settings.ts";

const OUTLINE_VERSION = 1;
/** Navigation and laser satellites fly higher than this, and carry no altimeter. */
const HIGHEST_RADIUS_M = 10e6;

export interface OrbitOutline {
  readonly version: number;
  readonly input: FileStamp;
  /** A digest of the options that it was read with. */
  readonly readWith: string;
  /** Of its content and meaning, so that downloading it again redoes no pass. */
  readonly digest: string;
  /** It was inertial, and its Earth-fixed positions are only good to a kilometre. */
  readonly approximate: boolean;
  readonly satellites: readonly { readonly id: string; readonly arcs: readonly ArcOutline[] }[];
}

const outlinePath = (path: string): string => `${STATE_FOLDER}/orbits/${digestOf(path)}.json`;
const readWith = ({ orbitHints, tables }: Recipe): string =>
  digestOf(JSON.stringify([ALGORITHM_VERSION, orbitHints, tables.leaps.steps.length]));

/** The outline that an earlier run stored, if the file has not changed. It is only a cache: any doubt discards it. */
export function storedOutline(folder: OutputFolder, input: FileStamp, recipe: Recipe): OrbitOutline | undefined {
  try {
    const outline: OrbitOutline = JSON.parse(readFileSync(folder.path(outlinePath(input.path)), "utf8"));
    return outline.version === OUTLINE_VERSION &&
      sameContent(outline.input, input) &&
      outline.readWith === readWith(recipe)
      ? outline
      : undefined;
  } catch {
    return undefined;
  }
}

/** Reads an orbit file whole, and stores its outline. */
export function makeOutline(
  folder: OutputFolder,
  input: FileStamp,
  recipe: Recipe,
): Promise<{ outline: OrbitOutline; orbit: OrbitFile }> {
  return withFile(input.path, async (source) => {
    const orbit = await readOrbit(source, { ...recipe.orbitHints, leaps: recipe.tables.leaps });
    const satellites = orbit.satellites
      .filter(({ states }) => radiusM(states, 0) < HIGHEST_RADIUS_M)
      .map(({ id, arcs }) => ({ id, arcs: arcs.filter(canInterpolate).map(outlineOf) }));
    const digest = digestOf(JSON.stringify([digestOf(readWhole(source)), orbit.frame, satellites]));
    const outline = {
      version: OUTLINE_VERSION,
      input,
      readWith: readWith(recipe),
      digest,
      approximate: orbit.frame !== "earth-fixed",
      satellites,
    };
    folder.write(outlinePath(input.path), `${JSON.stringify(outline)}\n`);
    return { outline, orbit };
  });
}
