/** The 20 and 40 Hz records of real products, against their 1 Hz records and against CryoSat-2's own velocity. */
import { basename } from "node:path";
import { expect, test } from "vitest";
import { C2_M2_S2 } from "../../src/constants.ts";
import { countUpTo } from "../../src/numeric/arrays.ts";
import { trackPositions } from "../../src/orbit/geodetic.ts";
import { locateOnTrack } from "../../src/pass/locate.ts";
import { withFile } from "../../src/read/bytes/file-source.ts";
import { unpack } from "../../src/read/netcdf/packing.ts";
import { withDataset } from "../../src/read/pass/open-dataset.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import { rvTermNs } from "../../src/relativity/periodic.ts";
import { formatUtc } from "../../src/time/leap-seconds.ts";
import { describeReal, realFile } from "../support/real-data.ts";
import { tables } from "../support/simulated.ts";

const read = (path) => withFile(path, (source) => readPass(source, tables, { highRate: true }));
const valuesOf = (path, name) =>
  withFile(path, (source) => withDataset(source, (file) => unpack(path, file.variable(name))));
const rvOf = (pass) => rvTermNs(locateOnTrack(pass).states);
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

describeReal("high-rate records", () => {
  test.each([
    ["passes/jason1", "", "time_20hz"],
    ["whole/jason2-igdr", "", "time_20hz"],
    ["passes/saral", "SRL_GPN", "time_40hz"],
    ["whole/hy2b", "0042_0349", "time_20hz"],
    ["whole/hy2b", "0043_0084", "time_20hz"],
    ["passes/sentinel3", "ref03_standard", "time_20_ku"],
  ])("of %s %s each have a row, and agree with the 1 Hz records", async (folder, part, timeName) => {
    const file = realFile(folder, part);
    const path = file.endsWith(".zip") ? `${file}/${basename(file, ".zip")}.nc` : file;
    const pass = await read(path);
    const { taiS, highRate } = pass;
    expect(highRate.taiS.length).toBe((await valuesOf(path, timeName)).filter(Number.isFinite).length);
    expect([pass.notes, highRate.netCorrM !== undefined]).toEqual([[], timeName === "time_20_ku"]);
    const slowNs = rvOf(pass);
    const differencesNs = rvOf(highRate)
      .map((rvNs, i) => {
        const k = countUpTo(taiS, highRate.taiS[i]) - 1;
        const stepS = taiS[k + 1] - taiS[k];
        const part = stepS < 2.5 ? (highRate.taiS[i] - taiS[k]) / stepS : Number.NaN;
        return rvNs - (1 - part) * slowNs[k] - part * slowNs[k + 1];
      })
      .filter(Number.isFinite);
    expect(differencesNs.length).toBeGreaterThan(0.9 * highRate.taiS.length);
    expect(largest(differencesNs)).toBeLessThan(0.0003);
  });

  test("of CryoSat-2's L1B start at its sensing_start, and agree with its own velocity", async () => {
    const path = realFile("whole/cryosat-ice", "LRM_1B");
    const pass = await read(path);
    expect(formatUtc(tables.leaps, pass.taiS[0])).toBe("2022-12-14T02:03:21.351062Z");
    const v = await valuesOf(path, "sat_vel_vec_20_ku");
    const { xM, yM, zM } = trackPositions(pass);
    const ownNs = xM.map((x, i) => (2e9 * (x * v[3 * i] + yM[i] * v[3 * i + 1] + zM[i] * v[3 * i + 2])) / C2_M2_S2);
    expect(largest(rvOf(pass).map((rvNs, i) => rvNs - ownNs[i]))).toBeLessThan(0.0002);
    // The attributes say that 10.77% of it is over land.
    expect(pass.surface.filter((code) => code === 3).length / pass.surface.length).toBeCloseTo(0.1077, 2);
  });
});
