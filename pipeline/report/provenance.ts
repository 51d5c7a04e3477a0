/** What a report's results were made from, and by. */

import { basename } from "node:path";
import { VERSION } from "../../src/package-files.ts";
import { readablePath } from "../../src/read/bytes/system-path.ts";
import { listed } from "../../src/wording.ts";
import type { FolderSummary } from "../summary/collect.ts";
import { CONSTANTS } from "../summary/datapackage.ts";
import { countedResults } from "../summary/summary-rows.ts";

export function provenanceOf({ entries, missions, provenance }: FolderSummary): [string, string][] {
  const distinct = (texts: readonly string[]): string => listed([...new Set(texts)]) || "none";
  const results = countedResults(entries);
  const inputs = missions.map(({ mission, title, startUtc, endUtc }): [string, string] => {
    const own = results.filter(({ pass }) => pass.identity.mission === mission);
    const fromOrbit = own.filter(({ orbit }) => orbit).length;
    const span = startUtc && `, from ${startUtc} to ${endUtc}`;
    const first = basename(readablePath(own[0].input.path));
    return [title, `Passes: ${own.length} (${fromOrbit} with a precise orbit)${span}. First input: ${first}.`];
  });
  return [
    ...inputs,
    ["Superseded passes, not counted", String(entries.filter(({ status }) => status === "superseded").length)],
    ["Orbit files", distinct(results.flatMap(({ orbit }) => orbit?.files ?? []))],
    [
      "Software",
      `Passes by ${distinct(provenance.map(({ altirel, algorithm }) => `altirel ${altirel} (algorithm ${algorithm})`))}; this report by altirel ${VERSION}`,
    ],
    ["Gravity field", distinct(provenance.map(({ gravity }) => `${gravity.name} to degree ${gravity.degree}`))],
    [
      "Selection of records",
      distinct(
        provenance.map(({ selection }) =>
          Object.keys(selection).length > 0 ? JSON.stringify(selection) : "all records",
        ),
      ),
    ],
    [
      "Constants (IERS 2010)",
      Object.entries(CONSTANTS)
        .map(([name, value]) => `${name} = ${value}`)
        .join(", "),
    ],
  ];
}
