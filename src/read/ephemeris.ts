/** The Sun and the Moon, from astronomy-engine. Its UT1 is a model, good to seconds, which moves no term by 0.1 ps. */

import { createRequire } from "node:module";
import type * as Astronomy from "astronomy-engine";
import { DAY_S } from "../constants.ts";
import type { Vector } from "../numeric/vector.ts";
import { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { TAI_MINUS_SCALE_S } from "../time/scales.ts";

/** The package loads here, and only here. One result serves any number of satellites and times. */
export function loadSunAndMoon(): SunAndMoon {
  // Its ES module is not marked as one, so Node before 20.19 can load it only by `require`.
  const astronomy: typeof Astronomy = createRequire(import.meta.url)("astronomy-engine");
  const metresPerAu = astronomy.KM_PER_AU * 1e3;
  return new SunAndMoon((taiS) => {
    // It counts days from noon of 1 January 2000.
    const time = astronomy.AstroTime.FromTerrestrialTime((taiS - TAI_MINUS_SCALE_S.tt) / DAY_S - 0.5);
    const ofDateM = (j2000Au: Astronomy.Vector): Vector => {
      const { x, y, z } = astronomy.RotateVector(astronomy.Rotation_EQJ_EQD(time), j2000Au);
      return { x: x * metresPerAu, y: y * metresPerAu, z: z * metresPerAu };
    };
    return {
      siderealRad: (astronomy.SiderealTime(time) * Math.PI) / 12,
      sunM: ofDateM(astronomy.GeoVector(astronomy.Body.Sun, time, false)),
      moonM: ofDateM(astronomy.GeoMoon(time)),
    };
  });
}
