/** Predicts what relativity does to a clock from the mean elements of its orbit alone. */
import { C2_M2_S2, EARTH_RADIUS_M, EARTH_ROTATION_RAD_S, GM_M3_S2, J2, L_G, RAD_PER_DEG } from "../constants.ts";
import type { MeanElements } from "../orbit/elements.ts";
import { eccentricAnomalyRad, trueAnomalyRad } from "../orbit/kepler.ts";
import { meanMotionRadS } from "../orbit/states.ts";
import { eccentricityAmplitudeNs, J2_FACTOR, j2ScaleNs } from "./periodic.ts";
import { tideAmplitudes } from "./tides.ts";

/** What relativity does to a clock on a mean orbit. Rates are corrections: positive when the clock runs slow. */
export interface Prediction {
  readonly periodS: number;
  readonly speedMS: number;
  /** Δf/f = 3GM/(2ac²) − L_G (Antonopoulou 2017, equation 6.1). J2's shift of the mean rate is not in it. */
  readonly rate: number;
  /** The parts of the rate that gravity and velocity cause, against a clock at rest on the equator. */
  readonly gravityRate: number;
  readonly velocityRate: number;
  readonly eccentricityAmplitudeNs: number;
  readonly j2KeplerAmplitudeNs: number;
  readonly j2RvAmplitudeNs: number;
  /** The amplitude of the rate that goes with `j2KeplerAmplitudeNs`. It is that amplitude times 2n. */
  readonly j2RateAmplitude: number;
  /** The amplitudes of the tidal terms that complete 2r·v/c², with the body at its mean distance and in the orbit's plane. */
  readonly moonAmplitudeNs: number;
  readonly sunAmplitudeNs: number;
}

/**
 * Predicts the constant rate and the amplitudes of the periodic terms for a clock on a mean orbit.
 *
 * @example
 * ```js
 * import { frequencyToSetHz, predict } from "altirel";
 *
 * const gps = predict({ semiMajorAxisM: 26_561_750, eccentricity: 0.01, inclinationDeg: 55 });
 * console.log(gps.eccentricityAmplitudeNs, frequencyToSetHz(10.23e6, gps));
 * ```
 */
export function predict(elements: MeanElements): Prediction {
  const meanMotion = meanMotionRadS(elements.semiMajorAxisM);
  // The time average of both U and v² on an ellipse is GM/a.
  const orbitM2S2 = GM_M3_S2 / elements.semiMajorAxisM;
  const equatorPotentialM2S2 = (GM_M3_S2 / EARTH_RADIUS_M) * (1 + J2 / 2);
  const equatorSpeedMS = EARTH_ROTATION_RAD_S * EARTH_RADIUS_M;
  const j2KeplerAmplitudeNs = J2_FACTOR.kepler * j2ScaleNs(elements);
  return {
    periodS: (2 * Math.PI) / meanMotion,
    speedMS: Math.sqrt(orbitM2S2),
    rate: (1.5 * orbitM2S2) / C2_M2_S2 - L_G,
    gravityRate: (orbitM2S2 - equatorPotentialM2S2) / C2_M2_S2,
    velocityRate: (orbitM2S2 - equatorSpeedMS ** 2) / (2 * C2_M2_S2),
    eccentricityAmplitudeNs: eccentricityAmplitudeNs(elements),
    j2KeplerAmplitudeNs,
    j2RvAmplitudeNs: J2_FACTOR.rv * j2ScaleNs(elements),
    j2RateAmplitude: 2 * meanMotion * j2KeplerAmplitudeNs * 1e-9,
    ...tideAmplitudes(elements),
  };
}

/** The frequency to which an oscillator must be set on the ground, so that it keeps the nominal frequency in orbit. */
export function frequencyToSetHz(nominalHz: number, { rate }: Pick<Prediction, "rate">): number {
  return nominalHz + nominalHz * rate;
}

/** The predicted periodic terms at one point of a revolution, as corrections. */
export interface PredictedPoint {
  readonly sincePerigeeS: number;
  readonly meanAnomalyDeg: number;
  readonly eccentricAnomalyDeg: number;
  readonly argLatDeg: number;
  readonly keplerNs: number;
  readonly j2KeplerNs: number;
  readonly totalKeplerNs: number;
}

/** Predicts the terms from perigee to perigee, in equal steps of time. If no perigee is given, it is put at the node. */
export function predictRevolution(elements: MeanElements, steps = 360): PredictedPoint[] {
  const prediction = predict(elements);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const anomalyRad = eccentricAnomalyRad((2 * Math.PI * step) / steps, elements.eccentricity);
    const argLatRad = trueAnomalyRad(anomalyRad, elements.eccentricity) + (elements.perigeeDeg ?? 0) * RAD_PER_DEG;
    const keplerNs = prediction.eccentricityAmplitudeNs * Math.sin(anomalyRad);
    const j2KeplerNs = prediction.j2KeplerAmplitudeNs * Math.sin(2 * argLatRad);
    return {
      sincePerigeeS: (prediction.periodS * step) / steps,
      meanAnomalyDeg: (360 * step) / steps,
      eccentricAnomalyDeg: anomalyRad / RAD_PER_DEG,
      argLatDeg: (argLatRad / RAD_PER_DEG + 720) % 360,
      keplerNs,
      j2KeplerNs,
      totalKeplerNs: keplerNs + j2KeplerNs,
    };
  });
}
