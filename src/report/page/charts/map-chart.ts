/** The map of the ground tracks. Its projection is equirectangular, and true to shape at the map's middle latitude. */
import { RAD_PER_DEG } from "../../../constants.ts";
import { quantile } from "../../../numeric/statistics.ts";
import { unpackColumns, unpackNumbers } from "../../packed.ts";
import type { Curves, MAP_COLUMNS } from "../../page-data.ts";
import { type Chart, isoText, numberText, type Trace } from "../chart.ts";
import { passCells, passesText, passName, type UnpackedMission } from "../unpacked-mission.ts";

type MapColumn = (typeof MAP_COLUMNS)[number];
export const DIRECTIONS = ["", "ascending", "descending"] as const;

interface TrackPoint {
  readonly pass: number;
  readonly unixS: number;
  readonly lonDeg: number;
  readonly latDeg: number;
  readonly value: number;
  /** The end of the point's stroke: the next record, or the point itself before a gap or the map's edge. */
  readonly to: readonly [lonDeg: number, latDeg: number];
}

/** The colour scale, in RGB. It runs from blue through grey to red, and the grey is dark enough to show on white. */
const STOPS = ["24 58 140", "66 146 214", "196 196 200", "236 128 62", "150 16 32"];
const SHADES = 25;
const COLOURS = Array.from({ length: SHADES }, (_, k) => {
  const place = ((k + 0.5) / SHADES) * (STOPS.length - 1);
  const [from, to] = STOPS.slice(Math.floor(place)).map((stop) => stop.split(" ").map(Number));
  return `rgb(${from.map((part, c) => Math.round(part + (place % 1) * (to[c] - part))).join()})`;
});

function trackOf(curves: Curves, pass: number, by: MapColumn, westDeg: number, direction: string): TrackPoint[] {
  const { lon_deg, lat_deg, [by.column]: column } = curves.columns;
  if (!lon_deg || !lat_deg || !column) return [];
  const [xS, lats, values] = [curves.xS, lat_deg, column].map(unpackNumbers);
  const lons = unpackNumbers(lon_deg).map((lon) => lon - 360 * Math.floor((lon - westDeg) / 360));
  return values.flatMap((value, i): TrackPoint[] => {
    const rise = lats[i + 1] - lats[i] || lats[i] - lats[i - 1];
    const isWanted = !direction || (direction === "ascending" ? rise > 0 : rise < 0);
    if (!isWanted || Number.isNaN(value + lons[i] + lats[i])) return [];
    const next = Math.abs(lons[i + 1] - lons[i]) < 90 && !Number.isNaN(values[i + 1] + lats[i + 1]) ? i + 1 : i;
    const unixS = (curves.originUnixS ?? 0) + xS[i];
    return [{ pass, unixS, lonDeg: lons[i], latDeg: lats[i], value: by.factor * value, to: [lons[next], lats[next]] }];
  });
}

/** Makes a trace of all the strokes of one shade. Strokes are joined where one ends at the start of the next. */
function shadeTrace(mission: UnpackedMission, points: readonly TrackPoint[], by: MapColumn): Omit<Trace, "colour"> {
  const [x, y]: number[][] = [[], []];
  const owners: TrackPoint[] = [];
  for (const [k, point] of points.entries()) {
    const goesOn = points[k + 1]?.pass === point.pass && points[k + 1].lonDeg === point.to[0];
    x.push(point.lonDeg, ...(goesOn ? [] : [point.to[0] + 1e-4, Number.NaN]));
    y.push(point.latDeg, ...(goesOn ? [] : [point.to[1], Number.NaN]));
    while (owners.length < x.length) owners.push(point);
  }
  return {
    x,
    y,
    style: "line",
    nameOf: (i) => `${passName(mission, owners[i].pass)}\n${by.label}: ${numberText(owners[i].value)}`,
    onClick: (i) => mission.open(owners[i].pass),
  };
}

/** Says whether the mission's tracks cover a large part of the globe. */
export function isCrowded({ region, passes }: UnpackedMission): boolean {
  const isWide = region !== undefined && region.eastDeg - region.westDeg > 120;
  return isWide && passes.curves.filter(Number.isFinite).length > 60;
}

export function mapChart(
  mission: UnpackedMission,
  all: readonly Curves[],
  by: MapColumn,
  direction: string,
): Chart | undefined {
  const { region, passes, title } = mission;
  if (!region) return undefined;
  const { westDeg, eastDeg, southDeg, northDeg } = region;
  const points = passes.curves.flatMap((k, pass) => (all[k] ? trackOf(all[k], pass, by, westDeg, direction) : []));
  const onMap = points.filter(({ lonDeg, latDeg }) => lonDeg <= eastDeg && latDeg >= southDeg && latDeg <= northDeg);
  const sizes = onMap.map(({ value }) => Math.abs(value));
  const reach = quantile(sizes, 0.99) || 1;
  const byShade = COLOURS.map((): TrackPoint[] => []);
  for (const point of points)
    byShade[Math.max(0, Math.min(SHADES - 1, Math.floor((SHADES * (point.value / reach + 1)) / 2)))].push(point);
  const [drawn, located] = [onMap, points].map((some) => new Set(some.map(({ pass }) => pass)).size);
  const outside = located > drawn ? `; ${passesText(located - drawn)} outside the map` : "";
  const size = eastDeg - westDeg < 30 ? 4 : Math.max(1.2, Math.min(3, 350 / drawn));
  const land = unpackColumns(region.land);
  return {
    subject: `${title}: ${direction && `${direction} `}tracks of ${passesText(drawn)}${outside}`,
    x: { label: "", kind: "longitude", range: [westDeg, eastDeg] },
    y: { label: "", kind: "latitude", range: [southDeg, northDeg] },
    // The strongest shades go on top, where repeated tracks cannot bury them.
    traces: [...byShade.keys()]
      .sort((a, b) => Math.abs(2 * a + 1 - SHADES) - Math.abs(2 * b + 1 - SHADES))
      .map((shade) => ({ ...shadeTrace(mission, byShade[shade], by), size, colour: COLOURS[shade] })),
    map: {
      land: land.lonDeg.map((lonDeg, i) => [lonDeg, land.latDeg[i]]),
      aspect: Math.cos(((southDeg + northDeg) / 2) * RAD_PER_DEG),
      isCrowded: isCrowded(mission),
      key: { label: by.label, range: [-reach, reach], colours: COLOURS },
    },
    table: () => {
      const passOfPoint = points.map(({ pass }) => pass);
      const { start_utc, series, ...whichPass } = passCells(mission, passOfPoint);
      return {
        ...whichPass,
        time_utc: points.map(({ unixS }) => isoText(unixS)),
        lat_deg: points.map(({ latDeg }) => latDeg),
        lon_deg: points.map(({ lonDeg }) => (lonDeg + 360) % 360),
        [by.name]: points.map(({ value }) => value),
      };
    },
  };
}
