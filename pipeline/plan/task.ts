import type { Reason } from "../events.ts";
import type { FileStamp } from "../inputs/file-stamp.ts";
import type { PassEntry } from "../store/index-entries.ts";

/** One pass to read and, unless it proves to have a current result already, to process. */
export interface Task {
  readonly input: FileStamp;
  readonly reason: Reason;
  /** What the path held before. */
  readonly before?: PassEntry | undefined;
  /** Whether another task's output would have the same name. */
  readonly isNameShared?: boolean;
}
