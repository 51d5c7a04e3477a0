import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { NetCDFReader } from "netcdfjs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../../src/package-files.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { unpacked } from "../../../src/read/bytes/compression.ts";
import { unpackLzw } from "../../../src/read/bytes/lzw.ts";
import { NotDirectlyReadable } from "../../../src/read/hdf5/cursor.ts";
import { openDirectly } from "../../../src/read/hdf5/direct-dataset.ts";
import { withLibraryDataset } from "../../../src/read/hdf5/library-dataset.ts";
import { readSuperblock } from "../../../src/read/hdf5/superblock.ts";
import { openClassic } from "../../../src/read/netcdf/classic.ts";
import { decodeDirectly } from "../../../src/read/netcdf/classic-header.ts";
import { outlineHeader } from "../../../src/read/netcdf/header-outline.ts";
import { runJob, SAMPLES } from "../../support/cli.ts";
import { describeReal, realFiles } from "../../support/real-data.ts";
import { passOf, tables } from "../../support/simulated.ts";

const FOLDER = packagePath("test/fixtures/containers");
const sourceOf = (path) => memorySource(path, readFileSync(path));
const fixture = (name) => sourceOf(`${FOLDER}/${name}`);
const PASSES = readdirSync(FOLDER).filter((name) => !/cdl$|cdf$|\.Z$/.test(name));

test("one pass in each container gives the same columns", () => {
  const tablesRead = PASSES.map((name) => runJob(`${FOLDER}/${name}`).rows());
  expect(tablesRead).toHaveLength(13);
  const clockColumns = (rows) => rows.map((row) => Object.values(row).slice(0, 21));
  for (const [index, rows] of tablesRead.entries())
    expect(clockColumns(rows), PASSES[index]).toEqual(clockColumns(tablesRead[0]));
  const [first, , , filled, , bad, , manoeuvre] = tablesRead[0];
  expect([first.cycle, first.rv_ns !== "", filled.net_corr_m, bad.flags, manoeuvre.flags]).toEqual([
    "7",
    true,
    "",
    "bad_correction",
    "manoeuvre",
  ]);
});

test("a lone short record variable is not padded", () =>
  expect([...openClassic(fixture("lone-short.cdf")).variable("v").read()]).toEqual([1, -2, 3]));

test("a .Z file from compress unpacks to the original", () => {
  expect(
    Buffer.from(unpackLzw("z", readFileSync(`${FOLDER}/orbit.sp3.Z`))).equals(
      readFileSync(`${SAMPLES}/jason-2/simulated-jason-2.sp3`),
    ),
  ).toBe(true);
});

/** Our own decoder of names and attributes, and our own reading of values, against netcdfjs's. */
function expectAsNetcdfjs(source) {
  const theirs = new NetCDFReader(source.read(0, source.size));
  const outline = outlineHeader(source);
  const ours = decodeDirectly(outline);
  const expectAttributes = (list, given) => {
    expect([...list.keys()]).toEqual(given.map(({ name }) => name));
    for (const { name, type, value } of given) {
      const decoded = list.get(name)();
      // netcdfjs reads bytes as unsigned, and makes one character of each byte of text.
      if (type === "char") expect(decoded).toBe(Buffer.from(value.split("\0")[0], "latin1").toString());
      else expect([...(type === "byte" ? Uint8Array.from(decoded.values) : decoded.values)]).toEqual([value].flat());
    }
  };
  expectAttributes(ours.attributes, theirs.globalAttributes);
  expect([...ours.variables.keys()]).toEqual(theirs.variables.map(({ name }) => name));
  expect(outline.variables.map(({ offset }) => offset)).toEqual(theirs.variables.map(({ offset }) => offset));
  const dataset = openClassic(source);
  for (const { name, type, attributes, dimensions } of theirs.variables) {
    expectAttributes(ours.variables.get(name).attributes(), attributes);
    // netcdfjs also gives padding as values.
    if (type === "byte" || type === "char" || dimensions.length !== 1) continue;
    const variable = dataset.variable(name);
    expect([...variable.read()]).toEqual(theirs.getDataVariable(name).flat().slice(0, variable.shape[0]));
  }
}

const PATHS = [
  ...new Set(
    Object.values(tables.layouts).flatMap(({ variables, surface }) => [
      ...Object.values(variables).flat(),
      ...Object.keys(surface ?? {}),
    ]),
  ),
];
function everything(dataset) {
  const variables = PATHS.map((path) => dataset.variable(path)).map(
    (one) =>
      one && [
        one.type,
        one.shape,
        one.read(),
        ["units", "scale_factor", "add_offset", "_FillValue"].map(one.attribute),
      ],
  );
  return [Object.fromEntries(dataset.attributeNames.map((name) => [name, dataset.attribute(name)])), variables];
}
const directly = (source) => everything(openDirectly(source, readSuperblock(source)));

describe("the fast readers agree with the libraries", () => {
  test.each(["classic.nc", "offset64.nc"])("%s with netcdfjs", (name) => expectAsNetcdfjs(fixture(name)));

  test.each(["netcdf4.nc", "netcdf4-unlimited.nc", "netcdf4-checksummed.nc", "groups-gdr-f.nc"])(
    "%s with h5wasm",
    async (name) => {
      expect(directly(fixture(name))).toEqual(await withLibraryDataset(fixture(name), everything));
    },
  );

  test.each(["netcdf4-latest.nc"])("%s is left to h5wasm", (name) =>
    expect(() => directly(fixture(name))).toThrow(NotDirectlyReadable),
  );
});

describeReal("the fast readers agree with the libraries", () => {
  test("on every real pass", async () => {
    for (const source of realFiles("passes").map(sourceOf)) {
      if (source.read(0, 1)[0] === 0x43) expectAsNetcdfjs(source);
      else expect(directly(source), source.name).toEqual(await withLibraryDataset(source, everything));
    }
  });
});

describe("limits", () => {
  test("a header that claims billions of entries", async () => {
    const bytes = Buffer.from(fixture("classic.nc").read(0, 1e6));
    bytes.writeUInt32BE(0xfffffff0, 12);
    await expect(passOf(bytes)).rejects.toThrow(/claims 4294967280 dimensions, over the limit/);
  });

  test("a text whose length has one wrong bit is refused before anything that long is read", async () => {
    const bytes = Buffer.from(fixture("classic.nc").read(0, 1e6));
    bytes[bytes.indexOf("mission_name") + 16] ^= 0x40;
    const lengths = [];
    const read = (at, length) => lengths.push(length) && bytes.subarray(at, at + length);
    expect(() => openClassic({ name: "big", size: 1e9, read })).toThrow(/header claims \d+ bytes, over the limit/);
    expect(Math.max(...lengths)).toBeLessThan(1e5);
  });

  test("a gzip bomb", async () => {
    const bomb = Buffer.concat(Array(51).fill(gzipSync(Buffer.alloc(10 * 2 ** 20))));
    await expect(unpacked(memorySource("bomb", bomb))).rejects.toThrow(/unpacks to too many bytes/);
  });
});
