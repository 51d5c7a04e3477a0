/** `altirel clocks`: fits the predicted terms to real clocks. */
import type { Invocation } from "../invocation.ts";
import { EXIT } from "../log.ts";
import { reportGnssClocks } from "./clocks/gnss.ts";
import { reportRawClocks } from "./clocks/raw.ts";
import { type ClockFlags, readClocks } from "./clocks/read-clocks.ts";
import { refuseToOverwrite } from "./write-output.ts";

export async function main(invocation: Invocation<ClockFlags>): Promise<number> {
  const { flags, tables } = invocation;
  const { clocks, inputs, failed } = await readClocks(invocation);
  if (clocks.length === 0) return EXIT.failed;
  refuseToOverwrite(flags.plot, inputs);
  const allFitted = await (flags.raw ? reportRawClocks : reportGnssClocks)(clocks, flags, tables.leaps);
  return allFitted && !failed ? EXIT.done : EXIT.failed;
}
