/** Finds the files that a command's arguments stand for, and reports those that cannot be read. */
import { existsSync, realpathSync } from "node:fs";
import { InputError, UsageError } from "../../../src/errors.ts";
import { enclosingFile, memberPath } from "../../../src/read/bytes/system-path.ts";
import { ELEMENT_AND_CLOCK_FORMATS } from "../../../src/read/elements/element-formats.ts";
import { ORBIT_FORMATS } from "../../../src/read/orbit-formats.ts";
import { counted, listed } from "../../../src/wording.ts";
import { fileKindOf, isUnrelated, mustBeUnpacked } from "../../inputs/file-kind.ts";
import { findInputs } from "../../inputs/find-inputs.ts";
import type { Skipped } from "../../inputs/skip-rules.ts";
import { log } from "../log.ts";

/** The options that name the files which a command writes. */
export type OutputFlags = { readonly out?: string; readonly plot?: string };

/** Refuses an output that would replace an input, or the archive that holds it. */
export function refuseToOverwrite(path: string, { out, plot }: OutputFlags): void {
  const input = enclosingFile(path)?.path ?? path;
  for (const output of [out, plot])
    if (output && existsSync(output) && existsSync(input) && realpathSync(input) === realpathSync(output))
      throw new UsageError(`${output} is also an input. Write to another file.`);
}

export interface NamedFile {
  readonly path: string;
  readonly kind: "pass" | "orbit" | "elements" | "clocks";
  /** The name of the file's format. It is missing for a pass. */
  readonly format?: string;
}

/**
 * Calls `read` for each file that the user named, and for each file of the wanted kinds in a folder or an archive. `read`
 * returns the problems of single records. Those and any `InputError` are reported, and the next file is read.
 *
 * @param onFailure Is told of each file that could not be read at all.
 * @returns Whether there was any problem.
 */
export async function readEach(
  { args, flags }: { readonly args: readonly string[]; readonly flags: OutputFlags },
  wanted: readonly NamedFile["kind"][],
  read: (file: NamedFile) => Promise<readonly string[]>,
  onFailure?: (path: string, problem: string) => void,
): Promise<boolean> {
  const skipped: Skipped[] = [];
  let unrelated = 0;
  let failed = false;
  function fail(path: string, problem: string, isWholeFile = true): void {
    log.error(`${path}: ${problem}`);
    if (isWholeFile) onFailure?.(path, problem);
    failed = true;
  }
  async function take(file: NamedFile, named: boolean): Promise<void> {
    if (!named && !wanted.includes(file.kind)) return;
    refuseToOverwrite(file.path, flags);
    try {
      for (const problem of await read(file)) fail(file.path, problem, false);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      fail(file.path, error.problem);
    }
  }
  async function open(path: string, named: boolean): Promise<void> {
    const content = await fileKindOf(path);
    if (content.kind === "zip") {
      skipped.push(...content.skipped);
      for (const member of content.members) await open(memberPath(path, member), false);
    } else if (content.kind === "pass") await take({ path, kind: "pass" }, named);
    else if (content.kind === "orbit")
      await take({ path, kind: "orbit", format: ORBIT_FORMATS[content.format].title }, named);
    else if (content.kind === "other" && content.sidecar) {
      const kind = content.sidecar === "rinex-clock" ? "clocks" : "elements";
      await take({ path, kind, format: ELEMENT_AND_CLOCK_FORMATS[content.sidecar].title }, named);
    } else if (!named && content.kind === "packed") log.warning(mustBeUnpacked(content.error));
    else if (!named && content.kind === "other" && isUnrelated(path, content, named)) unrelated++;
    else fail(path, content.error.problem);
  }

  for await (const found of findInputs(args)) {
    if (found.kind === "file") await open(found.stamp.path, found.named);
    else if (found.kind === "no-match") fail(found.pattern, "nothing matches it. Check the pattern.");
    else if (found.kind === "unreadable") fail(found.path, found.problem);
    else if (found.kind === "ignored" && found.skipped) skipped.push(found.skipped);
    else if (found.kind === "ignored") unrelated++;
  }
  const reasons = skipped.map(({ path, reason }) => `${path} (${reason})`);
  if (reasons.length > 0) log.info(`Skipped ${listed(reasons, 3)}.`);
  if (unrelated > 0) log.info(`Skipped ${counted(unrelated, "unrelated file")}.`);
  return failed;
}
