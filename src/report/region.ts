/** The part of the globe that a map shows, with the finest coastlines that it has room for. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { RAD_PER_DEG } from "../constants.ts";
import { extremes } from "../numeric/statistics.ts";
import { packagePath } from "../package-files.ts";
import { pack } from "./packed.ts";
import type { Region } from "./page-data.ts";

type Extent = Omit<Region, "land">;
type Point = readonly [lonDeg: number, latDeg: number];

const GLOBE: Extent = { westDeg: -180, eastDeg: 180, southDeg: -90, northDeg: 90 };
/** Natural Earth's scales, from the finest, each with the widest map that takes it. */
const SCALES = [
  { name: "10m", widestDeg: 25 },
  { name: "50m", widestDeg: 120 },
  { name: "110m", widestDeg: 360 },
] as const;
/** As scripts/coastlines.js writes them. */
const UNITS_PER_DEG = 1000;
/** Even one short track gets enough around it to tell where it is. */
const LEAST_HEIGHT_DEG = 3;
const WIDTH_PER_HEIGHT = 1.7;

/** The shortest run of longitudes that holds them all: the circle less its widest empty arc. */
function longitudeSpan(lonDeg: Float64Array): [westDeg: number, widthDeg: number] {
  const sorted = lonDeg.map((lon) => ((lon % 360) + 360) % 360).sort();
  let [westDeg, emptyDeg] = [sorted[0], sorted[0] + 360 - sorted[sorted.length - 1]];
  for (let i = 1; i < sorted.length; i++)
    if (sorted[i] - sorted[i - 1] > emptyDeg) [westDeg, emptyDeg] = [sorted[i], sorted[i] - sorted[i - 1]];
  return [westDeg, 360 - emptyDeg];
}

function extentOf(lonDeg: Float64Array, latDeg: Float64Array): Extent {
  const [leastLatDeg, mostLatDeg] = extremes(latDeg);
  const [firstLonDeg, spanDeg] = longitudeSpan(lonDeg);
  const middleDeg = (leastLatDeg + mostLatDeg) / 2;
  const stretch = WIDTH_PER_HEIGHT / Math.cos(middleDeg * RAD_PER_DEG);
  const heightDeg = Math.max(LEAST_HEIGHT_DEG, 1.3 * (mostLatDeg - leastLatDeg), (1.3 * spanDeg) / stretch);
  const widthDeg = heightDeg * stretch;
  if (!(widthDeg < 240)) return GLOBE;
  const westDeg = ((firstLonDeg + (spanDeg - widthDeg) / 2 + 540) % 360) - 180;
  return {
    westDeg,
    eastDeg: westDeg + widthDeg,
    southDeg: Math.max(-90, middleDeg - heightDeg / 2),
    northDeg: Math.min(90, middleDeg + heightDeg / 2),
  };
}

function* landRings(scale: string): Generator<Point[]> {
  const rings: number[][] = JSON.parse(
    gunzipSync(readFileSync(packagePath(`dist/page/land-${scale}.json.gz`))).toString(),
  );
  for (const steps of rings) {
    const ring: Point[] = [];
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
      x += steps[i];
      y += steps[i + 1];
      ring.push([x / UNITS_PER_DEG, y / UNITS_PER_DEG]);
    }
    yield ring;
  }
}

/** The part of a ring where `depth` is not negative (Sutherland and Hodgman, 1974). */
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

/** For some positions, of which there is at least one and none is missing. */
export function regionAround(lonDeg: Float64Array, latDeg: Float64Array): Region {
  const extent = extentOf(lonDeg, latDeg);
  const { westDeg, eastDeg, southDeg, northDeg } = extent;
  const scale = SCALES.find(({ widestDeg }) => eastDeg - westDeg <= widestDeg) ?? SCALES[2];
  // The cut edges lie just outside the map, where they cannot pass for coasts.
  const marginDeg = 0.02 * (northDeg - southDeg);
  const points: Point[] = [];
  for (const ring of landRings(scale.name)) {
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
  return { ...extent, land: { lonDeg: pack(lons, 3), latDeg: pack(lats, 3) } };
}
