/** The entry point of the `altirel` command. */
import { spawn } from "node:child_process";
import { CommanderError } from "commander";
import { isAddressSpaceScarce, NO_RESERVATION_FLAG } from "../../src/address-space.ts";
import { BusyError, codeOf, InputError, messageOf, OutputError, UsageError } from "../../src/errors.ts";
import { EXIT, log } from "./log.ts";
import { buildProgram } from "./program.ts";

const FORWARDED_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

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
  buildProgram()
    .parseAsync()
    .catch((error: unknown) => {
      process.exitCode = statusOf(error);
    });
}
