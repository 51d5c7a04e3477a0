/** What the input index knows of one input path. docs/store.md describes the stored form. */
import type { PassFacts } from "../../src/pass/pass.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import type { Rejection } from "../stages/match-orbit.ts";
import type { OrbitOutline } from "../stages/orbit-index.ts";

export interface PassEntry {
  readonly kind: "pass";
  readonly input: FileStamp;
  /** The id that this input's result has, or will have. */
  readonly id: string;
  /** The digest from `detailsDigestOf`. Release 1.1 stored none. */
  readonly details?: string;
  readonly pass: PassFacts;
  /** The settings that the file was read with, from `readingOf`. Other settings may find other values in it. */
  readonly reading: string;
  readonly state: "done" | "pending" | "unselected";
  /** The keys of the orbits that covered the pass in time, when it was last seen. */
  readonly offered: readonly string[];
  readonly rejected: readonly Rejection[];
}

export interface OrbitEntry extends OrbitOutline {
  readonly kind: "orbit";
  /** A digest of the options that the file was read with. */
  readonly reading: string;
}

export interface ArchiveEntry {
  readonly kind: "archive";
  readonly input: FileStamp;
  /** The names of the members that are data, or are meant as data. */
  readonly members: readonly string[];
}

export interface FailedEntry {
  /** Only release 1.0 leaves `pending` here, because it did not know which result a waiting pass would have. */
  readonly kind: "failed" | "pending";
  readonly input: FileStamp;
  readonly message: string;
  readonly pass?: PassFacts | null;
  /** An unrelated file or a missing path counts as failed only for as long as a run asks for it by name. */
  readonly onlyIfNamed?: boolean;
}

export type IndexEntry = PassEntry | OrbitEntry | ArchiveEntry | FailedEntry;
