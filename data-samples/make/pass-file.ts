/** A simulated pass, in the layout and encodings of a CNES GDR. */
import { RAD_PER_DEG } from "../../src/constants.ts";
import { ELLIPSOIDS } from "../../src/orbit/geodetic.ts";
import type { EarthFixedStates } from "../../src/orbit/states.ts";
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

/** The net correction is a constant, the Doppler term and correlated noise. It holds no clock term. */
export function passFile(product: Product, pass: number, states: EarthFixedStates, seed: number): Uint8Array {
  const { band, altOffsetM } = product;
  const points = Array.from(states.taiS, (_, i) => geodeticAt(states, i));
  const noiseM = correlatedNoise(seed, points.length, 0.0008, 0.95);
  // An invented continent, over which the correction is flagged and the range is missing.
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
      packed(
        `net_instr_corr_range${band}`,
        "int32",
        points.map((point, i) => product.netConstantM + product.dopplerSlopeS * point.altRateMS + noiseM[i]),
        "m",
        1e-4,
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
