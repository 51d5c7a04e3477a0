/** The fits to simulated clocks, into which a known term was put. */
import { describe, expect, test } from "vitest";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { type FittedDay, fitGnssDays } from "../../src/clocks/gnss-days.ts";
import { eachDayOnce, poolGnssDays } from "../../src/clocks/gnss-pool.ts";
import { clockWhere, joinClocks } from "../../src/clocks/measured-clock.ts";
import { fitRawClock, type RawFit } from "../../src/clocks/raw-fit.ts";
import { DAY_S } from "../../src/constants.ts";
import { rmsDifference } from "../../src/numeric/statistics.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { field, START_S, times } from "../support/simulated.ts";
import { clockOf, galileoClock, normalNoise, tides } from "../support/simulated-clocks.ts";

const dayOf = (clock) => fitGnssDays(clock, tides)[0] as FittedDay;
const rawOf = (clock) => fitRawClock(clock) as RawFit;
const edited = (clock, change) => ({ ...clock, offsetsS: clock.offsetsS.map(change) });

describe("a day of a simulated GNSS clock", () => {
  const clock = galileoClock();

  test.each([1, 0, -0.5])("gives the %d J2 terms that it holds, and none of its tides", (j2) =>
    expect(dayOf(galileoClock({ j2 })).j2Coefficient).toBeCloseTo(j2, 3),
  );

  test.each([
    [
      "a flagged jump of 20 ps",
      { ...edited(clock, (s, i) => s + (i >= 120 ? 2e-11 : 0)), breaks: clock.breaks.with(120, 1) },
      "jump",
    ],
    ["an unflagged jump of 0.5 ns", edited(galileoClock({ noisePs: 8 }), (s, i) => s + (i >= 120 ? 5e-10 : 0)), "jump"],
    ["an unflagged jump of 1 ms", edited(clock, (s, i) => s - (i >= 120 ? 1e-3 : 0)), "jump"],
    ["an unflagged step of frequency", edited(clock, (s, i) => s + 5e-10 * Math.max(0, i - 120.3)), "jump"],
    ["a jump inside a gap", edited(clock, (s, i) => (i < 120 ? s : i < 132 ? Number.NaN : s + 5e-8)), "jump"],
    ["half of it predicted", { ...clock, predicted: clock.predicted.slice().fill(1, 144) }, "predicted"],
    ["zeros", edited(clock, () => 0), "no_clock"],
    ["one value throughout", edited(clock, () => 1e-4), "no_clock"],
    ["a straight line, as a reference clock has", edited(clock, (_, i) => 1e-4 + 1e-9 * i), "no_clock"],
    ["zeros from noon", edited(clock, (s, i) => (i < 144 ? s : 0)), "too_short"],
    ["an orbit in the equator", galileoClock({ iDeg: 2 }), "equatorial"],
    ["the id of a low satellite", { ...clock, satellite: "L64" }, "not_gnss"],
  ])("with %s is left out", (_, spoilt, omission) => expect(dayOf(spoilt)).toMatchObject({ omission }));

  test.each([
    ["a jump in its last hours", edited(clock, (s, i) => s + (i >= 250 ? 5e-8 : 0)), 250],
    ["one wild value", edited(clock, (s, i) => s + (i === 120 ? 5e-8 : 0)), 287],
    ["a few zeros", edited(clock, (s, i) => (i % 50 === 7 ? 0 : s)), 282],
    ["a value held for two hours", edited(clock, (s, i) => (i >= 100 && i < 124 ? 5e-4 : s)), 264],
    [
      "predicted last hours",
      { ...edited(clock, (s, i) => s + (i >= 250 ? 3e-11 : 0)), predicted: clock.predicted.slice().fill(1, 250) },
      250,
    ],
  ])("with %s is fitted on the rest", (_, spoilt, epochs) =>
    expect(dayOf(spoilt)).toMatchObject({ epochs, j2Coefficient: expect.closeTo(1, 3) }),
  );

  test("the midnight that closes a file is no day", () =>
    expect(fitGnssDays(galileoClock({ epochs: 577 }), tides)).toMatchObject([{ epochs: 288 }, { epochs: 288 }]));
});

describe("pooling simulated days", () => {
  test("a noisy clock counts for little", () => {
    const days = [
      dayOf(galileoClock({ noisePs: 20 })),
      dayOf(galileoClock({ satellite: "E12", j2: 50, noisePs: 2000 })),
    ];
    expect(poolGnssDays(days).j2Coefficient).toBeCloseTo(1, 1);
  });

  test("of a day given twice the better fit stays, in either order", () => {
    const days = [dayOf(galileoClock({ noisePs: 20 })), dayOf(galileoClock({ noisePs: 90 }))];
    for (const given of [days, days.toReversed()])
      expect(eachDayOnce(given)).toMatchObject({ fitted: [days[0]], omitted: [{ omission: "repeated" }] });
  });

  test("the error holds the truth when all satellites share one error for five days on end", () => {
    const noise = normalNoise(1);
    const one = dayOf(galileoClock());
    const covered = Array.from({ length: 200 }, () => {
      const days = Array.from({ length: 12 }, (_, period) => {
        const shared = 0.15 * noise();
        return Array.from({ length: 50 }, (_, k) => ({
          ...one,
          satellite: `E${k % 10}`,
          midnightS: (40 * period + Math.floor(k / 10)) * DAY_S,
          j2Coefficient: 1 + shared + 0.2 * noise(),
        }));
      });
      const { j2Coefficient, standardError } = poolGnssDays(days.flat());
      return Math.abs(j2Coefficient - 1) < 2 * standardError;
    });
    // Student's t with eleven degrees of freedom gives 186, give or take 4.
    expect(covered.filter(Boolean).length).toBeGreaterThan(176);
    expect(covered.filter(Boolean).length).toBeLessThan(196);
  });

  test("an unbroken year is thirteen periods", () => {
    const one = dayOf(galileoClock());
    expect(poolGnssDays(Array.from({ length: 365 }, (_, k) => ({ ...one, midnightS: k * DAY_S }))).spells).toBe(13);
  });
});

describe("a simulated free oscillator in low orbit", () => {
  const start = stateAtNode({ semiMajorAxisM: 6870e3, eccentricity: 0.0018, inclinationDeg: 89, perigeeDeg: 70 }, 10);
  const trajectory = new Trajectory([propagate(field, start, START_S, 60, 721)]);

  /** It keeps `share` of the integral of the rate, in which no closed form has a part. */
  function oscillator({ share = 1, stepS = 120, noisePsS = 0.03 } = {}) {
    const states = trajectory.statesAt(times(START_S, 43200 / stepS, stepS));
    const { integratedNs } = clockTerms(states, field, { trajectory }).columns;
    const noise = normalNoise(2);
    let wanderS = 0;
    const offsetsS = integratedNs.map((ns, i) => {
      wanderS += 1e-12 * noisePsS * Math.sqrt(120 * stepS) * noise();
      return 0.013 + 1.5e-8 * i * stepS + 1e-16 * (i * stepS) ** 2 + wanderS - 1e-9 * share * ns;
    });
    return clockOf("L64", states, offsetsS);
  }
  const clock = oscillator();
  const expectShare = (fit, share) => {
    expect(Math.abs(fit.eccentricityCoefficient - share)).toBeLessThan(0.01);
    expect(Math.abs(fit.j2Coefficient - share)).toBeLessThan(0.04);
  };

  test.each([1, 0, 0.5])("gives the share %d of both terms", (share) =>
    expectShare(rawOf(oscillator({ share })), share),
  );

  test("steps of frequency and a jump of a millisecond do not move it", () => {
    const steps = (i) => [40, 87, 135, 230].reduce((sum, at) => sum + 2e-9 * Math.max(0, i - at), 0);
    expectShare(rawOf(edited(clock, (s, i) => s + steps(i) + (i > 300 ? 1e-3 : 0))), 1);
  });

  test("readings every 10 s, with 5 ps of noise each, are thinned", () => {
    const noise = normalNoise(3);
    const fit = rawOf(edited(oscillator({ stepS: 10 }), (s) => s + 5e-12 * noise()));
    expect(fit.stepS).toBe(100);
    expectShare(fit, 1);
  });

  test("gaps, and files that overlap at different levels, do not move it", () => {
    const early = clockWhere(clock, (i) => i < 200 && i % 37 !== 5);
    const late = edited(
      clockWhere(clock, (i) => i > 150),
      (s) => s + 3e-11,
    );
    const fit = rawOf(joinClocks([late, early, early]));
    expect(fit.epochs).toBe(354);
    expectShare(fit, 1);
  });

  test("its rate around the orbit lies on the prediction, and not on 2r·v/c² alone", () => {
    const { measuredPsS, predictedPsS, rvPsS } = rawOf(clock).profile;
    expect(rmsDifference(measuredPsS, predictedPsS)).toBeLessThan(0.05);
    // (3/2)·K·2n/√2, with K = 0.545 ns.
    expect(rmsDifference(measuredPsS, rvPsS)).toBeCloseTo(1.28, 1);
  });

  test.each([
    ["one revolution", clockWhere(clock, (i) => i < 50), "too_short"],
    ["a value every 20 minutes", clockWhere(clock, (i) => i % 10 === 0), "too_short"],
    ["one value", clockWhere(clock, (i) => i === 0), "too_short"],
    ["no value", edited(clock, () => Number.NaN), "no_clock"],
    ["predictions only", { ...clock, predicted: clock.predicted.slice().fill(1) }, "predicted"],
  ])("%s gives no coefficients", (_, poor, reason) => expect(fitRawClock(joinClocks([poor]))).toBe(reason));
});
