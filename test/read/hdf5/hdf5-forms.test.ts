/** The forms that only NetCDF-4 can take, through the direct reader and through the library. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/package-files.ts";
import { flagBit } from "../../../src/pass/flags.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { NotDirectlyReadable } from "../../../src/read/hdf5/cursor.ts";
import { openDirectly } from "../../../src/read/hdf5/direct-dataset.ts";
import { withLibraryDataset } from "../../../src/read/hdf5/library-dataset.ts";
import { readSuperblock } from "../../../src/read/hdf5/superblock.ts";
import { netcdfFormatOf } from "../../../src/read/netcdf/netcdf-signature.ts";
import { passOf } from "../../support/simulated.ts";

const NET = "net_instr_corr_range_ku";
const bytesOf = (name) => readFileSync(packagePath(`test/fixtures/hdf5-forms/${name}`));
const plain = await passOf(readFileSync(packagePath("test/fixtures/containers/classic.nc")));
const valuesOf = ({ taiS, latDeg, lonDeg, altM, netCorrM }) => ({ taiS, latDeg, lonDeg, altM, netCorrM });
const keeping = (column, keep) => column.map((value, i) => (keep(i) ? value : Number.NaN));

function directly(bytes) {
  const source = memorySource("file", bytes);
  return openDirectly(source, readSuperblock(source));
}

test.each(["enum.nc", "latest-enum.nc"])("%s: a flag of an enumerated type flags its record", async (name) => {
  const { flags } = await passOf(bytesOf(name));
  expect([...flags]).toEqual([...flags].map((_, i) => (i === 5 ? flagBit("bad_correction") : 0)));
});

test("chunks and variables that were never written are missing, in both readers", async () => {
  const bytes = bytesOf("unwritten.nc");
  const pass = await passOf(bytes);
  expect(pass.netCorrM).toEqual(keeping(plain.netCorrM, (i) => (i >= 10 && i < 20) || i >= 30));
  expect(pass.altRateMS).toEqual(keeping(plain.altRateMS, () => false));
  const stored = (dataset) => ["alt", NET, "orb_alt_rate"].map((path) => dataset.variable(path).read());
  expect(await withLibraryDataset(memorySource("file", bytes), stored)).toEqual(stored(directly(bytes)));
});

test.each(["short-variable.nc", "latest-short-variable.nc"])("%s ends in missing values", async (name) =>
  expect((await passOf(bytesOf(name))).netCorrM).toEqual(keeping(plain.netCorrM, (i) => i < 15)),
);

test("records past the end of a short time variable are left out, with a note", async () => {
  const pass = await passOf(bytesOf("short-time.nc"));
  expect([pass.altM, pass.notes]).toEqual([plain.altM.slice(0, 36), ["records left out for having no time: 4"]]);
});

test("a time dimension is no time variable", () =>
  expect(passOf(bytesOf("no-time-variable.nc"))).rejects.toThrow(/missing variable time /));

test("the direct reader verifies Fletcher-32 checksums", async () => {
  const bytes = bytesOf("checksummed.nc");
  const [time, alt] = ["time", "alt"].map((path) => directly(bytes).variable(path).read());
  expect([time.map((utcS) => utcS + 35), alt.map((stored) => stored * 1e-4 + 13e5)]).toEqual([plain.taiS, plain.altM]);

  // In this one the checksum alone guards the values.
  const spoilt = readFileSync(packagePath("test/fixtures/containers/netcdf4-checksummed.nc"));
  spoilt[spoilt.indexOf(new Uint8Array(Int32Array.of(alt[0], alt[1]).buffer))] ^= 1;
  expect(() => directly(spoilt).variable("alt").read()).toThrow(NotDirectlyReadable);
  await expect(passOf(spoilt)).rejects.toThrow(/damaged/);
});

test.each([
  ["lzf.nc", /variable alt is stored with the LZF filter.*h5py/],
  ["zstd.nc", /variable alt is stored with the zstd filter.*nccopy/],
  ["bzip2.nc", /variable alt is stored with the bzip2 filter.*nccopy/],
])("%s names its filter and the cure, and is not called damaged", async (name, message) => {
  const { problem } = await passOf(bytesOf(name)).catch((error) => error);
  expect(problem).toMatch(message);
  expect(problem).not.toMatch(/damaged/);
});

test.each([
  ["written by HDF5", bytesOf("user-block.nc")],
  ["put in front", Buffer.concat([Buffer.alloc(512, "x"), bytesOf("checksummed.nc")])],
  ["put in front, for the library", Buffer.concat([Buffer.alloc(4096, "x"), bytesOf("latest-enum.nc")])],
])("a user block %s is passed over, and a cut still shows", async (_, bytes) => {
  expect(valuesOf(await passOf(bytes))).toEqual(valuesOf(plain));
  await expect(passOf(bytes.subarray(0, -1))).rejects.toThrow(/cut off/);
});

test("the header of a tar archive is no user block", () => {
  const bytes = Buffer.concat([Buffer.alloc(512), bytesOf("checksummed.nc")]);
  bytes.write("ustar", 257);
  expect(netcdfFormatOf((at, length) => bytes.subarray(at, at + length))).toBeUndefined();
});
