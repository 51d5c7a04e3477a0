/** The script of every page. */
import type { PageData } from "../page-data.ts";
import { lineChart } from "./charts/lines.ts";
import { coefficientChart, comparisonChart } from "./charts/named.ts";
import { byId } from "./elements.ts";
import { FigureView } from "./figure-view.ts";
import { showReport } from "./report-view.ts";

const { curves, figures, report }: PageData = JSON.parse(byId("data").textContent ?? "");
const views = figures.map((figure) => ({ figure, view: new FigureView(figure.id) }));

function showCurves(index: number): void {
  for (const { figure, view } of views) if (figure.kind === "lines") view.show(lineChart(figure, curves, index));
}

function offerSatellites(): void {
  const choice = byId<HTMLSelectElement>("choice");
  const choose = (index: number): void => {
    if (!curves[index]) return;
    choice.selectedIndex = index;
    showCurves(index);
  };
  choice.onchange = () => choose(choice.selectedIndex);
  byId("previous").onclick = () => choose(choice.selectedIndex - 1);
  byId("next").onclick = () => choose(choice.selectedIndex + 1);
  choose(0);
}

if (!report) offerSatellites();
else if (report.missions.length > 0) showReport({ curves, figures, report }, showCurves);
for (const { figure, view } of views) {
  if (figure.kind !== "lines")
    view.show(figure.kind === "coefficients" ? coefficientChart(figure) : comparisonChart(figure));
}
