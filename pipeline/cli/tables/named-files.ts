import { InputError } from "../../../src/errors.ts";
import type { Content } from "../../../src/read/sniff.ts";
import { counted } from "../../../src/wording.ts";
import { fileKindOf, isStray, mustBeUnpacked } from "../../inputs/file-kind.ts";
import { findInputs } from "../../inputs/find-inputs.ts";
import { log } from "../log.ts";

export interface NamedFile {
  readonly path: string;
  readonly content: Content;
  /** Whether the user named this file itself, rather than a folder or an archive that holds it. */
  readonly named: boolean;
}

/** Lists the files that the arguments stand for, each with its kind. Unrelated files are counted and skipped. */
export async function* namedFiles(inputs: readonly string[]): AsyncGenerator<NamedFile> {
  let unrelated = 0;
  const refusal = (path: string, problem: string): NamedFile => ({
    path,
    named: true,
    content: { kind: "other", error: new InputError(path, problem) },
  });

  async function* open(path: string, named: boolean): AsyncGenerator<NamedFile> {
    const content = await fileKindOf(path);
    if (content.kind === "zip") for (const member of content.members) yield* open(`${path}/${member}`, false);
    else if (content.kind === "packed") {
      if (named) yield refusal(path, content.error.problem);
      else log.warning(mustBeUnpacked(content.error));
    } else if (content.kind === "other" && !content.sidecar && !named && isStray(path, content, named)) unrelated++;
    else yield { path, content, named };
  }

  for await (const found of findInputs(inputs)) {
    if (found.kind === "passed-over") unrelated++;
    else if (found.kind === "no-match") yield refusal(found.pattern, "nothing matches it. Check the pattern.");
    else if (found.kind === "unreadable") yield refusal(found.path, found.problem);
    else if (found.kind === "file") yield* open(found.stamp.path, found.named);
  }
  if (unrelated > 0) log.info(`Skipped ${counted(unrelated, "unrelated file")}.`);
}

/** What the commands tell apart. A file that is none of these has the kind `other`. */
export type NamedKind = "pass" | "orbit" | "elements" | "clocks" | "other";

export function namedKindOf({ content }: NamedFile): NamedKind {
  if (content.kind !== "other" || !content.sidecar) return content.kind;
  return content.sidecar === "rinex-clock" ? "clocks" : "elements";
}

/**
 * Gives `read` each file of the wanted kinds, and each file that the user named itself. `read` returns the problems of
 * single records. Those and any `InputError` are reported, and the next file is read.
 *
 * @returns Whether there was any such problem.
 */
export async function readEach(
  inputs: readonly string[],
  wanted: readonly NamedKind[],
  read: (file: NamedFile) => Promise<readonly string[]>,
): Promise<boolean> {
  let failed = false;
  for await (const file of namedFiles(inputs)) {
    const kind = namedKindOf(file);
    if (!file.named && kind !== "other" && !wanted.includes(kind)) continue;
    let messages: string[];
    try {
      messages = (await read(file)).map((problem) => `${file.path}: ${problem}`);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      messages = [error.message];
    }
    for (const message of messages) log.error(message);
    failed ||= messages.length > 0;
  }
  return failed;
}
