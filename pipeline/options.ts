import type { Tables } from "../src/config/tables.ts";
import type { GravityModel } from "../src/orbit/geopotential.ts";
import type { Selection } from "../src/pass/selection.ts";
import type { OrbitHints } from "../src/read/orbit/orbit-file.ts";
import type { OutputFormat } from "../src/write/formats.ts";

export const MOST_JOBS = 1024;

/** The `index`-th of `count` disjoint parts of the inputs, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

export interface RunOptions {
  /** Files, folders or globs: passes and orbits mixed. */
  readonly inputs: readonly string[];
  readonly out: string;
  readonly format?: OutputFormat | undefined;
  readonly selection?: Selection | undefined;
  /** Leave a pass pending until a precise orbit covers it. */
  readonly requireOrbit?: boolean | undefined;
  /** From `loadTables`; the built-in ones by default. */
  readonly tables?: Tables | undefined;
  /** EGM2008 to degree 20 by default. */
  readonly gravity?: GravityModel | undefined;
  readonly orbitHints?: OrbitHints | undefined;
  /** Redo passes that are up to date. */
  readonly force?: boolean | undefined;
  /** Put each file on the disk before going on, so that a power cut loses nothing that was reported. */
  readonly sync?: boolean | undefined;
  /** Only say what would be done. Nothing is written. */
  readonly dryRun?: boolean | undefined;
  /** Worker threads; the cores available by default. */
  readonly jobs?: number | undefined;
  /** A shard leaves the summaries to `summarize`. */
  readonly shard?: Shard | undefined;
  /** Stops the run between passes; what is done stays done. */
  readonly signal?: AbortSignal | undefined;
}

/** All that the processing of a pass depends on besides its file and the orbits. Plain data, sent to each worker. */
export interface RunSettings {
  readonly format: OutputFormat;
  readonly selection: Selection;
  readonly requireOrbit: boolean;
  readonly force: boolean;
  readonly tables: Tables;
  readonly gravity: GravityModel;
  readonly orbitHints: OrbitHints;
}
