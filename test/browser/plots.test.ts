/** The pages of `--plot`, in Chromium. */
import { join } from "node:path";
import { expect, test } from "vitest";
import { clockTerms } from "../../src/relativity/clock-terms.ts";
import { curvesOf } from "../../src/report/curves.ts";
import { html } from "../../src/report/html.ts";
import { renderPlotPage } from "../../src/report/plot-page.ts";
import { altirel, folderWith, SAMPLES } from "../support/cli.ts";
import { describeReal, realFile } from "../support/real-data.ts";
import { field, jasonOrbit } from "../support/simulated.ts";
import { clockOf, clockSp3, galileoClock } from "../support/simulated-clocks.ts";
import { expectSavable, picture, savedRows, savedSvg, shownFigures, tickLabels, visit } from "./visit.ts";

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

describeReal("orbital elements", () => {
  test.each([
    ["history", () => ["predict", realFile("elements/tle", "saral"), "--all"]],
    [
      "elements-difference",
      () => [
        "orbit",
        realFile("elements/broadcast", "igs15904"),
        "--elements",
        realFile("elements/broadcast", "brdc1820"),
      ],
    ],
  ])("give the figure %s, and every figure can be saved", async (id, args) => {
    await visit(id, plotted(...args()), async (page) => {
      expect(await shownFigures(page)).toContain(id);
      await expectSavable(page);
    });
  });
});

test("lines can be drawn against a column in place of time", async () => {
  const against = { column: "u_deg", label: "Angle (°)" };
  const figure = { kind: "lines", id: "own", title: "Own", yLabel: "y", against, lines: [{ column: "y", label: "y" }] };
  const columns = { u_deg: [0, 180, 360], y: [1, 2, 4] };
  const curves = curvesOf({ label: "A", group: "A" }, Float64Array.of(0, 1, 2), false, columns, [figure]);
  const folder = folderWith({ "own.html": renderPlotPage("Own", [curves], [figure], html``) });
  await visit("against", join(folder, "own.html"), async (page) => {
    expect((await savedSvg(page, "own")).texts).toEqual(expect.arrayContaining(["Angle (°)", "300"]));
    expect((await savedRows(page, "own"))[2]).toEqual({ time_s: "2", u_deg: "360", y: "4" });
  });
});

test("curves that span years have dates on their axis", async () => {
  const figure = { kind: "lines", id: "years", title: "Years", yLabel: "y", lines: [{ column: "y", label: "y" }] };
  const timesS = Float64Array.from({ length: 40 }, (_, k) => 3e8 + 3e6 * k);
  const curves = curvesOf({ label: "A", group: "A" }, timesS, true, { y: timesS }, [figure]);
  const folder = folderWith({ "years.html": renderPlotPage("Years", [curves], [figure], html``) });
  await visit("years", join(folder, "years.html"), async (page) => {
    expect((await tickLabels(page, "years", "x")).join()).toMatch(/2010.*201[23]/);
  });
});

test("the next satellite has other curves", async () => {
  await visit("predict", plotted("predict"), async (page) => {
    const before = await picture(page, "prediction");
    await page.click("#next");
    expect((await picture(page, "prediction")) === before).toBe(false);
  });
});
