/** The entry point of the `altirel` command. */
import { spawn } from "node:child_process";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { CommanderError } from "commander";
import { isAddressSpaceScarce, NO_RESERVATION_FLAG } from "../../src/address-space.ts";
import { BusyError, codeOf, InputError, messageOf, OutputError, UsageError } from "../../src/errors.ts";
import { EXIT, log } from "./log.ts";
import { buildProgram } from "./program.ts";

const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** The heap reaches this size at about 10,000 passes. */
const LARGE_HEAP_BYTES = 64e6;
const HEAP_CHECK_MS = 100;

/** Under `ulimit -v`, WebAssembly needs a flag of Node. This runs the command in a second Node with that flag. */
function restart(): void {
  // The flag is put in the environment so that worker threads see it too.
  const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ""} ${NO_RESERVATION_FLAG}`;
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    env: { ...process.env, NODE_OPTIONS, ALTIREL_RESTARTED: "1" },
    // A terminal's Ctrl-C must reach the child only once, through this process: a second one would kill it.
    detached: true,
  });
  for (const signal of FORWARDED_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    for (const name of FORWARDED_SIGNALS) process.removeAllListeners(name);
    if (signal) process.kill(process.pid, signal);
    else process.exitCode = status ?? 1;
  });
}

/** Makes the second Node end when the first is killed. */
function followParent(): void {
  if (!process.env.ALTIREL_RESTARTED || !process.channel) return;
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel.unref();
}

/**
 * On a large machine V8 lets its heap grow to four times what is in use, which is gigabytes for a whole mission. This
 * lowers that factor to 1.3, but only once the heap is large, because it costs a small run 4% of its speed.
 */
function limitHeapGrowth(): void {
  const timer = setInterval(() => {
    if (getHeapStatistics().used_heap_size < LARGE_HEAP_BYTES) return;
    setFlagsFromString("--heap-growing-percent=30");
    clearInterval(timer);
  }, HEAP_CHECK_MS).unref();
}

function statusOf(error: unknown): number {
  // commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const isExpected = [UsageError, BusyError, InputError, OutputError].some((kind) => error instanceof kind);
  log.error(isExpected ? messageOf(error) : `unexpected error: ${messageOf(error)}. Please report it.`);
  return error instanceof UsageError ? EXIT.usage : error instanceof BusyError ? EXIT.busy : EXIT.failed;
}

process.stdout.on("error", (error) => {
  // It is no failure when a reader such as `head` closes the pipe early.
  if (codeOf(error) !== "EPIPE") log.error(`cannot write to standard output: ${error.message}`);
  process.exit(codeOf(error) === "EPIPE" ? EXIT.done : EXIT.failed);
});
// A closed or full log must not stop a run.
process.stderr.on("error", () => {});

if (isAddressSpaceScarce() && process.allowedNodeEnvironmentFlags.has(NO_RESERVATION_FLAG)) restart();
else {
  followParent();
  limitHeapGrowth();
  buildProgram()
    .parseAsync()
    .catch((error: unknown) => {
      process.exitCode = statusOf(error);
    });
}
