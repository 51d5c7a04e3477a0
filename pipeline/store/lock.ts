/**
 * Keeps two runs from writing to one results folder at once. A run makes a lock folder with its own name, and then looks
 * for others. If two start together, at least one sees the other. This needs no file locking, so it works on NFS. No name
 * is ever reused, so removing a dead run's lock cannot harm a live run. The lock folder also holds the run's unfinished
 * files, which are thus removed with it.
 */
import { existsSync, readdirSync, readFileSync, readlinkSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BusyError, codeOf, UsageError } from "../../src/errors.ts";
import { STATE_FOLDER } from "../folder-layout.ts";
import type { Shard } from "../options.ts";
import { makeFolder, unwritable } from "./atomic-write.ts";
import { OutputFolder } from "./folder.ts";

/** What a process does to the folder. `tidy` is the part of `summarize` that moves files, which shards wait for. */
export type Scope = "run" | "summarize" | "tidy" | "report" | Shard;

const HEARTBEAT_MS = 30_000;
/** We cannot see the processes of another host or container. Its lock counts as dead if it is not renewed for this long. */
const SILENT_MS = 10 * 60_000;
const ATTEMPTS = 4;

interface LockOwner {
  readonly scope: string;
  readonly host: string;
  readonly pid: number;
  readonly start: string;
}

export interface Lock {
  readonly folder: OutputFolder;
  release(): void;
}

function conflicts(a: string, b: string): boolean {
  if (a === "report" || b === "report") return false;
  if (a === b || a === "run" || b === "run") return true;
  if (a === "tidy" || b === "tidy") return a !== "summarize" && b !== "summarize";
  // Shards of one split are disjoint, and none of them writes a summary.
  return a !== "summarize" && b !== "summarize" && a.split("of")[1] !== b.split("of")[1];
}

/** Names this boot and this process namespace, within which process numbers are unique. Only Linux has them. */
function ownPlace(): string | undefined {
  try {
    const boot = readFileSync("/proc/sys/kernel/random/boot_id", "latin1").slice(0, 8);
    return `${boot}.${readlinkSync("/proc/self/ns/pid").replace(/\D/g, "")}`;
  } catch {
    return undefined;
  }
}

/** Gives the namespace and start time of a live process. They tell it from a later process with the same number. */
function processStart(pid: number): string | undefined {
  try {
    const stat = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    return fields[0] === "Z" ? "dead" : `${ownPlace() ?? "unknown"}-${fields[19]}`;
  } catch {
    return undefined;
  }
}

function isAlive({ host, pid, start }: LockOwner, path: string, nowMs: number): boolean {
  // Containers often share a host name. Release 1.0 named only the boot, and no namespace.
  const [place, started] = start.split("-");
  const isHere = started === undefined || [ownPlace(), ownPlace()?.split(".")[0]].includes(place);
  if (isHere && host === encodeURIComponent(hostname())) {
    try {
      process.kill(pid, 0);
    } catch (error) {
      if (codeOf(error) !== "EPERM") return false;
    }
    const found = processStart(pid);
    if (found !== undefined) return started !== undefined && found.endsWith(`-${started}`);
  }
  // A lock that is dated in the future is from before the clock was set back. A live run would have renewed it.
  return Math.abs(nowMs - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0)) < SILENT_MS;
}

/** Clears the locks of dead runs, and gives a live run that stands in the way. */
function findRival(locks: string, ownName: string, ownScope: string): LockOwner | undefined {
  // We go by the file server's clock, so that hosts need not agree on the time.
  const nowMs = statSync(join(locks, ownName)).mtimeMs;
  let rival: LockOwner | undefined;
  for (const name of readdirSync(locks)) {
    const [scope, host, pid, start] = name.split("@");
    if (name === ownName || start === undefined) continue;
    const owner = { scope, host, pid: Number(pid), start };
    if (!isAlive(owner, join(locks, name), nowMs)) discard(join(locks, name));
    else if (conflicts(ownScope, scope)) rival = owner;
  }
  return rival;
}

/** A lock that cannot be removed (another user's, or one being cleared by two runs at once) still counts as dead. */
function discard(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch {}
}

/** Locks a results folder, and makes it if it does not exist. Throws `BusyError` if a live run is in the way. */
export async function lockFolder(root: string, scope: Scope, sync = false): Promise<Lock> {
  const locks = join(root, STATE_FOLDER, "locks");
  const scopeName = typeof scope === "string" ? scope : `shard${scope.index}of${scope.count}`;
  const name = [
    scopeName,
    encodeURIComponent(hostname()),
    process.pid,
    processStart(process.pid) ?? "unknown",
    Math.random().toString(36).slice(2, 8),
  ].join("@");
  const path = join(locks, name);
  for (let attempt = 1; ; attempt++) {
    let rival: LockOwner | undefined;
    try {
      makeFolder(path);
      rival = findRival(locks, name, scopeName);
    } catch (error) {
      throw unwritable(root, error);
    }
    if (!rival) break;
    discard(path);
    if (rival.scope === "tidy" && typeof scope !== "string") attempt = 0;
    if (attempt === ATTEMPTS)
      throw new BusyError(
        `another run holds ${root} (${rival.scope}, process ${rival.pid} on ${rival.host}). Try again when it has ended. If it is dead, its lock in ${locks} expires within ten minutes.`,
      );
    // Two runs that start together both give way. A random wait lets one of them through.
    await sleep(10 + 90 * Math.random());
  }
  const heartbeat = setInterval(() => {
    try {
      // This has the file server set the folder's time, by its own clock rather than by this host's.
      writeFileSync(join(path, "beat"), "");
      rmSync(join(path, "beat"));
    } catch {} // If the lock is gone, the next write says so.
  }, HEARTBEAT_MS).unref();
  return {
    folder: new OutputFolder(root, { scratch: path, sync }),
    release() {
      clearInterval(heartbeat);
      discard(path);
    },
  };
}

/** Calls `use` with an existing results folder, which is locked for that time. */
export async function withOutputFolder<Result>(
  out: string,
  scope: Scope,
  use: (folder: OutputFolder) => Result | Promise<Result>,
): Promise<Result> {
  if (!existsSync(join(out, STATE_FOLDER)))
    throw new UsageError(
      `${out} is not a results folder of altirel. Give the folder that \`altirel run --out\` wrote.`,
    );
  const lock = await lockFolder(resolve(out), scope);
  try {
    return await use(lock.folder);
  } finally {
    lock.release();
  }
}
