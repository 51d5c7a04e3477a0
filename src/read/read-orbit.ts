import { basename } from "node:path";
import { InputError } from "../errors.ts";
import { canInterpolate } from "../orbit/arcs.ts";
import type { ByteSource } from "./bytes/byte-source.ts";
import type { OrbitFile, OrbitReadOptions } from "./orbit/orbit-file.ts";
import { gradeOfLabels } from "./orbit/quality.ts";
import { ORBIT_FORMATS } from "./orbit-formats.ts";
import { sniff } from "./sniff.ts";

const IS_PASS = "this NetCDF file has no position and velocity, so it is not an orbit. Give passes to `altirel run`.";
const TOO_SPARSE = "its states are too few or too far apart to interpolate, so they are used only at their own epochs";

/** Reads an orbit of any format. The format is recognised from the content. */
export async function readOrbit(source: ByteSource, options: OrbitReadOptions): Promise<OrbitFile> {
  const content = sniff(source);
  if (content.kind === "other") throw content.error;
  if (content.kind === "pass") throw new InputError(source.name, IS_PASS);
  const read = await ORBIT_FORMATS[content.format].reader();
  const orbit = await read(source, options);
  const isUsable = orbit.satellites.some(({ arcs }) => arcs.some(canInterpolate));
  const notes = isUsable ? orbit.notes : [...orbit.notes, TOO_SPARSE];
  return { format: content.format, ...orbit, grade: orbit.grade ?? gradeOfLabels(basename(source.name)), notes };
}
