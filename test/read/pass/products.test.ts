/** Each product's names, as config/layouts.json has them, and configs that were written before some were built in. */
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { comparePass } from "../../../src/compare/pass-table.ts";
import { layoutsOf, missionOfOrbit } from "../../../src/config/tables.ts";
import { packagePath } from "../../../src/package-files.ts";
import { flagBit } from "../../../src/pass/flags.ts";
import { locateOnTrack } from "../../../src/pass/locate.ts";
import { SURFACES } from "../../../src/pass/pass.ts";
import { loadTables } from "../../../src/read/config/load.ts";
import { readPassFile } from "../../../src/read/files.ts";
import { rvTermNs } from "../../../src/relativity/periodic.ts";
import { largestDifference } from "../../support/cli.ts";
import { describeReal, realFile, realFiles } from "../../support/real-data.ts";
import { field, passBytes, passOf, tables } from "../../support/simulated.ts";

const NET = "net_instr_corr_range_ku";
const clean = await passOf(passBytes());

/** The simulated pass under other names, with more variables that each hold one value. */
function product(attributes, names = {}, constants = {}, using = tables) {
  const edit = (variables) => {
    for (const [from, to] of Object.entries(names)) {
      variables[to] = variables[from];
      delete variables[from];
    }
    for (const [name, value] of Object.entries(constants)) variables[name] = { values: Array(100).fill(value) };
  };
  return passOf(passBytes({ edit, attributes }), using);
}

const RADS = { title: "RADS 4 pass file", mission_name: "JASON-3" };
const RADS_NAMES = { alt: "alt_gdrf", orb_alt_rate: "alt_rate", [NET]: "drange_ku" };
const TOPEX_NAMES = {
  orb_alt_rate: "altitude_rate_mean_sea_surface",
  lat: "latitude",
  lon: "longitude",
  alt: "altitude",
  [NET]: "net_instr_cor_range_ku",
};
const ONE_HZ = { time: "time_01", lat: "lat_01", lon: "lon_01", alt: "alt_01", orb_alt_rate: "orb_alt_rate_01" };

test.each([
  ["rads", "jason-3", RADS, RADS_NAMES],
  ["rads", "sentinel-6a", { ...RADS, mission_name: "SNTNL-6A" }, { time: "time_2000", [NET]: "drange" }],
  ["topex-gdr-f", "topex", { mission_name: "TOPEX/POSEIDON" }, TOPEX_NAMES],
])("layout %s, of %s", async (layout, mission, attributes, names) =>
  expect(await product(attributes, names)).toMatchObject({
    layout,
    identity: { mission },
    taiS: clean.taiS,
    altM: clean.altM,
    netCorrM: clean.netCorrM,
  }),
);

test("RADS has its own surface codes, under Jason's name for them", async () => {
  const { surface } = await product(RADS, { orb_alt_rate: "a", [NET]: "b" }, { surface_type: 2 });
  expect(SURFACES[surface[0]]).toBe("lake");
});

test("RADS's drange for CryoSat-2 is a retracker's range, and no net correction", async () =>
  expect(await product({ ...RADS, mission_name: "CRYOSAT2" }, RADS_NAMES)).toMatchObject({
    altM: clean.altM,
    netCorrM: undefined,
  }));

test("CryoSat-2 has its components, and no doppler_m", async () => {
  const names = ["cog_cor_01", "uso_cor_01_ku", "int_path_cor_01", "dop_cor_01_ku", "mod_instr_cor_range_01_ku"];
  const pass = await product(
    { mission_name: "Cryosat" },
    ONE_HZ,
    Object.fromEntries(names.map((name, k) => [name, k])),
  );
  const { columns } = comparePass(pass, locateOnTrack(pass), field, tables.missions["cryosat-2"]);
  const keys = ["cogCorr", "usoCorr", "internalPathCorr", "dopplerCorr", "modelCorr", "dopplerM"];
  expect(keys.map((key) => columns[key][0])).toEqual([0, 1, 2, 3, 4, Number.NaN]);
});

test("HY-2 flags a bad correction", async () =>
  expect((await product({ mission_name: "HY-2B" }, {}, { qual_inst_corr_1hz_range_ku: 1 })).flags[0]).toBe(
    flagBit("bad_correction"),
  ));

test("SARAL's sea ice is ice, though its surface_type says ocean", async () =>
  expect(SURFACES[(await product({ mission_name: "SARAL" }, {}, { surface_type: 0, surf_class: 5 })).surface[0]]).toBe(
    "ice",
  ));

test("an altitude of fill values is named", async () =>
  expect((await product({}, {}, { alt: Number.NaN })).notes).toEqual(["variable alt holds only fill values"]));

test("every mission has a title, and every layout of the sea a wave height, and every layout a line in the manual", () => {
  expect(Object.values(tables.missions).filter(({ title }) => !title)).toEqual([]);
  expect(Object.keys(tables.layouts).filter((name) => !tables.layouts[name].variables.waveHeight)).toEqual([
    "cryosat-ice",
  ]);
  const page = readFileSync(packagePath("docs/inputs.md"), "utf8");
  expect(Object.keys(tables.layouts).filter((name) => !page.includes(`| \`${name}\` |`))).toEqual([]);
});

describe("a config of release 1", () => {
  const TOPEX = { mission_name: "TOPEX/Poseidon" };
  const variables = { time: "time", lat: "lat", lon: "lon", alt: "alt", netCorr: "mine" };

  test("keeps its own topex mission, and adds no built-in layout to the others", async () => {
    const own = loadTables(JSON.parse(readFileSync(packagePath("test/fixtures/version-1/config.json"), "utf8")));
    const pass = await product(TOPEX, { time: "t", lat: "y", lon: "x", alt: "h" }, {}, own);
    expect([pass.identity.mission, pass.layout, pass.altM]).toEqual(["topex", "mine", clean.altM]);
    expect(layoutsOf(own, "hy-2a")).toEqual(layoutsOf(tables, "hy-2a"));
  });

  test("keeps TOPEX under a name of its own", async () => {
    const own = loadTables({ missions: { tp: { names: [TOPEX.mission_name], orbitIds: ["L01"] } } });
    expect([(await product(TOPEX, {}, {}, own)).identity.mission, missionOfOrbit(own, "L01")]).toEqual(["tp", "tp"]);
  });

  test.each(["mine", "rads"])("keeps its own layout %s for RADS files, though it finds less", async (name) => {
    const own = loadTables({ layouts: { [name]: { variables } } });
    const pass = await product(RADS, { orb_alt_rate: "alt_rate", [NET]: "drange" }, { mine: 3 }, own);
    expect([pass.layout, pass.netCorrM[0], pass.altRateMS]).toEqual([name, 3, undefined]);
    expect((await product({}, {}, {}, own)).layout).toBe("jason-flat");
  });
});

describeReal("products", () => {
  test("each pass file is read, and either has velocities or names what it lacks", async () => {
    const paths = realFiles("products", ".nc");
    expect(paths.length).toBeGreaterThan(10);
    for (const path of paths) {
      const pass = await readPassFile(path);
      const located = locateOnTrack(pass);
      const lacksAltitude = pass.notes.some((note) => /missing variable alt|altitude holds only fill/.test(note));
      expect(located.states.vxMS.every(Number.isFinite), path).toBe(!lacksAltitude);
      expect([pass.timesAreRounded, located.notes], path).toEqual([false, []]);
    }
  });

  test("Sentinel-3's altitude from 20 Hz gives the 2r·v/c² of its own 1 Hz altitude", async () => {
    const [hydrology, marine] = await Promise.all(
      ["s3hy", "s3wat"].map((folder) => readPassFile(realFile(`products/rebuilt/${folder}`, "enhanced"))),
    );
    expect(largestDifference(hydrology.altM, marine.altM)).toBeLessThan(0.005);
    const [one, other] = [hydrology, marine].map((pass) => rvTermNs(locateOnTrack(pass).states));
    expect(largestDifference(one, other)).toBeLessThan(0.001);
  });

  test("no pass as its producer wrote it counts as joined or coarse", async () => {
    for (const path of realFiles("passes")) {
      const pass = await readPassFile(path);
      expect([pass.numbers, pass.timesAreRounded, locateOnTrack(pass).notes], path).toEqual([undefined, false, []]);
    }
  });
});

describeReal("real HY-2B files", () => {
  test("have land, and no ice", async () => {
    const { surface } = await readPassFile(realFiles("whole/hy2b", "0043_0082")[0]);
    expect(new Set([...surface].map((code) => SURFACES[code]))).toEqual(new Set(["ocean", "land"]));
  });

  test("say that an ODR needs an orbit", async () => {
    const pass = await readPassFile(realFiles("whole/hy2b", "_ODR_")[0]);
    expect([pass.identity.latency, locateOnTrack(pass).notes]).toEqual([
      "near-real-time",
      [expect.stringMatching(/needs an orbit/)],
    ]);
  });
});

test("Sentinel-6's altitude rate is that over the sea, or else that over the ellipsoid", async () => {
  const rateOf = async (rates) => {
    const edit = (v) => {
      Object.assign(v, { latitude: v.lat, longitude: v.lon, altitude: v.alt });
      for (const [name, rate] of Object.entries(rates)) v[name] = { values: v.time.values.map(() => rate) };
      for (const name of ["lat", "lon", "alt"]) delete v[name];
    };
    return (await passOf(passBytes({ edit, attributes: { mission_name: "Sentinel-6A" } }))).altRateMS[0];
  };
  expect([
    await rateOf({ altitude_rate: 1, altitude_rate_mean_sea_surface: 2 }),
    await rateOf({ altitude_rate: 1 }),
  ]).toEqual([2, 1]);
});

test("a pass names its correction only if a config chose a variable that no built-in layout has", async () => {
  const named = async (netCorr) => {
    const bytes = passBytes({ edit: (v) => Object.assign(v, { mine: { values: v.time.values.map(() => 0) } }) });
    const pass = await passOf(bytes, loadTables({ layouts: { "jason-flat": { variables: { netCorr } } } }));
    // Another correction may well be zero throughout.
    expect(pass.notes).toEqual([]);
    return pass.correctionVariable;
  };
  expect([await named("mine"), await named(["absent", "net_instr_corr_range_ku"])]).toEqual(["mine", undefined]);
});
