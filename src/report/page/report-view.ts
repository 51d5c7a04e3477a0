/** The report of a folder: its findings, then the chosen mission and the chosen pass. */
import { MAP_COLUMNS, type PageData } from "../page-data.ts";
import type { Chart } from "./chart.ts";
import { dopplerChart, remainderChart, waveTableChart } from "./charts/budget.ts";
import { cycleCoefficientChart, levelChart, passCoefficientChart, passResidualChart } from "./charts/history.ts";
import { DIRECTIONS, isCrowded, mapChart } from "./charts/map.ts";
import { findingsChart } from "./charts/named.ts";
import { byId } from "./elements.ts";
import { FigureView } from "./figure-view.ts";
import { type Mission, unpackMission } from "./mission.ts";
import { PassChooser } from "./pass-chooser.ts";

/** By the id of their place on the page. */
const MISSION_CHARTS: Readonly<Record<string, (mission: Mission) => Chart | undefined>> = {
  level: levelChart,
  doppler: dopplerChart,
  "wave-table": waveTableChart,
  remainder: remainderChart,
  "pass-residuals": passResidualChart,
  "cycle-coefficients": cycleCoefficientChart,
  "pass-coefficients": passCoefficientChart,
};

export function showReport({ curves, report }: Required<PageData>, showCurves: (index: number) => void): void {
  const [missionChoice, columnChoice, directionChoice] = ["mission", "map-column", "map-direction"].map((id) =>
    byId<HTMLSelectElement>(id),
  );
  const views = Object.entries(MISSION_CHARTS).map(([id, chartOf]) => ({ view: new FigureView(id), chartOf }));
  const map = new FigureView("map");
  const chooser = new PassChooser(showCurves);

  function showMission(index: number): void {
    const mission = unpackMission(report.missions[index], (pass) => {
      chooser.choose(mission, pass);
      byId("one-pass").scrollIntoView();
    });
    missionChoice.selectedIndex = index;
    byId("mission-finding").textContent = mission.sentence;
    for (const { view, chartOf } of views) view.show(chartOf(mission));

    for (const [k, { column }] of MAP_COLUMNS.entries())
      columnChoice.options[k].disabled = !mission.passes.curves.some((own) => curves[own]?.columns[column]);
    if (columnChoice.selectedOptions[0].disabled) columnChoice.selectedIndex = 0;
    // The two directions have opposite clock terms, and blur each other where they cross everywhere.
    directionChoice.selectedIndex = DIRECTIONS.indexOf(isCrowded(mission) ? "ascending" : "");
    const showMap = (): void =>
      map.show(
        mapChart(mission, curves, MAP_COLUMNS[columnChoice.selectedIndex], DIRECTIONS[directionChoice.selectedIndex]),
      );
    columnChoice.onchange = directionChoice.onchange = showMap;
    showMap();
    chooser.choose(mission, mission.firstPass);
  }

  function goToMission(index: number): void {
    showMission(index);
    byId("budget").scrollIntoView();
  }

  new FigureView("coefficients").show(findingsChart(report.missions, goToMission));
  for (const [index, link] of [...document.querySelectorAll<HTMLElement>(".mission-link")].entries())
    link.onclick = () => goToMission(index);
  missionChoice.onchange = () => showMission(missionChoice.selectedIndex);
  showMission(report.firstMission);
}
