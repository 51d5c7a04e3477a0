/** Passes that other tools have cut, joined, stacked, flattened or rounded. */
import { describe, expect, test } from "vitest";
import { comparePass, keepRows } from "../../../src/compare/pass-table.ts";
import { locateOnTrack } from "../../../src/pass/locate.ts";
import { recordSelectionFor, selectRows, selectsPass } from "../../../src/pass/selection.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { openClassic } from "../../../src/read/netcdf/classic.ts";
import { unpack } from "../../../src/read/netcdf/packing.ts";
import { readPass } from "../../../src/read/pass/read-pass.ts";
import { formatUtc } from "../../../src/time/leap-seconds.ts";
import { passCsv } from "../../../src/write/csv/record-csv.ts";
import { encodeClassic } from "../../../src/write/netcdf/classic-writer.ts";
import { passNetcdf } from "../../../src/write/netcdf/record-netcdf.ts";
import { largestDifference, parseCsv } from "../../support/cli.ts";
import { field, jasonTrajectory, passBytes, passOf, START_S, tables, times } from "../../support/simulated.ts";

const N = Number.NaN;
const NET = "net_instr_corr_range_ku";
const clean = await passOf(passBytes());

/** The simulated variables at these times. */
function variablesAt(taiS) {
  const variables = {};
  passBytes({ taiS, edit: (own) => Object.assign(variables, own) });
  return variables;
}

/** A file of these variables alone. Each may have a `shape`. */
function fileOf(variables, attributes = { mission_name: "Jason-3" }) {
  const shapes = Object.values(variables).map(({ shape, values }) => shape ?? [values.length]);
  return encodeClassic({
    dimensions: Object.fromEntries(shapes.flat().map((length) => [`n${length}`, length])),
    attributes,
    variables: Object.entries(variables).map(([name, variable], k) => ({
      name,
      type: "float64",
      attributes: {},
      ...variable,
      dimensions: shapes[k].map((length) => `n${length}`),
    })),
  });
}

const changed = (variables, change) =>
  Object.fromEntries(Object.entries(variables).map(([name, one]) => [name, { ...one, ...change(one.values, name) }]));

describe("Sentinel-3's two rates", () => {
  const slowS = times(START_S + 600, 60, 1);
  const quickS = times(slowS[0] - 0.475, 1200, 0.05);
  const [slow, quick] = [slowS, quickS].map(variablesAt);
  // Each record's correction is its own number.
  const numbered = { values: Array.from(quickS, (_, i) => Math.floor(i / 20)) };

  function sentinel3(slowCut, quickCut, leaveOut = []) {
    const cut = (variables, keep) => changed(variables, (values) => ({ values: values.filter((_, i) => keep(i)) }));
    const variables = {
      ...cut({ time_01: slow.time, lat_01: slow.lat, lon_01: slow.lon, alt_01: slow.alt }, slowCut),
      ...cut({ time_20_ku: quick.time, net_instr_cor_range_20_ku: numbered, index_1hz_meas_20_ku: numbered }, quickCut),
      ...(leaveOut.includes("alt_01") && cut({ alt_20_ku: quick.alt }, quickCut)),
    };
    for (const name of leaveOut) delete variables[name];
    return passOf(fileOf(variables, { mission_name: "Sentinel 3A" }));
  }
  const between = (from, to) => (i) => i >= from && i < to;
  const all = () => true;

  test.each([
    ["at 1 Hz", between(10, 14), all, [10, 11, 12, 13]],
    ["at 20 Hz", between(0, 4), between(20, 60), [N, 1, 2, N]],
    ["at both", between(10, 14), between(220, 400), [N, 11, 12, 13]],
    ["to every tenth record", (i) => i % 10 === 5, all, [5, 15, 25, 35, 45, 55]],
    ["to as many samples as records", between(0, 4), between(18, 22), [0, 1, N, N]],
  ])("cut %s, each record keeps its own correction", async (_, slowCut, quickCut, expected) =>
    expect([...(await sentinel3(slowCut, quickCut)).netCorrM]).toEqual(expected),
  );

  test("without the 20 Hz times, the index serves only where it can be right", async () => {
    const whole = await sentinel3(all, all, ["time_20_ku"]);
    expect([[...whole.netCorrM], whole.notes]).toEqual([[...slowS.keys()], []]);
    await expect(sentinel3(between(10, 60), all, ["time_20_ku"])).rejects.toThrow(/cut or joined.*time_20_ku/);
    expect((await sentinel3(all, between(0, 400), ["time_20_ku"])).notes).toEqual([expect.stringMatching(/trusted/)]);
  });

  test("the hydrology product's altitude is that of time_01, even where samples are missing", async () => {
    const { layout, altM } = await sentinel3(all, (i) => i < 206 || i >= 614, ["alt_01"]);
    const hasSamples = (_, i) => i <= 10 || i >= 30;
    expect(layout).toBe("sentinel-3-hydrology");
    expect(largestDifference(altM.filter(hasSamples), slow.alt.values.filter(hasSamples))).toBeLessThan(1e-3);
    expect(altM.filter(Number.isNaN).length).toBe(19);
  });
});

describe("joined passes", () => {
  const grid = times(START_S + 300, 13000, 1.02);
  const { zM } = jasonTrajectory.statesAt(grid);
  const turnsS = grid.filter((_, i) => (zM[i] - zM[i - 1]) * (zM[i + 1] - zM[i]) < 0);
  /** Records of the k-th half revolution, so many seconds after its start. */
  const part = (k, fromS, toS, stepS = 5.1) => times(turnsS[k] + fromS, Math.ceil((toS - fromS) / stepS), stepS);
  function joined(parts, { attributes = {}, edit = (_variables) => {} } = {}) {
    const files = parts.map(variablesAt);
    const variables = changed(files[0], (_, name) => ({ values: files.flatMap((file) => file[name].values) }));
    edit(variables);
    return passOf(fileOf(variables, { mission_name: "Jason-2", cycle_number: 7, pass_number: 1, ...attributes }));
  }
  const ownTimes = (pass) => pass.taiS.filter((_, i) => pass.numbers.pass[i] === 1 && pass.numbers.cycle[i] === 7);
  const whole = [part(0, 3, 3360), part(1, 3, 3360), part(2, 3, 3360)];

  test.each([
    ["whole", whole],
    ["cut a little before the turns", [part(0, -8, 3350), part(1, -8, 3350)]],
    ["cut a little after the turns", [part(0, 8, 3378, 1.02), part(1, 9, 3300, 1.02)]],
    ["out of order", [whole[1], whole[0], whole[2]]],
    ["regional, the next one further north", [part(0, 2000, 2040), part(1, 2100, 2140)]],
    ["regional, the next one further south", [part(0, 1000, 1040), part(1, 1500, 1540)]],
    ["regional, in the same direction", [part(0, 2000, 2040), part(2, 2100, 2140)]],
  ])("%s: only the file's own pass has its numbers, with a note", async (_, parts) => {
    const pass = await joined(parts);
    expect(largestDifference(ownTimes(pass), parts[0])).toBeLessThan(1e-6);
    expect([pass.identity.cycle, pass.identity.pass]).toEqual([7, 1]);
    expect(pass.numbers.pass.filter(Number.isNaN).length).toBe(pass.taiS.length - parts[0].length);
    expect(pass.notes).toEqual([expect.stringMatching(/holds several passes/)]);
  });

  test("without a break, the pass ends at the turn, and not at a wild latitude", async () => {
    const edit = (v) => v.lat.values.fill(0, 200, 201);
    const lastS = ownTimes(await joined([part(0, 100, 5000, 1.02)], { edit })).at(-1);
    expect(Math.abs(lastS - turnsS[1])).toBeLessThan(1.1);
  });

  test("a granule across a turn is one pass, unless it runs past the times that it states", async () => {
    const parts = [part(0, 3000, 3370), part(1, 3, 300)];
    const stating = (lastS) => ({
      first_meas_time: formatUtc(tables.leaps, parts[0][0]),
      last_meas_time: formatUtc(tables.leaps, lastS),
    });
    for (const attributes of [{}, stating(parts[1].at(-1))])
      expect(await joined(parts, { attributes })).toMatchObject({ numbers: undefined, notes: [] });
    expect(ownTimes(await joined(parts, { attributes: stating(parts[0].at(-1)) })).length).toBe(parts[0].length);
  });

  const perRecord = (numbers) => whole.flatMap((one, k) => Array(one.length).fill(numbers[k]));
  const [cycles, passes] = [perRecord([7, 7, 8]), perRecord([253, 254, 1])];
  const numbered = () =>
    joined(whole, {
      attributes: { cycle_number: undefined, pass_number: undefined },
      edit: (v) => Object.assign(v, { cycle: { values: cycles }, pass: { values: passes } }),
    });

  function written(pass, rows) {
    const all = comparePass(pass, locateOnTrack(pass), field);
    const table = rows ? keepRows(all, rows) : all;
    const csv = parseCsv(Array.from(passCsv(table, tables.leaps), (chunk) => Buffer.from(chunk).toString()).join(""));
    const netcdf = openClassic(memorySource("out", passNetcdf(table, tables.leaps, {})));
    return ["cycle", "pass"].map((key) => {
      const cells = csv.map((row) => (row[key] === "" ? N : Number(row[key])));
      expect([...unpack("out", netcdf.variable(key))]).toEqual(cells);
      return cells;
    });
  }

  test("CSV and NetCDF give each record's own numbers, or none", async () => {
    const pass = await numbered();
    expect([pass.identity.cycle, pass.identity.pass, pass.notes]).toEqual([7, 253, []]);
    expect(written(pass)).toEqual([cycles, passes]);
    expect(written(await joined(whole))).toEqual([perRecord([7, N, N]), perRecord([1, N, N])]);
  });

  test("a selection takes the records that have its numbers", async () => {
    const pass = await numbered();
    const span = [pass.taiS[0], pass.taiS.at(-1)];
    const selections = [{ passes: [[254, 254]] }, { cycles: [[8, 9]] }, { cycles: [[9, 9]] }];
    expect(selections.map((selection) => selectsPass(selection, pass.identity, span))).toEqual([true, true, false]);
    const rows = selectRows(recordSelectionFor(selections[0], span), pass);
    expect(written(pass, rows)).toEqual([7, 254].map((number) => Array(whole[1].length).fill(number)));
  });
});

describe("stacked granules", () => {
  const variables = variablesAt(clean.taiS);
  const gap = (length) => Array(length).fill(N);

  test.each([
    [
      "each with its times",
      (values) => ({ shape: [2, 60], values: [...values.slice(60), ...gap(20), ...values.slice(0, 60)] }),
    ],
    [
      "on the union of their times",
      (values, name) => name !== "time" && { shape: [2, 100], values: values.toSpliced(60, 0, ...gap(100)) },
    ],
  ])("%s are read as one series", async (_, change) => {
    const { taiS, altM, netCorrM, notes } = await passOf(fileOf(changed(variables, change)));
    expect([taiS, altM, netCorrM, notes]).toEqual([clean.taiS, clean.altM, clean.netCorrM, []]);
  });

  test("with the times of only one are refused", () => {
    const change = (values, name) =>
      name !== "time" && { shape: [2, 100], values: [...values, ...values.toReversed()] };
    return expect(passOf(fileOf(changed(variables, change)))).rejects.toThrow(/stacks 2 granules.*ncrcat/);
  });

  test("one record of fill values is an empty subset, but positions without times are a fault", async () => {
    const empty = await passOf(fileOf(changed(variables, () => ({ values: [9.969209968386869e36] }))));
    expect([empty.taiS.length, empty.netCorrM.length, empty.notes]).toEqual([0, 0, []]);
    const untimed = changed(variables, (_, name) => name === "time" && { values: gap(100) });
    await expect(passOf(fileOf(untimed))).rejects.toThrow(/time holds only fill values/);
  });
});

describe("flattened groups", () => {
  const { time, lat, lon, alt, [NET]: net } = variablesAt(clean.taiS);
  const flattened = (spell, band = {}) => ({
    ...Object.fromEntries(
      Object.entries({ time, latitude: lat, longitude: lon, altitude: alt }).map(([name, one]) => [
        spell(["data_01", name]),
        one,
      ]),
    ),
    [spell(["data_01", "ku", "range_cor_ocean_net_instr"])]: { ...net, attributes: band },
  });
  const bare = (parts) => parts.at(-1);

  test.each([
    ["with underscores", (parts) => parts.join("_")],
    ["with double underscores", (parts) => `__${parts.join("__")}`],
    ["with dots", (parts) => parts.join(".")],
    ["to bare names", bare],
  ])("%s are read, with a note", async (_, spell) => {
    const { layout, altM, netCorrM, notes } = await passOf(fileOf(flattened(spell)));
    expect([layout, altM, netCorrM]).toEqual(["jason-groups", clean.altM, clean.netCorrM]);
    expect(notes).toEqual([expect.stringMatching(/groups were flattened/)]);
  });

  test("the C band is not taken for Ku", async () =>
    expect((await passOf(fileOf(flattened(bare, { long_name: "1 Hz C band correction" })))).netCorrM).toBeUndefined());

  const S3 = "S3B_SR_2_WAT____20251109T015524_20251109T020523_20251109T035001_0599_113_117______MAR_O_NR_G61";
  const named = (name, attributes = {}) =>
    readPass(memorySource(name, fileOf({ time, lat, lon, alt }, attributes)), tables);

  test.each([
    ["/gdr/JA2_GPN_2PdP226_130_20140826_024007_20140826_033620.nc", "jason-2", 226, 130],
    ["1234_SRL_IPN_2PTP020_0022_subsetted.nc4", "saral", 20, 22],
    ["/a.zip/S6A_P4_2__LR_RED__ST_114_100_20231217T000959_20231217T010612_F08.nc", "sentinel-6a", 114, 100],
    [`/a.zip/${S3}.SEN3/standard_measurement.nc`, "sentinel-3b", 113, null],
    ["H2B_OPER_GDR_2PC_0045_0143_x.nc", "hy-2b", 45, 143],
    ["j3p0002c143.nc", "jason-3", 143, 2],
  ])("without attributes, %s goes by its name", async (name, mission, cycle, pass) =>
    expect(await named(name)).toMatchObject({
      identity: { mission, cycle, pass },
      notes: [expect.stringMatching(`from the file's name.*mission ${mission}`)],
    }),
  );

  test("attributes come before the name, and without either the cure is given", async () => {
    const { identity, notes } = await named("JA2_GPN_2PdP226_130.nc", { "NC_GLOBAL.mission_name": "Jason-3" });
    expect([identity.mission, identity.cycle, notes]).toEqual(["jason-3", null, []]);
    await expect(named("/JA2_GPN_2PdP226_130/mine.nc")).rejects.toThrow(/no mission_name attribute.*ncatted/);
  });
});

describe("a coarse track", () => {
  const rounded = (name, step, count = 1000, round = Math.round) =>
    passOf(
      passBytes({
        taiS: times(START_S + 600.1, count),
        edit: (v) => Object.assign(v[name], { values: v[name].values.map((value) => round(value / step) * step) }),
      }),
    );

  test.each([
    [1000, Math.round],
    [1000, Math.floor],
    [20, Math.floor],
  ])("%d times in whole seconds give no velocity, and a note", async (count, round) => {
    const pass = await rounded("time", 1, count, round);
    expect([pass.timesAreRounded, pass.notes]).toEqual([true, [expect.stringMatching(/rounded to whole seconds/)]]);
    expect(locateOnTrack(pass).states.vxMS.every(Number.isNaN)).toBe(true);
  });

  test.each([20, 1000])("%d records that are truly on whole seconds are sound", async (count) =>
    expect(await passOf(passBytes({ taiS: times(START_S + 600, count, 1) }))).toMatchObject({
      timesAreRounded: false,
      notes: [],
    }),
  );

  test.each([
    ["alt", 1, /heights are rounded/],
    ["alt", 100, /heights are rounded/],
    ["lat", 1e-3, /latitudes, longitudes or times are rounded/],
    ["time", 0.01, /latitudes, longitudes or times are rounded/],
  ])("%s in steps of %d is named", async (name, step, cause) =>
    expect(locateOnTrack(await rounded(name, step)).notes).toEqual([expect.stringMatching(cause)]),
  );

  test("heights in single precision need no note: they move 2r·v/c² by under 0.01 ns", async () => {
    const [located, exact] = await Promise.all(
      [0.125, 1e-4].map(async (step) => {
        const pass = await rounded("alt", step);
        const { notes, ...rest } = locateOnTrack(pass);
        return { notes, rvNs: comparePass(pass, rest, field).columns.rvNs };
      }),
    );
    expect(located.notes).toEqual([]);
    expect(largestDifference(located.rvNs, exact.rvNs)).toBeLessThan(0.01);
  });

  test("one wild height in an extract is no rounding", async () => {
    const edit = (v) => v.alt.values.fill(v.alt.values[17] + 300, 17, 18);
    expect(locateOnTrack(await passOf(passBytes({ taiS: times(START_S + 600, 35), edit }))).notes).toEqual([]);
  });
});
