/** Proper distance and phase wind-up, against cases solved by hand and against other routes. */
import { describe, expect, test } from "vitest";
import { C2_M2_S2, GM_M3_S2 } from "../../src/constants.ts";
import { phaseWindUpCycles, properDistanceExcessM } from "../../src/relativity/signal-effects.ts";

describe("proper distance", () => {
  test("from the ground straight up to GPS it is longer by 4.435 mm × ln(26,562/6,378) = 6.327 mm", () =>
    expect(1e3 * properDistanceExcessM([0, 0, 6378e3], [0, 0, 26562e3])).toBeCloseTo(6.327, 3));

  test("on a slant path it is the sum of GM/(rc²) over the path's pieces", () => {
    const [from, to] = [
      [6378e3, 0, 0],
      [15e6, 20e6, 9e6],
    ];
    const pieceM = Math.hypot(...to.map((end, axis) => end - from[axis])) / 1e4;
    let sumM = 0;
    for (let k = 0.5; k < 1e4; k++)
      sumM +=
        (GM_M3_S2 * pieceM) /
        (C2_M2_S2 * Math.hypot(...from.map((start, axis) => start + (k / 1e4) * (to[axis] - start))));
    expect(properDistanceExcessM(from, to)).toBeCloseTo(sumM, 9);
  });
});

describe("phase wind-up", () => {
  /** An antenna that looks up (`up` = 1) or down (−1), and is turned anticlockwise as seen from above. */
  const antenna = (positionM, up, turns) => {
    const [cos, sin] = [Math.cos(2 * Math.PI * turns), Math.sin(2 * Math.PI * turns)];
    return { positionM, xAxis: [cos, sin, 0], yAxis: [-up * sin, up * cos, 0] };
  };
  const satellite = (turns, positionM = [0, 0, 2e7]) => antenna(positionM, -1, turns);
  const receiver = (turns) => antenna([0, 0, 0], 1, turns);

  // The signal travels down, so its field turns clockwise as seen from above. A receiver that turns the other way
  // meets the field sooner, counts more cycles, and so measures a shorter range.
  test("under the satellite, it is the satellite's turn less the receiver's", () => {
    expect(phaseWindUpCycles(satellite(0), receiver(0.25))).toBeCloseTo(-0.25, 12);
    expect(phaseWindUpCycles(satellite(0.1), receiver(0))).toBeCloseTo(0.1, 12);
    expect(phaseWindUpCycles(satellite(0.3), receiver(0.3))).toBeCloseTo(0, 12);
  });

  test("three turns add up to three cycles", () => {
    let cycles = 0;
    for (let step = 1; step <= 30; step++) cycles = phaseWindUpCycles(satellite(step / 10), receiver(0), cycles);
    expect(cycles).toBeCloseTo(3, 12);
  });

  test("on a slant path it is the phase of the right-hand wave that one pair of dipoles sends and the other takes", () => {
    const from = satellite(0.07, [9e6, -4e6, 2e7]);
    const to = { positionM: [0, 0, 0], xAxis: [0.6, 0, 0.8], yAxis: [0, 1, 0] };
    // Two axes across the path, with p × q along it.
    const p = [4, 9, 0].map((part) => part / Math.sqrt(97));
    const q = [180, -80, -97].map((part) => part / Math.sqrt(97 * 497));
    const dot = (a, b) => a.reduce((sum, part, axis) => sum + part * b[axis], 0);
    // The phases of (x + jy)·(p − jq) for the transmitter, and of (x + jy)·(p + jq) for the receiver.
    const sent = Math.atan2(dot(from.yAxis, p) - dot(from.xAxis, q), dot(from.xAxis, p) + dot(from.yAxis, q));
    const taken = Math.atan2(dot(to.yAxis, p) + dot(to.xAxis, q), dot(to.xAxis, p) - dot(to.yAxis, q));
    const cycles = (sent + taken) / (2 * Math.PI);
    expect(phaseWindUpCycles(from, to)).toBeCloseTo(cycles - Math.round(cycles), 12);
  });
});
