import { describe, expect, test } from "vitest";
import { flagBit } from "../../../src/pass/flags.ts";
import { locateOnTrack } from "../../../src/pass/locate.ts";
import { memorySource } from "../../../src/read/bytes/byte-source.ts";
import { readPass } from "../../../src/read/pass/read-pass.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { encodeClassic } from "../../../src/write/netcdf/classic-writer.ts";
import { jasonTrajectory, passBytes, passOf, START_S, tables, times } from "../../support/simulated.ts";

const read = (bytes) => readPass(memorySource("pass.nc", bytes), tables, { highRate: true });
const RECORDS = 200;
/** Simulated records with a gap of 100 s in the middle, and 20 samples around each. */
const recordS = times(START_S + 600, RECORDS, 1).map((time, i) => time + 0.3 + (i < 100 ? 0 : 100));
const sampleS = Float64Array.from([...recordS].flatMap((time) => [...times(time - 0.475, 20, 0.05)]));
const [slow, fast] = await Promise.all([recordS, sampleS].map((taiS) => passOf(passBytes({ taiS }))));

function track(pass, suffix, dimensions, taiMinusScaleS = 35) {
  const variable = (name, values, units) => ({
    name: name + suffix,
    type: "float64",
    dimensions,
    attributes: { units },
    values: [...values],
  });
  return [
    variable(
      "time",
      pass.taiS.map((time) => time - taiMinusScaleS),
      "seconds since 2000-01-01",
    ),
    variable("lat", pass.latDeg, "degrees_north"),
    variable("lon", pass.lonDeg, "degrees_east"),
    variable("alt", pass.altM, "m"),
  ];
}
const along = (dimension, name, values) => ({
  name,
  type: "float64",
  dimensions: [dimension],
  attributes: {},
  values: [...values],
});
const codes = (name, row, code) =>
  along(
    "time",
    name,
    recordS.map((_, i) => (i === row ? code : 0)),
  );
const file = (mission_name, variables) =>
  encodeClassic({
    dimensions: { time: RECORDS, meas_ind: 20, samples: sampleS.length },
    attributes: { mission_name },
    variables,
  });
const rowsWith = (column, value) => [...column.keys()].filter((i) => column[i] === value);
const range = (from, count) => [...times(from, count, 1)];

describe("a product with a row of samples for each record", async () => {
  const samples = track(fast, "_20hz", ["time", "meas_ind"]);
  // The first row is short, as rows are beside a gap.
  for (const { values } of samples) values.fill(Number.NaN, 15, 20);
  const others = [
    codes("surface_type", 3, 3),
    codes("qual_inst_corr_1hz_range_ku", 5, 1),
    along("time", "net_instr_corr_range_ku", slow.netCorrM),
  ];
  const bytes = file("Jason-2", [...track(slow, "", ["time"]), ...samples, ...others]);
  const { highRate, ...pass } = await read(bytes);

  test("gives every valid time a row, and leaves the 1 Hz records as they are", async () => {
    expect(highRate.taiS).toEqual(sampleS.filter((_, i) => i < 15 || i >= 20));
    expect(pass).toEqual(await passOf(bytes));
    expect([highRate.netCorrM, pass.notes]).toEqual([undefined, []]);
  });

  test("takes the surface and the product's flags from the 1 Hz record", () => {
    expect(rowsWith(highRate.surface, 3)).toEqual(range(55, 20));
    expect(rowsWith(highRate.flags, flagBit("bad_correction"))).toEqual(range(95, 20));
  });

  test("has the true clock term at each sample, on both sides of the gap", () => {
    const trueNs = rvTermNs(jasonTrajectory.statesAt(highRate.taiS));
    const errorsNs = rvTermNs(locateOnTrack(highRate).states).map((value, i) => Math.abs(value - trueNs[i]));
    expect(Math.max(...errorsNs)).toBeLessThan(1e-4);
  });
});

test("Sentinel-3's samples keep their own correction, and take the surface of the nearest record", async () => {
  const net = along(
    "samples",
    "net_instr_cor_range_20_ku",
    sampleS.map((_, i) => 1 + i),
  );
  const variables = [
    ...track(slow, "_01", ["time"]),
    ...track(fast, "_20_ku", ["samples"]),
    net,
    codes("surf_type_01", 3, 2),
  ];
  const { highRate, netCorrM } = await read(file("Sentinel 3A", variables));
  expect([netCorrM[0], [...highRate.netCorrM], rowsWith(highRate.surface, 2)]).toEqual([
    10.5,
    net.values,
    range(60, 20),
  ]);
});

test("a product without high-rate data says so", async () => {
  const { highRate, notes } = await read(passBytes());
  expect([highRate, notes]).toEqual([
    undefined,
    [expect.stringMatching(/no high-rate data \(missing variable time_20hz/)],
  ]);
});

describe("a CryoSat-2 file with only 20 Hz records", () => {
  const index = along(
    "samples",
    "ind_meas_1hz_20_ku",
    sampleS.map((_, i) => Math.floor(i / 20)),
  );

  test("counts its times in TAI, with or without the option", async () => {
    const bytes = file("Cryosat", [...track(fast, "_20_ku", ["samples"], 0), index, codes("surf_type_01", 3, 2)]);
    for (const pass of [await passOf(bytes), (await read(bytes)).highRate])
      expect([pass.taiS, rowsWith(pass.surface, 2), pass.notes]).toEqual([sampleS, range(60, 20), []]);
  });

  test("unless they say UTC, as in an extract of the ocean product", async () => {
    const variables = track(fast, "_20_ku", ["samples"]);
    Object.assign(variables[0].attributes, { long_name: "time in UTC: 20 Hz ku band" });
    expect((await passOf(file("Cryosat", variables))).taiS).toEqual(sampleS);
  });
});
