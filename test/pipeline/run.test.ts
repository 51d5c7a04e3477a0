import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { makeSamples } from "../../data-samples/make/samples.ts";
import { sp3Text } from "../../data-samples/make/sp3-text.ts";
import { buildStates, sliceStates } from "../../src/orbit/states.ts";
import { packagePath } from "../../src/package-files.ts";
import {
  altirel,
  BIN,
  contentsOf,
  folderWith,
  largestDifference,
  numbers,
  readCsv,
  runJob,
  SAMPLES,
} from "../support/cli.ts";
import { jasonOrbit, manyPasses, passBytes } from "../support/simulated.ts";
import { cnesVor } from "../support/vor-text.ts";

const ORBIT = sp3Text("L27", jasonOrbit);
const samples = runJob(SAMPLES);

describe("the samples", () => {
  test("run, from the orbit where there is one, and end with the finding", () => {
    expect(samples.status).toBe(0);
    expect(samples.stdout).toBe("");
    expect(samples.stderr).toMatch(/saral \(simulated data\): c × the clock term is absent.*\n$/);
    expect(samples.summary.map((row) => `${row.mission} ${row.state_source} ${row.verdict}`)).toEqual([
      ...Array(4).fill("jason-2 orbit absent"),
      ...Array(2).fill("saral track absent"),
    ]);
    expect(readCsv(samples.out, "cycles.csv").map((row) => [row.mission, row.passes, row.verdict])).toEqual([
      ["jason-2", "4", "absent"],
      ["saral", "2", "absent"],
    ]);
  });

  test("are what their script makes", () => {
    for (const [name, content] of makeSamples())
      expect(readFileSync(join(SAMPLES, name)).equals(Buffer.from(content)), name).toBe(true);
  });

  // A regression pin, not a validation. If a value must change, raise ALGORITHM_VERSION.
  test("keep their columns and values", () => {
    expect(readFileSync(join(samples.out, samples.summary[0].output), "utf8").split("\n", 2)).toMatchSnapshot();
  });

  test("have a data package that describes every column", () => {
    const { resources, altirel: provenance } = JSON.parse(readFileSync(join(samples.out, "datapackage.json"), "utf8"));
    // One file to a resource: the standard would join several end to end, headers and all.
    expect(resources.map(({ path }) => path)).toEqual([
      "summary.csv",
      "cycles.csv",
      "missions.csv",
      "wave_table.csv",
      "steps.csv",
      ...samples.summary.map(({ output }) => output),
    ]);
    expect(new Set(resources.map(({ name }) => /^[a-z0-9._-]+$/.exec(name)[0])).size).toBe(11);
    const [time] = resources[5].schema.fields;
    expect([time.type, new RegExp(time.constraints.pattern).test("2016-12-31T23:59:60.500000Z")]).toEqual([
      "string",
      true,
    ]);
    for (const { path, schema } of resources)
      expect(schema.fields.map(({ name }) => name)).toEqual(
        readFileSync(join(samples.out, path), "utf8").split("\n")[0].split(","),
      );
    expect(provenance).toMatchObject({
      outputVersion: 3,
      constants: { c_m_s: 299792458 },
      options: [{ gravity: { name: "EGM2008", degree: 20 } }],
    });
  });
});

describe("orbits", () => {
  const withOrbits = (files, ...more) => runJob(folderWith({ "p.nc": passBytes(), ...files }), ...more);
  const reference = numbers(withOrbits({ "o.sp3": ORBIT }).rows(), "rv_ns");
  const late = sp3Text(
    "L27",
    buildStates((key) => jasonOrbit[key].map((value) => (key === "taiS" ? value + 19 : value))),
  );

  test.each([
    ["gzipped, without an extension", { o: gzipSync(ORBIT) }],
    ["as CNES VOR", { o: cnesVor(jasonOrbit) }],
    [
      "in two files that meet inside the pass",
      { b: sp3Text("L27", sliceStates(jasonOrbit, 0, 11)), a: sp3Text("L27", sliceStates(jasonOrbit, 11)) },
    ],
    ["under a wrong id", { o: sp3Text("L26", jasonOrbit) }],
    ["beside one in the wrong time scale", { a: ORBIT, z: late }],
    ["as altirel's own CSV", { "o.csv": altirel("orbit", join(folderWith({ o: ORBIT }), "o")).stdout }],
  ])("are used %s", (_, files) => {
    const job = withOrbits(files);
    expect([job.status, job.summary[0].state_source]).toEqual([0, "orbit"]);
    expect(largestDifference(numbers(job.rows(), "rv_ns"), reference)).toBeLessThan(2e-6);
  });

  test("one in the wrong time scale is not used, and the user is told", () => {
    const { summary, stderr } = withOrbits({ "o.sp3": late });
    expect(summary[0]).toMatchObject({ status: "ok", state_source: "track" });
    for (const text of [stderr, summary[0].message])
      expect(text).toMatch(
        /o\.sp3 .* is not used: it is 13\d km from the track, so the satellite or the time scale is wrong/,
      );
  });

  test.each([
    ["another mission's", late.replaceAll("L27", "L46")],
    ["one that ends inside the pass", sp3Text("L27", sliceStates(jasonOrbit, 0, 12))],
    ["one with a gap inside the pass", ORBIT.split("\n").toSpliced(56, 2).join("\n")],
  ])("%s leaves the track", (_, text) =>
    expect(withOrbits({ o: text }).summary).toMatchObject([{ state_source: "track", message: "" }]),
  );

  test("an extract without any height gets its clock terms from an orbit alone", () => {
    const waves = passBytes({
      edit: (v) => ["alt", "orb_alt_rate", "net_instr_corr_range_ku"].map((name) => delete v[name]),
    });
    expect(numbers(withOrbits({ "p.nc": waves, o: ORBIT }).rows(), "rv_ns")).toEqual(reference);
    expect(withOrbits({ "p.nc": waves }).summary[0].message).toMatch(/missing variable alt; no record has a velocity/);
  });
});

describe("bad input", () => {
  const netcdf4 = readFileSync(packagePath("test/fixtures/containers/netcdf4.nc"));

  test("fails file by file, with its cause, and the rest is done", () => {
    const causes = {
      "cut.nc": [passBytes().subarray(0, 3000), /cut off: it has 3000 bytes of the/],
      "cut4.nc": [netcdf4.subarray(0, 9000), /cut off: it has 9000 bytes of the/],
      "cut.nc.gz": [gzipSync(passBytes()).subarray(0, 900), /cut off: its gzip stream ends early/],
      "cut.sp3": [ORBIT.slice(0, 9000), /cut off/],
      "cut.sp3.Z": [readFileSync(packagePath("test/fixtures/containers/orbit.sp3.Z")).subarray(0, 5000), /cut off/],
      "empty.nc": ["", /empty/],
      "login.nc": ["<!DOCTYPE html><html><title>401</title>", /HTML page titled "401"/],
      "nolat.nc": [passBytes({ edit: (v) => delete v.lat }), /missing variable lat/],
      "seasat.nc": [passBytes({ attributes: { mission_name: "Seasat" } }), /unknown mission "Seasat"/],
    };
    const strays = {
      MD5SUMS: "0123  good.nc\n",
      "xfdumanifest.xml": "<?xml version='1.0'?><a/>",
      "stations.csv": "name,x,y,z\na,1,2,3\n",
      "next.nc.part": "CDF",
    };
    const input = folderWith({
      "good.nc": passBytes(),
      ...strays,
      ...Object.fromEntries(Object.entries(causes).map(([name, [content]]) => [name, content])),
    });
    symlinkSync(input, join(input, "loop"));
    symlinkSync("self", join(input, "self"));
    const { status, stderr, summary, out } = runJob(input);
    expect([status, summary.length]).toEqual([1, 10]);
    for (const row of summary.slice(1))
      expect(row).toMatchObject({
        status: "failed",
        output: "",
        message: expect.stringMatching(causes[basename(row.input)][1]),
      });
    expect(Object.keys(contentsOf(out, (path) => path.startsWith("jason")))).toEqual(["jason-2/c007/good.csv"]);
    expect(stderr).toContain("5 unrelated files skipped");
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  test("of 300 NetCDF-4 passes with the second one corrupt, 299 are read", () => {
    const files = Array.from({ length: 300 }, (_, k) => [
      `${1000 + k}.nc`,
      k === 1 ? Buffer.from(netcdf4).fill(0x55, 200, 9000) : netcdf4,
    ]);
    const job = runJob(folderWith(Object.fromEntries(files)));
    expect(readdirSync(join(job.out, "jason-2/c007"))).toEqual(["1000.csv"]);
    expect(job.stderr).toContain("298 copies sharing the result");
    expect(job.summary.filter((row) => row.status === "failed")).toMatchObject([
      { message: expect.stringMatching(/damaged/) },
    ]);
  });

  test("data past the leap-second table draws a warning", () => {
    const future = passBytes({ edit: (v) => Object.assign(v.time.attributes, { units: "seconds since 2030-01-01" }) });
    expect(runJob(folderWith({ "p.nc": future })).stderr).toMatch(
      /warning: the data is later than the leap-second table.*--leap-seconds/,
    );
  });
});

describe("names", () => {
  test("inputs with one name never share an output", () => {
    const [first, second, third] = Object.values(manyPasses(3));
    const job = runJob(folderWith({ "a/x.nc": first, "b/X.nc.gz": gzipSync(second), "S3A_1.SEN3/x.nc": third }));
    expect(job.summary.map((row) => basename(row.output))).toEqual([
      "x.csv",
      expect.stringMatching(/^X~[0-9a-f]{8}\.csv$/),
      "S3A_1_x.csv",
    ]);
    expect([0, 1, 2].map((index) => job.rows(index)[0].pass)).toEqual(["1", "2", "3"]);
  });

  test("hostile names and attributes stay text, and nothing is written outside the folder", () => {
    const parent = folderWith({
      "in/=1+1.nc": passBytes(),
      "in/...nc": passBytes(),
      "in/b.nc": passBytes({ attributes: { mission_name: "../../\x1b[2J" } }),
      "in/=cmd.sp3": ORBIT,
    });
    const before = contentsOf(parent);
    const job = runJob(join(parent, "in"), "--out", join(parent, "out"));
    expect(contentsOf(parent, (path) => !path.startsWith("out/"))).toEqual(before);
    expect(job.summary.flatMap(Object.values).filter((cell) => /^[=+@]/.test(cell))).toEqual([]);
    expect(job.summary[0].orbit).toBe("'=cmd.sp3");
    expect(job.stderr).not.toContain("\x1b");
  });

  test("a glob, a file given twice and an output folder inside the input", () => {
    const input = folderWith({ "a/b/p.nc": passBytes() });
    for (const _ of [1, 2])
      expect(
        runJob(`${input}/**/*.nc`, input, `${input}/a/b/p.nc`, "--format", "netcdf", "--out", `${input}/out`).summary,
      ).toHaveLength(1);
  });
});

describe("selection", () => {
  const whole = samples.rows(0);

  test.each([
    [["--lat", "-10,25.5"], (row) => row.lat_deg >= -10 && row.lat_deg <= 25.5],
    [["--lon", "350,10"], (row) => row.lon_deg >= 350 || row.lon_deg <= 10],
    [["--lon", "-10,10"], (row) => row.lon_deg >= 350 || row.lon_deg <= 10],
    [["--surface", "land"], (row) => row.flags === "bad_correction"],
    [["--from", whole[100].time_utc, "--to", whole[200].time_utc], (_, i) => i >= 100 && i <= 200],
  ])("%s keeps those records, with the same values", (options, keep) => {
    const expected = whole.filter(keep);
    expect(expected.length).toBeGreaterThan(50);
    expect(runJob(SAMPLES, "--mission", "Jason-2", "--pass", "1", ...options).rows()).toEqual(expected);
  });

  test("cycles and passes are lists of ranges, and may stand in the config file", () => {
    const input = folderWith({
      ...manyPasses(45),
      "config.json": JSON.stringify({ inputs: ["."], options: { cycle: "7,9", pass: ["2-3", 19], out: "out" } }),
    });
    expect(altirel("run", "--config", join(input, "config.json")).status).toBe(0);
    expect(readCsv(input, "out/summary.csv").map((row) => `${row.cycle}/${row.pass}`)).toEqual([
      "7/2",
      "7/3",
      "7/19",
      "9/2",
      "9/3",
    ]);
    altirel("run", "--config", join(input, "config.json"), "--cycle", "8");
    expect(readCsv(input, "out/cycles.csv").map((row) => row.passes)).toEqual(["3", "3", "2"]);
  });
});

test("any number of jobs gives the same bytes, and a small run starts no workers", () => {
  const input = folderWith({ ...manyPasses(40), "o.sp3": ORBIT });
  const jobs = ["1", "2", "3"].map((count) => runJob(input, "--jobs", count, "--log", "json"));
  const workersOf = ({ stderr }) =>
    stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .find(({ event }) => event === "start").workers;
  expect([...jobs, runJob(SAMPLES, "--jobs", "4", "--log", "json")].map(workersOf)).toEqual([0, 2, 3, 0]);
  for (const job of jobs.slice(1)) expect(contentsOf(job.out)).toEqual(contentsOf(jobs[0].out));
});

test("a Node without WebAssembly gives the same bytes", () => {
  const out = folderWith();
  expect(spawnSync(process.execPath, ["--jitless", BIN, "run", SAMPLES, "--out", out]).status).toBe(0);
  expect(contentsOf(out)).toEqual(contentsOf(runJob(SAMPLES).out));
});

// Node takes the flag that this needs from version 20.15.
test.runIf(process.platform === "linux" && process.allowedNodeEnvironmentFlags.has("--disable-wasm-trap-handler"))(
  "under ulimit -v, h5wasm works with no setting",
  () => {
    // Only h5wasm reads this one.
    const input = packagePath("test/fixtures/containers/netcdf4-latest.nc");
    const out = folderWith();
    const limited = ["-c", 'ulimit -v 4000000 && exec "$@"', "sh", process.execPath, BIN, "run", input, "--out", out];
    expect(spawnSync("sh", limited).status).toBe(0);
    expect(contentsOf(out)).toEqual(contentsOf(runJob(input).out));
  },
);

test.runIf(process.platform === "linux")("under ulimit -v, no more workers start than there is room for", () => {
  const [input, out] = [folderWith(manyPasses(120, 20)), folderWith()];
  const command = [process.execPath, BIN, "run", input, "--out", out, "--jobs", "10", "--log", "json"];
  const { status, stderr } = spawnSync("sh", ["-c", 'ulimit -v 2500000 && exec "$@"', "sh", ...command]);
  expect([status, String(stderr)]).toEqual([0, expect.stringContaining('"workers":2')]);
});

test.each([
  [["--cycle", "5-1"], /the lower end first/],
  [["--mission", "seasat"], /no mission "seasat"/],
  [["--gravity", "--report"], /--gravity needs a value, but the option --report follows it/],
  [["--shard", "0/2"], /an index from 1 to the count/],
  [["--degree", "50"], /--gravity/],
  [["--config", join(folderWith({ c: '{"options":{"cylce":1}}' }), "c")], /at options.cylce: there is no such option/],
  [["--config", join(folderWith({ c: '{"missions":{"../x":{}}}' }), "c")], /lower-case letters/],
  [["--config", join(folderWith({ c: '{"version":2}' }), "c")], /at version: expected 1/],
  [["--gravity", "absent.gfc"], /absent.gfc: there is no such file/],
])("wrong usage exits with 2 and writes nothing: %#", (options, message) => {
  const out = join(folderWith(), "out");
  const { status, stderr } = altirel("run", SAMPLES, "--out", out, ...options);
  expect([status, existsSync(out)]).toEqual([2, false]);
  expect(stderr).toMatch(message);
});
