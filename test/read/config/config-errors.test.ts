import { join } from "node:path";
import { Command } from "commander";
import fc from "fast-check";
import { expect, test } from "vitest";
import { applyConfigFile } from "../../../pipeline/cli/config-file.ts";
import { UsageError } from "../../../src/errors.ts";
import { parseJsonText } from "../../../src/read/config/json-text.ts";
import { folderWith } from "../../support/cli.ts";

const apply = (content) =>
  applyConfigFile(
    join(folderWith({ "c.json": content }), "c.json"),
    new Command().command("run").option("--cycle <list>").option("--report"),
  );
/** A file whose third line is this entry. */
const third = (entry) => `{\n  "version": 1,\n  ${entry}\n}\n`;

test.each([
  ['"inputs": ["a"],', "trailing comma before }"],
  ['"inputs": ["a",\n]', "trailing comma before ]"],
  ['"inputs": ["a"]\n"options": {}', "a comma is missing"],
  ["// the passes", "no comments"],
  ['"inputs": [] # none', "no comments"],
  ["'inputs': []", "no single quotes"],
  ["“inputs”: []", "typographic"],
  ["inputs: []", "expected a key in double quotes"],
  ['"inputs":\u00a0[]', "U+00A0"],
  ['"inputs": ["C:\\data"]', "backslash"],
  ['"inputs": ["a]', "no closing"],
  ['"inputs": [gdr]', 'text in double quotes, but found "gdr]"'],
  ['"options": { "cycle": 007 }', 'a plain number, or text in double quotes, but found "007 }"'],
  ['"options": { "from": 2019-12-28 }', 'in double quotes, but found "2019-12-28 }"'],
  ['"inputs" []', "expected a colon"],
  ['"inputs": ["a\tb"]', "a tab"],
  ['"options": { "report": True }', "true, false and null"],
  ['"inputs": ["a", null]', "at inputs.1: expected text, but found null"],
  ['"inputs": "a"', 'at inputs: expected a list, but found the text "a"'],
  ['"options": { "cycle": [1, null] }', "at options.cycle.1: expected text, or a number, but found null"],
  ['"options": { "cycle": null }', "true or false, or a list, but found null"],
  ['"options": { "cylce": 1 }', "at options.cylce: there is no such option"],
  ['"options": { "report": "yes" }', "Expected true or false"],
  ['"imputs": []', "unknown key imputs"],
  ['"missions": { "a": { "names": [""] } }', "names.0: the text must not be empty"],
  ['"missions": { "a": { "layouts": ["b"] } }', 'there is no "b"'],
  ['"layouts": { "saral": { "variables": { "alt": ["a", null] } } }', "alt.1: expected text, but found null"],
  ['"layouts": { "saral": { "variables": { "height": "a" } } }', "unknown key"],
  ['"layouts": { "a": { "variables": { "time": "t" } } }', "add lat, lon, alt"],
  ['"catalogue": { "saral": { "eccentricity": 1 } }', "expected a number below 1, but found 1"],
  ['"catalogue": { "a": { "eccentricity": 0 } }', "semiMajorAxisM: it is missing"],
])("%s: %s", async (entry, cause) => {
  for (const content of [third(entry), third(entry).replaceAll("\n", "\r\n")]) {
    const error = await apply(content).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toContain("c.json: line 3: ");
    expect(error.message).toContain(cause);
  }
});

test.each([
  ["", /line 1: .*empty/],
  ['{\n"inputs": [\n\n', /line 2: .*the file ends/],
  ["[".repeat(1e5), /line 1: .*nested over/],
  ["{}\n}", /line 2: .*expected the end of the file/],
  ["```json\n{}\n```\n", /line 1: .*Markdown/],
  [Buffer.from('{"inputs": ["\x95\x5cx"]}', "latin1"), /line 1: .*encoding.*UTF-8/],
  ["inputs:\n  - gdr\n", /line 1: .*YAML/],
  [Buffer.from([..."\ufeff{}"].flatMap((letter) => [...Buffer.from(letter, "utf16le"), 0, 0])), /encoding.*UTF-8/],
])("%j: %s", (content, cause) => expect(apply(content)).rejects.toThrow(cause));

test("a byte-order mark, UTF-16 and an empty note are no faults", async () => {
  const text = `\ufeff${third('"catalogue": { "saral": { "note": "" } }')}`;
  for (const encoding of ["utf8", "utf16le"])
    expect((await apply(Buffer.from(text, encoding))).tables.catalogue.saral.note).toBe("");
});

test("exactly what JSON.parse refuses is refused", () => {
  const edit = fc.tuple(fc.nat(), fc.nat(1), fc.constantFrom("", ...'{}[],:"\\ \n\t0-.eu/é'));
  const property = fc.property(fc.json({ maxDepth: 4, stringUnit: "binary" }), edit, (json, [at, removed, added]) => {
    const text = json.slice(0, at % json.length) + added + json.slice((at % json.length) + removed);
    let value = "";
    try {
      value = JSON.parse(text);
    } catch {
      return void expect(() => parseJsonText("c", text)).toThrow(UsageError);
    }
    expect(parseJsonText("c", text).value).toEqual(value);
  });
  fc.assert(property, { seed: 14, numRuns: 2000 });
});
