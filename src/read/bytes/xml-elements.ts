/** Reads XML as a stream of elements. */
import { SaxesParser } from "saxes";
import { cutOff, InputError } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import type { ByteSource } from "./byte-source.ts";
import { decodeTextChunks, withPauses } from "./text.ts";

export interface XmlElement {
  /** The element's name, without a namespace prefix. */
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  /** The element's text, trimmed. It is empty for an element that holds other elements. */
  readonly text: string;
  readonly line: number;
}

/** Calls `take` with each element when it closes. Entities that the document defines are never expanded. */
export async function forEachElement(source: ByteSource, take: (element: XmlElement) => void): Promise<void> {
  const parser = new SaxesParser();
  let text = "";
  let depth = 0;
  let sinceTag = 0;
  let ended = false;
  parser.on("error", ({ message }) => {
    const problem = message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 80);
    if (ended) throw cutOff(source.name, `its XML ends early (${problem})`);
    throw new InputError(source.name, `line ${parser.line}: this is not valid XML (${problem}). Download it again.`);
  });
  parser.on("opentag", () => {
    if (++depth > LIMITS.xmlDepth) throw overLimit(source.name, "its XML is nested too deeply", LIMITS.xmlDepth);
    text = "";
    sinceTag = 0;
  });
  for (const event of ["text", "cdata"] as const)
    parser.on(event, (piece: string) => {
      text += piece;
    });
  parser.on("closetag", ({ name, attributes }) => {
    depth--;
    take({ name: name.slice(name.indexOf(":") + 1), attributes, text: text.trim(), line: parser.line });
    text = "";
  });
  let started = false;
  for await (const chunk of withPauses(decodeTextChunks(source))) {
    sinceTag += chunk.length;
    if (sinceTag > LIMITS.lineCharacters)
      throw overLimit(source.name, `line ${parser.line} has too much text in one element`, LIMITS.lineCharacters);
    // XML forbids blanks before its declaration, but editors and scripts often leave some.
    parser.write(started ? chunk : chunk.trimStart());
    started = true;
  }
  ended = true;
  parser.close();
}
