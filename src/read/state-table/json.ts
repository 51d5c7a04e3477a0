import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { setImmediate as nextTurn } from "node:timers/promises";
import Parser from "stream-json/Parser.js";
import { InputError, messageOf } from "../../errors.ts";
import { LIMITS, overLimit } from "../../limits.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { decodeTextChunks } from "../bytes/text.ts";
import type { TableKind } from "./column-names.ts";
import { JsonColumns, type JsonPath } from "./json-columns.ts";
import type { Batches } from "./table.ts";

interface Token {
  readonly name: string;
  readonly value?: string | boolean | null;
}

/**
 * Reads a table from JSON or JSON Lines. The text is read as a stream, and only the values of known columns are kept.
 */
export async function jsonBatches(source: ByteSource, kind: TableKind): Promise<Batches> {
  const columns = new JsonColumns(source.name, kind);
  // The first step of a path counts the top-level values. JSON Lines has many of them.
  const path: JsonPath = [0];
  const advance = (): void => {
    const last = path[path.length - 1];
    if (typeof last === "number") path[path.length - 1] = last + 1;
  };
  const take = ({ name, value }: Token): void => {
    if (name === "keyValue") path[path.length - 1] = String(value);
    else if (name === "startObject" || name === "startArray") {
      if (path.push(name === "startArray" ? 0 : "") > LIMITS.jsonDepth + 1)
        throw overLimit(source.name, "its JSON is nested too deeply", LIMITS.jsonDepth);
    } else {
      if (name === "endObject" || name === "endArray") path.pop();
      else columns.add(path, String(value ?? ""));
      advance();
    }
  };
  const parser = new Parser({ jsonStreaming: true, packValues: true, streamValues: false });
  parser.on("data", (token: Token) => {
    try {
      if (!parser.destroyed) take(token);
    } catch (error) {
      parser.destroy(error as Error);
    }
  });
  try {
    await Promise.all([
      pipeline(Readable.from(withoutBareNaN(decodeTextChunks(source))), parser),
      new Promise((resolve) => parser.on("close", resolve)),
    ]);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const place = path.length > 1 ? path.slice(1).join(".").slice(0, 80) : "the top level";
    throw new InputError(
      source.name,
      `value ${Number(path[0]) + 1}, at ${place}: this is not valid JSON (${messageOf(error)}). It may be cut off; export it again.`,
    );
  }
  return columns.batches(Number(path[0]));
}

/** Replaces NaN by null. Python writes a missing number as NaN, which JSON forbids. */
async function* withoutBareNaN(chunks: Iterable<string>): AsyncGenerator<string> {
  let held = "";
  for (const chunk of chunks) {
    // A large file takes a while, and timers and signals must not wait for it.
    await nextTurn();
    const text = held + chunk;
    const cut = Math.max(text.lastIndexOf(",") + 1, text.length - 1024);
    held = text.slice(cut);
    yield text.slice(0, cut).replace(/\bNaN(?=\s*[,\]}])/g, "null");
  }
  yield held.replace(/\bNaN(?=\s*[,\]}])/g, "null");
}
