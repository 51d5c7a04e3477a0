/** The commands `summarize` and `report`, which work from a results folder alone. */

import { join } from "node:path";
import { writeReport } from "../report/write-report.ts";
import { summarize } from "../summarize.ts";
import type { Invocation } from "./invocation.ts";
import { EXIT, log, logReport, logWarning } from "./log.ts";

export async function summarizeCommand({
  args: [out],
  flags,
}: Invocation<{ forgetMissing?: boolean }>): Promise<number> {
  const { warnings, ...summary } = await summarize(out, flags);
  const { ok, failed, pending, superseded, findings, outliers, steps } = summary;
  for (const message of warnings) {
    const isAbout = (subject: string): boolean => message.startsWith(`${subject}: `);
    const outlier = outliers.find(({ input }) => isAbout(input));
    const step = steps.find(({ mission, afterUtc }) => isAbout(mission) && message.includes(afterUtc.slice(0, 10)));
    logWarning({ event: "warning", message, outlier, step });
  }
  log.closeGroups();
  log.event({ event: "summary", ...summary });
  log.info(
    `Wrote ${join(out, "summary.csv")}: ${ok} ok, ${failed} failed, ${pending} pending, ${superseded} superseded.`,
    ...findings.map(({ sentence }) => sentence),
  );
  return EXIT.done;
}

export async function reportCommand({ args: [out] }: Invocation<object>): Promise<number> {
  logReport({ path: await writeReport(out), drawn: true });
  return EXIT.done;
}
