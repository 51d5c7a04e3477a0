/** The commands `run` and `demo`: they start a run, and tell the user of its events. */

import { constants } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { counted } from "../../src/wording.ts";
import type { EndEvent, RunEvent } from "../events.ts";
import type { RunOptions } from "../options.ts";
import { run } from "../run.ts";
import { type Invocation, runOptionsOf } from "./invocation.ts";
import { EXIT, log, logReport, logWarning, printable } from "./log.ts";
import type { JobFlags } from "./option-groups.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

type RunFlags = JobFlags & Pick<RunOptions, "dryRun" | "shard">;

export async function runCommand(invocation: Invocation<RunFlags>): Promise<number> {
  const { dryRun, shard, report } = invocation.flags;
  if (shard && report && invocation.given.some(([option]) => option.name() === "report")) {
    throw new UsageError("a shard writes no report. Run `altirel report` once all the shards have ended.");
  }
  const stop = new AbortController();
  const options = { ...runOptionsOf(invocation), dryRun, shard, report, signal: stop.signal };
  // Each handler runs only once, so a second Ctrl-C kills the process immediately.
  const handlers = SIGNALS.map((signal) => [signal, (): void => stop.abort(signal)] as const);
  for (const [signal, handler] of handlers) process.once(signal, handler);
  let failed: number;
  try {
    failed = await follow(run(options), options);
    stop.signal.throwIfAborted();
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    log.error(`stopped by ${stop.signal.reason}. What is done is kept; run the same command to finish.`);
    return 128 + constants.signals[stop.signal.reason as (typeof SIGNALS)[number]];
  } finally {
    log.closeGroups();
    for (const [signal, handler] of handlers) process.off(signal, handler);
  }
  return failed > 0 ? EXIT.failed : EXIT.done;
}

export function demoCommand(invocation: Invocation<RunFlags>): Promise<number> {
  log.info("Running the samples. They are simulated, so the finding says nothing of real products.");
  const args = ["jason-2", "saral"].map((mission) => packagePath(`data-samples/${mission}`));
  return runCommand({ ...invocation, args, flags: { out: "altirel-demo", ...invocation.flags, report: true } });
}

/** Tells the user of each event, and gives the number of failures. */
async function follow(events: AsyncIterable<RunEvent>, options: RunOptions): Promise<number> {
  let [todo, done, failed, startedMs] = [0, 0, 0, 0];
  for await (const event of events) {
    if (event.event === "warning") {
      logWarning(event);
    } else if (event.event === "pass") {
      const level = event.status === "failed" ? "failed" : "warning";
      if (event.message === "") log.event(event);
      else log.grouped(event, `${level}: ${event.input}: ${event.message}`);
      if (todo > 0) log.progress(++done, todo, performance.now() - startedMs);
    } else if (event.event === "planned") {
      todo++;
      log.event(event);
      process.stdout.write(`${printable(event.input)}\t${event.reason}\n`);
    } else if (event.event === "orbit") {
      log.event(event);
      log.notes(event.notes.map((note) => `note: ${event.input}: ${note}`));
    } else if (event.event === "start") {
      [todo, startedMs] = [event.todo, performance.now()];
      log.event(event);
    } else {
      failed = event.failed;
      log.closeGroups();
      log.event({ ...event, seconds: process.uptime(), peakMemoryMb: process.resourceUsage().maxRSS / 1024 });
      log.info(...event.notes.map((note) => `note: ${note}`), ...closingLines(event, options, todo));
      if (event.report) logReport(event.report);
    }
  }
  return failed;
}

function closingLines(end: EndEvent, { out, format, dryRun, shard }: RunOptions, todo: number): string[] {
  const passes = (count: number): string => counted(count, "pass", "passes");
  const sources = `states from a precise orbit for ${end.fromOrbit}, from the track for ${end.written - end.fromOrbit}`;
  const verb = format === "none" ? "Processed" : "Wrote";
  const wrote =
    end.written > 0
      ? `${verb} ${passes(end.written)} (${counted(end.records, "record")}) in ${process.uptime().toFixed(1)} s: ${sources}.`
      : `${verb} no pass.`;
  const others = [
    [end.upToDate, `${passes(end.upToDate)} up to date`],
    [end.copies, `${counted(end.copies, "copy", "copies")} sharing the result of another input`],
    [end.pending, `${end.pending} pending, waiting for an orbit`],
    [end.unselected, `${end.unselected} not selected`],
    [end.failed, `${counted(end.failed, "input")} failed`],
    [end.passedOver, `${counted(end.passedOver, "unrelated file")} skipped`],
  ].flatMap(([count, text]) => (count ? [text] : []));
  const lines = [
    dryRun ? `Would process ${passes(todo)}; nothing was written.` : wrote,
    ...(others.length > 0 ? [`${others.join("; ")}.`] : []),
  ];
  if (dryRun) return lines;
  if (shard)
    return [...lines, `Shard ${shard.index}/${shard.count} is done. When all are, run: altirel summarize ${out}`];
  return [
    ...lines,
    `Results are in ${out}; start with ${join(out, "summary.csv")}.`,
    ...end.findings.map(({ sentence }) => sentence),
  ];
}
