import { InputError } from "../../src/errors.ts";
import type { Content } from "../../src/read/sniff.ts";
import { contentOf, isStray } from "../plan/classify-inputs.ts";
import { discover } from "../plan/find-inputs.ts";
import { counted, log } from "./log.ts";

export interface NamedFile {
  readonly path: string;
  readonly content: Content;
  /** Given by its own name, rather than met in a folder. */
  readonly named: boolean;
}

/** The files that some arguments stand for, each with what it is. Strays in a folder are counted and passed over. */
export async function* namedFiles(inputs: readonly string[]): AsyncGenerator<NamedFile> {
  let strays = 0;
  const refusal = (path: string, problem: string): NamedFile => ({
    path,
    named: true,
    content: { kind: "other", error: new InputError(path, problem) },
  });
  for await (const found of discover(inputs)) {
    if (found.kind === "passed-over") strays++;
    else if (found.kind === "no-match") yield refusal(found.pattern, "nothing matches it. Check the pattern.");
    else if (found.kind === "unreadable") yield refusal(found.stamp.path, found.problem);
    else {
      const { stamp, named } = found;
      const content = await contentOf(stamp.path);
      if (content.kind === "other" && !named && isStray(stamp.path, named)) strays++;
      else yield { path: stamp.path, content, named };
    }
  }
  if (strays > 0) log.info(`Passed over ${counted(strays, "unrelated file")}.`);
}
