/** Simulated orbits and passes for tests. */
import { geodeticAt } from "../../data-samples/make/pass-file.ts";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { SATELLITES } from "../../data-samples/make/samples.ts";
import { EARTH_ROTATION_RAD_S, GM_M3_S2 } from "../../src/constants.ts";
import { Geopotential } from "../../src/orbit/geopotential.ts";
import { buildStates, STATE_COMPONENTS } from "../../src/orbit/states.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { builtInGravity, loadTables } from "../../src/read/config/load.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import { readOrbit } from "../../src/read/read-orbit.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { encodeClassic } from "../../src/write/netcdf/classic-writer.ts";

export const tables = loadTables();
export const field = new Geopotential(builtInGravity());
/** In TAI. UTC is 35 s behind. */
export const START_S = calendarSeconds(2015, 3, 14);

export const jasonOrbit = propagate(field, stateAtNode(SATELLITES[0].elements, 100), START_S, 60, 240);
export const jasonTrajectory = new Trajectory([jasonOrbit]);

export const times = (startS, count, stepS = 1.0187) =>
  Float64Array.from({ length: count }, (_, k) => startS + k * stepS);
export const bytesOf = (content) => (typeof content === "string" ? Buffer.from(content) : content);
export const passOf = (content, using = tables) => readPass(memorySource("pass.nc", bytesOf(content)), using);
export const orbitOf = (content, hints = {}) =>
  readOrbit(memorySource("orbit", bytesOf(content)), { leaps: tables.leaps, ...hints });

/** An exact Keplerian orbit in Earth-fixed axes, with its eccentric anomaly. It shares no code with the product. */
export function twoBody({ a, e, iDeg, perigeeDeg }, taiS, rotation = EARTH_ROTATION_RAD_S) {
  const [i, w] = [iDeg, perigeeDeg].map((degrees) => (degrees * Math.PI) / 180);
  const n = Math.sqrt(GM_M3_S2 / a ** 3);
  const states = buildStates((key) => (key === "taiS" ? taiS : new Float64Array(taiS.length)));
  const anomalies = taiS.map((time, row) => {
    const t = time - START_S;
    let anomaly = n * t;
    for (let k = 0; k < 200; k++) anomaly = n * t + e * Math.sin(anomaly);
    const rate = n / (1 - e * Math.cos(anomaly));
    const b = a * Math.sqrt(1 - e * e);
    const toFixed = (p, q) => {
      const [x, y] = [p * Math.cos(w) - q * Math.sin(w), p * Math.sin(w) + q * Math.cos(w)];
      const turn = 0.7 - rotation * t;
      return [
        x * Math.cos(turn) - y * Math.cos(i) * Math.sin(turn),
        x * Math.sin(turn) + y * Math.cos(i) * Math.cos(turn),
        y * Math.sin(i),
      ];
    };
    const r = toFixed(a * (Math.cos(anomaly) - e), b * Math.sin(anomaly));
    const v = toFixed(-a * Math.sin(anomaly) * rate, b * Math.cos(anomaly) * rate);
    for (const [k, value] of [...r, v[0] + rotation * r[1], v[1] - rotation * r[0], v[2]].entries())
      states[STATE_COMPONENTS[k]][row] = value;
    return anomaly;
  });
  return { states, anomalies };
}

/**
 * A Jason-2 pass in classic NetCDF, along `jasonOrbit`. `edit` may change the variables, which are doubles keyed by
 * name; `attributes` add to the global ones.
 */
export function passBytes({ taiS = times(START_S + 600, 100), attributes = {}, edit = (_variables) => {} } = {}) {
  const states = jasonTrajectory.statesAt(taiS);
  const points = Array.from(taiS, (_, i) => geodeticAt(states, i));
  const variable = (values, units) => ({ values: Array.from(values), attributes: { units } });
  const variables = {
    time: variable(
      taiS.map((time) => time - 35),
      "seconds since 2000-01-01 00:00:00.0",
    ),
    lat: variable(
      points.map((point) => point.latDeg),
      "degrees_north",
    ),
    lon: variable(
      points.map((point) => point.lonDeg),
      "degrees_east",
    ),
    alt: variable(
      points.map((point) => point.altM),
      "m",
    ),
    orb_alt_rate: variable(
      points.map((point) => point.altRateMS),
      "m/s",
    ),
    net_instr_corr_range_ku: variable(
      points.map((point, i) => -4.6 + 4.48e-3 * point.altRateMS + 1e-4 * Math.sin(i)),
      "m",
    ),
  };
  edit(variables);
  const lengths = Object.values(variables).map(({ values }) => values.length);
  return encodeClassic({
    dimensions: Object.fromEntries(lengths.map((length) => [`n${length}`, length])),
    attributes: {
      mission_name: "OSTM/Jason-2",
      title: "GDR - simulated",
      cycle_number: 7,
      pass_number: 1,
      ellipsoid_axis: 6378136.3,
      ellipsoid_flattening: 1 / 298.257,
      ...attributes,
    },
    variables: Object.entries(variables).map(([name, own], k) => ({
      name,
      type: "float64",
      dimensions: [`n${lengths[k]}`],
      attributes: {},
      ...own,
    })),
  });
}

/** `count` short passes, one after another, by file name. */
export function manyPasses(count, records = 100) {
  const entries = Array.from({ length: count }, (_, k) => {
    const attributes = { cycle_number: 7 + Math.floor(k / 20), pass_number: 1 + (k % 20) };
    return [
      `p${String(k).padStart(3, "0")}.nc`,
      passBytes({ taiS: times(START_S + 300 + 110 * k, records), attributes }),
    ];
  });
  return Object.fromEntries(entries);
}
