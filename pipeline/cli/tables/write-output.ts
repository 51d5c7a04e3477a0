import { once } from "node:events";
import { appendFileSync, existsSync, mkdirSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { UsageError } from "../../../src/errors.ts";
import { unwritable, writeAtomically } from "../../store/atomic-write.ts";

export function refuseToOverwrite(output: string | undefined, inputs: readonly string[]): void {
  if (
    output &&
    existsSync(output) &&
    inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(output))
  ) {
    throw new UsageError(`${output} is also an input. Write to another file.`);
  }
}

/** Writes a file so that it appears whole or not at all. Without a path it writes to stdout. Chunks may share a buffer. */
export async function writeOutput(path: string | undefined, chunks: Iterable<string | Uint8Array>): Promise<void> {
  if (path === undefined || path === "-") {
    for (const chunk of chunks) if (!process.stdout.write(Buffer.from(chunk))) await once(process.stdout, "drain");
    return;
  }
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A rename would replace a device or a pipe rather than write to it.
    if (stats && !stats.isFile()) {
      for (const chunk of chunks) appendFileSync(path, chunk);
      return;
    }
    const target = stats ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    writeAtomically(target, join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`), chunks);
  } catch (error) {
    throw unwritable(path, error);
  }
}
