/** Reads JSON that people typed. `JSON.parse` names no line and seldom the real cause, so jsonc-parser goes first. */
import { printParseErrorCode, visit } from "jsonc-parser";
import { quoted, UsageError } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import { splitLines } from "../bytes/text.ts";
import type { JsonPath } from "./check.ts";

/** Common mistakes, each with the text that it starts with. */
const MISTAKES: readonly (readonly [RegExp, string])[] = [
  [/^(\/[/*]|#)/, "JSON has no comments. Remove this one"],
  [/^```/, "this is the fence of a Markdown block. Remove both fences"],
  [/^['`]/, 'JSON has no single quotes. Use "'],
  [/^[“”„‘’«»]/, 'this is a typographic quote, as word processors make. Use a plain "'],
  [/^(True|False|None|TRUE|FALSE|NULL)\b/, "JSON spells its constants true, false and null"],
];
const A_VALUE = "a plain number, or text in double quotes";

/**
 * Gives the value, and a function that finds the line of an entry, or else of the nearest entry around it.
 * Throws a `UsageError` that names the file, the line and the cause.
 */
export function parseJsonText(file: string, text: string): { value: unknown; lineOf(path: JsonPath): number } {
  const lineAt = (offset: number): number => splitLines(text.slice(0, offset)).length;
  const entryOffsets = new Map<string, number>();
  const openBrackets: string[] = [];
  let previous = { kind: "start", offset: 0, end: 0 };

  function fail(cause: string, offset: number): never {
    throw new UsageError(`${file}: line ${lineAt(offset)}: this is not valid JSON: ${cause}.`);
  }

  function onValue(offset: number, length: number, _line: number, _column: number, path: () => JsonPath): void {
    if (previous.kind !== ":") entryOffsets.set(path().join("\0"), offset);
    if (path().length > LIMITS.jsonDepth) fail(`it is nested over ${LIMITS.jsonDepth} levels deep`, offset);
    const opens = "{[".includes(text[offset]);
    if (opens) openBrackets.push(text[offset]);
    previous = { kind: opens ? "bracket" : "value", offset, end: offset + length };
  }

  function onClose(offset: number): void {
    // The parser also closes what is still open at the end of the file.
    if (offset < text.length) openBrackets.pop();
    previous = { kind: "value", offset, end: offset + 1 };
  }

  /** Explains why the text at this offset cannot follow the previous token. */
  function failAtToken(offset: number): never {
    const closer = { "{": "}", "[": "]" }[openBrackets.at(-1) ?? ""];
    const found = text.slice(offset, offset + 30).split(/[\r\n]/)[0];
    if (offset >= text.length) fail(`the file ends before ${closer}. Close what is open`, text.trimEnd().length);
    if (previous.kind === "," && found[0] === closer)
      fail(`there is a trailing comma before ${closer}. Remove it`, previous.offset);
    const mistake = MISTAKES.find(([start]) => start.test(found));
    if (mistake) fail(mistake[1], offset);
    const code = found.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0");
    if (/^[^ -~\p{L}]/u.test(found)) fail(`it has a stray character, U+${code}. Type this place again`, offset);
    let expected = closer === "}" && previous.kind !== ":" ? "a key in double quotes" : A_VALUE;
    if (previous.kind === "start") expected = "{ (YAML, TOML and INI are not read)";
    if (previous.kind === "key") expected = "a colon after the key";
    if (previous.kind === "value") {
      // The parser takes a word such as 007 or 2019-12-28 for several numbers.
      const word = /^[\w.-]+[\w.+/:-]/.test(text.slice(previous.offset, offset + 1)) && previous.end === offset;
      if (word && /^[\w.+/:-]/.test(found))
        fail(`expected ${A_VALUE}, but found ${quoted(text.slice(previous.offset, offset) + found)}`, offset);
      if (closer && /^["{[\d]/.test(found)) fail("a comma is missing after this entry", previous.end);
      expected = closer ? `a comma or ${closer}` : "the end of the file";
    }
    fail(`expected ${expected}, but found ${quoted(found)}`, offset);
  }

  if (text.trim() === "") fail("the file is empty. Write {} at least", 0);
  if (text.includes("\0"))
    fail("it has NUL bytes, so its encoding is wrong or mixed. Save it as UTF-8", text.indexOf("\0"));
  const visitor: Parameters<typeof visit>[1] = {
    onObjectBegin: onValue,
    onArrayBegin: onValue,
    onLiteralValue: (_value, ...place) => onValue(...place),
    onObjectEnd: onClose,
    onArrayEnd: onClose,
    onObjectProperty(key, offset, length, _line, _column, path) {
      entryOffsets.set([...path(), key].join("\0"), offset);
      previous = { kind: "key", offset, end: offset + length };
    },
    onSeparator(kind, offset) {
      previous = { kind, offset, end: offset + 1 };
    },
    onError(code, offset, length) {
      const cause = faultInText(printParseErrorCode(code), text.slice(offset, offset + length));
      return cause ? fail(cause, offset) : failAtToken(offset);
    },
  };
  visit(text, visitor, { disallowComments: true });
  const offsetOf = (path: JsonPath): number => entryOffsets.get(path.join("\0")) ?? offsetOf(path.slice(0, -1));
  return { value: JSON.parse(text), lineOf: (path) => lineAt(offsetOf(path)) };
}

/** Explains a fault inside a quoted text. Gives undefined for any other error of the parser. */
function faultInText(error: ReturnType<typeof printParseErrorCode>, token: string): string | undefined {
  if (error === "UnexpectedEndOfString") return 'a text has no closing "';
  if (error === "InvalidCharacter") return "a text holds a tab or another control character. Remove it";
  if (error !== "InvalidEscapeCharacter" && error !== "InvalidUnicode") return undefined;
  // In Shift JIS, GBK and Big5, the second byte of a letter may be a backslash.
  return /[^ -~]\\/.test(token)
    ? "a backslash is not doubled, or the file's encoding is an Asian code page. Save it as UTF-8"
    : "a backslash in text must be doubled. In a path, you can write / instead";
}
