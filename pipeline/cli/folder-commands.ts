/** The commands that work on a results folder: `run`, `demo`, `summarize` and `report`. */
import { constants } from "node:os";
import { join } from "node:path";
import { UsageError } from "../../src/errors.ts";
import { packagePath } from "../../src/package-files.ts";
import { counted } from "../../src/wording.ts";
import type { EndEvent, RunEvent } from "../events.ts";
import type { RunOptions } from "../options.ts";
import { writeReport } from "../report/write-report.ts";
import { run } from "../run.ts";
import { summarize } from "../summarize.ts";
import { type Invocation, runOptionsOf } from "./invocation.ts";
import { EXIT, log, logWarning, printable } from "./log.ts";
import type { JobFlags } from "./option-groups.ts";

const SIGNALS = ["SIGINT", "SIGTERM"] as const;

type RunFlags = JobFlags & Pick<RunOptions, "dryRun" | "shard">;

export async function runCommand(invocation: Invocation<RunFlags>): Promise<number> {
  const { dryRun, shard, report } = invocation.flags;
  if (shard && report && invocation.given.some(([option]) => option.name() === "report"))
    throw new UsageError("a shard writes no report. Run `altirel report` once all the shards have ended.");
  const stop = new AbortController();
  const options = { ...runOptionsOf(invocation), dryRun, shard, report, signal: stop.signal };
  // Each handler runs only once, so a second Ctrl-C kills the process immediately.
  const handlers = SIGNALS.map((signal) => [signal, (): void => stop.abort(signal)] as const);
  for (const [signal, handler] of handlers) process.once(signal, handler);
  try {
    const failed = await follow(run(options), options);
    stop.signal.throwIfAborted();
    return failed > 0 ? EXIT.failed : EXIT.done;
  } catch (error) {
    if (!stop.signal.aborted) throw error;
    log.error(`stopped by ${stop.signal.reason}. What is done is kept; run the same command to finish.`);
    return 128 + constants.signals[stop.signal.reason as (typeof SIGNALS)[number]];
  } finally {
    log.closeGroups();
    for (const [signal, handler] of handlers) process.off(signal, handler);
  }
}

export function demoCommand(invocation: Invocation<RunFlags>): Promise<number> {
  log.info("Running the samples. They are simulated, so the finding says nothing of real products.");
  const args = ["jason-2", "saral"].map((mission) => packagePath(`data-samples/${mission}`));
  return runCommand({ ...invocation, args, flags: { out: "altirel-demo", ...invocation.flags, report: true } });
}

export async function summarizeCommand({ args, flags }: Invocation<{ forgetMissing?: boolean }>): Promise<number> {
  const [out] = args;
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
  const counts = `${ok} ok, ${failed} failed, ${pending} pending, ${superseded} superseded`;
  log.info(`Wrote ${join(out, "summary.csv")}: ${counts}.`, ...findings.map(({ sentence }) => sentence));
  return EXIT.done;
}

export async function reportCommand({ args: [out] }: Invocation<object>): Promise<number> {
  logReport({ path: await writeReport(out), drawn: true });
  return EXIT.done;
}

function logReport({ path, drawn }: { path: string; drawn: boolean }): void {
  log.event({ event: "report", path, drawn });
  log.info(drawn ? `Wrote ${path}` : `${path} is up to date.`);
}

/** Tells the user of each event, and gives the number of failures. */
async function follow(events: AsyncIterable<RunEvent>, options: RunOptions): Promise<number> {
  let [todo, done, failed, startedMs] = [0, 0, 0, 0];
  for await (const event of events) {
    if (event.event === "warning") logWarning(event);
    else if (event.event === "pass" && event.message !== "")
      log.grouped(event, `${event.status === "failed" ? "failed" : "warning"}: ${event.input}: ${event.message}`);
    else if (event.event !== "end") log.event(event);

    if (event.event === "start") [todo, startedMs] = [event.todo, performance.now()];
    if (event.event === "orbit") log.notes(event.notes.map((note) => `note: ${event.input}: ${note}`));
    if (event.event === "pass" && todo > 0) log.progress(++done, todo, performance.now() - startedMs);
    if (event.event === "planned") {
      todo++;
      process.stdout.write(`${printable(event.input)}\t${event.reason}\n`);
    } else if (event.event === "end") {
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
  const work = `${passes(end.written)} (${counted(end.records, "record")}) in ${process.uptime().toFixed(1)} s`;
  const wrote = end.written > 0 ? `${verb} ${work}: ${sources}.` : `${verb} no pass.`;
  const others = [
    [end.upToDate, `${passes(end.upToDate)} up to date`],
    [end.copies, `${counted(end.copies, "copy", "copies")} sharing the result of another input`],
    [end.pending, `${end.pending} pending, waiting for an orbit`],
    [end.unselected, `${end.unselected} not selected`],
    [end.failed, `${counted(end.failed, "input")} failed`],
    [end.passedOver, `${counted(end.passedOver, "unrelated file")} skipped`],
  ].flatMap(([count, text]) => (count ? [text] : []));
  const lines = [dryRun ? `Would process ${passes(todo)}; nothing was written.` : wrote];
  if (others.length > 0) lines.push(`${others.join("; ")}.`);
  if (dryRun) return lines;
  if (shard)
    return [...lines, `Shard ${shard.index}/${shard.count} is done. When all are, run: altirel summarize ${out}`];
  const findings = end.findings.map(({ sentence }) => sentence);
  return [...lines, `Results are in ${out}; start with ${join(out, "summary.csv")}.`, ...findings];
}
