/** Simulated clocks, and the files that hold them. */
import { sp3Text } from "../../data-samples/make/sp3-text.ts";
import { C2_M2_S2, DAY_S, EARTH_RADIUS_M, GM_M3_S2, J2 } from "../../src/constants.ts";
import { loadSunAndMoon } from "../../src/read/ephemeris.ts";
import { clockTerms, routeDifferences } from "../../src/relativity/clock-terms.ts";
import { tideTermNs } from "../../src/relativity/tides.ts";
import { field, START_S, times, twoBody } from "./simulated.ts";

export const tides = loadSunAndMoon();

/** Normal deviates, the same for the same seed. */
export function normalNoise(seed) {
  let state = seed * 7919 + 1;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

export const clockOf = (satellite, states, offsetsS) => ({
  satellite,
  states,
  offsetsS,
  predicted: new Uint8Array(offsetsS.length),
  breaks: new Uint8Array(offsetsS.length),
});

/** A day of a drifting Galileo clock that holds the tides, and `j2` times the J2 term. */
export function galileoClock({ satellite = "E11", day = 0, j2 = 1, noisePs = 0, epochs = 288, iDeg = 56 } = {}) {
  const a = 29600e3;
  const { states, anomalies } = twoBody({ a, e: 0, iDeg, perigeeDeg: 0 }, times(START_S + day * DAY_S, epochs, 300));
  const amplitudeS =
    (1.5 * J2 * EARTH_RADIUS_M ** 2 * Math.sqrt(GM_M3_S2 / a ** 3) * Math.sin((iDeg * Math.PI) / 180) ** 2) / C2_M2_S2;
  const tideNs = tideTermNs(tides, states);
  const noise = normalNoise(day + 1);
  const offsetsS = anomalies.map(
    (u, i) =>
      3e-4 +
      6e-9 * i +
      1e-14 * i * i -
      j2 * amplitudeS * Math.sin(2 * u) -
      1e-9 * tideNs[i] +
      1e-12 * noisePs * noise(),
  );
  return clockOf(satellite, states, offsetsS);
}

/** An SP3 file with the clock, and its flags for a jump and a prediction. */
export function clockSp3({ satellite, states, offsetsS, predicted, breaks }) {
  let row = -1;
  return sp3Text(satellite, states).replace(/^(P.{45}).*$/gm, (_, position) => {
    row++;
    const flags = `${breaks[row] ? "E" : " "}${predicted[row] ? "P" : " "}`;
    return `${position}${(offsetsS[row] * 1e6).toFixed(6).padStart(14)}${flags.padStart(16)}`.trimEnd();
  });
}

/** The rms distances from the integral in ps, each less its own straight line. */
export function missesPs(states, options = {}, using = field) {
  const { columns } = clockTerms(states, using, options);
  const rms = routeDifferences(states.taiS, columns);
  return { totalRv: 1e3 * rms.totalRvMinusIntegratedNs, total: 1e3 * rms.totalMinusIntegratedNs };
}
