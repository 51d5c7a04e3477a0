/** Whatever is done to a valid file, a reader gives data or one of our errors. */
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { sp3Text } from "../../data-samples/make/sp3-text.ts";
import { comparePass } from "../../src/compare/pass-table.ts";
import { ElementSeries } from "../../src/elements/element-series.ts";
import { InputError } from "../../src/errors.ts";
import { STATE_COMPONENTS, sliceStates } from "../../src/orbit/states.ts";
import { packagePath } from "../../src/package-files.ts";
import { locateOnTrack } from "../../src/pass/locate.ts";
import { memorySource } from "../../src/read/bytes/byte-source.ts";
import { unpacked } from "../../src/read/bytes/compression.ts";
import { decodeText } from "../../src/read/bytes/text.ts";
import { readRinexClocks } from "../../src/read/clocks/rinex-clock.ts";
import { readElements } from "../../src/read/elements/read-elements.ts";
import { parseGravityModel } from "../../src/read/gravity/gfc.ts";
import { parseLeapSecondFile } from "../../src/read/leap-seconds/leap-second-file.ts";
import { readPass } from "../../src/read/pass/read-pass.ts";
import { readOrbit } from "../../src/read/read-orbit.ts";
import { predict } from "../../src/relativity/predict.ts";
import { formatUtc } from "../../src/time/leap-seconds.ts";
import { passCsv } from "../../src/write/csv/record-csv.ts";
import { ELEMENT_FILES, rinexClockText, THREE_TLES } from "../support/element-text.ts";
import { field, jasonOrbit, tables } from "../support/simulated.ts";
import { cnesVor, envisatVor } from "../support/vor-text.ts";

/** MUTATION_RUNS=5000 makes a longer search. */
const RUNS = Number(process.env.MUTATION_RUNS ?? 150);
const { leaps } = tables;
const fixture = (name) => readFileSync(packagePath(`test/fixtures/containers/${name}`));
const states = sliceStates(jasonOrbit, 0, 12);
const rows = Array.from(states.taiS, (taiS, i) => ({
  time: formatUtc(leaps, taiS),
  ...Object.fromEntries(STATE_COMPONENTS.map((key) => [key.replace(/M.*/, ""), states[key][i]])),
}));

async function asPass(source) {
  const pass = await readPass(await unpacked(source), tables);
  return Array.from(passCsv(comparePass(pass, locateOnTrack(pass), field), leaps), (chunk) => Buffer.from(chunk));
}
const asOrbit = async (source) => readOrbit(await unpacked(source), { leaps });
async function asElements(source) {
  const { sets } = await readElements(source, leaps, states.taiS[0]);
  for (const set of sets) expect(predict(set).eccentricityAmplitudeNs).toBeLessThan(1e5);
  return new ElementSeries(sets).termsNs(states.taiS);
}
const asText = (parse) => async (source) => parse(decodeText(source.read(0, source.size)));

const FILES = [
  ...["classic.nc", "classic-unlimited.nc", "cdf5.nc", "classic.nc.gz"].map((name) => [
    name,
    fixture(name),
    asPass,
    true,
  ]),
  // Each damaged NetCDF-4 file starts the HDF5 library anew.
  ...["netcdf4.nc", "groups-gdr-f.nc"].map((name) => [name, fixture(name), asPass, true, RUNS / 5]),
  ["SP3", sp3Text("L27", states), asOrbit],
  ["SP3.gz", gzipSync(sp3Text("L27", states)), asOrbit, true],
  ["SP3.Z", fixture("orbit.sp3.Z"), asOrbit],
  ["CNES VOR", cnesVor(states), asOrbit],
  ["Envisat VOR", envisatVor(states), asOrbit],
  ...[...ELEMENT_FILES, ["TLE", THREE_TLES]].map(([name, text]) => [name, text, asElements]),
  [
    "RINEX clocks",
    rinexClockText(3, [{ satellite: "G01", states, offsetsS: states.xM }]),
    (source) => readRinexClocks(source, leaps),
  ],
  ["CSV", [Object.keys(rows[0]), ...rows.map(Object.values)].join("\n"), asOrbit],
  ["JSON", JSON.stringify(rows), asOrbit, true],
  [
    "gfc",
    "radius 6378136.3\nend_of_head\ngfc 2 0 -4e-4 0\ngfc 2 1 0 0\ngfc 2 2 2e-6 1e-6\n",
    asText((text) => parseGravityModel("f", text, 2)),
  ],
  [
    "Leap_Second.dat",
    "# File expires on 28 June 2027\n 41317.0 1 1 1972 10\n 41499.0 1 7 1972 11\n",
    asText((text) => parseLeapSecondFile("f", text, { ...leaps, steps: [] })),
  ],
];

async function outcomeOf(read, bytes) {
  try {
    return await read(memorySource("file", bytes));
  } catch (error) {
    if (error instanceof InputError) return "refused";
    throw error;
  }
}

test.each(FILES)("%s", async (_, content, read, cutsShow = false, numRuns = RUNS) => {
  const valid = Buffer.from(content);
  const whole = await outcomeOf(read, valid);
  expect(whole).not.toBe("refused");
  const place = fc.noBias(fc.nat(valid.length - 1));
  const cut = fc.asyncProperty(place, async (length) => {
    const outcome = await outcomeOf(read, valid.subarray(0, length));
    // Only a cut that takes nothing but padding may go unnoticed.
    if (cutsShow && outcome !== "refused") expect(outcome).toEqual(whole);
  });
  await fc.assert(cut, { seed: 4, numRuns });
  const mutated = fc.asyncProperty(
    fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 10, 32, 34, 44, 45, 57, 255))), {
      minLength: 1,
      maxLength: 4,
    }),
    async (changes) => {
      const bytes = Buffer.from(valid);
      for (const [at, byte] of changes) bytes[at] = byte;
      await outcomeOf(read, bytes);
    },
  );
  await fc.assert(mutated, { seed: 5, numRuns });
});
