/** The names of the files and folders that every results folder has. */

/** This folder holds the receipts and all else that altirel remembers. */
export const STATE_FOLDER = ".altirel";

/** This file shows that the summaries are up to date. */
export const SUMMARY_CACHE = `${STATE_FOLDER}/seal.json`;

/** The files at the top of a results folder. */
export const TOP_FILES = {
  passes: "summary.csv",
  cycles: "cycles.csv",
  missions: "missions.csv",
  steps: "steps.csv",
  waveTable: "wave_table.csv",
  dataPackage: "datapackage.json",
  report: "report.html",
} as const;

/** This folder holds the schemas of datapackage.json, when that has too many passes to repeat them. */
export const SCHEMA_FOLDER = "_schemas";
