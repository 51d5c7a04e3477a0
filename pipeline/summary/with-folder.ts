import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { UsageError } from "../../src/errors.ts";
import { type OutputFolder, STATE_FOLDER } from "../store/folder.ts";
import { lockFolder, type Scope } from "../store/lock.ts";

/** Lends an existing output folder, locked. */
export async function withOutputFolder<Result>(
  out: string,
  scope: Scope,
  use: (folder: OutputFolder) => Result | Promise<Result>,
): Promise<Result> {
  if (!existsSync(join(out, STATE_FOLDER)))
    throw new UsageError(
      `${out} is not an output folder of altirel. Give the folder that \`altirel run --out\` wrote.`,
    );
  const lock = await lockFolder(resolve(out), scope);
  try {
    return await use(lock.folder);
  } finally {
    lock.release();
  }
}
