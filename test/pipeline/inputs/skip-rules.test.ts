/** A folder, a glob over it and a zip of it must give the same inputs. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { FORMATS } from "../../../src/write/formats.ts";
import { folderWith } from "../../support/cli.ts";
import { job } from "../../support/job.ts";
import { manyPasses } from "../../support/simulated.ts";
import { zipOf } from "../../support/zip.ts";

const [A, B] = Object.values(manyPasses(2));
const TLE = [
  "1 99999U 08032A   15073.00000000  .00000000  00000-0  00000-0 0  9990",
  "2 99999  66.0400 100.0000 0007000 270.0000  90.0000 12.80930000000010",
].join("\n");
const inputsOf = (result) => result.table().map(({ input, status }) => `${basename(input)} ${status}`);
const SYSTEM_FOLDERS = ["$RECYCLE.BIN", "$Recycle.Bin", "#recycle", "#snapshot", "@eaDir", "@Recycle", "~snapshot"];
const MORE_FOLDERS = ["@Recently-Snapshot", "System Volume Information", "__MACOSX", "lost+found"];

describe.each([
  ["a folder", (files) => folderWith(files)],
  ["a glob", (files) => `${folderWith(files)}/**/*`],
  ["a zip", (files) => join(folderWith({ "all.zip": zipOf(files) }), "all.zip")],
])("in %s", (_, inputWith) => {
  test.each([
    ["a recycle bin or system folder", [...SYSTEM_FOLDERS, ...MORE_FOLDERS].map((folder) => `d/${folder}/old/b.nc`)],
    ["hidden", [".Trash-1000/files/b.nc", "d/.snapshot/nightly.0/b.nc", ".zfs/snapshot/s/b.nc"]],
    ["an unfinished download", ["b.nc.part", "b.nc.crdownload", "b.nc.download/b.nc", "d/c.nc", "d/c.nc.aria2"]],
  ])("what is %s is skipped, with a note", async (reason, names) => {
    const result = await job(inputWith({ "d/a.nc": A, ...Object.fromEntries(names.map((name) => [name, B])) }));
    expect([inputsOf(result), result.warnings]).toEqual([["a.nc ok"], ""]);
    expect(result.end.notes).toContainEqual(expect.stringContaining(`skipped as ${reason}: `));
  });

  test("names that only resemble those are read", async () => {
    const result = await job(inputWith({ "recycle/a.nc": A, "tmp/part/snapshot.nc": B }));
    expect(inputsOf(result).sort()).toEqual(["a.nc ok", "snapshot.nc ok"]);
  });

  test("a file that was gzipped twice is read, and a broken one is named, whatever their names", async () => {
    const result = await job(inputWith({ twice: gzipSync(gzipSync(A)), broken: gzipSync(B).fill(255, 10, 40) }));
    expect(inputsOf(result).sort()).toEqual(["broken failed", "twice ok"]);
  });

  test.each(Object.keys(FORMATS))("altirel's own %s outputs are not inputs, even without .altirel", async (format) => {
    const { out } = await job(folderWith({ "a.nc": A }), undefined, { format });
    const written = readdirSync(out, { recursive: true }).filter((name) => statSync(join(out, name)).isFile());
    for (const names of [written, written.filter((name) => !name.startsWith("."))]) {
      const results = Object.fromEntries(names.map((name) => [`results/${name}`, readFileSync(join(out, name))]));
      const result = await job(inputWith({ ...results, "results/jason-2/c007/theirs.nc": B }));
      expect([inputsOf(result), result.end.passedOver]).toEqual([["theirs.nc ok"], 0]);
    }
  });
});

test("a shell's * names neither a recycle bin nor a TLE as data, but a recycle bin can be asked for", async () => {
  const folder = folderWith({ "a.nc": A, "#recycle/b.nc": B, "jason.tle": TLE });
  const all = await job(readdirSync(folder).map((name) => join(folder, name)));
  expect([inputsOf(all), all.end.passedOver]).toEqual([["a.nc ok"], 2]);
  expect(inputsOf(await job(join(folder, "#recycle")))).toEqual(["b.nc ok"]);
  expect(inputsOf(await job(join(folder, "#recycle/*")))).toEqual(["b.nc ok"]);
});

test("a glob skips an unfinished download, also if it does not match the control file", async () => {
  const result = await job(`${folderWith({ "d/a.nc": A, "d/b.nc": B, "d/b.nc.aria2": "" })}/d/*.nc`);
  expect(inputsOf(result)).toEqual(["a.nc ok"]);
  expect(result.end.notes).toContainEqual(expect.stringMatching(/skipped as an unfinished download: .*b\.nc$/));
});
