/** A simulated archive of regional extracts: 30 s from each of three places on the orbit, every ten days. */
import { correlatedNoise, uniformFrom } from "../../data-samples/make/noise.ts";
import { geodeticAt, tableM } from "../../data-samples/make/pass-file.ts";
import { fitBudget } from "../../src/compare/budget/budget.ts";
import { sumColumns } from "../../src/compare/budget/pass-sums.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { field, jasonTrajectory, START_S, times } from "./simulated.ts";

export const RECORDS = 30;
/** Two places on ascending passes and one on a descending pass, all at about 41° N. */
export const PLACES = [870, 905, 2470].map((sinceS) => {
  const states = jasonTrajectory.statesAt(times(START_S + sinceS, RECORDS));
  const points = Array.from(states.taiS, (_, i) => geodeticAt(states, i));
  return {
    taiS: states.taiS,
    clockLengthM: clockTerms(states, field).columns.clockLengthM,
    altM: Float64Array.from(points, ({ altM }) => altM),
    altRateMS: Float64Array.from(points, ({ altRateMS }) => altRateMS),
  };
});

/** The columns of each extract. `extraM` adds to the net correction of a cycle's pass at a place. */
export function extracts({
  seed = 1,
  beta = 0,
  cycles = 36,
  places = [0, 1, 2],
  slopeS = 4.48e-3,
  extraM = (_cycle, _place) => 0,
} = {}) {
  const random = uniformFrom(seed);
  return Array.from({ length: cycles }).flatMap((_, cycle) =>
    places.map((place) => {
      const shiftS = (cycle * 9.9156 + 3 * place) * 86400;
      // The orbit repeats only so well: its eccentricity wanders, which moves the clock term and the rate together.
      const wander = 2 * random() - 1;
      const { taiS, altM, ...atPlace } = PLACES[place];
      const clockLengthM = atPlace.clockLengthM.map((value) => value + 0.01 * wander);
      const rateMS = atPlace.altRateMS.map((value) => value + 0.19 * wander);
      const [seaM, offsetM] = [0.3 + 4 * random(), 1e-4 * (2 * random() - 1)];
      const waveHeightM = taiS.map(() => seaM * (0.9 + 0.2 * random()));
      const noiseM = correlatedNoise(1e6 * seed + 10 * cycle + place, RECORDS, 8e-5, 0.8);
      const netCorrM = noiseM.map((value, i) => {
        const levelM = -4.55 - (0.022 * shiftS) / 31.5e6 + offsetM + extraM(cycle, place);
        return (
          Math.round(1e4 * (levelM + slopeS * rateMS[i] + tableM(waveHeightM[i]) + beta * clockLengthM[i] + value)) /
          1e4
        );
      });
      const altRateMS = rateMS.map((value) => Math.round(100 * value) / 100);
      return {
        cycle,
        place,
        taiS: taiS.map((time) => time + shiftS),
        altM,
        altRateMS,
        clockLengthM,
        netCorrM,
        waveHeightM,
      };
    }),
  );
}

export const sumsOf = (columns, identity = {}) =>
  sumColumns(
    { mission: "jason-3", cycle: columns.cycle, pass: columns.place, latency: "final", simulated: true, ...identity },
    columns,
    new Uint8Array(columns.taiS.length),
  );

export const CHIRP = { chirpSlopeMs: 4.48 };
export const budgetOf = (options, chirp = CHIRP) =>
  fitBudget(
    extracts(options).map((columns) => sumsOf(columns)),
    chirp,
  );
