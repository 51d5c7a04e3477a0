/** Turns what the readers give into a clock that can be fitted. */
import type { MeasuredClock } from "../../clocks/measured-clock.ts";
import type { Trajectory } from "../../orbit/trajectory.ts";
import { CLOCK_MARKS, type SatelliteOrbit } from "../orbit/orbit-file.ts";

/** Takes the clock of one satellite from an orbit file, with the file's flags for jumps and predicted values. */
export function clockOfOrbit({ id, states, clockOffsetsS, clockMarks }: SatelliteOrbit): MeasuredClock {
  const marked = (bits: number): Uint8Array =>
    Uint8Array.from(clockOffsetsS, (_, row) => Number(((clockMarks?.[row] ?? 0) & bits) !== 0));
  return {
    satellite: id,
    states,
    offsetsS: clockOffsetsS,
    predicted: marked(CLOCK_MARKS.predicted),
    breaks: marked(CLOCK_MARKS.event | CLOCK_MARKS.manoeuvre),
  };
}

/** Pairs clock offsets from a separate file with an orbit. The states are NaN at times that the orbit does not cover. */
export function clockAlong(
  satellite: string,
  trajectory: Trajectory,
  { taiS, offsetsS }: { readonly taiS: Float64Array; readonly offsetsS: Float64Array },
): MeasuredClock {
  const [predicted, breaks] = [new Uint8Array(taiS.length), new Uint8Array(taiS.length)];
  return { satellite, states: trajectory.statesAt(taiS), offsetsS, predicted, breaks };
}
