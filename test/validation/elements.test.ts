/** Predictions from real almanacs, navigation messages and TLEs, against separate calculations and precise orbits. */

import { dirname } from "node:path";
import { expect, test } from "vitest";
import { ElementSeries } from "../../src/elements/element-series.ts";
import { elementTermNs } from "../../src/elements/element-set.ts";
import { quantile } from "../../src/numeric/statistics.ts";
import { norm } from "../../src/numeric/vector.ts";
import { orbitGeometry } from "../../src/orbit/elements.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { readElements, readElementsFile } from "../../src/read/elements/read-elements.ts";
import { readOrbitFile } from "../../src/read/files.ts";
import { predict } from "../../src/relativity/predict.ts";
import { altirel, numbers, parseCsv } from "../support/cli.ts";
import { describeReal, realFile, realFiles } from "../support/real-data.ts";
import { tables } from "../support/simulated.ts";

test("SGP4's test case 00005 (Vallado et al. 2006) has the published state after 360 minutes", async () => {
  const text = `1 00005U 58002B   00179.78495062  .00000023  00000-0  28098-4 0  4753
2 00005  34.2682 348.7242 1859667 331.7664  19.3264 10.82419157413667`;
  const [set] = (await readElements(memorySource("tle", Buffer.from(text)), tables.leaps)).sets;
  const [rKm, vKmS] = [
    [-7154.03120202, -3783.17682504, -3536.19412294],
    [4.741887409, -4.151817765, -2.093935425],
  ];
  const rvM2S = 1e6 * rKm.reduce((sum, part, axis) => sum + part * vKmS[axis], 0);
  expect(norm(set.stateAt(set.epochTaiS + 21600).positionM)).toBeCloseTo(1e3 * Math.hypot(...rKm), 3);
  expect(elementTermNs(set, set.epochTaiS + 21600)).toBeCloseTo((2e9 * rvM2S) / 299792458 ** 2, 6);
});

const elementsFile = (part) => realFile("elements", part);

describeReal("real elements", () => {
  // The figures come from a separate calculation on each satellite's first record. Those of TLEs use e as it is written.
  test.each([
    ["yuma.txt", "G01", 26559.619, 0.0051007, 11.679],
    ["current.al3", "G01", 26559.619, 0.0051007, 11.679],
    ["q2019034", "J01", 42167.495, 0.0754338, 217.627],
    [".agp", "G01", 26559.775, 0.0081, 18.546],
    [".agl", "R01", 25507.964, 0.0004005, 0.899],
    [".xml", "E02", 29600.276, 0.0002899, 0.701],
    ["ESBC00DNK", "E14", 27977.186, 0.1668391, 392.064],
    ["BRDC00IGS", "E18", 27977.534, 0.1618563, 380.357],
    ["KMS300DNK", "G02", 26560.412, 0.0204131, 46.74],
    ["BRD400DLR", "G01", 26560.171, 0.0124968, 28.614],
    ["brdc1820", "G02", 26559.566, 0.009607, 21.997],
    ["brdc0910", "R02", 25507.217, 0.0003816, 0.856],
    ["cryosat-2", "36508", 7093.486, 0.0013006, 1.539],
    ["hy-2a", "37781", 7343.81, 0.0000632, 0.076],
  ])("%s gives %s an a of %d km, an e of %d and %d ns, to their last digits", async (part, id, aKm, e, ns) => {
    const set = (await readElementsFile(elementsFile(part))).sets.find(({ satellite }) => satellite === id);
    const eccentricity = set.writtenEccentricity ?? set.eccentricity;
    expect([set.semiMajorAxisM / 1e3, eccentricity, predict({ ...set, eccentricity }).eccentricityAmplitudeNs]).toEqual(
      [expect.closeTo(aKm, 3), expect.closeTo(e, 7), expect.closeTo(ns, 3)],
    );
  });

  test("the YUMA and SEM forms of one almanac agree, in phase too", async () => {
    const [yuma, sem] = await Promise.all(
      ["yuma.txt", "current.al3"].map((part) => readElementsFile(elementsFile(part))),
    );
    const facts = ({ sets }) => sets.map(({ satellite, epochTaiS, health }) => ({ satellite, epochTaiS, health }));
    expect(yuma.sets).toHaveLength(31);
    expect(facts(sem)).toEqual(facts(yuma));
    for (const [k, set] of yuma.sets.entries()) {
      expect(sem.sets[k].inclinationDeg).toBeCloseTo(set.inclinationDeg, 4);
      expect(elementTermNs(sem.sets[k], set.epochTaiS + 5000)).toBeCloseTo(elementTermNs(set, set.epochTaiS + 5000), 4);
    }
  });

  test("the tilt is taken out of BeiDou's geostationary orbits: C05 has the inclination of its precise orbit", async () => {
    const set = (await readElementsFile(elementsFile("ESBC00DNK"))).sets.find(({ satellite }) => satellite === "C05");
    const { states } = (await readOrbitFile(realFile("clocks", "WUM0MGXFIN"))).satellites.find(
      ({ id }) => id === "C05",
    );
    // The file says 6.5°. The precise orbit is half a year older, in which time such an orbit tilts by up to 0.4°.
    expect(Math.abs(set.inclinationDeg - orbitGeometry(states).elements.inclinationDeg)).toBeLessThan(0.4);
  });

  test("no file has a damaged record, and the one outlier is G01's set of 06:00 in brdc1820", async () => {
    const outliers = [];
    const paths = ["almanacs", "broadcast", "tle"].flatMap((folder) => realFiles(`elements/${folder}`));
    for (const path of paths.filter((name) => !name.includes(".sp3"))) {
      const { sets, problems } = await readElementsFile(path);
      expect(problems, path).toEqual([]);
      for (const id of new Set(sets.map((set) => set.satellite)))
        outliers.push(...new ElementSeries(sets.filter((set) => set.satellite === id)).outliers);
    }
    expect(outliers).toMatchObject([{ set: { satellite: "G01", file: elementsFile("brdc1820"), line: 937 } }]);
  });

  test("SARAL's 8,226 TLEs have the thesis's e as written, and the measured one with the J3 term", () => {
    const rows = parseCsv(altirel("predict", elementsFile("saral"), "--all").stdout);
    expect(rows).toHaveLength(8226);
    expect(quantile(numbers(rows, "e_written"), 0.5)).toBeCloseTo(0.000162, 6);
    expect(quantile(numbers(rows, "e"), 0.5)).toBeCloseTo(0.001157, 6);
  });

  test.each([
    ["jason-3", "2019-12-28T18:00", 0.000073],
    ["sentinel-3a", "2018-12-28T04:00", 0.001125],
    ["saral", "2023-12-31T21:00", 0.001302],
  ])("the mean e of %s's TLE of %s is within 0.000011 of the %d that its precise orbit has", (part, at, measured) => {
    const [row] = JSON.parse(altirel("predict", elementsFile(part), "--at", at, "--format", "json").stdout);
    expect(Math.abs(row.e - measured)).toBeLessThan(1.1e-5);
  });

  /** The rms of rv_ns − elements_ns in ps, for each constellation or satellite. */
  function differencesPs(orbit, elements) {
    const { stderr } = altirel("orbit", orbit, "--elements", elements, "--log", "json");
    const events = stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line))
      .filter(({ event }) => event === "elements");
    return Object.fromEntries(events.map((event) => [event.constellation, 1e3 * event.rvMinusElementsNs]));
  }

  test("the broadcast term misses that of CODE's orbit by 31 ps rms for GPS", () =>
    expect(differencesPs(realFile("clocks", "COD0MGXFIN_2023"), elementsFile("BRDC00IGS"))).toEqual({
      // A separate calculation gives 30.9 ps for GPS. For Galileo it gives 26.5 ps, and 36.9 ps for E14 and E18.
      GPS: expect.closeTo(30.9, 0),
      Galileo: expect.closeTo(27.5, 0),
      BeiDou: expect.closeTo(33, 0),
      GLONASS: expect.closeTo(16.4, 0),
      QZSS: expect.closeTo(52.8, 0),
    }));

  test("without its outlier, brdc1820 misses the IGS orbit by no more", () =>
    expect(differencesPs(elementsFile("igs15904"), elementsFile("brdc1820")).GPS).toBeLessThan(31));

  // The folder holds six satellites, and Sentinel-3A's TLEs have no name line: they are found by their position.
  test.each([
    ["ssaja320", "L39", 12.8],
    ["ssas3a20", "L74", 15.4],
  ])("SGP4's term misses that of the DORIS orbit %s of %s by %d ps rms", (orbit, id, ps) =>
    expect(differencesPs(realFile("orbits", orbit), dirname(elementsFile("sentinel-3a")))).toEqual({
      [id]: expect.closeTo(ps, 0),
    }),
  );

  test("GRG's 30 s clocks give Galileo's J2 coefficient as its SP3 does, and an Allan deviation at 30 s", () => {
    const orbit = realFile("gnss", "GRG");
    const [coarse, fine] = [[orbit], [orbit, elementsFile("30S_CLK")]].map((files) =>
      JSON.parse(altirel("clocks", ...files, "--format", "json").stdout),
    );
    const galileo = ({ constellations }) => constellations.find((row) => row.constellation === "Galileo");
    expect(Math.abs(galileo(fine).j2_coeff - galileo(coarse).j2_coeff)).toBeLessThan(galileo(coarse).j2_coeff_se / 4);
    expect(fine.satellites[0]).toMatchObject({ satellite: "E01", epochs: 2851, allan_tau_s: 30 });
    // NumPy gives 2.02e-13 from the file's second differences.
    expect(fine.satellites[0].allan_dev).toBeCloseTo(2.0e-13, 14);
  });
});
