import { writeReport } from "../../report/write-report.ts";
import type { Invocation } from "../invocation.ts";
import { EXIT, log } from "../log.ts";

export async function reportOn(out: string): Promise<void> {
  const path = await writeReport(out);
  log.event({ event: "report", path });
  log.info(`Wrote ${path}`);
}

export async function main({ args }: Invocation<object>): Promise<number> {
  await reportOn(args[0]);
  return EXIT.done;
}
