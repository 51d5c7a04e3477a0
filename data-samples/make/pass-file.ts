/** A simulated pass, in the layout and encodings of a CNES GDR. */
import { RAD_PER_DEG } from "../../src/constants.ts";
import { ELLIPSOIDS } from "../../src/orbit/geodetic.ts";
import type { EarthFixedStates } from "../../src/orbit/states.ts";
import { calendarSeconds } from "../../src/time/calendar.ts";
import { encodeClassic, type NewVariable } from "../../src/write/netcdf/classic-writer.ts";
import { correlatedNoise } from "./noise.ts";

export interface Product {
  readonly missionName: string;
  readonly cycle: number;
  /** Ends the names of the range variables. */
  readonly band: "_ku" | "";
  readonly altOffsetM: number;
  readonly netConstantM: number;
  readonly dopplerSlopeS: number;
  readonly taiMinusUtcS: number;
}

const { axisM, flattening } = ELLIPSOIDS.topex;
const FILL = { int8: 127, int16: 32767, int32: 2147483647 } as const;

export function geodeticAt(
  { xM, yM, zM, vxMS, vyMS, vzMS }: EarthFixedStates,
  i: number,
): Record<"latDeg" | "lonDeg" | "altM" | "altRateMS", number> {
  const e2 = flattening * (2 - flattening);
  const axial = Math.hypot(xM[i], yM[i]);
  let lat = Math.atan2(zM[i], axial);
  for (let k = 0; k < 8; k++)
    lat = Math.atan2(zM[i] + (e2 * axisM * Math.sin(lat)) / Math.sqrt(1 - e2 * Math.sin(lat) ** 2), axial);
  return {
    latDeg: lat / RAD_PER_DEG,
    lonDeg: (Math.atan2(yM[i], xM[i]) / RAD_PER_DEG + 360) % 360,
    altM: axial * Math.cos(lat) + zM[i] * Math.sin(lat) - axisM * Math.sqrt(1 - e2 * Math.sin(lat) ** 2),
    altRateMS: (Math.cos(lat) * (xM[i] * vxMS[i] + yM[i] * vyMS[i])) / axial + Math.sin(lat) * vzMS[i],
  };
}

function packed(
  name: string,
  type: keyof typeof FILL,
  values: number[],
  units?: string,
  scale = 1,
  offset = 0,
): NewVariable {
  const attributes = {
    _FillValue: { type, values: [FILL[type]] },
    units,
    scale_factor: units && scale,
    add_offset: offset || undefined,
  };
  return {
    name,
    type,
    dimensions: ["time"],
    attributes,
    values: values.map((value) => (Number.isNaN(value) ? FILL[type] : Math.round((value - offset) / scale))),
  };
}

/** Faster than any real level drifts, so that a few hours show it. */
const DRIFT_M_S = -0.5e-3 / 3600;
const DRIFT_FROM_S = calendarSeconds(2015, 3, 14);

/** An invented look-up correction, of the size and shape of real ones. */
export const tableM = (waveHeightM: number): number => 0.012 * Math.tanh(waveHeightM / 1.5) - 0.0004 * waveHeightM;

/** The net correction is a drifting level, the Doppler term, a wave-height table and noise. It holds no clock term. */
export function passFile(product: Product, pass: number, states: EarthFixedStates, seed: number): Uint8Array {
  const { band, altOffsetM } = product;
  const points = Array.from(states.taiS, (_, i) => geodeticAt(states, i));
  const noiseM = correlatedNoise(seed, points.length, 0.0001, 0.9);
  const waveHeightM = Array.from(correlatedNoise(seed + 50, points.length, 0.5, 0.99), (value) =>
    Math.min(10, 2.2 * Math.exp(value)),
  );
  const netM = points.map(
    ({ altRateMS }, i) =>
      product.netConstantM +
      DRIFT_M_S * (states.taiS[i] - DRIFT_FROM_S) +
      product.dopplerSlopeS * altRateMS +
      tableM(waveHeightM[i]) +
      noiseM[i],
  );
  // An invented continent, over which the correction is flagged and the range and waves are missing.
  const isLand = points.map(({ latDeg }) => Number(latDeg > 20 && latDeg < 28));
  const time = {
    units: "seconds since 2000-01-01 00:00:00.0",
    calendar: "gregorian",
    tai_utc_difference: -product.taiMinusUtcS,
  };
  return encodeClassic({
    dimensions: { time: points.length },
    attributes: {
      title: "GDR - SIMULATED dataset",
      history: "Simulated by altirel. These are not measurements.",
      mission_name: product.missionName,
      cycle_number: { type: "int32", values: [product.cycle] },
      pass_number: { type: "int32", values: [pass] },
      ellipsoid_axis: axisM,
      ellipsoid_flattening: flattening,
    },
    variables: [
      {
        name: "time",
        type: "float64",
        dimensions: ["time"],
        attributes: time,
        values: states.taiS.map((taiS) => taiS - product.taiMinusUtcS),
      },
      packed(
        "lat",
        "int32",
        points.map((point) => point.latDeg),
        "degrees_north",
        1e-6,
      ),
      packed(
        "lon",
        "int32",
        points.map((point) => point.lonDeg),
        "degrees_east",
        1e-6,
      ),
      packed(
        "alt",
        "int32",
        points.map((point) => point.altM),
        "m",
        1e-4,
        altOffsetM,
      ),
      packed(
        "orb_alt_rate",
        "int16",
        points.map((point) => point.altRateMS),
        "m/s",
        0.01,
      ),
      packed(
        `range${band}`,
        "int32",
        points.map((point, i) => (isLand[i] ? Number.NaN : point.altM - 20)),
        "m",
        1e-4,
        altOffsetM,
      ),
      packed(`net_instr_corr_range${band}`, "int32", netM, "m", 1e-4),
      packed(
        `swh${band}`,
        "int16",
        waveHeightM.map((heightM, i) => (isLand[i] ? Number.NaN : heightM)),
        "m",
        1e-3,
      ),
      packed(`qual_inst_corr_1hz_range${band}`, "int8", isLand),
      packed(
        "surface_type",
        "int8",
        isLand.map((land) => 3 * land),
      ),
      packed(
        "orb_state_flag_rest",
        "int8",
        points.map(() => 3),
      ),
    ],
  });
}
