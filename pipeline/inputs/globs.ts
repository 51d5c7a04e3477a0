/**
 * Lists folders and expands globs. A glob is matched one step of the path at a time. A step that is the name of an
 * existing file or folder stands for just that, so `run (copy) [1]` is not a pattern. Links to folders are followed.
 */
import { type Dirent, existsSync, realpathSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, parse, resolve, sep } from "node:path";
import { addIfNew, ascending } from "../../src/collections.ts";
import { nameOfBytes, statOrError, systemPath } from "../../src/read/bytes/system-path.ts";
import { type SkipReason, skipReasonOf, skipRuleAmong } from "./skip-rules.ts";

const MAGIC = /[*?[{]|[+@!]\(/;
const MOST_IN_RANGE = 100_000;
export const exists = (path: string): boolean => existsSync(systemPath(path));

export function isGlob(input: string): boolean {
  return MAGIC.test(input) && !exists(input);
}

/** A path that a glob, a folder or the user leads to. */
export interface Place {
  readonly path: string;
  /** The path with all links resolved, if that is known without asking the file system. */
  readonly realPath?: string | undefined;
  readonly skipReason?: SkipReason | undefined;
}

/**
 * Returns the absolute paths that match a glob, in order. A folder that cannot be listed is among them, so that the
 * caller reports it. `unentered` has the folders that a wildcard did not enter because of their names.
 */
export async function expandGlob(pattern: string): Promise<{ matches: Place[]; unentered: Place[] }> {
  const { default: picomatch } = await import("picomatch");
  const matches = new Map<string, Place>();
  const unentered = new Map<string, Place>();
  const entered = new Set<string>();

  async function entriesOf(folder: string): Promise<Listed[]> {
    if (!isFolder(folder)) return [];
    return listFolder(folder).catch(() => {
      matches.set(folder, { path: folder });
      return [];
    });
  }

  async function enter(folder: string, { name, entry, skipReason }: Listed, steps: readonly string[]): Promise<void> {
    const path = join(folder, name);
    if (entry.isFile()) return;
    if (skipReason) unentered.set(path, { path, skipReason });
    else await match(path, steps);
  }

  async function match(path: string, steps: readonly string[], skipReason?: SkipReason): Promise<void> {
    const [step, ...rest] = steps;
    if (step === undefined) matches.set(path, { path, skipReason });
    else if (exists(join(path, step))) await match(join(path, step), rest, skipReasonOf(step));
    else if (step === "**") {
      if (!isFolder(path) || !addIfNew(entered, `${steps.length} ${realPathOf(path)}`)) return;
      await match(path, rest.length > 0 ? rest : ["*"]);
      for (const entry of await entriesOf(path)) await enter(path, entry, steps);
    } else if (MAGIC.test(step) || step.includes("\\")) {
      // picomatch would take plain parentheses for a group, but a shell does so only in forms like `@(…)`.
      const escaped = step.replace(/(?<![*?+@!\\])\(([^()]*)\)/g, "\\($1\\)");
      // With `posix`, [!x] means any character but x, as in a shell.
      const fits = picomatch(escaped, { nonegate: true, posix: true, expandRange });
      // A step that starts with a dot asks for hidden folders.
      const skipsByName = rest.length > 0 && !step.startsWith(".");
      for (const entry of (await entriesOf(path)).filter(({ name }) => fits(name)))
        await (skipsByName ? enter(path, entry, rest) : match(join(path, entry.name), rest, entry.skipReason));
    }
  }

  for (const whole of withoutBracesAcrossSteps(pattern).map((one) => resolve(one))) {
    const { root } = parse(whole);
    await match(root, whole.slice(root.length).split(sep));
  }
  const sorted = [...matches.values()].sort((a, b) => ascending(a.path, b.path));
  return { matches: sorted, unentered: [...unentered.values()] };
}

/** Returns a path with all links resolved, or the path itself if that fails. */
export function realPathOf(path: string): string {
  try {
    return nameOfBytes(realpathSync.native(systemPath(path), "buffer"));
  } catch {
    return path;
  }
}

function isFolder(path: string): boolean {
  const stats = statOrError(path);
  return !(stats instanceof Error) && stats.isDirectory();
}

/** Expands `{1..12}`, `{001..012}` and `{1..9..2}` as a shell does. picomatch knows only ranges of one character. */
function expandRange(from: string, to: string, by?: unknown): string {
  if (!/^\d+$/.test(from + to)) return `[${from}-${to}]`;
  const [low, high] = [Number(from), Number(to)].sort((a, b) => a - b);
  const step = (typeof by === "string" && Number(by)) || 1;
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  const length = Math.min(Math.floor((high - low) / step) + 1, MOST_IN_RANGE);
  return `(${Array.from({ length }, (_, k) => String(low + k * step).padStart(width, "0")).join("|")})`;
}

/** Expands braces that span several steps of a path: `{a/b,c}/x` gives `a/b/x` and `c/x`. */
function withoutBracesAcrossSteps(pattern: string): string[] {
  const braces = /\{(?=[^{}]*,)([^{}]*\/[^{}]*)\}/.exec(pattern);
  if (!braces) return [pattern];
  const [before, after] = [pattern.slice(0, braces.index), pattern.slice(braces.index + braces[0].length)];
  return braces[1].split(",").flatMap((choice) => withoutBracesAcrossSteps(before + choice + after));
}

/** One entry of a folder. `entry.isFile()` is false for a link, also if it leads to a file. */
type Listed = { readonly name: string; readonly entry: Dirent; readonly skipReason: SkipReason | undefined };

/** Lists a folder, sorted by name. The names need not be UTF-8. */
export async function listFolder(folder: string): Promise<Listed[]> {
  const options = { withFileTypes: true, encoding: "buffer" as BufferEncoding } as const;
  const entries = (await readdir(systemPath(folder), options)) as (Dirent & { name: Buffer })[];
  const names = entries.map(({ name }) => nameOfBytes(name));
  const reasonOf = skipRuleAmong(names);
  return names
    .map((name, k) => ({ name, entry: entries[k], skipReason: reasonOf(name, name) }))
    .sort((a, b) => ascending(a.name, b.name));
}
