/** Writes the report of a results folder. */
import { renderFolderReport } from "../../src/report/folder/folder-page.ts";
import { TOP_FILES } from "../folder-layout.ts";
import { OutputFolder } from "../store/folder.ts";
import { withOutputFolder } from "../store/lock.ts";
import { openStore } from "../store/store.ts";
import { collectSummary, type FolderSummary } from "../summary/collect.ts";
import { gatherReport } from "./gather.ts";

/**
 * Writes report.html into a results folder: one page with the findings and their figures, which works offline.
 *
 * @param out - The results folder, as `run` left it.
 * @returns The path of the report.
 * @throws {@link UsageError} if `out` is not a results folder.
 * @example
 * ```js
 * import { run, writeReport } from "altirel";
 *
 * for await (const event of run({ inputs: ["data-samples"], out: "results" })) console.log(event.event);
 * console.log(await writeReport("results"));
 * ```
 */
export function writeReport(out: string): Promise<string> {
  return withOutputFolder(out, "report", async (folder) => {
    // A run may be writing to the folder at the same time, so the store is opened for reading only.
    await writeReportInto(folder, collectSummary(openStore(new OutputFolder(folder.root))));
    return folder.path(TOP_FILES.report);
  });
}

export async function writeReportInto(folder: OutputFolder, summary: FolderSummary): Promise<void> {
  folder.write(TOP_FILES.report, renderFolderReport(await gatherReport(folder, summary)));
}
