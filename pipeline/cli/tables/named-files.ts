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
    } else if (content.kind === "other" && !named && isStray(path, content, named)) unrelated++;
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
