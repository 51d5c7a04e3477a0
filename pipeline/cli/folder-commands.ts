/** The commands `summarize` and `report`, which work from a results folder alone. */

import { join } from "node:path";
import { writeReport } from "../report/write-report.ts";
import { summarize } from "../summarize.ts";
import type { Invocation } from "./invocation.ts";
import { EXIT, log, logWarning } from "./log.ts";

export async function summarizeCommand({ args: [out] }: Invocation<object>): Promise<number> {
  const { warnings, ...summary } = await summarize(out);
  for (const message of warnings) {
    const outlier = summary.outliers.find(({ input }) => message.startsWith(`${input}: `));
    if (message.includes("lasting step")) log.warning(message);
    else logWarning({ event: "warning", message, outlier });
  }
  log.closeGroups();
  const { ok, failed, pending, superseded, findings } = summary;
  log.event({ event: "summary", ...summary });
  log.info(
    `Wrote ${join(out, "summary.csv")}: ${ok} ok, ${failed} failed, ${pending} pending, ${superseded} superseded.`,
    ...findings.map(({ sentence }) => sentence),
  );
  return EXIT.done;
}

export async function reportCommand({ args: [out] }: Pick<Invocation<object>, "args">): Promise<number> {
  const path = await writeReport(out);
  log.event({ event: "report", path });
  log.info(`Wrote ${path}`);
  return EXIT.done;
}
