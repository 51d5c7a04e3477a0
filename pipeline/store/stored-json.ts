import { OutputError } from "../../src/errors.ts";
import type { OutputFolder } from "./folder.ts";

/**
 * One of the folder's own JSON files: undefined if it is absent, and null if it is damaged. One from a later release
 * stops the run, so that nothing of it is changed.
 */
export function readStored(
  folder: OutputFolder,
  relative: string,
  kind: string,
  newest: number,
  text = folder.readText(relative),
): { version?: unknown } | null | undefined {
  let stored: { version?: unknown } | null;
  try {
    stored = text === undefined ? undefined : JSON.parse(text);
  } catch {
    return null;
  }
  if (Number(stored?.version) > newest) {
    throw new OutputError(
      `${folder.path(relative)} has ${kind} version ${stored?.version}, from a later altirel. Upgrade altirel, or use another folder.`,
    );
  }
  return stored;
}
