/** The script of every page: of a results folder's report, and of the pages of `--plot`. It runs in the browser. */
import { MAP_COLUMNS, type PageData } from "../page-data.ts";
import { lineChart } from "./charts/line-chart.ts";
import { DIRECTIONS, isCrowded, mapChart } from "./charts/map-chart.ts";
import { MISSION_CHARTS } from "./charts/mission-charts.ts";
import { coefficientChart, comparisonChart, findingsChart } from "./charts/named-charts.ts";
import { byId } from "./dom.ts";
import { FigureView } from "./figure-view.ts";
import { PassChooser } from "./pass-chooser.ts";
import { unpackMission } from "./unpacked-mission.ts";

const { curves, figures, report }: PageData = JSON.parse(byId("data").textContent ?? "");
const views = figures.map((figure) => ({ figure, view: new FigureView(figure.id) }));
const list = (id: string): HTMLSelectElement => byId(id);

function showCurves(index: number): void {
  for (const { figure, view } of views) if (figure.kind === "lines") view.show(lineChart(figure, curves, index));
}

function showSatellite(index: number): void {
  if (!curves[index]) return;
  list("choice").selectedIndex = index;
  list("choice").onchange = () => showSatellite(list("choice").selectedIndex);
  byId("previous").onclick = () => showSatellite(index - 1);
  byId("next").onclick = () => showSatellite(index + 1);
  showCurves(index);
}

function showReport({ missions, firstMission }: NonNullable<PageData["report"]>): void {
  const [missionList, columnList, directionList] = ["mission", "map-column", "map-direction"].map(list);
  const missionViews = Object.entries(MISSION_CHARTS).map(([id, chartOf]) => ({ view: new FigureView(id), chartOf }));
  const map = new FigureView("map");
  const chooser = new PassChooser(showCurves);

  function showMission(index: number): void {
    const mission = unpackMission(missions[index], (pass) => {
      chooser.choose(mission, pass);
      byId("one-pass").scrollIntoView();
    });
    missionList.selectedIndex = index;
    byId("mission-finding").textContent = mission.sentence;
    byId("missing-figures").textContent = mission.missingFigures;
    for (const { view, chartOf } of missionViews) view.show(chartOf(mission));

    for (const [k, { column }] of MAP_COLUMNS.entries())
      columnList.options[k].disabled = !mission.passes.curves.some((drawn) => curves[drawn]?.columns[column]);
    if (columnList.selectedOptions[0].disabled) columnList.selectedIndex = 0;
    // Ascending and descending tracks have opposite clock terms. On a crowded map they would blur each other.
    directionList.selectedIndex = DIRECTIONS.indexOf(isCrowded(mission) ? "ascending" : "");
    const showMap = (): void =>
      map.show(
        mapChart(mission, curves, MAP_COLUMNS[columnList.selectedIndex], DIRECTIONS[directionList.selectedIndex]),
      );
    columnList.onchange = directionList.onchange = showMap;
    showMap();
    chooser.choose(mission, mission.firstPass);
  }

  function goToMission(index: number): void {
    showMission(index);
    byId("budget").scrollIntoView();
  }

  new FigureView("coefficients").show(findingsChart(missions, goToMission));
  for (const [index, link] of [...document.querySelectorAll<HTMLElement>(".mission-link")].entries())
    link.onclick = () => goToMission(index);
  missionList.onchange = () => showMission(missionList.selectedIndex);
  showMission(firstMission);
}

if (!report) showSatellite(0);
else if (report.missions.length > 0) showReport(report);
for (const { figure, view } of views) {
  if (figure.kind === "coefficients") view.show(coefficientChart(figure));
  if (figure.kind === "comparison") view.show(comparisonChart(figure));
}
