/** Against printed figures: Antonopoulou (2017) unless another source is named. */
import { describe, expect, test } from "vitest";
import { C_M_S, EARTH_RADIUS_M } from "../../src/constants.ts";
import { frequencyToSetHz, predict } from "../../src/relativity/predict.ts";
import {
  firstOrderDoppler,
  gravitationalShift,
  sagnacDelayS,
  secondOrderDoppler,
  shapiroDelayS,
} from "../../src/relativity/signal-effects.ts";
import { altirel } from "../support/cli.ts";
import { tables } from "../support/simulated.ts";

const catalogue = Object.fromEntries(
  JSON.parse(altirel("predict", "--format", "json").stdout).map((row) => [row.name, row]),
);

test.each([
  ["gps-prn02", -4.464437e-10],
  ["gps-prn14", -4.464865e-10],
  ["gps-prn28", -4.464495e-10],
  ["galileo-sv22", -4.721774e-10],
  ["glonass-sv12", -4.361248e-10],
  ["glonass-sv17", -4.361248e-10],
  ["beidou-igso05", -5.391604e-10],
  ["jason-2", 1.654234e-10],
  ["jason-3", 1.654234e-10],
  ["saral", 2.319395e-10, 7162000],
  ["sentinel-3", 2.296109e-10, 7180000],
  ["cryosat-2", 2.405789e-10, 7096000],
])("Δf/f of %s is %d within 3e-15", (name, printed, a = undefined) => {
  const row = a
    ? JSON.parse(altirel("predict", name, "--a", String(a), "--format", "json").stdout)[0]
    : catalogue[name];
  expect(Math.abs(row.df_f - printed)).toBeLessThan(3e-15);
});

// The thesis prints sizes. The signs are those of corrections: height makes a clock fast (−), and speed makes it slow (+).
test.each([
  [
    "gps-prn02",
    {
      ecc_ns: "36",
      ecc_c_dt_m: "11",
      gravity_us_day: "-45.7",
      velocity_us_day: "7.1",
      net_us_day: "-38.6",
      net_km_day: "-11.57",
    },
  ],
  ["gps-prn14", { ecc_c_dt_m: "6" }],
  ["gps-prn28", { ecc_c_dt_m: "13.5" }],
  ["galileo-sv22", { ecc_ns: "1", ecc_c_dt_m: "0.3" }],
  [
    "glonass-sv12",
    { ecc_ns: "8", ecc_c_dt_m: "2.36", gravity_us_day: "-45.1", velocity_us_day: "7.4", net_us_day: "-37.7" },
  ],
  ["glonass-sv17", { ecc_c_dt_m: "0.57" }],
  [
    "beidou-igso05",
    { ecc_ns: "13", ecc_c_dt_m: "3.86", gravity_us_day: "-51.0", velocity_us_day: "4.4", net_us_day: "-46.6" },
  ],
  [
    "jason-3",
    {
      ecc_ns: "0.12",
      ecc_half_c_dt_m: "0.0175",
      gravity_us_day: "-10.4",
      velocity_us_day: "24.8",
      net_km_day: "4.317",
    },
  ],
  ["saral", { ecc_ns: "0.2", ecc_half_c_dt_m: "0.029", net_us_day: "20.0" }],
  ["sentinel-3", { ecc_ns: "1.4", ecc_half_c_dt_m: "0.21", net_us_day: "19.8" }],
  ["cryosat-2", { ecc_half_c_dt_m: "0.25" }],
  ["hy-2a", { ecc_ns: "1.44" }],
])("the sizes printed for %s hold to their rounding or within 3 percent", (name, figures) => {
  for (const [column, printed] of Object.entries(figures)) {
    const rounding = 0.5 * 10 ** -(printed.split(".")[1]?.length ?? 0);
    expect(Math.abs(catalogue[name][column] - Number(printed)), column).toBeLessThanOrEqual(
      Math.max(rounding, 0.03 * Math.abs(Number(printed))),
    );
  }
});

// The thesis's figures for HY-2A do not follow from its own a: docs/validation.md lists them.
test("HY-2A's a gives 7.365 km/s, 104.5 min, 18.0 µs a day and 21 cm", () => {
  const { speed_km_s, period_min, net_us_day, ecc_half_c_dt_m } = catalogue["hy-2a"];
  expect([speed_km_s.toFixed(3), period_min.toFixed(1), net_us_day.toFixed(1), ecc_half_c_dt_m.toFixed(2)]).toEqual([
    "7.365",
    "104.5",
    "18.0",
    "0.21",
  ]);
});

describe("GPS", () => {
  const gps = predict({ ...tables.catalogue["gps-prn02"], semiMajorAxisM: 26561750 });
  test("10.23 MHz is set to 10.2299999954326 MHz", () =>
    expect(Math.abs(frequencyToSetHz(10.23e6, gps) - 10229999.9954326)).toBeLessThan(1e-7));
  test("the J2 frequency term is 6.95e-15", () => expect(gps.j2RateAmplitude / 6.95e-15).toBeCloseTo(1, 1));

  test("the Shapiro delay to the ground is under 2 cm (Ashby 2003)", () => {
    const horizon = [EARTH_RADIUS_M, Math.sqrt(26561750 ** 2 - EARTH_RADIUS_M ** 2), 0];
    const metres = C_M_S * shapiroDelayS(horizon, [EARTH_RADIUS_M, 0, 0]);
    expect(metres).toBeLessThan(0.02);
    expect(metres).toBeGreaterThan(0.018);
  });

  test("its speed of 3874 m/s slows it by 7.2 µs a day against a clock at rest", () =>
    expect(secondOrderDoppler(3874) * 86400e6).toBeCloseTo(-7.2, 1));
  test("its height speeds it by 45.7 µs a day", () =>
    expect(gravitationalShift(26561750, EARTH_RADIUS_M) * 86400e6).toBeCloseTo(45.7, 1));
});

test("Sagnac once eastward around the equator is 207.4 ns", () => {
  const point = (k) => [
    EARTH_RADIUS_M * Math.cos((k * Math.PI) / 1800),
    EARTH_RADIUS_M * Math.sin((k * Math.PI) / 1800),
    0,
  ];
  expect(
    1e9 * Array.from({ length: 3600 }, (_, k) => sagnacDelayS(point(k), point(k + 1))).reduce((a, b) => a + b),
  ).toBeCloseTo(207.4, 1);
});

test("the two Doppler orders make the exact shift of equation 4.12", () => {
  const speed = 0.1 * C_M_S;
  expect((1 + firstOrderDoppler(speed)) / (1 + secondOrderDoppler(speed))).toBeCloseTo(Math.sqrt(0.9 / 1.1), 14);
});

test("the shift down Pound and Rebka's 22.5 m tower is 2.46e-15", () =>
  expect(gravitationalShift(6371e3 + 22.5, 6371e3) / 1e-15).toBeCloseTo(2.46, 2));
