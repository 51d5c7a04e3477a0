/** Decides which frame an orbit file is in, and turns its states to Earth-fixed axes. */
import { InputError, quoted } from "../../errors.ts";
import { type Frame, frameLabelled } from "../../orbit/frame-names.ts";
import { frameOfMotion, rotateToEarthFixed } from "../../orbit/frames.ts";
import type { OrbitReadOptions, SatelliteOrbit } from "./orbit-file.ts";

/**
 * Returns the frame that the states were written in, and turns inertial states to Earth-fixed axes in place. The frame
 * is taken from the first of these that gives one: the file (`stated`), its format (`usual`), the user's hint, the
 * satellite's motion. A file whose motion contradicts that frame is refused.
 */
export function settleFrame(
  file: string,
  satellites: readonly SatelliteOrbit[],
  { stated, usual }: { readonly stated: Frame | undefined; readonly usual?: "earth-fixed" },
  options: OrbitReadOptions,
  notes: Set<string>,
): Frame {
  const refusal = (found: string, advice: string): InputError => new InputError(file, `${found}. ${advice}.`);
  let ofMotion: ReturnType<typeof frameOfMotion>;
  for (const { arcs } of satellites) ofMotion ??= frameOfMotion(arcs);
  if (ofMotion === "neither") {
    const advice = "Check the units of time and position, and the order of the axes";
    // Only a table can have wrong units or axes. The other formats define them.
    if (!usual) throw refusal("its states do not follow the Earth's gravity in any frame", advice);
    ofMotion = undefined;
  }
  const claimed = stated ?? (ofMotion === "inertial" ? undefined : usual) ?? options.frame;
  if (claimed && ofMotion && (claimed === "earth-fixed") !== (ofMotion === "earth-fixed")) {
    const claimant = stated ? "the file" : "--frame";
    throw refusal(`${claimant} says ${claimed}, but the motion is that of an ${ofMotion} frame`, `Correct ${claimant}`);
  }
  if (!claimed) {
    const advice = "Say which with --frame: inertial (z along the Earth's axis of date) or j2000";
    if (ofMotion === "inertial") throw refusal("its motion is that of an inertial frame", advice);
    if (!ofMotion) throw refusal("it names no frame, and it has too few rows to tell", "Say which with --frame");
    notes.add("the axes are Earth-fixed, as the motion shows");
    return "earth-fixed";
  }
  if (claimed !== "earth-fixed") {
    for (const { states } of satellites) rotateToEarthFixed(states, claimed, options.leaps);
    notes.add(`the axes are ${claimed}; turned to the Earth's, positions are good to about 1 km`);
  }
  return claimed;
}

/** Reads the field that names a file's frame. An unknown name is refused, and an empty field gives undefined. */
export function statedFrame(file: string, field: string, label: string | undefined): Frame | undefined {
  const frame = label ? frameLabelled(label) : undefined;
  if (!label || frame) return frame;
  const advice = "Export the orbit in the ITRF or in J2000.";
  throw new InputError(file, `its ${field} is ${quoted(label)}, which altirel does not know. ${advice}`);
}
