import { CommanderError } from "commander";
import { BusyError, codeOf, InputError, messageOf, OutputError, UsageError } from "../../src/errors.ts";
import { EXIT, log } from "./log.ts";
import { buildProgram } from "./program.ts";
import { followParent, needsRestart, restart } from "./restart.ts";

function statusOf(error: unknown): number {
  // commander has printed its own message, or the help that was asked for.
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.usage;
  const isExpected = [UsageError, BusyError, InputError, OutputError].some((kind) => error instanceof kind);
  log.error(isExpected ? messageOf(error) : `unexpected error: ${messageOf(error)}. Please report it.`);
  return error instanceof UsageError ? EXIT.usage : error instanceof BusyError ? EXIT.busy : EXIT.failed;
}

process.stdout.on("error", (error) => {
  // A reader that has seen enough, such as `head`, is no failure.
  if (codeOf(error) !== "EPIPE") log.error(`cannot write to standard output: ${error.message}`);
  process.exit(codeOf(error) === "EPIPE" ? EXIT.done : EXIT.failed);
});
// A closed or full log must not stop a run.
process.stderr.on("error", () => {});

if (needsRestart()) restart();
else {
  followParent();
  buildProgram()
    .parseAsync()
    .catch((error: unknown) => {
      process.exitCode = statusOf(error);
    });
}
