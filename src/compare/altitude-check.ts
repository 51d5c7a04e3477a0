/** Compares a product's altitude with a precise orbit. A wrong orbit or time scale shows at once in the difference. */
import { mean, rms } from "../numeric/statistics.ts";
import type { Ellipsoid } from "../orbit/geodetic.ts";
import type { EarthFixedPositions } from "../orbit/states.ts";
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
export function checkAltitude({ altM, ellipsoid }: Pass, located: Located): AltitudeCheck | null {
  if (located.source !== "orbit") return null;
  const differenceM = differencesM(altM, ellipsoid, located.states, located.flags);
  const meanM = mean(differenceM);
  return Number.isNaN(meanM) ? null : { meanM, scatterM: rms(differenceM, meanM) };
}

function differencesM(
  altM: Float64Array,
  ellipsoid: Ellipsoid,
  { xM, yM, zM }: EarthFixedPositions,
  flags: Uint8Array,
): Float64Array {
  // A bad instrument correction, as over land, says nothing against a record's altitude.
  const doubts = ~flagBit("bad_correction");
  const differenceM = new Float64Array(altM.length);
  for (let i = 0; i < altM.length; i++)
    differenceM[i] = flags[i] & doubts ? Number.NaN : altM[i] - heightM(xM[i], yM[i], zM[i], ellipsoid);
  return differenceM;
}

/**
 * The height of a point above the ellipsoid. With ρ² = x² + y², it is h = ρ·cos φ + z·sin φ − a·√(1 − e²·sin²φ).
 * The latitude φ is given by tan φ = (z + e²·N·sin φ)/ρ, where N = a/√(1 − e²·sin²φ). An error in φ changes h only in
 * second order, so two iterations from the geocentric latitude give h to a micrometre.
 */
function heightM(xM: number, yM: number, zM: number, { axisM, flattening }: Ellipsoid): number {
  const eccentricity2 = flattening * (2 - flattening);
  const axialM2 = xM * xM + yM * yM;
  let oppositeM = zM;
  for (let round = 0; round < 2; round++)
    oppositeM =
      zM + (eccentricity2 * axisM * oppositeM) / Math.sqrt(axialM2 + (1 - eccentricity2) * oppositeM * oppositeM);
  const hypotenuseM2 = axialM2 + oppositeM * oppositeM;
  const footM2 = axisM * Math.sqrt(hypotenuseM2 - eccentricity2 * oppositeM * oppositeM);
  return (axialM2 + zM * oppositeM - footM2) / Math.sqrt(hypotenuseM2);
}
