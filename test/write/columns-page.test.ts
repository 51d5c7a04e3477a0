import { expect, test } from "vitest";
import { ELEMENTS_COLUMN } from "../../pipeline/cli/tables/orbit-elements.ts";
import { packagePath } from "../../src/package-files.ts";
import { FLAGS } from "../../src/pass/flags.ts";
import { ALGORITHM_VERSION, ORBIT_COLUMNS, PASS_COLUMNS, passColumns } from "../../src/write/columns.ts";
import { PARQUET_COLUMNS } from "../../src/write/parquet.ts";
import {
  CYCLE_COLUMNS,
  MISSION_COLUMNS,
  STEP_COLUMNS,
  SUMMARY_COLUMNS,
  WAVE_COLUMNS,
} from "../../src/write/summary-columns.ts";

test("columns stand in the order of the versions that added them", () => {
  const versions = PASS_COLUMNS.map(({ since = 1 }) => since);
  expect(versions).toEqual(versions.toSorted((a, b) => a - b));
  expect(versions.at(-1)).toBeLessThanOrEqual(ALGORITHM_VERSION);
  expect([1, 2].map((version) => passColumns(false, version).length)).toEqual([24, 27]);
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
    "Every clock term is a correction: add it to the clock's reading to get coordinate time. [Physics](physics.md) has the\nformulas, [outputs](outputs.md) the files, and [elements](elements.md) the columns of `predict`.\nThis page is generated from the tables in `src/write/`.",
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
