/** datapackage.json, after the Frictionless Data Package standard, version 2. */
import { C_M_S, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, L_G } from "../../src/constants.ts";
import { groupBy } from "../../src/group-by.ts";
import { VERSION } from "../../src/package-files.ts";
import { type Field, passColumns } from "../../src/write/columns.ts";
import { CYCLE_COLUMNS, SUMMARY_COLUMNS } from "../../src/write/summary-columns.ts";
import { cycleKey, type FolderSummary } from "./collect.ts";

/** Of the output folder as users see it: its paths, its columns and this file. */
const OUTPUT_VERSION = 1;

export const CONSTANTS = {
  c_m_s: C_M_S,
  gm_m3_s2: GM_M3_S2,
  earth_radius_m: EARTH_RADIUS_M,
  j2: J2,
  earth_rotation_rad_s: EARTH_ROTATION_RAD_S,
  l_g: L_G,
};

function csvResource(name: string, paths: readonly string[], columns: readonly Field[]): object {
  const fields = columns.map(({ name, type, unit, description, values }) => ({
    name,
    type,
    unit,
    description,
    constraints: values && { enum: values },
  }));
  return {
    name,
    type: "table",
    path: paths.length === 1 ? paths[0] : paths,
    format: "csv",
    mediatype: "text/csv",
    encoding: "utf-8",
    dialect: { lineTerminator: "\n" },
    schema: { fields, missingValues: [""] },
  };
}

/** The passes of a cycle that count in its statistics are the parts of one resource. */
export function dataPackage({ entries, provenance }: FolderSummary): object {
  const results = entries.flatMap(({ status, result }) => (status === "ok" && result ? [result] : []));
  const isCsv = (output: string): boolean => output.endsWith(".csv");
  const groups = groupBy(
    results,
    (result) => `${cycleKey(result)} ${isCsv(result.output) ? result.hasComponents : result.output}`,
  );
  const passResources = groups.map((group, index) => {
    const [{ output, hasComponents }] = group;
    const name = output.split("/", 2).join("-");
    if (!isCsv(output))
      return { name: `${name}-${index + 1}`, path: output, format: "netcdf", mediatype: "application/x-netcdf" };
    return csvResource(
      hasComponents ? `${name}-components` : name,
      group.map((result) => result.output),
      passColumns(hasComponents),
    );
  });
  return {
    $schema: "https://datapackage.org/profiles/2.0/datapackage.json",
    name: "altirel-output",
    title: "Relativistic clock terms of altimetry passes",
    description: "Every clock term is a correction: add it to the clock's reading to get coordinate time (TT).",
    altirel: { version: VERSION, outputVersion: OUTPUT_VERSION, constants: CONSTANTS, options: provenance },
    resources: [
      csvResource("summary", ["summary.csv"], SUMMARY_COLUMNS),
      csvResource("cycles", ["cycles.csv"], CYCLE_COLUMNS),
      ...passResources,
    ],
  };
}
