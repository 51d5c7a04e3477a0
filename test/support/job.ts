/** Runs of the library in this process, which are many times quicker than the command's. */
import { join } from "node:path";
import { expect } from "vitest";
import { run } from "../../pipeline/index.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { contentsOf, folderWith, readCsv } from "./cli.ts";
import { tables } from "./simulated.ts";

const gravity = builtInGravity();

export async function job(inputs, out = folderWith(), options = {}) {
  const events = [];
  for await (const event of run({ inputs: [inputs].flat(), out, jobs: 1, tables, gravity, ...options }))
    events.push(event);
  return {
    out,
    events,
    end: events.at(-1),
    /** All that a user under --quiet would be told. */
    warnings: events
      .filter(({ event, message }) => (event === "warning" || event === "pass") && message)
      .map(({ message }) => message)
      .join("\n"),
    table: (name = "summary") => readCsv(out, `${name}.csv`),
    column: (name) => readCsv(out, "summary.csv").map((row) => row[name]),
    outputs: () => Object.keys(contentsOf(out, (path) => /^[a-z].*\//.test(path))).sort(),
  };
}

/** A folder of inputs that has been run once. */
export async function afterRun(files, options = {}) {
  const input = folderWith(files);
  const first = await job(input, undefined, options);
  const again = (more = options) => job(input, first.out, more);
  const expectFresh = async (more = options) =>
    expect(contentsOf(first.out)).toEqual(contentsOf((await job(input, undefined, more)).out));
  return { input, out: first.out, first, again, expectFresh, at: (name) => join(input, name) };
}
