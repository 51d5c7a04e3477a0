/** Random histories of housekeeping, against a model of which files exist. HISTORY_RUNS lengthens the search. */
import { cpSync, existsSync, mkdirSync, readdirSync, renameSync, rmSync, symlinkSync, utimesSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { run, summarize } from "../../../pipeline/index.ts";
import { addFiles, contentsOf, folderWith, readCsv } from "../../support/cli.ts";
import { job } from "../../support/job.ts";
import { jasonOrbit, passBytes, START_S, tables, times } from "../../support/simulated.ts";
import { zipOf } from "../../support/zip.ts";

const RUNS = Number(process.env.HISTORY_RUNS ?? 60);
const TAI_S = times(START_S + 300, 400);
const product =
  (from, to, attributes = {}) =>
  (version) => {
    const edit = (variables) => {
      variables.surface_type = { values: variables.time.values.map(() => 0) };
      VERSIONS[version](variables);
    };
    return version === "cut off"
      ? passBytes().subarray(0, 1500)
      : passBytes({ taiS: TAI_S.slice(from, to), attributes, edit });
  };
/** What a file may be overwritten with, besides another product: corrected, poorer and damaged versions of itself. */
const VERSIONS = {
  original: () => {},
  "corrected surface": ({ surface_type }) => surface_type.values.fill(3, 0, 30),
  "corrected values": ({ net_instr_corr_range_ku: net }) => net.values.fill(net.values[0] + 1e-4, 0, 1),
  "no correction": (variables) => delete variables.net_instr_corr_range_ku,
  zeros: ({ net_instr_corr_range_ku: net }) => net.values.fill(0),
  "cut off": () => {},
};
/** The products overlap in several ways, and differ in latency and numbering. */
const PRODUCTS = [
  product(0, 100),
  product(100, 200, { pass_number: 2 }),
  product(250, 400, { cycle_number: 8 }),
  product(0, 100, { title: "IGDR" }),
  product(50, 300, { title: "OGDR" }),
  product(100, 200, { cycle_number: undefined }),
];
const ORBITS = {
  "v20.sp3": sp3Text("L27", jasonOrbit),
  "v30.sp3": sp3Text("L27", jasonOrbit).replace("SIMULATED", "Simulated"),
};
const NAMES = ["a", "b", "x/a", "x/c", "y/A"];
const FORMS = { ".nc": (bytes) => bytes, ".nc.gz": gzipSync, ".zip": (bytes) => zipOf({ "a.nc": bytes }) };
const OPTIONS = [{}, { selection: { latDeg: [0, 22] } }, { format: "netcdf" }, { selection: { surfaces: ["ocean"] } }];

const index = (list) => fc.nat(list.length - 1);
const place = fc.record({ name: fc.constantFrom(...NAMES), form: fc.constantFrom(...Object.keys(FORMS)) });
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ kind: fc.constant("add"), product: index(PRODUCTS), place }) },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constantFrom("rename", "touch", "delete", "lose output"),
      which: fc.nat(20),
      place,
    }),
  },
  {
    weight: 3,
    arbitrary: fc.record({
      kind: fc.constant("overwrite"),
      which: fc.nat(20),
      version: fc.constantFrom(...Object.keys(VERSIONS)),
    }),
  },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant("replace"), which: fc.nat(20), product: index(PRODUCTS) }) },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constantFrom("toggle orbit", "toggle bad file", "copy tree", "link tree"),
      which: fc.nat(1),
    }),
  },
  {
    weight: 5,
    arbitrary: fc.record({
      kind: fc.constant("run"),
      options: index(OPTIONS),
      how: fc.constantFrom("whole", "shards", "stopped"),
    }),
  },
);

class History {
  out = folderWith();
  root = folderWith();
  /** The product and its version at each path, such as "2 zeros". */
  live = new Map();
  /** The products that a run has met. */
  met = new Set();
  writes = 0;

  put(path, content) {
    const [, product, version] = /(\d) (.*)/.exec(content);
    addFiles(this.root, { [path]: FORMS[/\..*/.exec(path)[0]](PRODUCTS[product](version)) });
    // A file that is overwritten within one tick of the clock, with as many bytes, would look unchanged.
    utimesSync(join(this.root, path), 1e9, 1e9 + this.writes++);
    this.live.set(path, content);
  }

  async apply({ kind, product, place, which = 0, version, options, how }) {
    const path = [...this.live.keys()][which % this.live.size];
    const at = (name) => join(this.root, name);
    const toggle = (name, content) =>
      existsSync(at(name)) ? rmSync(at(name)) : addFiles(this.root, { [name]: content });
    if (kind === "add") this.put(place.name + place.form, `${product} original`);
    else if (path && kind === "replace") this.put(path, `${product} original`);
    else if (path && kind === "overwrite") this.put(path, `${this.live.get(path)[0]} ${version}`);
    else if (kind === "run") await this.run(OPTIONS[options], how);
    else if (kind === "toggle orbit") toggle(...Object.entries(ORBITS)[which]);
    else if (kind === "toggle bad file") toggle("bad.nc", "no NetCDF");
    else if (kind === "copy tree") {
      const copy = folderWith();
      cpSync(`${this.root}/.`, copy, { recursive: true, dereference: true });
      for (const name of readdirSync(this.root)) rmSync(at(name), { recursive: true });
      this.root = copy;
    } else if (kind === "link tree") {
      symlinkSync(this.root, `${this.root}-link`);
      this.root += "-link";
    } else if (kind === "lose output") {
      const outputs = Object.keys(contentsOf(this.out, (name) => name.startsWith("jason")));
      if (outputs.length > 0) rmSync(join(this.out, outputs.sort()[which % outputs.length]));
    } else if (path && kind === "touch") utimesSync(at(path), which, which);
    else if (path && kind === "delete") {
      rmSync(at(path));
      this.live.delete(path);
    } else if (path) {
      const to = place.name + /\..*/.exec(path)[0];
      if (this.live.has(to)) return;
      mkdirSync(dirname(at(to)), { recursive: true });
      renameSync(at(path), at(to));
      this.live.set(to, this.live.get(path)).delete(path);
    }
  }

  async run(options, how) {
    for (const product of this.live.values()) this.met.add(product);
    if (how === "whole") await job(this.root, this.out, options);
    else if (how === "shards") {
      for (const index of [2, 1]) await job(this.root, this.out, { ...options, shard: { index, count: 2 } });
      await summarize(this.out);
    } else
      for await (const { event } of run({ inputs: [this.root], out: this.out, tables, ...options }))
        if (event === "pass") break;
    if (how === "stopped") return;
    // After every run: an `ok` row has its output, and the mission has no more records than there are instants.
    for (const { status, output } of readCsv(this.out, "summary.csv"))
      if (status === "ok") expect(existsSync(join(this.out, output))).toBe(true);
    expect(Number(readCsv(this.out, "missions.csv")[0]?.records ?? 0)).toBeLessThanOrEqual(TAI_S.length);
  }
}

test(
  "any history ends in the outputs and summaries of one fresh run",
  async () => {
    const ends = fc.asyncProperty(
      fc.array(step, { minLength: 8, maxLength: 25 }),
      index(OPTIONS),
      fc.boolean(),
      async (steps, options, inShards) => {
        const history = new History();
        for (const one of steps) await history.apply(one);
        addFiles(history.root, ORBITS);
        await history.run(OPTIONS[options], "whole");
        // No output is stale: each one that a fresh run writes is in the folder, under some name.
        const outputs = (out) => Object.values(contentsOf(out, (path) => path.startsWith("jason")));
        expect(outputs(history.out)).toEqual(
          expect.arrayContaining(outputs((await job(history.root, undefined, OPTIONS[options])).out)),
        );
        // The results of deleted inputs stay, so a fresh run can be the same only once those inputs are back.
        for (const content of history.met)
          if (![...history.live.values()].includes(content)) history.put(`back/${content}.nc`, content);
        await history.run(OPTIONS[options], inShards ? "shards" : "whole");
        const fresh = await job(history.root, undefined, OPTIONS[options]);
        const visible = (out) => contentsOf(out, (path) => !path.startsWith(".altirel"));
        expect(readCsv(history.out, "summary.csv")).toEqual(fresh.table());
        expect(visible(history.out)).toEqual(visible(fresh.out));
      },
    );
    await fc.assert(ends, { seed: 13, numRuns: RUNS });
  },
  5000 * RUNS,
);
