import { closeSync, openSync, readdirSync, readFileSync, readSync, rmdirSync, rmSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { threadId } from "node:worker_threads";
import { codeOf, OutputError } from "../../src/errors.ts";
import { type FileContent, makeFolder, moveInto, unwritable, writeAtomically } from "./atomic-write.ts";

/** How a thread may write to a folder. This is plain data, which is sent to each worker. */
export interface WriteAccess {
  /** The run's own folder for unfinished files. */
  readonly scratch: string;
  /** Whether each file is on the disk before the next is begun. */
  readonly sync: boolean;
}

/** The files of a results folder, as one thread of one run sees them. All paths are relative to the folder. */
export class OutputFolder {
  readonly #made = new Set<string>();
  #files = 0;

  /** A folder that is opened without `access`, as in a dry run, is only read. */
  constructor(
    readonly root: string,
    readonly access?: WriteAccess,
  ) {}

  path(relative: string): string {
    return join(this.root, relative);
  }

  /** Gives undefined if there is no such file, or it cannot be reached. */
  stat(relative: string): { size: number; mtimeMs: number; ctimeMs: number; isFile(): boolean } | undefined {
    try {
      return statSync(this.path(relative), { throwIfNoEntry: false });
    } catch {
      return undefined;
    }
  }

  sizeOf(relative: string): number | undefined {
    return this.stat(relative)?.size;
  }

  /** Lists the names in a folder. A folder that does not exist has none. */
  list(relative: string): string[] {
    return this.#unlessAbsent(relative, (path) => readdirSync(path)) ?? [];
  }

  readText(relative: string): string | undefined {
    return this.#unlessAbsent(relative, (path) => readFileSync(path, "utf8"));
  }

  /**
   * Reads one of the folder's own JSON files. It gives undefined for an absent file, and null for a damaged one.
   * A file from a later release stops the run, so that nothing in the folder is changed.
   */
  readStored(relative: string, kind: string, newestVersion: number, text = this.readText(relative)): unknown {
    let stored: { version?: unknown } | null;
    try {
      stored = text === undefined ? undefined : JSON.parse(text);
    } catch {
      return null;
    }
    if (Number(stored?.version) > newestVersion)
      throw new OutputError(
        `${this.path(relative)} has ${kind} version ${stored?.version}, from a later altirel. Upgrade altirel, or use another folder.`,
      );
    return stored;
  }

  write(relative: string, content: FileContent, beforeRename?: (size: number) => void): number {
    if (!this.access) return 0;
    const { scratch, sync } = this.access;
    const path = this.#prepared(relative);
    return writeAtomically(path, join(scratch, `${threadId}-${this.#files++}.tmp`), content, { sync, beforeRename });
  }

  /** Writes a file unless it has this text already, and says whether it did. `pieces` may be read twice. */
  update(relative: string, pieces: Iterable<string>): boolean {
    if (this.#unlessAbsent(relative, (path) => hasText(path, pieces))) return false;
    this.write(relative, pieces);
    return true;
  }

  move(from: string, to: string): void {
    if (!this.access) return;
    try {
      moveInto(this.#prepared(to), this.path(from), this.access.sync);
    } catch (error) {
      throw unwritable(this.path(to), error);
    }
  }

  remove(relative: string): void {
    try {
      // An empty path would stand for the whole folder.
      if (this.access && relative) rmSync(this.path(relative), { force: true, recursive: true });
    } catch (error) {
      throw unwritable(this.path(relative), error);
    }
  }

  /** Removes a folder, and then its parent, if they are empty. No other run may be using the folder. */
  removeIfEmpty(relative: string): void {
    try {
      for (let folder = relative; this.access && folder !== "."; folder = dirname(folder)) {
        rmdirSync(this.path(folder));
        this.#made.delete(this.path(folder));
      }
    } catch {} // It is not empty, or it is the user's link to another disk.
  }

  #prepared(relative: string): string {
    const path = this.path(relative);
    try {
      if (!this.#made.has(dirname(path))) makeFolder(dirname(path));
    } catch (error) {
      throw unwritable(path, error);
    }
    this.#made.add(dirname(path));
    return path;
  }

  #unlessAbsent<Value>(relative: string, read: (path: string) => Value): Value | undefined {
    try {
      return read(this.path(relative));
    } catch (error) {
      if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return undefined;
      throw new OutputError(`cannot read ${this.path(relative)}: the system reports ${codeOf(error)}.`);
    }
  }
}

function hasText(path: string, pieces: Iterable<string>): boolean {
  const descriptor = openSync(path, "r");
  const nextBytes = (length: number): Buffer => {
    const bytes = Buffer.allocUnsafe(length);
    return bytes.subarray(0, readSync(descriptor, bytes));
  };
  try {
    for (const piece of pieces) if (nextBytes(Buffer.byteLength(piece)).toString() !== piece) return false;
    return nextBytes(1).length === 0;
  } finally {
    closeSync(descriptor);
  }
}
