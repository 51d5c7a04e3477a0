import type { Arc } from "../../orbit/arcs.ts";
import type { Frame } from "../../orbit/frame-names.ts";
import type { EarthFixedStates } from "../../orbit/states.ts";
import type { DateOrder } from "../../time/date-text.ts";
import type { LeapTable } from "../../time/leap-seconds.ts";
import type { TimeScale } from "../../time/scales.ts";
import type { OrbitFormat } from "./signatures.ts";

/**
 * What a file flags on a state, as SP3 does. An `event` (a jump of the clock) and a `manoeuvre` lie between the epoch before and this
 * one; `predicted` is said of the clock.
 */
export const CLOCK_MARKS = { event: 1, predicted: 2, orbitPredicted: 4, manoeuvre: 8 } as const;

export interface SatelliteOrbit {
  /** The file's own id or name for it, which can mislead. */
  readonly id: string;
  /** Velocities are NaN only where the file has none and too few epochs to derive them. */
  readonly states: EarthFixedStates;
  /** `states`, cut at its gaps and manoeuvres. */
  readonly arcs: readonly Arc[];
  /** Clock reading minus true time at each state, or NaN. */
  readonly clockOffsetsS: Float64Array;
  /** The bits of `CLOCK_MARKS` at each state. Absent where no state has any. */
  readonly clockMarks?: Uint8Array;
}

/** An orbit file of any format, converted to TAI, metres and Earth-fixed axes. */
export interface OrbitFile {
  readonly format: OrbitFormat;
  /** The scale and frame that the file was written in. */
  readonly timeScale: TimeScale;
  readonly frame: Frame;
  readonly satellites: readonly SatelliteOrbit[];
  /** What the reader worked out for itself, or passed over. */
  readonly notes: readonly string[];
}

/** The user's word on what a file does not say. None of them overrides what a file does say. */
export interface OrbitHints {
  readonly timeScale?: TimeScale | undefined;
  readonly frame?: Frame | undefined;
  readonly dateOrder?: DateOrder | undefined;
  /** CF units of a numeric time column: "seconds since 2000-01-01". */
  readonly timeUnits?: string | undefined;
}

export interface OrbitReadOptions extends OrbitHints {
  readonly leaps: LeapTable;
}
