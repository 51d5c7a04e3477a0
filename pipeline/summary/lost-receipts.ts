/**
 * Notices a results folder that was copied without its hidden part, as `cp -r old/* new` does. Its summary.csv is then
 * the only record of the results whose inputs are gone, so it is set aside before a run replaces it.
 */
import Papa from "papaparse";
import { counted } from "../../src/wording.ts";
import { STATE_FOLDER, TOP_FILES } from "../folder-layout.ts";
import type { OutputFolder } from "../store/folder.ts";
import { RECEIPT_FOLDERS } from "../store/receipt-files.ts";
import type { ResultEntry } from "./summary-rows.ts";

const SET_ASIDE = `${STATE_FOLDER}/summary-without-receipts.csv`;

export function setAsideSummaryWithoutReceipts(folder: OutputFolder): void {
  if (RECEIPT_FOLDERS.some((path) => folder.stat(path)) || folder.stat(SET_ASIDE)) return;
  const text = folder.readText(TOP_FILES.passes);
  if (text?.includes(",ok,")) folder.write(SET_ASIDE, text);
}

/** Warns for as long as the summary that was set aside has passes that the folder no longer counts. */
export function warnOfLostReceipts(folder: OutputFolder, entries: readonly ResultEntry[]): string[] {
  const text = folder.readText(SET_ASIDE);
  if (text === undefined) return [];
  const present = new Set(entries.map(({ result: { pass } }) => `${pass.identity.mission} ${pass.startUtc}`));
  const lost = Papa.parse<Record<string, string>>(text, { header: true, delimiter: "," }).data.filter(
    (row) => row.status === "ok" && !present.has(`${row.mission} ${row.start_utc}`),
  );
  if (lost.length === 0) folder.remove(SET_ASIDE);
  const warning = `the receipts of ${counted(lost.length, "earlier result")} are missing, so they no longer count, though their outputs stay. Was the folder copied without ${STATE_FOLDER}/? Copy that too, or give their inputs again. ${folder.path(SET_ASIDE)} lists them; remove it to end this warning`;
  return lost.length > 0 ? [warning] : [];
}
