import type { Reason } from "../events.ts";
import type { FileStamp } from "../store/file-stamp.ts";

/** One pass to process. Its receipt stays on disk until then, so that a plan for a whole mission is small. */
export interface Task {
  readonly input: FileStamp;
  readonly name: string;
  readonly reason: Reason;
}
