/** Writes datapackage.json, following the Frictionless Data Package standard, version 2. */
import { C_M_S, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, L_G } from "../../src/constants.ts";
import { VERSION } from "../../src/package-files.ts";
import { type Field, passColumns } from "../../src/write/columns.ts";
import { FORMATS, formatOfOutput } from "../../src/write/formats.ts";
import * as summaries from "../../src/write/summary-columns.ts";
import { SCHEMA_FOLDER, TOP_FILES } from "../folder-layout.ts";

/** The version of the results folder as users see it: its paths, its columns and this file. */
const OUTPUT_VERSION = 3;
/** The most passes for which each resource repeats its schema: one cycle of SARAL. More would take many megabytes. */
const MOST_INLINE_SCHEMAS = 1002;
/** The file is written in pieces of about this many characters, so that a large folder takes little memory. */
const PIECE_LENGTH = 65536;
/** The standard's `datetime` has no place for a leap second, so times are text of this form. */
const TIME_PATTERN = "\\d{4}-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{6}Z";

export const CONSTANTS = {
  c_m_s: C_M_S,
  gm_m3_s2: GM_M3_S2,
  earth_radius_m: EARTH_RADIUS_M,
  j2: J2,
  earth_rotation_rad_s: EARTH_ROTATION_RAD_S,
  l_g: L_G,
};

const HEAD = {
  $schema: "https://datapackage.org/profiles/2.0/datapackage.json",
  name: "altirel-output",
  title: "Relativistic clock terms of altimetry passes",
  description: "Every clock term is a correction: add it to the clock's reading to get coordinate time (TT).",
};

const CSV_FORM = { format: "csv", mediatype: "text/csv", encoding: "utf-8", dialect: { lineTerminator: "\n" } };

const SUMMARIES = [
  ["summary", TOP_FILES.passes, summaries.SUMMARY_COLUMNS],
  ["cycles", TOP_FILES.cycles, summaries.CYCLE_COLUMNS],
  ["missions", TOP_FILES.missions, summaries.MISSION_COLUMNS],
  ["wave-table", TOP_FILES.waveTable, summaries.WAVE_COLUMNS],
  ["steps", TOP_FILES.steps, summaries.STEP_COLUMNS],
] as const;

function schemaOf(columns: readonly Field[]): string {
  const fields = columns.map(({ name, type, unit, description, values }) => ({
    name,
    type: type === "datetime" ? "string" : type,
    unit,
    description,
    constraints: type === "datetime" ? { pattern: TIME_PATTERN } : values && { enum: values },
  }));
  return JSON.stringify({ fields, missingValues: [""] });
}

/** Describes one CSV file. `schema` is JSON text already. */
function csvResource(name: string, path: string, schema: string): string {
  const resource = { name, type: "table", path, ...CSV_FORM };
  return `${JSON.stringify(resource).slice(0, -1)},"schema":${schema}}`;
}

/** Gives the schema of a pass's CSV and the path where it is shared. The path names the version of its last column. */
function passSchema({ hasComponents, settings }: PackagedResult): { path: string; text: string } {
  const columns = passColumns(hasComponents, settings.algorithm);
  const { since = 1 } = columns[columns.length - 1];
  // Release 1.1 gave the schemas of version 2 no number.
  const name = `pass${hasComponents ? "-components" : ""}${since === 2 ? "" : `-${since}`}`;
  return { path: `${SCHEMA_FOLDER}/${name}.json`, text: schemaOf(columns) };
}

const schemaKey = ({ hasComponents, settings }: PackagedResult): string => `${hasComponents} ${settings.algorithm}`;

/** What datapackage.json needs to know of a result. */
interface PackagedResult {
  readonly id: string;
  readonly output: string;
  readonly hasComponents: boolean;
  readonly settings: { readonly algorithm: number };
}

/**
 * Gives datapackage.json and the schemas that it refers to, by their paths, each in pieces. `results` leaves out the
 * superseded ones, and is read more than once. Each is a separate resource, because the standard joins the parts of
 * one resource end to end, and their headers would become rows.
 */
export function dataPackagePieces(results: Iterable<PackagedResult>, options: unknown): Map<string, Iterable<string>> {
  const schemas = new Map<string, ReturnType<typeof passSchema>>();
  let csvOutputs = 0;
  for (const result of results) {
    if (formatOfOutput(result.output) !== "csv") continue;
    csvOutputs++;
    if (!schemas.has(schemaKey(result))) schemas.set(schemaKey(result), passSchema(result));
  }
  const isInline = csvOutputs <= MOST_INLINE_SCHEMAS;

  function passResource(result: PackagedResult): string {
    const { id, output: path } = result;
    const name = `${path.split("/", 2).join("-")}-${id.slice(0, 12)}`;
    const format = formatOfOutput(path);
    const schema = format === "csv" && schemas.get(schemaKey(result));
    if (!schema) return JSON.stringify({ name, path, format, mediatype: FORMATS[format].mediaType });
    return csvResource(name, path, isInline ? schema.text : JSON.stringify(schema.path));
  }

  // Each resource takes one line.
  function* pieces(): Generator<string> {
    const altirel = { version: VERSION, outputVersion: OUTPUT_VERSION, constants: CONSTANTS, options };
    let piece = `${JSON.stringify({ ...HEAD, altirel }, null, 2).slice(0, -2)},\n  "resources": [\n    `;
    piece += SUMMARIES.map(([name, path, columns]) => csvResource(name, path, schemaOf(columns))).join(",\n    ");
    for (const result of results) {
      if (result.output !== "") piece += `,\n    ${passResource(result)}`;
      if (piece.length < PIECE_LENGTH) continue;
      yield piece;
      piece = "";
    }
    yield `${piece}\n  ]\n}\n`;
  }

  const files = new Map<string, Iterable<string>>();
  if (!isInline) for (const { path, text } of schemas.values()) files.set(path, [text]);
  return files.set(TOP_FILES.dataPackage, { [Symbol.iterator]: pieces });
}
