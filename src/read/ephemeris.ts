/** The positions of the Sun and the Moon, from the package astronomy-engine. */
import { createRequire } from "node:module";
import type * as Astronomy from "astronomy-engine";
import { DAY_S } from "../constants.ts";
import type { Vector } from "../numeric/vector.ts";
import { SunAndMoon } from "../orbit/sun-and-moon.ts";
import { TAI_MINUS_SCALE_S } from "../time/scales.ts";

/**
 * Loads the positions of the Sun and the Moon, which the tidal term needs. One result serves all satellites and times.
 * UT1 comes from a model that is good to some seconds. That changes no clock term by as much as 0.1 ps.
 */
export function loadSunAndMoon(): SunAndMoon {
  // The package's ES module is not marked as one, so Node before 20.19 can load it only with `require`.
  const astronomy: typeof Astronomy = createRequire(import.meta.url)("astronomy-engine");
  const metresPerAu = astronomy.KM_PER_AU * 1e3;
  return new SunAndMoon((taiS) => {
    // The package counts days from noon on 1 January 2000.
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
