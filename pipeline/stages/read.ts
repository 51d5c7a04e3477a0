/** Stage 1: the records of a file. */
import type { Pass } from "../../src/pass/pass.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import type { RunSettings } from "../options.ts";

export function read(path: string, { tables, selection }: RunSettings): Promise<Pass> {
  return withFile(path, (source) => readPass(source, tables, { surface: selection.surfaces !== undefined }));
}
