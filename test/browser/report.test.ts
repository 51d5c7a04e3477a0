/** The report of a folder, in Chromium. */
import { cpSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { passFile } from "../../data-samples/make/pass-file.ts";
import { propagate, stateAtNode } from "../../data-samples/make/propagate.ts";
import { SATELLITES } from "../../data-samples/make/samples.ts";
import { rms } from "../../src/numeric/statistics.ts";
import { Trajectory } from "../../src/orbit/trajectory.ts";
import { packagePath } from "../../src/package-files.ts";
import { missionFiles, OUTLIER, PASSES, steppedFiles } from "../report/simulated-mission.ts";
import { altirel, folderWith, numbers, readCsv, runJob } from "../support/cli.ts";
import { describeReal, realFiles } from "../support/real-data.ts";
import { field, passBytes, START_S, times } from "../support/simulated.ts";
import {
  drag,
  expectSavable,
  frameOf,
  picture,
  press,
  saved,
  savedRows,
  savedSvg,
  shownFigures,
  tickLabels,
  visit,
} from "./visit.ts";

const reportOf = (...args) => join(runJob(...args, "--report").out, "report.html");
const BUDGET = ["coefficients", "level", "doppler", "wave-table", "remainder", "pass-residuals", "map"];
const facts = (page) => page.locator("#pass-facts").textContent();

async function type(page, id, text) {
  await page.fill(id, text);
  await page.press(id, "Enter");
}

describeReal("real products", () => {
  test("the archive has its answers on the first screen, and Jason-3's level", async () => {
    await visit("archive", reportOf(...realFiles("archive")), async (page) => {
      expect(await page.locator(".mission-link").allTextContents()).toEqual(["Jason-2", "Jason-3", "SARAL"]);
      expect(await page.locator(".verdict").allTextContents()).toEqual(["absent", "absent", "absent"]);
      const { y, height } = await page.locator("#coefficients").boundingBox();
      expect(y + height).toBeLessThan(800);
      await press(page, "finding", "Jason-3");
      expect(await shownFigures(page)).toEqual(expect.arrayContaining(BUDGET));
      const levelsMm = numbers(await savedRows(page, "level"), "level_mm");
      expect(Math.round(levelsMm[0] - levelsMm.at(-1))).toBe(22);
      await expectSavable(page);
    });
  });

  test("every mission of the single passes is drawn, with or without a fit", async () => {
    await visit("passes", reportOf(...realFiles("passes")), async (page) => {
      expect(await shownFigures(page)).toEqual(expect.arrayContaining([...BUDGET, "components"]));
      await expectSavable(page);
      for (const label of await page.locator(".mission-link").allTextContents()) {
        await page.selectOption("#mission", { label });
        expect(await page.locator("#totals .subject").textContent()).toContain(label);
        while (await page.isEnabled("#next")) await page.click("#next");
      }
    });
  });
});

test("the demo has the whole budget", async () => {
  const out = folderWith();
  altirel("demo", "--out", out);
  await visit("demo", join(out, "report.html"), async (page) => {
    expect(await shownFigures(page)).toEqual(expect.arrayContaining([...BUDGET, "field-residual"]));
    await page.click("#sentences summary");
    expect(await page.locator("blockquote").first().innerText()).toMatch(/^Jason-2 \(simulated data\): .* absent/);
    await expectSavable(page);
  });
});

describe("a simulated mission", () => {
  const job = runJob(folderWith(missionFiles()), "--report");
  const path = join(job.out, "report.html");

  test("finds a pass by its cycle and number, or by a click on its residual", async () => {
    await visit("mission", path, async (page) => {
      const before = await picture(page, "totals");
      await type(page, "#cycle", "9");
      await type(page, "#pass", "7");
      expect(await facts(page)).toMatch(/^Cycle 9, pass 7,/);
      expect(await picture(page, "totals")).not.toBe(before);
      await type(page, "#pass", "99");
      expect(await facts(page)).toMatch(/^The folder has no cycle 9, pass 99; this is the nearest. Cycle 9, pass 10,/);

      const { height } = await frameOf(page, "pass-residuals");
      await drag(page, "pass-residuals", [5, height - 12], [90, height - 12]);
      await press(page, "pass-residuals", "Reset");
      expect(await facts(page)).toContain("Cycle 9, pass 10,");
      const place = (10 * (OUTLIER.cycle - 7) + OUTLIER.pass - 1) / (PASSES - 1);
      const { x, y, width } = await frameOf(page, "pass-residuals");
      const outlier = [x + (width * (place + 0.025)) / 1.05, y + height / 22];
      if (page.viewportSize().width < 1000) await page.touchscreen.tap(...outlier);
      else await page.mouse.click(...outlier);
      expect(await facts(page)).toMatch(/^Cycle 8, pass 4,.*an outlier/);
      expect((await page.locator("#pass-facts").boundingBox()).y).toBeLessThan(400);
    });
  });

  test("zooms, hides a curve and colours the map", async () => {
    await visit("mission", path, async (page) => {
      const [whole, map] = [await picture(page, "totals"), await picture(page, "map")];
      const changes = [() => press(page, "totals", "Zoom"), () => drag(page, "totals", [40, 60], [160, 60])];
      for (const change of changes) {
        await change();
        await expect.poll(async () => (await picture(page, "totals")) === whole).toBe(false);
        await press(page, "totals", "Reset");
        expect((await picture(page, "totals")) === whole).toBe(true);
      }
      await press(page, "totals", "Integral");
      expect((await savedSvg(page, "totals")).texts).not.toContain("Integral");
      await page.selectOption("#map-column", { label: "Field term (ps)" });
      expect((await picture(page, "map")) === map).toBe(false);
      expect(numbers(await savedRows(page, "map"), "field_ps")[0]).toBeCloseTo(1e3 * job.rows()[0].field_ns, 9);
    });
  });

  test("shows a tip for the nearest point, and zooms to the range that is dragged over", async () => {
    await visit("mission", path, async (page) => {
      const { x, y, width, height } = await frameOf(page, "level");
      await page.mouse.move(x + width / 42, y + height / 22);
      const tip = await page.locator("#level [aria-label=tip]").textContent();
      expect(tip.replaceAll("\u200b", "|")).toMatch(/Cycle 7, pass 1\|.* UTC\|Level \(mm\): −?\d/);

      const { width: wide } = await frameOf(page, "totals");
      await drag(page, "totals", [wide / 2, 60], [wide - 1, 60]);
      const minutes = (await tickLabels(page, "totals", "x")).map(Number);
      // The pass lasts 6.8 minutes.
      expect([minutes.length > 1, Math.min(...minutes) >= 3.3, Math.max(...minutes) <= 6.8]).toEqual([
        true,
        true,
        true,
      ]);
    });
  });

  test("saves the numbers of its outputs and summaries", async () => {
    await visit("mission", path, async (page) => {
      const pick = (rows) => rows.map((row) => [row.time_utc, Number(row.rv_ns)]);
      expect(pick(await savedRows(page, "eccentricity-terms"))).toEqual(pick(job.rows()));
      const [row] = await savedRows(page, "coefficients");
      expect(Number(row.clock_coeff)).toBeCloseTo(Number(readCsv(job.out, "missions.csv")[0].clock_coeff), 5);
      const residualsPs = numbers(await savedRows(page, "field-residual"), "residual_ps_less_trend");
      expect(rms(residualsPs)).toBeCloseTo(1e3 * job.summary[0].rms_total_integrated_ns, 2);
      expect((await saved(page, "remainder", "PNG")).readUInt32BE(16)).toBe(2400);
    });
  });
});

test("a step is marked in the level, and saved with it", async () => {
  await visit("step", reportOf(folderWith(steppedFiles())), async (page) => {
    const { texts, clashing } = await savedSvg(page, "level");
    expect(texts).toEqual(expect.arrayContaining(["1 step in the level", expect.stringMatching(/^\+1[12]\.\d mm$/)]));
    expect(clashing).toEqual([]);
    expect((await tickLabels(page, "level", "x")).filter(Boolean).length).toBeGreaterThan(1);
    const marked = (await savedRows(page, "level")).filter(({ step_mm }) => step_mm !== "");
    expect(marked.map(({ cycle, pass, step_mm }) => [cycle, pass, Math.round(step_mm)])).toEqual([["9", "1", 12]]);
  });
});

test("a folder with no outputs has the figures of its passes, and names the others", async () => {
  await visit("none", reportOf(folderWith(missionFiles()), "--format", "none"), async (page) => {
    const shown = await shownFigures(page);
    expect(BUDGET.filter((id) => shown.includes(id))).toEqual(["coefficients", "level", "pass-residuals"]);
    expect(await page.locator("#missing-figures").innerText()).toContain("cannot be drawn");
    await page.click("#next");
    expect(await facts(page)).toMatch(/^Cycle 7, pass 2,/);
  });
});

test("a simulated cycle of 254 passes stays under 5 MB, and says what was thinned", async () => {
  const { elements, product } = SATELLITES[0];
  const trajectory = new Trajectory([propagate(field, stateAtNode(elements, 0), START_S, 60, 14400)]);
  const passes = Array.from({ length: 254 }, (_, k) => [
    `${k}.nc`,
    passFile(product, k + 1, trajectory.statesAt(times(START_S + 5059 + 3372.9 * k, 3310)), k),
  ]);
  const path = reportOf(folderWith(Object.fromEntries(passes)));
  expect(statSync(path).size).toBeLessThan(5e6);
  await visit("cycle", path, async (page) => {
    expect(await page.locator("#thinning").textContent()).toMatch(/at most \d+ evenly spaced records/);
    await type(page, "#pass", "254");
    expect(await page.locator("#totals .subject").textContent()).toContain("pass 254");
    await expectSavable(page);
  });
});

test("a folder of release 1.0 is drawn, and so is one with nothing but a failure", async () => {
  const out = folderWith();
  cpSync(packagePath("test/fixtures/version-1/results"), out, { recursive: true });
  altirel("report", out);
  await visit("release-1", join(out, "report.html"), async (page) => {
    const shown = await shownFigures(page);
    expect(["remainder", "totals", "wave-table", "field-residual"].filter((id) => shown.includes(id))).toEqual([
      "remainder",
      "totals",
    ]);
  });
  await visit("failure", reportOf(folderWith({ "empty.nc": "" })), async (page) => {
    expect(await page.locator("#finding").textContent()).toContain("there is no finding");
  });
});

test("names from files stay text on the page and in what it saves", async () => {
  const title = '=1+1,"<b>&amp;</b>\u0001';
  const config = join(
    folderWith({ "config.json": JSON.stringify({ missions: { "jason-2": { title } } }) }),
    "config.json",
  );
  const files = {
    ...missionFiles(),
    "<img src=x onerror=alert(1)>.nc": passBytes({
      attributes: { mission_name: "</script><script>alert(1)</script>" },
    }),
  };
  await visit("names", reportOf(folderWith(files), "--config", config), async (page) => {
    expect(await page.locator("#failures").textContent()).toMatch(/<img src=x onerror=alert\(1\)>\.nc.*<\/script>/);
    expect(await page.locator("main b, main img").count()).toBe(0);
    for (const id of ["coefficients", "level", "remainder", "map"]) {
      expect((await savedRows(page, id))[0].mission).toBe(`'${title}`);
      expect((await savedSvg(page, id)).texts.join()).toContain(title.slice(0, -1));
    }
    expect((await saved(page, "level", "PNG")).readUInt32BE(16)).toBe(2400);
  });
});
