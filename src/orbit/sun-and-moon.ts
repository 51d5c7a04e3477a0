import { EARTH_ROTATION_RAD_S, GM_MOON_M3_S2, GM_SUN_M3_S2 } from "../constants.ts";
import { combined, type Vector } from "../numeric/vector.ts";

/** A body that raises a tide, with its geocentric position in Earth-fixed axes. */
export interface Body {
  readonly gmM3S2: number;
  readonly positionM: Vector;
}

/** The bodies in the axes of the true equator and equinox, and the angle from those to Greenwich. */
export interface Sky {
  readonly siderealRad: number;
  readonly sunM: Vector;
  readonly moonM: Vector;
}

/** A chord over this step stays within about 1 part in 100,000 of the Moon's distance. */
const STEP_S = 3600;

/** The positions of the Sun and the Moon, from `loadSunAndMoon`. They are computed once an hour, cached and interpolated. */
export class SunAndMoon {
  readonly #ephemeris: (taiS: number) => Sky;
  readonly #hours = new Map<number, Sky>();

  constructor(ephemeris: (taiS: number) => Sky) {
    this.#ephemeris = ephemeris;
  }

  /** Gives the Sun and the Moon at a time. */
  at(taiS: number): Body[] {
    const hour = Math.floor(taiS / STEP_S);
    const part = taiS / STEP_S - hour;
    const [before, after] = [this.#skyAt(hour), this.#skyAt(hour + 1)];
    const turnRad = before.siderealRad + EARTH_ROTATION_RAD_S * part * STEP_S;
    const [cos, sin] = [Math.cos(turnRad), Math.sin(turnRad)];
    const earthFixed = (body: "sunM" | "moonM"): Vector => {
      const { x, y, z } = combined(1 - part, before[body], part, after[body]);
      return { x: cos * x + sin * y, y: cos * y - sin * x, z };
    };
    return [
      { gmM3S2: GM_SUN_M3_S2, positionM: earthFixed("sunM") },
      { gmM3S2: GM_MOON_M3_S2, positionM: earthFixed("moonM") },
    ];
  }

  #skyAt(hour: number): Sky {
    const sky = this.#hours.get(hour) ?? this.#ephemeris(hour * STEP_S);
    this.#hours.set(hour, sky);
    return sky;
  }
}
