import { Geopotential } from "../../src/orbit/geopotential.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { builtInGravity } from "../../src/read/config/load.ts";
import { calendarSeconds, UNIX_AT_2000_S } from "../../src/time/calendar.ts";
import { passFile } from "./pass-file.ts";
import { propagate, stateAtNode } from "./propagate.ts";
import { sp3Text } from "./sp3-text.ts";

const ORBIT_STEP_S = 60;

/** The eccentricities are those that the satellites really fly. Cycle 999 was never flown. */
export const SATELLITES = [
  {
    folder: "jason-2",
    prefix: "JA2",
    orbitId: "L27",
    passes: 4,
    recordStepS: 1.0196,
    elements: { semiMajorAxisM: 7714428, eccentricity: 0.00011, inclinationDeg: 66.039, perigeeDeg: 90 },
    product: {
      missionName: "OSTM/Jason-2",
      cycle: 999,
      band: "_ku",
      altOffsetM: 1300000,
      netConstantM: -4.598,
      dopplerSlopeS: 4.48e-3,
      taiMinusUtcS: 35,
    },
  },
  {
    folder: "saral",
    prefix: "SRL",
    orbitId: undefined,
    passes: 2,
    recordStepS: 1.0365,
    elements: { semiMajorAxisM: 7159496, eccentricity: 0.00117, inclinationDeg: 98.55, perigeeDeg: 90 },
    product: {
      missionName: "SARAL",
      cycle: 999,
      band: "",
      altOffsetM: 800000,
      netConstantM: -3.139,
      dopplerSlopeS: 7.865e-3,
      taiMinusUtcS: 35,
    },
  },
] as const;

/** Each sample file's content, by its path under data-samples/. */
export function makeSamples(): Map<string, string | Uint8Array> {
  const field = new Geopotential(builtInGravity());
  const files = new Map<string, string | Uint8Array>();
  for (const [index, { folder, prefix, orbitId, passes, recordStepS, elements, product }] of SATELLITES.entries()) {
    const orbit = propagate(
      field,
      stateAtNode(elements, 100),
      calendarSeconds(2015, 3, 14),
      ORBIT_STEP_S,
      60 * (passes + 2),
    );
    if (orbitId) files.set(`${folder}/simulated-jason-2.sp3`, sp3Text(orbitId, orbit));
    // A pass runs from one extreme of latitude to the next, and odd passes go north.
    const turnsS = orbit.taiS.filter((_, i) => orbit.vzMS[i] * orbit.vzMS[i + 1] < 0).slice(1);
    for (let pass = 1; pass <= passes; pass++) {
      const length = Math.floor((turnsS[pass] - turnsS[pass - 1]) / recordStepS);
      const taiS = Float64Array.from({ length }, (_, k) => turnsS[pass - 1] + 0.37 + k * recordStepS);
      const start = new Date((taiS[0] - product.taiMinusUtcS + UNIX_AT_2000_S) * 1000)
        .toISOString()
        .replace(/[-:]|\..*/g, "")
        .replace("T", "_");
      const name = `${folder}/${prefix}_SIMULATED_${product.cycle}_00${pass}_${start}.nc`;
      files.set(name, passFile(product, pass, new Trajectory([orbit]).statesAt(taiS), 100 * index + pass));
    }
  }
  return files;
}
