/** JSON as people type it. `JSON.parse` names no line, and seldom the real cause, so the text is walked here first. */

import { quoted, UsageError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { LINE_BREAK } from "../bytes/text.ts";

/** Keys and list indices, from the top. */
export type JsonPath = readonly PropertyKey[];

export interface JsonText {
  readonly value: unknown;
  /** The line of the entry at a path, or of the nearest one around it that the text has. */
  lineOf(path: JsonPath): number;
}

const SPACE = /[ \t\r\n]*/y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.+/:-])/y;
const STRING_PIECE = /[ !#-[\]-\uffff]+|\\["\\/bfnrt]|\\u[\da-fA-F]{4}/y;

/** What a text that starts so was meant as, wherever it stands. */
const HABITS: readonly (readonly [RegExp, string])[] = [
  [/^(\/[/*]|#)/, "JSON has no comments. Remove this one"],
  [/^```/, "this is the fence of a Markdown block. Remove both fences"],
  [/^['`]/, 'JSON has no single quotes. Use "'],
  [/^[“”„‘’«»]/, 'this quote is a typographic one, as word processors make. Use a plain "'],
  [/^\0/, "it has NUL bytes, so its encoding is wrong or mixed. Save it as UTF-8"],
  [/^(True|False|None|TRUE|FALSE|NULL)\b/, "JSON spells its constants true, false and null"],
];

/** Throws a `UsageError` that names the file, the line and the cause. */
export function parseJsonText(file: string, text: string): JsonText {
  const starts = new Map<string, number>();
  const lineAt = (offset: number): number => text.slice(0, offset).split(LINE_BREAK).length;
  let at = 0;

  function fail(cause: string, offset = at): never {
    throw new UsageError(`${file}: line ${lineAt(offset)}: this is not valid JSON: ${cause}.`);
  }

  function unexpected(expected: string): never {
    const rest = text.slice(at, at + 30).split(/[\r\n]/)[0];
    if (at >= text.length) fail(`the file ends before ${expected}. Close what is open`, text.trimEnd().length);
    const code = rest.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    const stray = /^[^ -~\p{L}]/u.test(rest) && `it has a stray character, U+${code}. Type this place again`;
    fail(
      HABITS.find(([start]) => start.test(rest))?.[1] ?? (stray || `expected ${expected}, but found ${quoted(rest)}`),
    );
  }

  function take(pattern: RegExp): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return false;
    at = pattern.lastIndex;
    return true;
  }

  function takeMark(mark: string): boolean {
    take(SPACE);
    if (text[at] !== mark) return false;
    at++;
    return true;
  }

  function string(): string {
    const start = at++;
    while (take(STRING_PIECE));
    // In Shift JIS, GBK and Big5, the second byte of a letter may be a backslash.
    if (text[at] === "\\" && text[at - 1] > "~")
      fail("a backslash is not doubled, or the file's encoding is an Asian code page. Save it as UTF-8");
    if (text[at] === "\\") fail("a backslash in text must be doubled. In a path, / will do");
    if (at >= text.length || /[\r\n]/.test(text[at])) fail('a text has no closing "');
    if (text[at] !== '"') fail("a text holds a tab or another control character. Remove it");
    return JSON.parse(text.slice(start, ++at));
  }

  function entries(closer: string, entry: (index: number) => void): void {
    if (takeMark(closer)) return;
    for (let index = 0; ; index++) {
      entry(index);
      const end = at;
      if (takeMark(closer)) return;
      if (!takeMark(",")) {
        if (/^["{[\d]/.test(text[at] ?? "")) fail("a comma is missing after this entry", end);
        unexpected(`a comma or ${closer}`);
      }
      const comma = at - 1;
      if (takeMark(closer)) fail(`there is a trailing comma before ${closer}. Remove it`, comma);
    }
  }

  function member(path: JsonPath): void {
    take(SPACE);
    const start = at;
    if (text[at] !== '"') unexpected("a key in double quotes");
    const key = string();
    if (!takeMark(":")) unexpected(`a colon after ${quoted(key)}`);
    value([...path, key], start);
  }

  function value(path: JsonPath, keyStart?: number): void {
    take(SPACE);
    starts.set(path.join("\0"), keyStart ?? at);
    if (path.length > LIMITS.jsonDepth) fail(`it is nested over ${LIMITS.jsonDepth} deep`);
    if (takeMark("{")) entries("}", () => member(path));
    else if (takeMark("[")) entries("]", (index) => value([...path, index]));
    else if (text[at] === '"') string();
    else if (!take(LITERAL))
      unexpected(
        path.length > 0 ? "a plain number, or text in double quotes" : "{, as YAML, TOML and INI are not read",
      );
  }

  if (text.trim() === "") fail("the file is empty. Write {} at least", 0);
  if (text.includes("\0")) {
    at = text.indexOf("\0");
    unexpected("text");
  }
  value([]);
  if (take(SPACE) && at < text.length) unexpected("the end of the file");

  const startOf = (path: JsonPath): number => starts.get(path.join("\0")) ?? startOf(path.slice(0, -1));
  return { value: JSON.parse(text), lineOf: (path) => lineAt(startOf(path)) };
}
