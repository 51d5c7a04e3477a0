import type uPlot from "uplot";
import type { Chart, Range, Trace } from "./chart.ts";
import { type Frame, frameOf } from "./draw/frame.ts";
import { swatch } from "./draw/marks.ts";
import { drawOnScreen } from "./draw/screen.ts";
import { svgOf } from "./draw/shapes.ts";
import { moved, rangesOf, type View } from "./draw/view.ts";
import { button, byId, element } from "./elements.ts";
import { describePoint, nearestPoint } from "./pointer.ts";
import { FORMATS, save } from "./save.ts";

const WHOLE: View = { hidden: new Set() };

/** A figure on the page: its plot and legend, and the buttons that zoom and save it. */
export class FigureView {
  readonly #figure: HTMLElement;
  readonly #area: HTMLElement;
  readonly #subject = element("p", { className: "subject" });
  readonly #legend = element("div", { className: "legend" });
  readonly #tip = element("div", { className: "tip", hidden: true });
  readonly #spot = element("div", { className: "spot", hidden: true });
  #chart: Chart | undefined;
  #view = WHOLE;
  #plot: uPlot | undefined;

  constructor(id: string) {
    this.#figure = byId(id);
    this.#area = this.#figure.querySelector(".plot") as HTMLElement;
    const heading = this.#figure.querySelector("h3") as HTMLElement;
    const title = heading.textContent ?? "";
    const pans = [
      button("←", "Move left", () => this.#move(1, -0.5, 0)),
      button("→", "Move right", () => this.#move(1, 0.5, 0)),
      button("↑", "Move up", () => this.#move(1, 0, this.#chart?.y.names ? -0.5 : 0.5)),
      button("↓", "Move down", () => this.#move(1, 0, this.#chart?.y.names ? 0.5 : -0.5)),
      button("Reset", "Show it all", () => this.#zoom(undefined, undefined)),
    ];
    const saves = FORMATS.map((format) =>
      button(format, `Save as ${format}`, () => this.#chart && save(format, id, title, this.#chart, this.#view)),
    );
    const zoom = button("Zoom", "Zoom in", () => this.#move(0.5, 0, 0));
    const tools = element("div", { className: "tools" }, zoom, ...saves);
    heading.after(this.#subject, tools);
    this.#area.append(element("div", { className: "tools pans" }, ...pans), this.#spot, this.#tip);
    this.#area.after(this.#legend);
    new ResizeObserver(() => {
      if (this.#plot && this.#plot.width !== this.#area.clientWidth) requestAnimationFrame(() => this.#draw());
    }).observe(this.#area);
  }

  /** Without a chart the figure is hidden. */
  show(chart: Chart | undefined): void {
    this.#chart = chart;
    this.#view = WHOLE;
    this.#figure.hidden = !chart;
    this.#subject.textContent = chart?.subject ?? "";
    this.#legend.replaceChildren(...(chart?.traces ?? []).flatMap((trace) => (trace.label ? this.#entry(trace) : [])));
    this.#draw();
  }

  #entry(trace: Trace): HTMLElement {
    const entry = button(trace.label ?? "", "Hide or show", () => {
      const hidden = new Set(this.#view.hidden);
      if (!hidden.delete(trace)) hidden.add(trace);
      entry.ariaPressed = String(!hidden.has(trace));
      this.#view = { ...this.#view, hidden };
      this.#draw();
    });
    entry.ariaPressed = "true";
    entry.insertAdjacentHTML("afterbegin", `<svg width="24" height="12">${svgOf(swatch(trace, 1, 6)).markup}</svg>`);
    return entry;
  }

  #draw(): void {
    this.#plot?.destroy();
    this.#plot = undefined;
    this.#tip.hidden = this.#spot.hidden = true;
    this.#figure.classList.toggle("zoomed", Boolean(this.#view.x ?? this.#view.y));
    if (!this.#chart) return;
    const frame = frameOf(this.#chart, this.#view, this.#area.clientWidth);
    // The page must not shrink, and so scroll, between one plot and the next.
    this.#area.style.height = `${frame.height}px`;
    this.#plot = drawOnScreen(frame, this.#area, {
      onCursor: (cursor) => this.#point(frame, cursor),
      onZoom: (x, y) => (x || y) && setTimeout(() => this.#zoom(x ?? this.#view.x, y ?? this.#view.y)),
    });
    this.#plot.over.onclick = ({ offsetX, offsetY }) => {
      const pointed = nearestPoint(frame, [frame.box.left + offsetX, frame.box.top + offsetY]);
      pointed?.trace.onClick?.(pointed.index);
    };
  }

  #point(frame: Frame, cursor: readonly [number, number] | undefined): void {
    const pointed = cursor && nearestPoint(frame, cursor);
    this.#tip.hidden = this.#spot.hidden = !pointed;
    this.#area.classList.toggle("clickable", Boolean(pointed?.trace.onClick));
    if (!pointed) return;
    const [x, y] = pointed.pixels;
    this.#tip.textContent = describePoint(frame, pointed);
    const { offsetWidth: width, offsetHeight: height } = this.#tip;
    const left = Math.max(0, Math.min(x - width / 2, frame.width - width));
    this.#tip.style.translate = `${left}px ${y > height + 12 ? y - height - 12 : y + 12}px`;
    this.#spot.style.translate = `${x}px ${y}px`;
  }

  #zoom(x: Range | undefined, y: Range | undefined): void {
    this.#view = { ...this.#view, x, y };
    this.#draw();
  }

  /** Only a map zooms both ways; elsewhere y follows the data. */
  #move(factor: number, across: number, up: number): void {
    if (!this.#chart) return;
    const [now, whole] = [rangesOf(this.#chart, this.#view), rangesOf(this.#chart, { hidden: this.#view.hidden })];
    const y = this.#chart.map || up ? moved(now.y, whole.y, factor, up) : this.#view.y;
    this.#zoom(moved(now.x, whole.x, factor, across), y);
  }
}
