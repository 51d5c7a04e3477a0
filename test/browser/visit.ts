/** Chromium, found on the PATH or through CHROMIUM. SCREENSHOTS names a folder to keep pictures and saved figures in. */
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect } from "vitest";
import { parseCsv } from "../support/cli.ts";

const { CHROMIUM, PATH, SCREENSHOTS } = process.env;
const browser = await chromium.launch({
  executablePath:
    CHROMIUM ??
    PATH.split(delimiter)
      .map((folder) => join(folder, "chromium"))
      .find(existsSync),
  args: [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ],
});
afterAll(() => browser.close());

const DESKTOP = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 375, height: 800 }, deviceScaleFactor: 2, hasTouch: true };

/** Opens a page at desktop and phone widths, and fails on any error, dialog or request. */
export async function visit(name, path, check = async (_page) => {}) {
  for (const device of [DESKTOP, PHONE]) {
    const { width } = device.viewport;
    const page = await browser.newPage({ ...device, timezoneId: "Pacific/Auckland" });
    const url = pathToFileURL(path).href;
    const trouble = [];
    page.on("console", (message) => ["error", "warning"].includes(message.type()) && trouble.push(message.text()));
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("dialog", (dialog) => trouble.push("a dialog") && dialog.dismiss());
    page.on(
      "request",
      (request) => request.url() !== url && !/^blob:/.test(request.url()) && trouble.push(request.url()),
    );
    await page.goto(url);
    if (SCREENSHOTS)
      await page.screenshot({ path: join(SCREENSHOTS, `${name}-${width}.png`), fullPage: true, scale: "css" });
    await check(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(trouble).toEqual([]);
    await page.close();
  }
}

export const picture = (page, id) => page.locator(`#${id} canvas`).evaluate((canvas) => canvas.toDataURL());
export const shownFigures = (page) => page.locator("figure:has(canvas)").evaluateAll((all) => all.map(({ id }) => id));
export const press = (page, id, name) => page.locator(`#${id}`).getByRole("button", { name, exact: true }).click();

export async function saved(page, id, format) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, id, format)]);
  if (SCREENSHOTS) await download.saveAs(join(SCREENSHOTS, download.suggestedFilename()));
  // Chromium drops downloads that come faster than ten a second.
  await page.waitForTimeout(110);
  return readFileSync(await download.path());
}

export const savedRows = async (page, id) => parseCsv(String(await saved(page, id, "CSV")));

/** Saves a figure as SVG and lays it out, to give its texts, and those that overlap or leave the picture. */
export async function savedSvg(page, id) {
  const markup = String(await saved(page, id, "SVG"));
  return page.evaluate((text) => {
    const parsed = new DOMParser().parseFromString(text, "image/svg+xml");
    const svg = document.body.appendChild(parsed.documentElement);
    const whole = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].filter(({ textContent }) => textContent);
    const boxes = labels.map((label) => label.getBoundingClientRect());
    const isSlanted = (label) => label.getAttribute("transform").includes("rotate(-50)");
    // The box of a slanted label is far larger than its letters, so only the axis titles are held clear of it.
    const isTick = (label) => label.getAttribute("font-size") === "12";
    const mayTouch = (a, b) => isTick(a) && isTick(b) && (isSlanted(a) || isSlanted(b));
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const clashes = labels.filter((label, k) => {
      const box = boxes[k];
      if (box.left < whole.left || box.right > whole.right || box.bottom > whole.bottom) return true;
      return boxes.some((other, j) => j < k && overlap(box, other) && !mayTouch(label, labels[j]));
    });
    const tags = [...new Set([...svg.querySelectorAll("*")].map(({ tagName }) => tagName))].sort();
    const drawn = svg.querySelectorAll("#data path").length;
    svg.remove();
    const [texts, clashing] = [labels, clashes].map((own) => own.map(({ textContent }) => textContent));
    return { texts, clashing, tags, drawn };
  }, markup);
}

/** Every figure in sight gives a vector picture whose labels stand clear, and a table with numbers in it. */
export async function expectSavable(page) {
  // A saved figure does not depend on the window.
  if (page.viewportSize().width < 1000) return;
  for (const id of await shownFigures(page)) {
    const { clashing, tags, drawn } = await savedSvg(page, id);
    expect({ id, clashing, tags }).toEqual({
      id,
      clashing: [],
      tags: ["clipPath", "g", "path", "rect", "text", "title"],
    });
    expect(drawn).toBeGreaterThan(0);
    const rows = await savedRows(page, id);
    expect(rows.some((row) => Object.values(row).some((cell) => /^-?\d+\.\d+/.test(cell)))).toBe(true);
  }
}
