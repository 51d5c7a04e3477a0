/** A figure on the page: its plot and legend, and the buttons that zoom and save it. */
import { moved, rangesOf, type View } from "./axes.ts";
import type { Chart, Range, Trace } from "./chart.ts";
import { button, byId, element } from "./dom.ts";
import { type DrawnPoint, drawChart } from "./draw-chart.ts";
import { SAVE_FORMATS, saveFigure, swatch } from "./save-figure.ts";

const WHOLE: View = { hidden: new Set() };
/** A drag of fewer pixels is a click. */
const LEAST_DRAG = 6;
/** Except on a map, a drag that is thinner than this many pixels zooms along its length only. */
const THIN_DRAG = 30;

export class FigureView {
  readonly #figure: HTMLElement;
  readonly #area: HTMLElement;
  readonly #title: string;
  readonly #subject = element("p", { className: "subject" });
  readonly #legend = element("div", { className: "legend" });
  readonly #holder = element("div", {});
  #chart: Chart | undefined;
  #view = WHOLE;
  #drawnWidth = 0;

  constructor(id: string) {
    this.#figure = byId(id);
    this.#area = this.#figure.querySelector(".plot") as HTMLElement;
    const heading = this.#figure.querySelector("h3") as HTMLElement;
    this.#title = heading.textContent ?? "";
    const pans = [
      button("←", "Move left", () => this.#move(1, -0.5, 0)),
      button("→", "Move right", () => this.#move(1, 0.5, 0)),
      button("↑", "Move up", () => this.#move(1, 0, this.#chart?.y.names ? -0.5 : 0.5)),
      button("↓", "Move down", () => this.#move(1, 0, this.#chart?.y.names ? 0.5 : -0.5)),
      button("Reset", "Show it all", () => this.#draw({ x: undefined, y: undefined })),
    ];
    const saves = SAVE_FORMATS.map((format) =>
      button(
        format,
        `Save as ${format}`,
        () => this.#chart && saveFigure(format, id, this.#title, this.#chart, this.#view),
      ),
    );
    const zoom = button("Zoom", "Zoom in", () => this.#move(0.5, 0, 0));
    heading.after(this.#subject, element("div", { className: "tools" }, zoom, ...saves));
    this.#area.append(this.#holder, element("div", { className: "tools pans" }, ...pans));
    this.#area.after(this.#legend);
    new ResizeObserver(() => {
      if (this.#drawnWidth !== this.#area.clientWidth) requestAnimationFrame(() => this.#draw());
    }).observe(this.#area);
  }

  /** Shows a chart, or hides the figure if there is none. */
  show(chart: Chart | undefined): void {
    this.#chart = chart;
    this.#view = WHOLE;
    this.#figure.hidden = !chart;
    this.#subject.textContent = chart?.subject ?? "";
    this.#legend.replaceChildren(...(chart?.traces ?? []).filter(({ label }) => label).map(this.#legendEntry, this));
    this.#draw();
  }

  #legendEntry(trace: Trace): HTMLElement {
    const entry = button(trace.label ?? "", "Hide or show", () => {
      const hidden = new Set(this.#view.hidden);
      if (!hidden.delete(trace)) hidden.add(trace);
      entry.ariaPressed = String(!hidden.has(trace));
      this.#draw({ hidden });
    });
    entry.ariaPressed = "true";
    entry.insertAdjacentHTML("afterbegin", `<svg width="24" height="12">${swatch(trace).markup}</svg>`);
    return entry;
  }

  #draw(change: Partial<View> = {}): void {
    this.#view = { ...this.#view, ...change };
    this.#drawnWidth = this.#area.clientWidth;
    this.#figure.classList.toggle("zoomed", Boolean(this.#view.x ?? this.#view.y));
    const plot = this.#chart && drawChart(this.#chart, this.#view, this.#drawnWidth, true);
    this.#holder.replaceChildren(plot ?? "");
    if (!plot) return;
    plot.ariaLabel = `${this.#title}. ${this.#subject.textContent}`;
    plot.oninput = () => plot.classList.toggle("clickable", Boolean(plot.value?.trace.onClick));
    plot.addEventListener("pointerdown", (event) => this.#followPointer(plot, event), { capture: true });
  }

  /** Follows the pointer until it is released. A drag zooms, and a click opens the point that has the tip. */
  #followPointer(plot: ReturnType<typeof drawChart>, start: PointerEvent): void {
    // Without this, Plot would pin the tip.
    start.stopImmediatePropagation();
    if (start.button !== 0) return;
    const box = element("div", { className: "selection" });
    const origin = plot.getBoundingClientRect();
    const pointed: DrawnPoint | null = plot.value;
    let zoom: Partial<View> | undefined;
    plot.setPointerCapture(start.pointerId);
    plot.onpointermove = ({ clientX, clientY }) => {
      const lengths = { x: Math.abs(clientX - start.clientX), y: Math.abs(clientY - start.clientY) };
      const longest = Math.max(lengths.x, lengths.y);
      if (longest < LEAST_DRAG || start.pointerType === "touch") return;
      const select = (axis: "x" | "y", ends: number[]): [pixels: number[], range: Range | undefined] => {
        const scale = plot.scale(axis);
        const [low, high] = [...(scale?.range ?? [])].sort((a, b) => a - b);
        const pixels = ends.map((end) => Math.min(high, Math.max(low, end))).sort((a, b) => a - b);
        const least = this.#chart?.map ? LEAST_DRAG : Math.min(THIN_DRAG, longest);
        if (lengths[axis] < least || pixels[0] === pixels[1]) return [[low, high], this.#view[axis]];
        const [from, to] = pixels.map((pixel) => Number(scale?.invert?.(pixel))).sort((a, b) => a - b);
        return [pixels, [from, to]];
      };
      const [[left, right], x] = select("x", [start.clientX - origin.left, clientX - origin.left]);
      const [[top, bottom], y] = select("y", [start.clientY - origin.top, clientY - origin.top]);
      box.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
      this.#holder.append(box);
      zoom = { x, y };
    };
    plot.onpointerup = plot.onpointercancel = ({ type }) => {
      plot.onpointermove = plot.onpointerup = plot.onpointercancel = null;
      if (zoom) this.#draw(zoom);
      else if (type === "pointerup") pointed?.trace.onClick?.(pointed.index);
    };
  }

  /** Zooms or pans. Only a map zooms along both axes: elsewhere y follows the data. */
  #move(factor: number, across: number, up: number): void {
    if (!this.#chart) return;
    const [now, whole] = [rangesOf(this.#chart, this.#view), rangesOf(this.#chart, { hidden: this.#view.hidden })];
    const y = this.#chart.map || up ? moved(now.y, whole.y, factor, up) : this.#view.y;
    this.#draw({ x: moved(now.x, whole.x, factor, across), y });
  }
}
