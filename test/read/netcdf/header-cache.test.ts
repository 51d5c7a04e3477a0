import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packagePath } from "../../../src/package-files.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { decodeDirectly, HeaderCache } from "../../../src/read/netcdf/classic-header.ts";
import { outlineHeader } from "../../../src/read/netcdf/header-outline.ts";
import { readPass } from "../../../src/read/pass/read-pass.ts";
import { passBytes, passOf, START_S, tables, times } from "../../support/simulated.ts";

const outlineOf = (bytes) => outlineHeader(memorySource("pass.nc", bytes));
const scaledBy = (scale_factor) =>
  passBytes({ edit: (v) => Object.assign(v.net_instr_corr_range_ku.attributes, { scale_factor }) });

test("passes of different lengths and global attributes share one decoded list", () => {
  const cache = new HeaderCache();
  const other = passBytes({ taiS: times(START_S + 900, 37), attributes: { history: "another length" } });
  expect(cache.variablesOf(outlineOf(other))).toBe(cache.variablesOf(outlineOf(passBytes())));
});

test("a pass reads the same through a cache that has seen other lengths and scale factors", async () => {
  const headerCache = new HeaderCache();
  const scaled = Array.from({ length: 12 }, (_, k) => scaledBy(1 + k));
  for (const bytes of [passBytes(), ...scaled, passBytes({ taiS: times(START_S + 900, 37) }), ...scaled.toReversed()])
    expect(await readPass(memorySource("pass.nc", bytes), tables, { headerCache })).toEqual(await passOf(bytes));
});

test.each(["classic.nc", "offset64.nc"])("no changed byte in the variable list of %s is missed", (name) => {
  const original = readFileSync(packagePath(`test/fixtures/containers/${name}`));
  const { variablesAt, bytes } = outlineOf(original);
  const decoded = (variables) =>
    JSON.stringify([...variables].map(([key, one]) => [key, [...one.attributes()].map(([k, get]) => [k, get()])]));
  const cache = new HeaderCache();
  let compared = 0;
  for (let at = variablesAt; at < bytes.length; at++) {
    cache.variablesOf(outlineOf(original));
    const changed = Buffer.from(original);
    changed[at] ^= 1;
    let outline: ReturnType<typeof outlineOf>;
    try {
      outline = outlineOf(changed);
    } catch {
      continue; // The change has broken the header's structure, so the file is refused.
    }
    expect(decoded(cache.variablesOf(outline)), `byte ${at}`).toBe(decoded(decodeDirectly(outline).variables));
    compared++;
  }
  expect(compared).toBeGreaterThan((bytes.length - variablesAt) / 2);
});
