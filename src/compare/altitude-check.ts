/** Compares a product's altitude with a precise orbit. A wrong orbit or time scale shows at once in the difference. */
import { mean, rms } from "../numeric/statistics.ts";
import type { Ellipsoid } from "../orbit/geodetic.ts";
import { flagBit } from "../pass/flags.ts";
import type { Located } from "../pass/locate.ts";
import type { Pass } from "../pass/pass.ts";

/** The product's altitude less the orbit's height above the same ellipsoid, over the records of one pass. */
export interface AltitudeCheck {
  readonly meanM: number;
  /** The rms about the mean. */
  readonly scatterM: number;
}

/** Gives null if the states do not come from a precise orbit, or if the pass has no altitude that can be trusted. */
export function checkAltitude({ altM, ellipsoid }: Pass, { source, states, flags }: Located): AltitudeCheck | null {
  if (source !== "orbit") return null;
  // A bad instrument correction, as over land, says nothing against a record's altitude.
  const doubts = ~flagBit("bad_correction");
  const differenceM = new Float64Array(altM.length);
  for (let i = 0; i < altM.length; i++) {
    const axialM = Math.sqrt(states.xM[i] ** 2 + states.yM[i] ** 2);
    differenceM[i] = flags[i] & doubts ? Number.NaN : altM[i] - heightM(axialM, states.zM[i], ellipsoid);
  }
  const meanM = mean(differenceM);
  return Number.isNaN(meanM) ? null : { meanM, scatterM: rms(differenceM, meanM) };
}

/**
 * The height of a point that is ρ from the Earth's axis and z from the equator's plane:
 * h = ρ·cos φ + z·sin φ − a·√(1 − e²·sin²φ), where tan φ = (z + e²·N·sin φ)/ρ and N = a/√(1 − e²·sin²φ).
 * An error in φ changes h only in second order, so two iterations from the geocentric latitude give h to a micrometre.
 */
function heightM(axialM: number, zM: number, { axisM, flattening }: Ellipsoid): number {
  const eccentricity2 = flattening * (2 - flattening);
  let oppositeM = zM;
  for (let round = 0; round < 2; round++)
    oppositeM =
      zM + (eccentricity2 * axisM * oppositeM) / Math.sqrt(axialM ** 2 + (1 - eccentricity2) * oppositeM ** 2);
  const lengthM = Math.sqrt(axialM * axialM + oppositeM * oppositeM);
  const sinLat = oppositeM / lengthM;
  return (axialM * axialM) / lengthM + zM * sinLat - axisM * Math.sqrt(1 - eccentricity2 * sinLat * sinLat);
}
