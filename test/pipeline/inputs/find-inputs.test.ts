/** Which files a run finds: globs, odd names, its own outputs, archives and sidecars. */
import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { sp3Text } from "../../../data-samples/make/sp3-text.ts";
import { readPassFile } from "../../../pipeline/index.ts";
import { expandGlob } from "../../../pipeline/inputs/globs.ts";
import { sliceStates } from "../../../src/orbit/states.ts";
import { altirel, contentsOf, folderWith, runJob } from "../../support/cli.ts";
import { job } from "../../support/job.ts";
import { describeReal, realFiles } from "../../support/real-data.ts";
import { jasonOrbit, manyPasses, passBytes, START_S, times } from "../../support/simulated.ts";
import { zipOf } from "../../support/zip.ts";

const [A, B, C] = Object.values(manyPasses(3));
const ORBIT = sp3Text("L27", jasonOrbit);

describe("globs", () => {
  const names = ["c1", "c2", "c10", "c12", "c13", "c007", "gdr (2019)", "run (copy) [1]", "deep/er", ".hidden"];
  const root = folderWith(Object.fromEntries(names.map((name) => [`${name}/p.nc`, ""])));
  symlinkSync(folderWith({ "p.nc": "" }), join(root, "link"));
  symlinkSync(root, join(root, "deep/loop"));

  test.each([
    ["c{1..12}/*.nc", "c1 c10 c12 c2"],
    ["c{001..010}/*.nc", "c007"],
    ["c{2,13}/p.nc", "c13 c2"],
    ["c[12]/?.nc", "c1 c2"],
    ["c[!1]/p.nc", "c2"],
    ["c[^1]/p.nc", "c2"],
    ["c1[!0-2]/p.nc", "c13"],
    ["c[[:digit:]]/p.nc", "c1 c2"],
    ["c[![:alpha:]2]/p.nc", "c1"],
    [".h*/p.nc", ".hidden"],
    ["@(c1|c2)/*", "c1 c2"],
    ["gdr (2019)/*.nc", "gdr (2019)"],
    ["* (2019)/*.nc", "gdr (2019)"],
    ["run (copy) [1]/*.nc", "run (copy) [1]"],
    ["{deep/er,c1}/*.nc", "c1 deep/er"],
    ["l*/*.nc", "link"],
    ["**/p.nc", "c007 c1 c10 c12 c13 c2 deep/er gdr (2019) link run (copy) [1]"],
  ])("%s", async (pattern, folders) => {
    const { matches } = await expandGlob(join(root, pattern));
    expect(matches.map(({ path }) => relative(root, path).replace("/p.nc", "")).join(" ")).toBe(folders);
  });

  test("in a config file, under a folder whose name looks like one", () => {
    const parent = folderWith({ "run (copy) [1]/gdr/a.nc": A, "run (copy) [1]/c.json": '{"inputs": ["gdr/*.nc"]}' });
    expect(runJob("--config", join(parent, "run (copy) [1]/c.json")).summary).toMatchObject([{ status: "ok" }]);
  });
});

test.each(["csv", "netcdf"])("inputs inside an output folder are read, and its %s outputs are not", async (format) => {
  const data = folderWith({ "gdr/a.nc": A, "jason-2/c007/theirs.nc.gz": gzipSync(B) });
  expect((await job(`${data}/*/**/*.nc*`, data, { format })).column("status")).toEqual(["ok", "ok"]);
  // As a shell's * names them, and as the input of another run.
  for (const { end } of [
    await job(
      readdirSync(data)
        .filter((name) => name[0] !== ".")
        .map((name) => join(data, name)),
      data,
      { format },
    ),
    await job(data),
  ])
    expect([end.written + end.upToDate, end.failed, end.passedOver]).toEqual([2, 0, 0]);
  expect((await job([data, join(data, "gdr")], data, { format })).end.upToDate).toBe(2);
});

test.runIf(process.platform === "linux")("names in Latin-1 are read, and shown as they were meant", async () => {
  const input = folderWith({ "a.nc": A });
  const latin1 = (name) => Buffer.concat([Buffer.from(`${input}/`), Buffer.from(name, "latin1")]);
  mkdirSync(latin1("données"));
  renameSync(join(input, "a.nc"), latin1("données/été.nc"));
  const first = await job(input);
  expect(first.table()).toMatchObject([
    { input: `${input}/données/été.nc`, output: "jason-2/c007/été.csv", status: "ok" },
  ]);
  expect((await job(`${input}/*/*.nc`, first.out)).end.upToDate).toBe(1);
});

test.each([
  [{}, /no pass among the inputs \(empty folders/],
  [
    { "o.sp3": ORBIT, "notes.txt": "some notes", "a.nc.part": A },
    /orbit files: 1; unrelated, hidden or unfinished files: 2/,
  ],
])("a run that finds no pass says why: %#", async (files, why) =>
  expect((await job(folderWith(files))).warnings).toMatch(why),
);

test("download sidecars that a shell's * names are skipped", async () => {
  const files = {
    "a.nc": A,
    "a.nc.md5": "0".repeat(32),
    "a.nc.dmrpp": "<?xml ?><Dataset/>",
    "a.cmr.json": '{"a": "b"}',
    "X.citation.txt": "A collection.",
  };
  const input = folderWith(files);
  expect((await job(Object.keys(files).map((name) => join(input, name)))).end).toMatchObject({
    written: 1,
    failed: 0,
    passedOver: 4,
  });
});

test.each([
  [sp3Text("L27", sliceStates(jasonOrbit, 100)), /no pass of this run lies in that time/],
  [sp3Text("L27", sliceStates(jasonOrbit, 6)), /covers no pass from end to end/],
  [sp3Text("L27", sliceStates(jasonOrbit, 0, 4)), /too few epochs/],
  [ORBIT.replace("SIMULATED", "Simulated"), /z\.sp3 covers the same passes/],
])("an orbit that is named but not used gets a reason: %#", async (text, cause) => {
  const input = folderWith({ "a.nc": A, "o.sp3": text, "z.sp3": ORBIT });
  expect((await job(["a.nc", "o.sp3", "z.sp3"].map((name) => join(input, name)))).warnings).toMatch(cause);
});

test("an orbit that was saved with too few digits fails, and the pass takes its states from its track", async () => {
  const rounded = ORBIT.replace(/^(PL27.{42})/gm, (record) => record.replace(/(\.\d)\d{5}/g, "$100000"));
  const { end, warnings } = await job(folderWith({ "a.nc": A, "o.sp3": rounded }));
  expect([end.written, end.fromOrbit, end.failed, warnings]).toEqual([
    1,
    0,
    1,
    expect.stringMatching(/too few digits/),
  ]);
});

describe("zip archives", () => {
  const passFiles = (out) => contentsOf(out, (path) => path.startsWith("jason"));
  const LONG = passBytes({ taiS: times(START_S + 1750, 3200) });

  test.each([
    [
      "deflated",
      {
        "all.zip": zipOf({
          "d/a.nc": A,
          "d/b.nc": LONG,
          "o.sp3": ORBIT,
          "xfdumanifest.xml": "<a/>",
          "__MACOSX/._a.nc": "x",
        }),
      },
    ],
    ["stored", { all: zipOf({ "a.nc": A, "b.nc": LONG, "o.sp3": ORBIT }, { stored: true }) }],
    [
      "one in another, with gzipped members",
      { "all.zip": zipOf({ "a.zip": zipOf({ "a.nc": A }), "b.nc.gz": gzipSync(LONG), "o.gz": gzipSync(ORBIT) }) },
    ],
  ])("are read in place: %s", async (_, files) => {
    const [zipped, plain] = [
      await job(folderWith(files)),
      await job(folderWith({ "a.nc": A, "b.nc": LONG, "o.sp3": ORBIT })),
    ];
    expect([zipped.warnings, zipped.outputs().length, passFiles(zipped.out)]).toEqual(["", 2, passFiles(plain.out)]);
  });

  test("a member of a product's folder is named for it, and the other commands read members too", async () => {
    const path = join(
      folderWith({ "S3A_1.SEN3.zip": zipOf({ "S3A_1.SEN3/standard.nc": A, "o.sp3": ORBIT }) }),
      "S3A_1.SEN3.zip",
    );
    expect((await job(path)).outputs()).toEqual(["jason-2/c007/S3A_1_standard.csv"]);
    expect((await readPassFile(`${path}/S3A_1.SEN3/standard.nc`)).taiS).toHaveLength(100);
    expect(JSON.parse(altirel("inspect", path, "--format", "json").stdout).map(({ kind }) => kind)).toEqual([
      "pass",
      "orbit",
    ]);
  });

  test("members' names stay text, and two of one name are both read", async () => {
    const parent = folderWith({
      "in/x.zip": zipOf([
        ["../../up.nc", A],
        ["/etc/abs.nc", B],
        ["/etc/abs.nc", C],
      ]),
    });
    const { column, outputs } = await job(join(parent, "in"), join(parent, "out"));
    expect([column("status"), readdirSync(parent)]).toEqual([
      ["ok", "ok", "ok"],
      ["in", "out"],
    ]);
    expect(outputs().map((path) => path.replace(/~\w+/, ""))).toEqual(
      ["abs", "abs", "up"].map((name) => `jason-2/c007/${name}.csv`),
    );
  });

  test.each([
    ["cut off", zipOf({ "a.nc": A }).subarray(0, 900), /cut off/],
    ["changed", zipOf({ "a.nc": A }, { stored: true }).fill(7, 3000, 3001), /checksum/],
    ["larger than it says", zipOf({ "a.nc": A }, { statedSize: 500 }), /more than the 500 bytes stated/],
    ["too large", zipOf({ "a.nc": A }, { statedSize: 2 ** 30 }), /over the limit/],
    ["encrypted", zipOf({ "orbit.txt": ORBIT }, { flags: 1 }), /member is encrypted/],
    ["packed by Deflate64", zipOf({ "orbit.csv": ORBIT }, { method: 9 }), /Deflate64/],
    ["packed by bzip2", zipOf({ "orbit.csv": ORBIT, "README.md": "text" }, { method: 12 }), /bzip2/],
    ["packed by LZMA", zipOf({ unnamed: A }, { method: 14 }), /LZMA/],
    ["nested too deeply", [1, 2, 3, 4].reduce((inner) => zipOf({ inner }), zipOf({ "a.nc": A })), /too many archives/],
    ["without data", zipOf({ "notes.txt": "some notes" }), /holds no pass or orbit/],
  ])("one that is %s fails, and the rest goes on", async (_, bytes, cause) => {
    const input = folderWith({ "x.zip": bytes, "b.nc": B });
    const { end, warnings } = await job([join(input, "x.zip"), join(input, "b.nc")]);
    expect([end.written, end.failed, warnings]).toEqual([1, 1, expect.stringMatching(cause)]);
  });

  test("a member's path can be given back, alone or with its archive", async () => {
    const zip = join(folderWith({ "c.zip": zipOf({ "./a.nc": A, "d/in.zip": zipOf({ "b.nc": B }) }) }), "c.zip");
    const paths = (await job(zip)).column("input");
    expect(paths).toEqual([join(zip, "a.nc"), join(zip, "d/in.zip/b.nc")]);
    expect((await job(paths[1])).column("input")).toEqual([paths[1]]);
    expect((await job([zip, ...paths])).end).toMatchObject({ written: 2, copies: 0, upToDate: 0, failed: 0 });
    expect((await job(join(zip, "c.nc"))).warnings).toMatch(/no such member/);
    expect(altirel("inspect", paths[1]).status).toBe(0);
  });

  const tar = Buffer.concat([Buffer.alloc(257), Buffer.from("ustar"), Buffer.alloc(762)]);
  test.each([
    ["c.tar", tar, "tar -xf"],
    ["c.tgz", gzipSync(tar), "tar -xf"],
    ["a.nc.lz4", Buffer.from("04224d186440a70000", "hex"), "unlz4"],
    ["c.zip.gz", gzipSync(zipOf({ "b.nc": B })), "gunzip"],
    ["c.z02", "any bytes at all", "zip -s 0"],
    ["c.zip.002", "any bytes at all", "7z x"],
    ["a.nc.bz2", "BZh91AY&SY", "bunzip2"],
    ["a.nc.xz", Buffer.from("fd377a585a00000400", "hex"), "unxz"],
  ])("%s is named, with the command that unpacks it", async (name, bytes, command) => {
    const { warnings } = await job(folderWith({ [name]: bytes, "a.nc": A }));
    expect([warnings.includes(name), warnings.includes(command)]).toEqual([true, true]);
  });
});

describeReal("a zip of six Sentinel-6 passes", () => {
  test("gives the values of the files", async () => {
    const paths = realFiles("passes", "_114_");
    const zipped = await job(
      folderWith({ "cycle.zip": zipOf(paths.map((path) => [basename(path), readFileSync(path)])) }),
    );
    const keep = (path) => /^(sentinel|missions|cycles)/.test(path);
    expect([zipped.outputs().length, contentsOf(zipped.out, keep)]).toEqual([
      6,
      contentsOf((await job(paths)).out, keep),
    ]);
  });
});
