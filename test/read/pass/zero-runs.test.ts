/** Files that have their full size, but zero bytes where a download never arrived. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { packagePath } from "../../../src/package-files.ts";
import { flagBit } from "../../../src/pass/flags.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { outlineHeader } from "../../../src/read/netcdf/header-outline.ts";
import { describeReal, realFile } from "../../support/real-data.ts";
import { passBytes, passOf } from "../../support/simulated.ts";

const FIELDS = ["taiS", "latDeg", "lonDeg", "altM", "altRateMS", "rangeM", "netCorrM", "waveHeightM"];
const zeroedFrom = (bytes, from, to = bytes.length) => Buffer.from(bytes).fill(0, from, to);
const isFlagged = (pass, row) => (pass.flags[row] & flagBit("zero_filled")) !== 0;

/** The file must be refused as incomplete, or each value of a record without the flag must be the true one. */
async function expectNoSilentZeros(original, sound, from, to = original.length) {
  const pass = await passOf(zeroedFrom(original, from, to)).catch((error) => error);
  if (pass instanceof Error) return expect(pass.message, `from byte ${from}`).toMatch(/incomplete/);
  const changed = (row) => FIELDS.some((key) => !Object.is(pass[key]?.[row], sound[key]?.[row]));
  const rows = [...pass.taiS.keys()].filter(changed);
  expect(
    rows.filter((row) => !isFlagged(pass, row)),
    `from byte ${from}`,
  ).toEqual([]);
  expect(/incomplete/.test(String(pass.notes))).toBe(rows.length > 0 || pass.taiS.length < sound.taiS.length);
}

describe("a simulated pass", async () => {
  const bytes = passBytes();
  const sound = await passOf(bytes);

  test("with zeros from any byte on, but for the last three values", async () => {
    for (let from = 8; from < bytes.length - 24; from += 37) await expectNoSilentZeros(bytes, sound, from);
  });

  test("keeps the records before the zeros", async () => {
    const pass = await passOf(zeroedFrom(bytes, bytes.length - 8 * 30));
    expect(pass.flags.findIndex(Boolean)).toBe(69);
    expect(pass.netCorrM.slice(0, 69)).toEqual(sound.netCorrM.slice(0, 69));
    expect(pass.notes).toEqual([expect.stringMatching(/incomplete.*net_instr_corr_range_ku.*: 31\./)]);
  });

  test("with a hole of zeros in its correction", () =>
    expectNoSilentZeros(bytes, sound, bytes.length - 8 * 60, bytes.length - 8 * 50));

  test.each([
    [
      "a calm sea",
      (v) => Object.assign(v, { swh_ku: { values: v.time.values.map((_, i) => (i < 20 || i > 95 ? 0 : 1)) } }),
    ],
    [
      "a component that is zero throughout",
      (v) => Object.assign(v, { uso_corr: { values: v.time.values.map(() => 0) } }),
    ],
    ["a rate that passes through zero", (v) => v.orb_alt_rate.values.fill(0, 40, 50)],
    [
      "a correction that is packed about its own level",
      (v) =>
        Object.assign(v.net_instr_corr_range_ku, {
          values: v.time.values.map((_, i) => Number(i > 80)),
          attributes: { scale_factor: 1e-4, add_offset: 3.87 },
        }),
    ],
  ])("is sound with %s", async (_, edit) => {
    const pass = await passOf(passBytes({ edit }));
    expect([pass.notes, pass.flags.some(Boolean)]).toEqual([[], false]);
  });
});

test.each(["classic.nc", "netcdf4.nc", "netcdf4-unlimited.nc", "groups-gdr-f.nc"])(
  "%s with a tail of zeros",
  async (name) => {
    const bytes = readFileSync(packagePath(`test/fixtures/containers/${name}`));
    const sound = await passOf(bytes);
    for (const share of [0.1, 0.3, 0.5, 0.7, 0.9, 0.97])
      await expectNoSilentZeros(bytes, sound, Math.floor(share * bytes.length));
  },
);

describeReal("tails of zeros", () => {
  test("from inside each variable of a whole Jason-1 pass", async () => {
    const bytes = readFileSync(realFile("passes/jason1"));
    const sound = await passOf(bytes);
    for (const { offset } of outlineHeader(memorySource("pass", bytes)).variables.slice(0, 80))
      await expectNoSilentZeros(bytes, sound, offset + 1001);
  });
});
