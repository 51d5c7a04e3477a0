/** Under `ulimit -v` the command runs in a second Node, started with the flag that lets WebAssembly work there. */
import { spawn } from "node:child_process";
import { isAddressSpaceScarce, NO_RESERVATION_FLAG } from "../../src/address-space.ts";

const PASSED_ON = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export function needsRestart(): boolean {
  return isAddressSpaceScarce() && process.allowedNodeEnvironmentFlags.has(NO_RESERVATION_FLAG);
}

/** Runs the same command again with the flag, and ends as it does. */
export function restart(): void {
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ["inherit", "inherit", "inherit", "ipc"],
    // In the environment, worker threads see the flag too.
    env: {
      ...process.env,
      NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ""} ${NO_RESERVATION_FLAG}`,
      ALTIREL_RESTARTED: "1",
    },
    // A terminal's Ctrl-C must reach it once, through this process: a second one would kill it.
    detached: true,
  });
  for (const signal of PASSED_ON) process.on(signal, () => child.kill(signal));
  child.on("exit", (status, signal) => {
    for (const name of PASSED_ON) process.removeAllListeners(name);
    if (signal) process.kill(process.pid, signal);
    else process.exitCode = status ?? 1;
  });
}

/** Killing the first process must kill the second. */
export function followParent(): void {
  if (!process.env.ALTIREL_RESTARTED || !process.channel) return;
  process.on("disconnect", () => process.kill(process.pid, "SIGKILL"));
  process.channel.unref();
}
