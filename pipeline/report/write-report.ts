/** Writes an output folder's report. */
import { renderFolderReport } from "../../src/report/folder/render.ts";
import { TOP_FILES } from "../folder-layout.ts";
import { OutputFolder } from "../store/folder.ts";
import { withOutputFolder } from "../store/lock.ts";
import { openStore } from "../store/store.ts";
import { collectSummary, type FolderSummary } from "../summary/collect.ts";
import { gatherReport } from "./gather.ts";

/** Writes report.html into an output folder, and gives its path. */
export function writeReport(out: string): Promise<string> {
  return withOutputFolder(out, "report", async (folder) => {
    // A run may be at work beside this, so the store is only read.
    await writeReportInto(folder, collectSummary(openStore(new OutputFolder(folder.root))));
    return folder.path(TOP_FILES.report);
  });
}

export async function writeReportInto(folder: OutputFolder, summary: FolderSummary): Promise<void> {
  folder.write(TOP_FILES.report, renderFolderReport(await gatherReport(folder, summary)));
}
