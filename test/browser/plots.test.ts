/** The pages of `--plot`, in Chromium. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { altirel, folderWith, SAMPLES } from "../support/cli.ts";
import { field, jasonOrbit } from "../support/simulated.ts";
import { clockOf, clockSp3, galileoClock } from "../support/simulated-clocks.ts";
import { expectSavable, picture, shownFigures, visit } from "./visit.ts";

const sp3Of = (clock) => join(folderWith({ "clock.sp3": clockSp3(clock) }), "clock.sp3");
const offsetsS = clockTerms(jasonOrbit, field).columns.totalKeplerNs.map((ns) => 1e-3 - 1e-9 * ns);

function plotted(...args) {
  const path = join(folderWith(), "plot.html");
  expect(altirel(...args, "--plot", path).status).toBe(0);
  return path;
}

test.each([
  [
    "orbit",
    ["orbit", join(SAMPLES, "jason-2/simulated-jason-2.sp3")],
    ["eccentricity-terms", "totals", "residuals", "field-residual"],
  ],
  ["predict", ["predict"], ["prediction", "prediction-length", "amplitudes", "drifts"]],
  ["gnss", ["clocks", sp3Of(galileoClock())], ["clock-day", "j2-galileo"]],
  ["raw", ["clocks", "--raw", sp3Of(clockOf("L27", jasonOrbit, offsetsS))], ["clock-rate"]],
])("%s draws its figures, and saves them", async (name, args, ids) => {
  await visit(name, plotted(...args), async (page) => {
    expect(await shownFigures(page)).toEqual(ids);
    await expectSavable(page);
  });
});

test("the next satellite has other curves", async () => {
  await visit("predict", plotted("predict"), async (page) => {
    const before = await picture(page, "prediction");
    await page.click("#next");
    expect((await picture(page, "prediction")) === before).toBe(false);
  });
});
