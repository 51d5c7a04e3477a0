/** Reads SWOT's orbits (SWOT_VOR, SWOT_POR), which are NetCDF files with `time`, `position` and `velocity`. */
import { basename } from "node:path";
import { InputError, quoted } from "../../errors.ts";
import { countToSeconds, parseTimeUnits } from "../../time/cf-units.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import { toTai } from "../../time/scales.ts";
import type { ByteSource } from "../bytes/byte-source.ts";
import { withHdf5 } from "../hdf5/open-hdf5.ts";
import { openClassic } from "../netcdf/classic.ts";
import type { Dataset, Variable } from "../netcdf/dataset.ts";
import { netcdfFormatOf } from "../netcdf/netcdf-signature.ts";
import { textOf, unpack } from "../netcdf/packing.ts";
import type { OrbitContents, OrbitReadOptions } from "./orbit-file.ts";
import { cnesQuality, gradeOfLabels } from "./quality.ts";
import { settleFrame, statedFrame } from "./settle-frame.ts";
import { StateRows } from "./state-rows.ts";

export async function readSwotVor(source: ByteSource, options: OrbitReadOptions): Promise<OrbitContents> {
  const read = (dataset: Dataset): OrbitContents => orbitOf(dataset, options);
  return netcdfFormatOf(source.read) === "netcdf-classic" ? read(openClassic(source)) : withHdf5(source, read);
}

function orbitOf(dataset: Dataset, options: OrbitReadOptions): OrbitContents {
  const { name } = dataset;
  const taiS = timesOf(dataset, options.leaps);
  const [x, y, z] = vectorsOf(dataset, "position", taiS.length);
  const [vx, vy, vz] = vectorsOf(dataset, "velocity", taiS.length);
  const quality = dataset.variable("orbit_qual");
  const flags = quality && unpack(name, quality);
  const id = textOf(dataset.attribute("mission_name")) ?? (/^SWOT/.test(basename(name)) ? "SWOT" : "unnamed");

  const rows = new StateRows(name, id, "record");
  const missing = taiS.filter((time, i) => Number.isNaN(time + x[i] + y[i] + z[i])).length;
  for (let i = 0; i < taiS.length; i++) {
    if (Number.isNaN(taiS[i] + x[i] + y[i] + z[i])) continue;
    rows.addPosition(i + 1, taiS[i], x[i], y[i], z[i]);
    if (!Number.isNaN(vx[i] + vy[i] + vz[i])) rows.addVelocity(vx[i], vy[i], vz[i]);
    rows.addQuality(cnesQuality(flags?.[i] || 0));
  }
  if (missing === taiS.length)
    throw new InputError(name, "no record has a time and a position. Check how it was made.");
  const notes = new Set(missing > 0 ? [`records skipped because they have no time or position: ${missing}`] : []);
  const satellites = [rows.finish(["m/s"], "free", notes)];
  const stated = statedFrame(name, "reference_frame", textOf(dataset.attribute("reference_frame")));
  const frame = settleFrame(name, satellites, { stated, usual: "earth-fixed" }, options, notes);
  const grade = gradeOfLabels(...["short_name", "title"].map((key) => textOf(dataset.attribute(key))));
  return { timeScale: "utc", frame, grade, satellites, notes: [...notes] };
}

function required(dataset: Dataset, path: string): Variable {
  const variable = dataset.variable(path);
  if (variable) return variable;
  throw new InputError(dataset.name, `missing variable ${path}. A SWOT orbit has time, position and velocity.`);
}

function timesOf(dataset: Dataset, leaps: LeapTable): Float64Array {
  const secondsOf = (variable: Variable): Float64Array => {
    const text = textOf(variable.attribute("units")) ?? "seconds since 2000-01-01";
    const units = parseTimeUnits(text, textOf(variable.attribute("calendar")));
    const problem = `${variable.path}:units is ${quoted(text)}, not a unit of time since a date. Fix the attribute.`;
    if (!units) throw new InputError(dataset.name, problem);
    return unpack(dataset.name, variable).map((count) => countToSeconds(units, count));
  };
  const taiS = secondsOf(required(dataset, "time")).map((utcS) => toTai(leaps, "utc", utcS));
  // In a leap second, a count of UTC seconds repeats a value. Only the file's TAI tells the two seconds apart.
  const taiVariable = dataset.variable("time_tai");
  const statedS = taiVariable && secondsOf(taiVariable);
  return statedS ? taiS.map((time, i) => (Math.abs(statedS[i] - time) < 1.001 ? statedS[i] : time)) : taiS;
}

/** Returns the three components of a vector in m or m/s. The variable may have its dimensions in either order. */
function vectorsOf(dataset: Dataset, path: string, count: number): Float64Array[] {
  const variable = required(dataset, path);
  const shape = variable.shape.join(" × ");
  const byRecord = shape === `${count} × 3`;
  if (!byRecord && shape !== `3 × ${count}`)
    throw new InputError(dataset.name, `${path} has the shape ${shape}, not ${count} × 3. Give whole vectors.`);
  const values = unpack(dataset.name, variable, /^k/i.test(textOf(variable.attribute("units")) ?? "") ? 1e3 : 1);
  return [0, 1, 2].map((axis) =>
    Float64Array.from({ length: count }, (_, i) => values[byRecord ? 3 * i + axis : axis * count + i]),
  );
}
