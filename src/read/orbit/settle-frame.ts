import { InputError, quoted } from "../../errors.ts";
import { type Frame, frameLabelled } from "../../orbit/frame-names.ts";
import { frameOfMotion, rotateToEarthFixed } from "../../orbit/frames.ts";
import type { OrbitReadOptions, SatelliteOrbit } from "./orbit-file.ts";

export interface FrameClaim {
  /** What the file says. */
  readonly stated: Frame | undefined;
  /** What its format means when it says nothing. */
  readonly usual?: "earth-fixed";
}

/**
 * The frame that satellites were written in: what the file says, else its format, else the user, else the motion.
 * The motion has a veto. Inertial states are turned to Earth-fixed axes, in place.
 */
export function settleFrame(
  file: string,
  satellites: readonly SatelliteOrbit[],
  { stated, usual }: FrameClaim,
  options: OrbitReadOptions,
  notes: Set<string>,
): Frame {
  function fail(problem: string): never {
    throw new InputError(file, problem);
  }
  let shown: ReturnType<typeof frameOfMotion>;
  for (const { arcs } of satellites) shown ??= frameOfMotion(arcs);
  // A format fixes its units and axes, so only a table can have them wrong.
  if (shown === "neither" && usual) shown = undefined;
  if (shown === "neither")
    fail(
      "its states do not follow the Earth's gravity in any frame. Check the units of time and position, and the order of the axes.",
    );
  const claimed = stated ?? (shown === "inertial" ? undefined : usual) ?? options.frame;
  if (claimed && shown && (claimed === "earth-fixed") !== (shown === "earth-fixed")) {
    fail(
      `${stated ? "the file" : "--frame"} says ${claimed}, but the motion is that of an ${shown} frame. Correct ${stated ? "the file" : "the option"}.`,
    );
  }
  if (!claimed) {
    if (shown === "inertial")
      fail(
        "its motion is that of an inertial frame. Say which with --frame: inertial (z along the Earth's axis of date) or j2000.",
      );
    if (!shown)
      fail(
        "nothing says whether its axes turn with the Earth, and it has too few rows to tell. Say which with --frame.",
      );
    notes.add("the axes are Earth-fixed, as the motion shows");
    return "earth-fixed";
  }
  if (claimed !== "earth-fixed") {
    for (const { states } of satellites) rotateToEarthFixed(states, claimed, options.leaps);
    notes.add(`the axes are ${claimed}; turned to the Earth's, positions are good to about 1 km`);
  }
  return claimed;
}

/** The frame that a format's own field names. One that altirel does not know is refused; an empty field says nothing. */
export function statedFrame(file: string, field: string, label: string | undefined): Frame | undefined {
  const frame = label ? frameLabelled(label) : undefined;
  if (!label || frame) return frame;
  throw new InputError(
    file,
    `its ${field} is ${quoted(label)}, which altirel does not know. Export the orbit in the ITRF or in J2000.`,
  );
}
