/** The library's way to write a report. It exports nothing else, so that users' programs need no types of the store. */
import { TOP_FILES } from "../folder-layout.ts";
import { OutputFolder } from "../store/folder.ts";
import { withOutputFolder } from "../store/lock.ts";
import { openStore } from "../store/store.ts";
import { collectSummary } from "../summary/collect.ts";
import { writeReportInto } from "./gather.ts";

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
