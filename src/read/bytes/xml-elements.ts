/** Reads XML as a stream of elements. */
import { SaxesParser } from "saxes";
import { cutOff, InputError } from "../../errors.ts";
import { checkLimit, LIMITS } from "../../limits.ts";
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
  let pieces: string[] = [];
  let depth = 0;
  let sinceTag = 0;
  let ended = false;
  parser.on("error", ({ message }) => {
    const problem = message.replace(/^\d+:\d+: |\.$/g, "").slice(0, 80);
    if (ended) throw cutOff(source.name, `its XML ends early (${problem})`);
    throw new InputError(source.name, `line ${parser.line}: this is not valid XML (${problem}). Download it again.`);
  });
  parser.on("opentag", () => {
    checkLimit(source.name, "its XML is nested too deeply", ++depth, LIMITS.xmlDepth);
    pieces = [];
    sinceTag = 0;
  });
  parser.on("text", (piece) => pieces.push(piece));
  parser.on("cdata", (piece) => pieces.push(piece));
  parser.on("closetag", ({ name, attributes }) => {
    depth--;
    take({ name: name.slice(name.indexOf(":") + 1), attributes, text: pieces.join("").trim(), line: parser.line });
    pieces = [];
  });
  for await (const chunk of withPauses(decodeTextChunks(source))) {
    sinceTag += chunk.length;
    checkLimit(source.name, `line ${parser.line} has too much text in one element`, sinceTag, LIMITS.lineCharacters);
    // XML forbids blanks before its declaration, but editors and scripts often leave some.
    parser.write(parser.position > 0 ? chunk : chunk.trimStart());
  }
  ended = true;
  parser.close();
}
