/** The names of the files and folders that every results folder has. */

/** altirel's own records, inside every output folder. */
export const STATE_FOLDER = ".altirel";

/** Says that the summaries are up to date. */
export const SUMMARY_CACHE = `${STATE_FOLDER}/seal.json`;

/** The files at the top of an output folder. */
export const TOP_FILES = {
  passes: "summary.csv",
  cycles: "cycles.csv",
  missions: "missions.csv",
  waveTable: "wave_table.csv",
  dataPackage: "datapackage.json",
  report: "report.html",
} as const;

/** Holds the schemas of datapackage.json, when it has too many passes to repeat them. */
export const SCHEMA_FOLDER = "_schemas";
