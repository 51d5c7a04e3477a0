/**
 * Writes Natural Earth's land, at three scales, as plain rings of longitude and latitude. A report clips them to its
 * region, and so needs no package for its map.
 */
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { gzipSync } from "node:zlib";
import { geoArea, geoEquirectangular, geoStream } from "d3-geo";
import { feature } from "topojson-client";
import { licenceOf } from "./bundle.js";

const SCALES = ["10m", "50m", "110m"];
/** src/report/folder/region.ts reads the rings in these units. */
const UNITS_PER_DEG = 1000;

/** Gives each ring as its first point and then its steps: x, y, x, y. d3-geo cuts them at the date line and the pole. */
function ringsOf(topology) {
  const rings = [];
  let [lastX, lastY] = [0, 0];
  const flatten = geoEquirectangular()
    .scale((UNITS_PER_DEG * 180) / Math.PI)
    .translate([0, 0])
    .reflectY(true)
    .precision(0)
    .stream({
      polygonStart() {},
      polygonEnd() {},
      lineEnd() {},
      lineStart() {
        rings.push([]);
        [lastX, lastY] = [0, 0];
      },
      point(x, y) {
        rings.at(-1).push(Math.round(x) - lastX, Math.round(y) - lastY);
        lastX = Math.round(x);
        lastY = Math.round(y);
      },
    });
  for (const coordinates of feature(topology, topology.objects.land).features[0].geometry.coordinates) {
    const polygon = { type: "Polygon", coordinates };
    // Rounding has turned a few islets inside out, so that they would stand for the rest of the globe.
    if (geoArea(polygon) < 2 * Math.PI) geoStream(polygon, flatten);
  }
  return rings;
}

export async function writeCoastlines() {
  await mkdir("dist/page", { recursive: true });
  for (const scale of SCALES) {
    const topology = JSON.parse(await readFile(`node_modules/world-atlas/land-${scale}.json`, "utf8"));
    await writeFile(`dist/page/land-${scale}.json.gz`, gzipSync(JSON.stringify(ringsOf(topology)), { level: 4 }));
  }
  await writeFile("dist/page/land-LICENCE.txt", `Natural Earth, through world-atlas\n\n${licenceOf("world-atlas")}`);
}
