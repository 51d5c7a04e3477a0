import { expect, test } from "vitest";
import { packagePath } from "../../src/package-files.ts";
import { FLAGS } from "../../src/pass/flags.ts";
import {
  ALGORITHM_VERSION,
  ELEMENTS_COLUMN,
  ORBIT_COLUMNS,
  PASS_COLUMNS,
  passColumns,
} from "../../src/write/columns.ts";
import { PARQUET_COLUMNS } from "../../src/write/parquet.ts";
import {
  CYCLE_COLUMNS,
  MISSION_COLUMNS,
  STEP_COLUMNS,
  SUMMARY_COLUMNS,
  WAVE_COLUMNS,
} from "../../src/write/summary-columns.ts";
import { altirel, folderWith } from "../support/cli.ts";
import { yumaText } from "../support/element-text.ts";

test("columns stand in the order of the versions that added them", () => {
  const versions = PASS_COLUMNS.map(({ since = 1 }) => since);
  expect(versions).toEqual(versions.toSorted((a, b) => a - b));
  expect(versions.at(-1)).toBeLessThanOrEqual(ALGORITHM_VERSION);
  expect([1, 2].map((version) => passColumns(false, version).length)).toEqual([24, 27]);
});

const SET_COLUMNS = Object.entries({
  epoch_utc: "the epoch of the elements",
  health: "`healthy` or `unhealthy`; empty for a TLE",
  health_code:
    "the file's own code. It is 0 for a healthy satellite, but 1 in AGL. The flags of GPS's L5 and of QZSS's unused L1 signal do not count as unhealthy",
  e_written: "a TLE's eccentricity as it is written; `e` is the orbit's mean one",
}).map(([name, description]) => ({ name, description }));

test("the page has every column that a file adds to `predict`", () => {
  const header = (name) => altirel("predict", name, "--format", "csv").stdout.split("\n")[0];
  const added = SET_COLUMNS.map(({ name }) => name).join();
  expect(header(folderWith({ yuma: yumaText() }))).toBe(`${header("saral")},${added}`);
});

// `npx vitest run -u test/write/columns-page.test.ts` writes the page again.
test("docs/columns.md is the column tables", async () => {
  const table = (columns) => {
    const meaning = ({ description, values }) =>
      values ? `${description}: ${values.map((value) => `\`${value}\``).join(", ")}` : description;
    return [
      "| column | unit | meaning |",
      "|---|---|---|",
      ...columns.map((column) => `| \`${column.name}\` | ${column.unit ?? ""} | ${meaning(column)} |`),
    ].join("\n");
  };
  const page = [
    "# Columns",
    "Every clock term is a correction: add it to the clock's reading to get coordinate time. [Physics](physics.md) has the\nformulas, and [outputs](outputs.md) the files.\nThis page is generated, for the most part from the tables in `src/write/`.",
    "## A pass",
    table(passColumns(false, 1)),
    "A product that gives any component of its net correction has all of these columns next:",
    table(PASS_COLUMNS.filter((column) => column.isComponent)),
    "These come last. Outputs of release 1.0 do not have them:",
    table(PASS_COLUMNS.filter((column) => column.since > 1)),
    "Parquet outputs always have the components, and end with:",
    table(PARQUET_COLUMNS),
    "### Flags",
    [
      "| flag | meaning |",
      "|---|---|",
      ...Object.entries(FLAGS).map(([flag, meaning]) => `| \`${flag}\` | ${meaning} |`),
    ].join("\n"),
    "## `altirel orbit`",
    table(ORBIT_COLUMNS.slice(0, 8)),
    "The columns of a pass from `arg_lat_deg` to `clock_length_m` follow, and then:",
    table([...ORBIT_COLUMNS.slice(19), ELEMENTS_COLUMN]),
    "## `altirel predict`",
    "If a [file of elements](elements.md) is given, these columns follow the usual ones. They are empty for a satellite of the catalogue:",
    table(SET_COLUMNS),
    "## summary.csv",
    table(SUMMARY_COLUMNS),
    "## cycles.csv",
    table(CYCLE_COLUMNS),
    "## missions.csv",
    table(MISSION_COLUMNS),
    "## steps.csv",
    table(STEP_COLUMNS),
    "## wave_table.csv",
    table(WAVE_COLUMNS),
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot(packagePath("docs/columns.md"));
});
