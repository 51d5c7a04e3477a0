import { packagePath } from "../../../src/package-files.ts";
import type { Invocation } from "../invocation.ts";
import { log } from "../log.ts";
import { type RunFlags, main as runCommand } from "./run-command.ts";

export function main(invocation: Invocation<RunFlags>): Promise<number> {
  log.info("Running the samples. They are simulated, so the finding says nothing of real products.");
  const args = ["jason-2", "saral"].map((mission) => packagePath(`data-samples/${mission}`));
  return runCommand({ ...invocation, args, flags: { out: "altirel-demo", ...invocation.flags, report: true } });
}
