/**
 * Globs, matched one path step at a time. A step that names an existing file is that file, whatever it holds, so that a
 * folder called `run (copy) [1]` is no pattern. Links to folders are followed.
 */
import { type Dirent, existsSync, realpathSync, statSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, parse, resolve, sep } from "node:path";
import { nameOfBytes, systemPath } from "../../src/read/bytes/system-path.ts";

const MAGIC = /[*?[{]|[+@!]\(/;
const MOST_IN_RANGE = 100_000;
const exists = (path: string): boolean => existsSync(systemPath(path));

export function isGlob(input: string): boolean {
  return MAGIC.test(input) && !exists(input);
}

/** The absolute paths that match, in order. A folder that cannot be listed is among them, for the caller to report. */
export async function expandGlob(pattern: string): Promise<string[]> {
  const { default: picomatch } = await import("picomatch");
  const matches = new Set<string>();
  const entered = new Set<string>();

  async function entriesOf(folder: string): Promise<Listed[]> {
    if (!isFolder(folder)) return [];
    return listFolder(folder).catch(() => {
      matches.add(folder);
      return [];
    });
  }

  async function match(path: string, steps: readonly string[]): Promise<void> {
    const [step, ...rest] = steps;
    if (step === undefined) matches.add(path);
    else if (exists(join(path, step))) await match(join(path, step), rest);
    else if (step === "**") {
      const key = isFolder(path) && `${steps.length} ${realpathSync.native(systemPath(path), "latin1")}`;
      if (!key || entered.size === entered.add(key).size) return;
      await match(path, rest.length > 0 ? rest : ["*"]);
      for (const { name, isFile } of await entriesOf(path))
        if (!isFile && !name.startsWith(".")) await match(join(path, name), steps);
    } else if (MAGIC.test(step) || step.includes("\\")) {
      const fits = picomatch(withPlainParentheses(step), { nonegate: true, expandRange });
      for (const { name } of await entriesOf(path)) if (fits(name)) await match(join(path, name), rest);
    }
  }

  for (const whole of withoutBracesAcrossSteps(pattern).map((one) => resolve(one))) {
    const { root } = parse(whole);
    await match(root, whole.slice(root.length).split(sep));
  }
  return [...matches].sort();
}

function isFolder(path: string): boolean {
  try {
    return statSync(systemPath(path)).isDirectory();
  } catch {
    return false;
  }
}

/** picomatch would take them for a group of a regular expression. In a shell only `@(…)` and its like are special. */
function withPlainParentheses(step: string): string {
  return step.replace(/(?<![*?+@!\\])\(([^()]*)\)/g, "\\($1\\)");
}

/** `{1..12}`, `{001..012}` and `{1..9..2}`, as a shell reads them. picomatch alone takes only single characters. */
function expandRange(from: string, to: string, by?: unknown): string {
  if (!/^\d+$/.test(from + to)) return `[${from}-${to}]`;
  const [low, high] = [Number(from), Number(to)].sort((a, b) => a - b);
  const step = (typeof by === "string" && Number(by)) || 1;
  const width = /^0\d/.test(from) || /^0\d/.test(to) ? Math.max(from.length, to.length) : 0;
  const length = Math.min(Math.floor((high - low) / step) + 1, MOST_IN_RANGE);
  return `(${Array.from({ length }, (_, k) => String(low + k * step).padStart(width, "0")).join("|")})`;
}

/** `{a/b,c}/*.nc` as `a/b/*.nc` and `c/*.nc`. */
function withoutBracesAcrossSteps(pattern: string): string[] {
  const braces = /\{(?=[^{}]*,)([^{}]*\/[^{}]*)\}/.exec(pattern);
  if (!braces) return [pattern];
  const [before, after] = [pattern.slice(0, braces.index), pattern.slice(braces.index + braces[0].length)];
  return braces[1].split(",").flatMap((choice) => withoutBracesAcrossSteps(before + choice + after));
}

export interface Listed {
  readonly name: string;
  readonly isLink: boolean;
  /** False for a link, whatever it leads to. */
  readonly isFile: boolean;
}

/** A folder's entries in code-unit order, whatever the encoding of their names. */
export async function listFolder(folder: string): Promise<Listed[]> {
  const entries = (await readdir(systemPath(folder), {
    withFileTypes: true,
    encoding: "buffer" as BufferEncoding,
  })) as Dirent[];
  return entries
    .map((entry) => ({
      name: nameOfBytes(entry.name as unknown as Buffer),
      isLink: entry.isSymbolicLink(),
      isFile: entry.isFile(),
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1));
}
