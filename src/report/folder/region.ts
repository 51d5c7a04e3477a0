/** The part of the globe that a map shows, with the finest coastlines that it has room for. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { RAD_PER_DEG } from "../../constants.ts";
import { extremes, quantile } from "../../numeric/statistics.ts";
import { packagePath } from "../../package-files.ts";
import { packNumbers } from "../packed.ts";
import type { Region } from "../page-data.ts";

type Extent = Omit<Region, "land">;
type Point = readonly [lonDeg: number, latDeg: number];

const GLOBE: Extent = { westDeg: -180, eastDeg: 180, southDeg: -90, northDeg: 90 };
/** Natural Earth's scales, the finest first. Each is used for maps up to the given width. */
const WIDEST_DEG = { "10m": 25, "50m": 120, "110m": 360 };
/** The unit in which scripts/coastlines.js writes the coastlines. */
const UNITS_PER_DEG = 1000;
/** Even one short track gets enough around it to tell where it is. */
const LEAST_HEIGHT_DEG = 3;
const WIDTH_PER_HEIGHT = 1.7;
/** A stray pass goes this many times further from the middle of the tracks than 95% of the passes do. */
const STRAY_FACTOR = 3;

/** Leaves out the few tracks that lie far from all the others, which would turn a regional map into a global one. */
function withoutStrays(tracks: readonly Point[][]): readonly Point[][] {
  if (tracks.length < 3) return tracks;
  const unitVector = (point: Point): number[] => {
    const [lon, lat] = point.map((degrees) => degrees * RAD_PER_DEG);
    return [Math.cos(lat) * Math.cos(lon), Math.cos(lat) * Math.sin(lon), Math.sin(lat)];
  };
  const middles = tracks.map((track) => unitVector(track[Math.floor(track.length / 2)]));
  const middle = [0, 1, 2].map((axis) =>
    quantile(
      Float64Array.from(middles, (vector) => vector[axis]),
      0.5,
    ),
  );
  const distance = (point: Point): number => Math.hypot(...unitVector(point).map((part, axis) => part - middle[axis]));
  const reaches = tracks.map((track) => track.reduce((most, point) => Math.max(most, distance(point)), 0));
  const usual = reaches.toSorted((a, b) => a - b)[Math.floor(0.95 * tracks.length) - 1];
  return tracks.filter((_, k) => reaches[k] <= STRAY_FACTOR * Math.max(usual, LEAST_HEIGHT_DEG * RAD_PER_DEG));
}

/** Gives the shortest arc that holds all the longitudes: the circle less its widest empty arc. */
function longitudeSpan(lonDeg: Float64Array): [westDeg: number, widthDeg: number] {
  const sorted = lonDeg.map((lon) => ((lon % 360) + 360) % 360).sort();
  let [westDeg, emptyDeg] = [sorted[0], sorted[0] + 360 - sorted[sorted.length - 1]];
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i] - sorted[i - 1] > emptyDeg) [westDeg, emptyDeg] = [sorted[i], sorted[i] - sorted[i - 1]];
  return [westDeg, 360 - emptyDeg];
}

function extentOf(points: readonly Point[]): Extent {
  const [lonDeg, latDeg] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  const [leastLatDeg, mostLatDeg] = extremes(latDeg);
  const [firstLonDeg, spanDeg] = longitudeSpan(lonDeg);
  const middleDeg = (leastLatDeg + mostLatDeg) / 2;
  const stretch = WIDTH_PER_HEIGHT / Math.cos(middleDeg * RAD_PER_DEG);
  const heightDeg = Math.max(LEAST_HEIGHT_DEG, 1.3 * (mostLatDeg - leastLatDeg), (1.3 * spanDeg) / stretch);
  const widthDeg = heightDeg * stretch;
  if (!(widthDeg < 240)) return GLOBE;
  const westDeg = ((firstLonDeg + (spanDeg - widthDeg) / 2 + 540) % 360) - 180;
  const [southDeg, northDeg] = [Math.max(-90, middleDeg - heightDeg / 2), Math.min(90, middleDeg + heightDeg / 2)];
  return { westDeg, eastDeg: westDeg + widthDeg, southDeg, northDeg };
}

function* landRings(scale: string): Generator<Point[]> {
  const file = readFileSync(packagePath(`dist/page/land-${scale}.json.gz`));
  for (const steps of JSON.parse(gunzipSync(file).toString()) as number[][]) {
    const ring: Point[] = [];
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
      x += steps[i];
      y += steps[i + 1];
      ring.push([x / UNITS_PER_DEG, y / UNITS_PER_DEG]);
    }
    yield ring;
  }
}

/** Gives the part of a ring where `depth` is not negative (Sutherland and Hodgman, 1974). */
function clipped(ring: readonly Point[], depth: (point: Point) => number): Point[] {
  const kept: Point[] = [];
  for (let i = 0; i < ring.length; i++) {
    const [from, to] = [ring[i], ring[(i + 1) % ring.length]];
    if (depth(from) >= 0) kept.push(from);
    if (depth(from) >= 0 === depth(to) >= 0) continue;
    const part = depth(from) / (depth(from) - depth(to));
    kept.push([from[0] + part * (to[0] - from[0]), from[1] + part * (to[1] - from[1])]);
  }
  return kept;
}

/** Gives the region of a map of some tracks. There must be at least one, and none may be empty. */
export function regionAround(tracks: readonly Point[][]): Region {
  const extent = extentOf(withoutStrays(tracks).flat());
  const { westDeg, eastDeg, southDeg, northDeg } = extent;
  const scale = Object.entries(WIDEST_DEG).find(([, widestDeg]) => eastDeg - westDeg <= widestDeg)?.[0] ?? "110m";
  // The cut edges lie just outside the map, where they cannot be mistaken for coasts.
  const marginDeg = 0.02 * (northDeg - southDeg);
  const points: Point[] = [];
  for (const ring of landRings(scale)) {
    for (const turnDeg of eastDeg > 180 ? [0, 360] : [0]) {
      const sides: ((point: Point) => number)[] = [
        (point) => point[0] + turnDeg - westDeg + marginDeg,
        (point) => eastDeg + marginDeg - point[0] - turnDeg,
        (point) => point[1] - southDeg + marginDeg,
        (point) => northDeg + marginDeg - point[1],
      ];
      const inside = sides.reduce(clipped, ring);
      for (const [lon, lat] of inside) points.push([lon + turnDeg, lat]);
      if (inside.length > 0) points.push([Number.NaN, Number.NaN]);
    }
  }
  const [lons, lats] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return { ...extent, land: { lonDeg: packNumbers(lons, 3), latDeg: packNumbers(lats, 3) } };
}
