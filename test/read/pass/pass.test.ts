import { describe, expect, test } from "vitest";
import { flagBit } from "../../../src/pass/flags.ts";
import { locateOnTrack } from "../../../src/pass/locate.ts";
import { loadTables } from "../../../src/read/config/load.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { calendarSeconds } from "../../../src/time/calendar.ts";
import { formatUtc } from "../../../src/time/leap-seconds.ts";
import { largestDifference } from "../../support/cli.ts";
import { passBytes, passOf, START_S, tables, times } from "../../support/simulated.ts";

const clean = await passOf(passBytes());
const edited = (edit, attributes = {}) => passOf(passBytes({ edit, attributes }));
const convert = (variable, change, attributes) =>
  Object.assign(variable, { values: variable.values.map(change), attributes });
const rvOf = (pass) => rvTermNs(locateOnTrack(pass).states);
const rename = (names) => (variables) => {
  for (const [from, to] of Object.entries(names)) {
    variables[to] = variables[from];
    delete variables[from];
  }
};

describe("the same pass, stored another way", () => {
  test.each([
    ["days since 1950", (v) => convert(v.time, (s) => s / 86400 + 18262, { units: "days since 1950-01-01" })],
    ["a lying tai_utc_difference", (v) => Object.assign(v.time.attributes, { tai_utc_difference: 35 })],
    ["negative longitudes", (v) => convert(v.lon, (lon) => lon - 360, {})],
    ["kilometres", (v) => convert(v.alt, (m) => m / 1e3, { units: "km" })],
    [
      "a scale and an offset",
      (v) => convert(v.alt, (m) => (m - 13e5) / 1e-4, { scale_factor: "1e-4", add_offset: 13e5 }),
    ],
    ["reversed records", (v) => Object.values(v).map(({ values }) => values.reverse())],
  ])("%s", async (_, edit) => {
    const pass = await edited(edit);
    for (const key of ["taiS", "lonDeg", "altM"])
      expect(largestDifference(pass[key], clean[key]), key).toBeLessThan(1e-6);
  });

  test("the file's own ellipsoid is used", async () => {
    const pass = await edited(() => {}, {
      ellipsoid_axis: undefined,
      semi_major_ellipsoid_axis: 6378137,
      ellipsoid_flattening: 298.257223563,
    });
    expect(pass.ellipsoid).toEqual({ axisM: 6378137, flattening: 1 / 298.257223563 });
  });
});

describe("layouts", () => {
  const oneHz = { time: "time_01", lat: "lat_01", lon: "lon_01", alt: "alt_01", orb_alt_rate: "orb_alt_rate_01" };

  test("without its 20 Hz times, Sentinel-3's correction is averaged by its index, without its fill values", async () => {
    const pass = await edited(
      (v) => {
        rename(oneHz)(v);
        v.index_1hz_meas_20_ku = { values: [0, 0, 0, 2, 2] };
        v.net_instr_cor_range_20_ku = { values: [1, 2, 99, 5, 6], attributes: { _FillValue: 99 } };
      },
      { mission_name: "Sentinel 3A" },
    );
    expect([...pass.netCorrM.slice(0, 3)]).toEqual([1.5, Number.NaN, 5.5]);
  });

  test("CryoSat-2 has no net correction and no pass number", async () => {
    const pass = await edited(rename(oneHz), { mission_name: undefined, mission: "Cryosat", pass_number: undefined });
    expect([pass.identity.mission, pass.identity.pass, pass.netCorrM]).toEqual(["cryosat-2", null, undefined]);
  });

  test("HY-2 capitalises its attributes and counts its rate in cm/s", async () => {
    const names = rename({
      lat: "latitude",
      lon: "longitude",
      alt: "altitude",
      net_instr_corr_range_ku: "net_instr_corr_ku",
    });
    const pass = await edited((v) => [names(v), convert(v.orb_alt_rate, (rate) => rate * 100, {})], {
      mission_name: undefined,
      Mission_Name: "HY-2A",
      cycle_number: undefined,
      Cycle_Number: "0042",
    });
    expect(pass.identity).toMatchObject({ mission: "hy-2a", cycle: 42 });
    expect(largestDifference(pass.altRateMS, clean.altRateMS)).toBeLessThan(1e-12);
  });

  test("SARAL GDR-F classes its surfaces in seven", async () => {
    const pass = await edited((v) => Object.assign(v, { surf_class: { values: v.time.values.map((_, i) => i) } }), {
      mission_name: "SARAL",
    });
    expect([...pass.surface.slice(0, 8)]).toEqual([0, 3, 1, 3, 2, 2, 3, 255]);
  });

  test("a config adds a mission, and changes one variable of a layout", async () => {
    const changed = loadTables({
      missions: { topex: { names: ["TOPEX/Poseidon"] } },
      layouts: { "jason-flat": { variables: { netCorr: "mine" } } },
    });
    const pass = await passOf(
      passBytes({ edit: rename({ net_instr_corr_range_ku: "mine" }), attributes: { mission_name: "TOPEX/Poseidon" } }),
      changed,
    );
    expect([pass.identity.mission, pass.netCorrM]).toEqual(["topex", clean.netCorrM]);
  });
});

describe("records", () => {
  test.each(["lat", "lon", "alt"])("a fill value in %s flags its record alone", async (name) => {
    const pass = await edited((v) => convert(v[name], (value, i) => (i === 40 ? 77 : value), { missing_value: 77 }));
    expect([...pass.flags].flatMap((flags, i) => (flags ? [[i, flags]] : []))).toEqual([[40, flagBit("no_position")]]);
    expect(
      largestDifference(
        rvOf(pass).filter(Number.isFinite),
        rvOf(clean).filter((_, i) => i !== 40),
      ),
    ).toBeLessThan(1e-6);
  });

  test("a record without a time is left out, with a note", async () => {
    const pass = await edited((v) => v.time.values.fill(9.969209968386869e36, 0, 2));
    expect([pass.taiS, pass.notes]).toEqual([clean.taiS.slice(2), ["records left out for having no time: 2"]]);
  });

  test("a repeated time is kept and flagged", async () => {
    const pass = await passOf(passBytes({ taiS: Float64Array.of(...clean.taiS, clean.taiS[9]) }));
    expect([pass.taiS.length, pass.flags[9], pass.flags[10]]).toEqual([101, 0, flagBit("repeated_time")]);
  });

  test.each([0, 1])("%d records are a pass too", async (count) => {
    expect(rvOf(await passOf(passBytes({ taiS: times(START_S, count) })))).toEqual(
      new Float64Array(count).fill(Number.NaN),
    );
  });

  test.each([
    ["repeats the second before midnight", 0],
    ["repeats the second after it", 1],
    ["counts on to the end of the file", Number.POSITIVE_INFINITY],
  ])("a producer that %s gets 23:59:60, and no jump in the clock terms", async (_, stepAfterS) => {
    const midnightS = calendarSeconds(2015, 7, 1);
    const since = (i) => -50.5 + i * 1.0187;
    const pass = await edited((v) =>
      convert(v.time, (_, i) => midnightS + since(i) - (since(i) >= stepAfterS ? 1 : 0), v.time.attributes),
    );
    expect([49, 50, 51].map((i) => formatUtc(tables.leaps, pass.taiS[i]))).toEqual([
      "2015-06-30T23:59:59.416300Z",
      "2015-06-30T23:59:60.435000Z",
      "2015-07-01T00:00:00.453700Z",
    ]);
    expect(largestDifference(rvOf(pass), rvOf(clean))).toBeLessThan(1e-6);
  });
});

test.each([
  [/missing variable alt/, (v) => delete v.alt],
  [/missing variable lat/, (v) => delete v.lat],
  [/time:units is "fortnights"/, (v) => Object.assign(v.time.attributes, { units: "fortnights" })],
  [/alt:units is "feet"/, (v) => Object.assign(v.alt.attributes, { units: "feet" })],
  [/most positions are impossible/, (v) => convert(v.alt, (m) => m - 13e5, {})],
  [/lat has 99 values for 100 records/, (v) => v.lat.values.pop()],
  [/too long for a pass/, (v) => v.time.values.fill(1, 90)],
  [/unknown mission "Seasat"/, () => {}, { mission_name: "Seasat" }],
  [/cycle number is "..\/x"/, () => {}, { cycle_number: "../x" }],
])("refused: %s", (cause, edit, attributes = {}) => expect(edited(edit, attributes)).rejects.toThrow(cause));
