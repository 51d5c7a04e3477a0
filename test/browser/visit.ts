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

/** Gives the outlines of all that a figure draws, to tell whether it has changed. */
export const picture = (page, id) =>
  page
    .locator(`#${id} .plot [clip-path] path`)
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")).join());
export const shownFigures = (page) =>
  page.locator("figure:has(.plot svg)").evaluateAll((all) => all.map(({ id }) => id));

/** Scrolls to a figure, and gives the place of its frame in the window. */
export async function frameOf(page, id) {
  const frame = page.locator(`#${id} [aria-label=frame]`);
  await frame.evaluate((element) => element.scrollIntoView({ block: "center" }));
  return frame.boundingBox();
}

/** Drags the mouse between two points, which are given in pixels from the top left corner of a figure's frame. */
export async function drag(page, id, from, to) {
  const { x, y } = await frameOf(page, id);
  await page.mouse.move(x + from[0], y + from[1]);
  await page.mouse.down();
  await page.mouse.move(x + to[0], y + to[1], { steps: 3 });
  await page.mouse.up();
}

export const tickLabels = (page, id, axis) =>
  page.locator(`#${id} [aria-label="${axis}-axis tick label"] text`).allTextContents();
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
    const isSlanted = (label) => label.getAttribute("transform")?.includes("rotate(-50)");
    // The box of a slanted label is far larger than its letters, so only the axis titles are held clear of it.
    const isTick = (label) => label.closest("[aria-label$='tick label']");
    const mayTouch = (a, b) => isTick(a) && isTick(b) && (isSlanted(a) || isSlanted(b));
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    const clashes = labels.filter((label, k) => {
      const box = boxes[k];
      if (box.left < whole.left || box.right > whole.right || box.bottom > whole.bottom) return true;
      return boxes.some((other, j) => j < k && overlap(box, other) && !mayTouch(label, labels[j]));
    });
    const tags = [...new Set([...svg.querySelectorAll("*")].map(({ tagName }) => tagName))].sort();
    const drawn = svg.querySelectorAll("#plot [clip-path] :is(path, circle)").length;
    svg.remove();
    const [texts, clashing] = [labels, clashes].map((some) => some.map(({ textContent }) => textContent));
    return { texts, clashing, tags, drawn };
  }, markup);
}

const VECTOR_TAGS = ["circle", "clipPath", "g", "line", "path", "rect", "svg", "text", "title"];

/** Checks that every figure saves as a vector picture with no overlapping labels, and as a table with numbers in it. */
export async function expectSavable(page) {
  // A saved figure does not depend on the window.
  if (page.viewportSize().width < 1000) return;
  for (const id of await shownFigures(page)) {
    const { clashing, tags, drawn } = await savedSvg(page, id);
    expect({ id, clashing, others: tags.filter((tag) => !VECTOR_TAGS.includes(tag)) }).toEqual({
      id,
      clashing: [],
      others: [],
    });
    expect(drawn).toBeGreaterThan(0);
    const rows = await savedRows(page, id);
    expect(rows.some((row) => Object.values(row).some((cell) => /^-?\d+\.\d+/.test(cell)))).toBe(true);
  }
}
