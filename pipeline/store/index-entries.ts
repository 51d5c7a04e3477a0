/** What the inputIndex knows of one input path. */
import type { ArcOutline } from "../../src/orbit/trajectory.ts";
import type { PassFacts } from "../../src/pass/pass.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";

/** An orbit that covers a pass in time, but is not its own. */
export interface Rejection {
  readonly key: string;
  readonly files: readonly string[];
  /** None for another mission's orbit, which nobody would expect to fit. */
  readonly warning?: string | undefined;
}

export interface PassEntry {
  readonly kind: "pass";
  readonly input: FileStamp;
  /** Of its result, whether or not there is one yet. */
  readonly id: string;
  readonly pass: PassFacts;
  /** From `readingOf`. Under other settings the same file may hold other measurements. */
  readonly reading: string;
  readonly state: "done" | "pending" | "unselected";
  /** The keys of the orbits that covered it in time, when it was last looked at. */
  readonly offered: readonly string[];
  readonly rejected: readonly Rejection[];
}

/** Whose an orbit file is and which times it covers, but none of its states. */
export interface OrbitEntry {
  readonly kind: "orbit";
  readonly input: FileStamp;
  /** A digest of the options that it was read with. */
  readonly reading: string;
  /** Of its content and meaning, so that downloading it again redoes no pass. */
  readonly digest: string;
  /** It was inertial, and its Earth-fixed positions are only good to a kilometre. */
  readonly approximate: boolean;
  /** Those in low orbit. */
  readonly satellites: readonly { readonly id: string; readonly arcs: readonly ArcOutline[] }[];
}

export interface ArchiveEntry {
  readonly kind: "archive";
  readonly input: FileStamp;
  /** The names of those that are not strays. */
  readonly members: readonly string[];
}

export interface FailedEntry {
  /** `pending` is left by release 1 alone: it did not know which result a waiting pass would have. */
  readonly kind: "failed" | "pending";
  readonly input: FileStamp;
  readonly message: string;
  readonly pass?: PassFacts | null;
  /** A stray or a missing path: it fails only for as long as a run asks for it by name. */
  readonly onlyIfNamed?: boolean;
}

export type IndexEntry = PassEntry | OrbitEntry | ArchiveEntry | FailedEntry;
